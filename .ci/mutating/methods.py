"""The rule files of each method, and the quick tests that must hold them. Wording and declarations are no rules."""

from typing import NamedTuple


class Method(NamedTuple):
    """`rules` are patterns in riskevac_xl/, less `but`. `tests` are in tests/, less those with a name in `slow`."""

    rules: str
    tests: str
    but: str = ""
    slow: tuple[str, ...] = ()
    interprets_kernel: bool = False


def _of_floor(names: str) -> str:
    return " ".join(f"floor/{name}.py" for name in names.split())


def _tests_of_floor(names: str) -> str:
    return " ".join(f"floor/test_{name}.py" for name in names.split())


_NO_RULES = "__init__ form inputs reader report wording "
METHODS = {
    "results": Method("results.py", "test_results.py verification building/test_verdict.py"),
    "probability": Method("probability/*.py", "probability"),
    "verification": Method("verification/*.py", "verification", but=_NO_RULES),
    "smoke": Method("smoke/fire.py smoke/cautions.py smoke/agreement.py", "smoke/test_rules.py"),
    "building": Method(
        "building/*.py",
        "building",
        but=_NO_RULES + "fitting risk_form risk_report risk_wording use_words network",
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
        but=_NO_RULES + "cautions examples fitting rules stale typed",
        slow=("monte_carlo", "test_the_order_of_two", "test_another_tree", "_deck", "test_calculated_deaths"),
    ),
    "sizes": Method("plan/sizes.py */fitting.py", "plan/test_size_rules.py"),
    "tunnel": Method("tunnel/*.py", "tunnel", but=_NO_RULES + "cautions", slow=("test_tunnel.py",)),
    "drawings": Method("drawings/joining.py", "drawings/test_joining.py"),
    "egress": Method("egress/flow.py egress/network.py", "egress"),
    "egress_kernel": Method(
        "egress/kernel.py egress/choosing.py", "egress", slow=("test_nobody_is_lost",), interprets_kernel=True
    ),
    "floor_reader": Method(_of_floor("reader"), _tests_of_floor("reader network spread starting statutory cautions")),
    "floor_routes": Method(
        _of_floor("model walks joined discharge network routes"), _tests_of_floor("network spread moving flattering")
    ),
    "floor_smoke": Method(_of_floor("reach spread fire starting"), _tests_of_floor("spread starting flattering")),
    "floor_verdict": Method(_of_floor("verdict trial calculation risk"), _tests_of_floor("judging trials risk")),
    "floor_statutory": Method(_of_floor("statutory"), _tests_of_floor("statutory")),
    "floor_cautions": Method(
        _of_floor("cautions passing_cautions run_cautions"), _tests_of_floor("cautions flattering")
    ),
    "floor_fixes": Method(_of_floor("levers search fixes"), _tests_of_floor("search")),
}
