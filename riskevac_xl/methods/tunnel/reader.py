"""From a tunnel's cell names to its typed objects."""

from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import is_among
from riskevac_xl.core.inputs.values import Values

from .inputs import EXITS, FACILITIES, NEEDED_BY_KIND, SIZES, SMOKE_COLUMNS, SMOKE_TABLE
from .model import ChartedFire, Facility, FacilityKind, FireSize, SmokePoint, SmokeSide, Spreading, Tunnel


def tabulated_smoke(v: Values, size: Values, side: str) -> list[Values]:
    """The rows of the smoke table for one fire size and side. A row with no side is for both."""
    name = name_key(size.text("name"))
    of_size = [row for row in v.rows(SMOKE_TABLE.name) if name_key(row.text("size")) == name]
    return [row for row in of_size if row.text("side") in ("", side)]


def _smoke_parameter(size: Values, side: str, name: str) -> float | None:
    if side == "downstream" and size[f"{name}_downstream"] is not None:
        return size.number(f"{name}_downstream")
    return size.number_or_none(name)


def smoke_parameters(size: Values, side: str) -> list[float | None]:
    """t_down, d_down and the spread on one side. Each that is blank downstream is as upstream."""
    return [_smoke_parameter(size, side, name) for name in SMOKE_COLUMNS]


def _smoke(v: Values, size: Values, side: str) -> SmokeSide:
    formula = Spreading(*(value or 0.0 for value in smoke_parameters(size, side)))
    points = (SmokePoint(row.number("distance"), row.number("time"), row.row) for row in tabulated_smoke(v, size, side))
    return SmokeSide(formula=formula, points=tuple(sorted(points)))


def _size(v: Values, row: Values) -> FireSize:
    return FireSize(
        name=row.text("name"),
        share=row.number("share"),
        standard_start=row.number("standard_start"),
        alighting_time=row.number("alighting_time"),
        upstream=_smoke(v, row, "upstream"),
        downstream=_smoke(v, row, "downstream"),
    )


def _facility(row: Values) -> Facility:
    kind = cast(FacilityKind, row.text("kind"))
    figure = row.number(NEEDED_BY_KIND[kind])
    return Facility(name=row.text("name"), kind=kind, reliability=row.number("reliability"), figure=figure)


def read_tunnel(v: Values) -> Tunnel:
    length = v.number("tunnel_length")
    sizes = tuple(_size(v, row) for row in v.rows(SIZES.name))
    return Tunnel(
        length=length,
        is_two_way=v.text("traffic_direction") == "two_way",
        daily_traffic=v.number("daily_traffic"),
        vehicle_density=v.number("vehicle_density"),
        persons_per_vehicle=v.number("persons_per_vehicle"),
        accident_rate=v.number("accident_rate"),
        fire_per_accident=v.number("fire_per_accident"),
        fire_rate=v.number_or_none("fire_rate"),
        correction_factor=v.number("correction_factor"),
        exit_spacing=v.typed_or("exit_spacing", 0.0),
        exit_positions=tuple(row.number("position") for row in v.rows(EXITS.name)),
        exit_blocked_distance=v.number("exit_blocked_distance"),
        walking_speed=v.number("walking_speed"),
        response_time=v.number("response_time"),
        fire_positions=v.number_or_none("fire_positions"),
        sizes=sizes,
        facilities=tuple(map(_facility, v.rows(FACILITIES.name))),
        charted=ChartedFire(
            size=next(size for size in sizes if is_among(v.text("case_fire_size"), [size.name])),
            position=v.typed_or("case_fire_position", length / 2),
            start=v.number("case_start_time"),
        ),
    )
