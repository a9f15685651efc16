"""Risk-based verification of a floor, by cell names."""

from dataclasses import dataclass, replace

from ..errors import Notice, Problem
from ..inputs.values import Values
from ..method import Method, Report
from ..results import PASSES, Result, finite
from ..text import Text
from ..verification.procedure import Verification, verify
from ..verification.remedies import Remedy, remedies
from .calculation import FloorRuns
from .cautions import fire_cautions, model_cautions
from .model import Floor
from .protection import levers
from .report import BUILDING, results_of
from .risk_form import RISK, read_case
from .risk_wording import verification_warnings
from .trial import FloorTrial
from .wording import notice

FloorVerification = Verification[Floor, FloorRuns]
RESULTS = {
    "risk_verdict": Text("リスク基盤検証の判定", "Risk-based verdict"),
    "risk_acceptable": Text("許容避難リスク Ra (人/火災)", "Acceptable risk Ra (persons per fire)"),
    "p_cas_acceptable": Text("許容死傷確率 pa", "Acceptable casualty probability pa"),
    "p_cas_needed": Text("必要な死傷確率の合計", "Casualty probability needed"),
}


@dataclass(frozen=True)
class VerifiedFloor:
    """`shown` is the one fire of the result sheet. `warnings` are the verification's own."""

    verification: FloorVerification
    remedies: list[Remedy[Floor, FloorRuns]]
    shown: FloorRuns
    warnings: tuple[Notice, ...]


def shown_run(v: Values, verification: FloorVerification) -> FloorRuns:
    """The input sheet's own fire, or the chosen scenario at its design fire."""
    if (number := v.number_or_none("show_scenario")) is None:
        return FloorRuns(verification.case.subject)
    row = verification.rows[int(number) - 1]
    return row.run or FloorRuns(row.scenario.subject)


def risk_results(verification: FloorVerification) -> dict[str, Result]:
    figures = verification.case.acceptable_risk, finite(verification.allowed), verification.needed
    return dict(zip(RESULTS, (verification.verdict, *figures), strict=True))


def _details(run: VerifiedFloor) -> dict[str, list[dict[str, Result]]]:
    return {
        "scenarios": [
            {
                **row.scenario.works,
                "probability": row.scenario.probability,
                "share_needed": row.needed,
                "share": row.share,
                "alpha_critical": row.critical,
                "alpha_design": row.alpha,
                "margin": finite(row.run.deciding.judgement.margin) if row.run else None,
                "verdict": row.verdict,
            }
            for row in run.verification.rows
        ],
        "remedies": [{"change": r.lever.key, "present": r.lever.present, "passes_at": r.value} for r in run.remedies],
    }


def _calculate(v: Values) -> Report[VerifiedFloor]:
    verification = verify(case := read_case(v), FloorTrial)
    found, warnings = remedies(verification, levers(case)), verification_warnings(verification)
    run = VerifiedFloor(verification, found, shown_run(v, verification), tuple(warnings))
    whose = Text("入力シートの火源: ", "The input sheet's fire: ")
    if v.number_or_none("show_scenario") is None:
        own = [each for each in map(notice, fire_cautions(run.shown)) if each not in warnings]
        warnings += [each if isinstance(each, Problem) else whose + each for each in own]
        for each in map(notice, model_cautions(run.shown)):
            warnings.append(replace(each, message=whose + each.message) if isinstance(each, Problem) else whose + each)
    results = results_of(run.shown) | risk_results(verification) | {PASSES: verification.verdict == "OK"}
    return Report(run, results, warnings, _details(run))


VERIFIED_BUILDING = Method(
    key="risk",
    examples={"office": RISK},
    results=RESULTS | dict(BUILDING.results),
    calculate=_calculate,
    automatic=BUILDING.automatic,
    verdicts=(*BUILDING.verdicts, "risk_verdict"),
    later_results=BUILDING.later_results,
    measure=lambda _: "p_cas_needed",
    brief=lambda v: risk_results(verify(read_case(v), FloorTrial)),
)
