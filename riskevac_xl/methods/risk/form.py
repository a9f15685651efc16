"""The inputs that risk-based verification adds to a building's, and their reader."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.engine import plan_problems
from riskevac_xl.engines.verification.case import Case
from riskevac_xl.methods.building.form import BUILDING, sizes_fit
from riskevac_xl.methods.building.model import Building
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.building.smoke_plan import build_plan
from riskevac_xl.methods.shared.risk import SYSTEMS, read_criteria, risk_fields, scenario_problems

from .protection import case_of

MOST_SCENARIOS = 2 ** len(SYSTEMS)
SHARES = tuple(f"manual_share_{n}" for n in range(1, MOST_SCENARIOS + 1))


FIELDS = risk_fields(SYSTEMS, SHARES)


def read_case(v: Values) -> Case[Building]:
    reliabilities = {system: v.number_or_none(f"p_{system}") for system in SYSTEMS}
    return case_of(read_building(v), reliabilities, read_criteria(v, SHARES))


def _scenarios_exist(v: Values) -> Iterator[Problem]:
    """Every scenario must have smoke that can be calculated, and no input may name one that does not exist."""
    case = read_case(v)
    scenarios = case.scenarios()
    problems: list[Problem] = []
    for scenario in scenarios:
        problems += plan_problems(build_plan(scenario.subject))
    yield from dict.fromkeys(problems)
    yield from scenario_problems(v, SHARES, len(scenarios), case.allowed)


RISK = Form(BUILDING.fields + FIELDS, BUILDING.tables, BUILDING.rules, (sizes_fit, _scenarios_exist)).with_example(
    {"sprinkler": "yes", "room_door_closes": "yes"}
)
