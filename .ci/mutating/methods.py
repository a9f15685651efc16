"""The rule files of each method, and the quick tests that must hold them. Wording and declarations are no rules."""

from typing import NamedTuple


class Method(NamedTuple):
    """`rules` are patterns in riskevac_xl/, less `but`. `tests` are in tests/, less those with a name in `slow`."""

    rules: str
    tests: str
    but: str = ""
    slow: tuple[str, ...] = ()
    interprets_kernel: bool = False


_NO_RULES = "__init__ form inputs reader report wording "
METHODS = {
    "results": Method("results.py", "test_results.py verification building/test_verdict.py"),
    "probability": Method("probability/*.py", "probability"),
    "verification": Method("verification/*.py", "verification", but=_NO_RULES),
    "smoke": Method("smoke/fire.py smoke/cautions.py smoke/agreement.py", "smoke/test_rules.py"),
    "building": Method(
        "building/*.py",
        "building",
        but=_NO_RULES + "risk_form risk_report risk_wording network",
        slow=("test_risk_verification.py", "test_smoke_models.py", "test_a_short_run", "test_more_people"),
    ),
    "route_b": Method(
        "route_b/*.py",
        "route_b",
        but=_NO_RULES + "lists working",
        slow=("test_what_is_missing", "test_the_sheet_and", "libreoffice", "test_neither_verdict"),
    ),
    "plan": Method("plan/calculation.py plan/layout.py", "plan/test_rules.py"),
    "ship": Method(
        "ship/*.py egress/queues.py",
        "ship egress/test_queues.py",
        but=_NO_RULES + "cautions examples rules stale typed",
        slow=("monte_carlo", "test_the_order_of_two", "test_another_tree", "_deck", "test_calculated_deaths"),
    ),
    "tunnel": Method("tunnel/*.py", "tunnel", but=_NO_RULES + "cautions", slow=("test_tunnel.py",)),
    "drawings": Method("drawings/joining.py", "drawings/test_joining.py"),
    "egress": Method("egress/*.py", "egress", but="__init__ kernel queues records"),
    "egress_kernel": Method("egress/kernel.py", "egress", interprets_kernel=True),
    "floor": Method(
        "floor/*.py",
        "floor",
        but=_NO_RULES + "caution_wording drawn example kernels picture showing tables "
        "rules statutory_inputs statutory_rules",
        slow=("test_workbook.py",),
    ),
}
