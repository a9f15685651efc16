"""Risk-based verification of a building, by cell names."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import PASSES, Result, ResultLabel, finite
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.procedure import Verification, verify
from riskevac_xl.engines.verification.remedies import Remedy, remedies
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.cautions import fire_cautions, model_cautions
from riskevac_xl.methods.building.method import METHOD as OF_BUILDING
from riskevac_xl.methods.building.method import results_of, shown_smoke
from riskevac_xl.methods.building.model import Building
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.building.wording import notice
from riskevac_xl.methods.method import Findings, Method, ShownSmoke
from riskevac_xl.methods.shared.risk import RISK_RESULTS, scenario_result

from .form import RISK, read_case
from .protection import levers
from .trial import BuildingTrial
from .wording import verification_warnings

BuildingVerification = Verification[Building, BuildingRuns]
RESULTS = {
    **RISK_RESULTS,
    "p_cas_needed": ResultLabel("必要な死傷確率の合計", "Casualty probability needed"),
}


@dataclass(frozen=True)
class VerifiedBuilding:
    """A building's verification and its remedies.

    `shown` is the one fire of the result sheet. `warnings` are the verification's own.
    """

    verification: BuildingVerification
    remedies: list[Remedy[Building, BuildingRuns]]
    shown: BuildingRuns
    warnings: tuple[Notice, ...]


def shown_run(v: Values, verification: BuildingVerification) -> BuildingRuns:
    """The input sheet's own fire, or the chosen scenario at its design fire."""
    number = v.number_or_none("show_scenario")
    if number is None:
        return BuildingRuns(verification.case.subject)
    row = verification.rows[int(number) - 1]
    return row.run or BuildingRuns(row.scenario.subject)


def risk_results(verification: BuildingVerification) -> dict[str, Result]:
    return {
        "risk_verdict": verification.verdict,
        "risk_acceptable": verification.case.acceptable_risk,
        "p_cas_acceptable": finite(verification.allowed),
        "p_cas_needed": verification.needed,
    }


def _details(run: VerifiedBuilding) -> dict[str, list[dict[str, Result]]]:
    return {
        "scenarios": [
            scenario_result(row, row.run.deciding.judgement.margin if row.run else None)
            for row in run.verification.rows
        ],
        "remedies": [
            {"change": remedy.lever.key, "present": remedy.lever.present, "passes_at": remedy.value}
            for remedy in run.remedies
        ],
    }


def _input_fire_warnings(run: VerifiedBuilding) -> Iterator[Notice]:
    """The warnings of the input sheet's own fire, marked as its own, less those that the verification gives."""
    whose = Text("入力シートの火源: ", "The input sheet's fire: ")
    for each in map(notice, fire_cautions(run.shown)):
        if each not in run.warnings:
            yield each if isinstance(each, Problem) else whose + each
    for each in map(notice, model_cautions(run.shown)):
        yield replace(each, message=whose + each.message) if isinstance(each, Problem) else whose + each


def _calculate(v: Values) -> Findings[VerifiedBuilding]:
    case = read_case(v)
    verification = verify(case, BuildingTrial)
    found = remedies(verification, levers(case))
    warnings = verification_warnings(verification)
    run = VerifiedBuilding(verification, found, shown_run(v, verification), tuple(warnings))
    if v.number_or_none("show_scenario") is None:
        warnings += _input_fire_warnings(run)
    results = results_of(run.shown) | risk_results(verification) | {PASSES: verification.verdict == "OK"}
    return Findings(run, results, warnings, _details(run))


def _shown_smoke(v: Values) -> ShownSmoke:
    """The smoke of the result sheet. The input sheet's own fire needs no verification."""
    if v["show_scenario"] is None:
        return shown_smoke(BuildingRuns(read_building(v)))
    return shown_smoke(shown_run(v, verify(read_case(v), BuildingTrial)))


METHOD = Method(
    key="risk",
    examples={"office": RISK},
    results=RESULTS | dict(OF_BUILDING.results),
    calculate=_calculate,
    automatic=OF_BUILDING.automatic,
    verdicts=(*OF_BUILDING.verdicts, "risk_verdict"),
    measure=lambda _: "p_cas_needed",
    brief=lambda v: risk_results(verify(read_case(v), BuildingTrial)),
    headlines=("risk_verdict", "p_cas_needed", "p_cas_acceptable"),
    shown_smoke=_shown_smoke,
    input_range=OF_BUILDING.input_range,
)
