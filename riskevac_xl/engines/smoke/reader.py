"""From cell names to the conditions of a smoke calculation."""

from riskevac_xl.core.inputs.common import KRC
from riskevac_xl.core.inputs.values import Values

from .model import BOTH, Conditions, Models

_MODELS: dict[str, Models] = {
    "": ("published",),
    "published": ("published",),
    "expansion": ("expansion",),
    "both": BOTH,
}


def automatic_conditions(v: Values) -> dict[str, float]:
    """The values that hold where these cells are left empty."""
    return {"ceiling_krc": KRC[v.text("ceiling_finish")], "air_temp_outside": v.number("air_temp")}


def read_conditions(v: Values) -> Conditions:
    used = {name: v.typed_or(name, value) for name, value in automatic_conditions(v).items()}
    return Conditions(
        air_temp=v.number("air_temp"),
        outside_temp=used["air_temp_outside"],
        krc=used["ceiling_krc"],
        hrr_per_area=v.number("hrr_per_area"),
        fan_ramp=v.number("fan_ramp_time"),
        limit_height=v.number("limit_height"),
        dt=v.number("dt"),
        models=_MODELS[v.text("smoke_model")],
        leaky=v.text("leakage") == "average",
    )
