"""The sentences of a verified building's cautions and remedies."""

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.procedure import Verification
from riskevac_xl.engines.verification.wording import scenario_notices
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.cautions import fire_cautions, input_cautions
from riskevac_xl.methods.building.model import Building
from riskevac_xl.methods.building.wording import notice

from .form import RISK
from .protection import SystemCaution, system_cautions
from .trial import verified_model_cautions

SWITCHES = {"sprinkler": "sprinkler", "door": "room_door_closes"}  # each system's cell on the input sheet
_TYPED_Q_MAX = Text(
    "Qmax が手入力されているため、スプリンクラーの作動・不作動で火源は変わりません。",
    "Qmax is typed in, so the fire is the same whether or not the sprinklers work.",
)
_IDLE = Text("ファンがないため、この分岐は何も変えません。", "the floor has no fan, so this branch changes nothing.")
_NEVER_FAILS = Text(
    "作動確率が空欄のため、必ず作動するものとして判定しています。",
    "this reliability is blank, so the verdict takes it that the system never fails.",
)
_LEVERS = {
    "stair_door_width": Text("階段扉の幅 (各) (m)", "Each stair door (m)"),
    "vestibule_door_width": Text("付室扉の幅 (各) (m)", "Each vestibule door (m)"),
    "vestibule_area": Text("付室の面積 (各) (m²)", "Each vestibule's area (m²)"),
}


def lever_label(key: str) -> Text:
    if key in _LEVERS:
        return _LEVERS[key]
    field = RISK.field(key)
    return field.label + (f" ({field.unit})" if field.unit else "")


def _system_notice(caution: SystemCaution) -> Problem:
    switch = SWITCHES.get(caution.system.key)
    denied = Text(
        f"{switch} は「無し」ですが、作動確率があるため設置されているものとして判定しています。"
        f"設置しないなら作動確率を空欄に、設置するなら {switch} を「有り」にしてください。",
        f"{switch} is no, but this reliability makes the verdict count on that system as installed. "
        f"Clear the reliability if the floor has none, or set {switch} to yes.",
    )
    message = {"denied": denied, "idle": _IDLE, "never_fails": _NEVER_FAILS}[caution.kind]
    return Problem(f"p_{caution.system.key}", message, caution.system.reliability)


def verification_warnings(verification: Verification[Building, BuildingRuns]) -> list[Notice]:
    case = verification.case
    warnings: list[Notice] = [
        *map(notice, verified_model_cautions(verification)),
        *map(_system_notice, system_cautions(case)),
        *map(notice, input_cautions(case.subject)),
        *scenario_notices(verification, lambda run: map(notice, fire_cautions(run))),
    ]
    if case.subject.q_max and "sprinkler" in case.branching:
        warnings.append(_TYPED_Q_MAX)
    return warnings
