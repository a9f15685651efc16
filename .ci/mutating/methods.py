"""The rule files of each method, and the quick tests that must hold them. Wording and declarations are no rules."""

from typing import NamedTuple


class Method(NamedTuple):
    """`rules` are patterns in riskevac_xl/, less `but`. `tests` are in tests/, less those with a name in `slow`."""

    rules: str
    tests: str
    but: str = ""
    slow: tuple[str, ...] = ()
    interprets_kernel: bool = False


def _in(folder: str, names: str) -> str:
    return " ".join(f"{folder}/{name}.py" for name in names.split())


def _of_floor(names: str) -> str:
    return _in("methods/floor", names)


def _tests_of_floor(names: str) -> str:
    return " ".join(f"methods/floor/test_{name}.py" for name in names.split())


_NO_RULES = "__init__ form inputs reader method wording "
_ROUTE_B = "methods/floor/route_b"
METHODS = {
    "results": Method("core/results.py", "core/test_results.py engines/verification methods/building/test_verdict.py"),
    "probability": Method("engines/probability/*.py", "engines/probability"),
    "verification": Method("engines/verification/*.py", "engines/verification", but=_NO_RULES),
    "smoke": Method(_in("engines/smoke", "fire cautions agreement"), "engines/smoke/test_rules.py"),
    "building": Method(
        "methods/building/*.py methods/risk/*.py " + _in("methods/shared", "check run_length people uses"),
        "methods/building",
        but=_NO_RULES + "fitting network",
        slow=("test_smoke_models.py", "test_a_short_run", "test_more_people"),
    ),
    "route_b": Method(
        f"{_ROUTE_B}/*.py",
        _in(_ROUTE_B, "test_checks test_rules test_cautions"),
        but=_NO_RULES + "legs uses rules cautions lists working",
        slow=("test_what_is_missing", "test_the_sheet_and", "libreoffice", "test_neither_verdict"),
    ),
    "route_b_reader": Method(_in(_ROUTE_B, "reader legs uses"), _in(_ROUTE_B, "test_reader test_cautions")),
    "route_b_cautions": Method(f"{_ROUTE_B}/cautions.py", f"{_ROUTE_B}/test_cautions.py"),
    "plan": Method("methods/plan/calculation.py methods/shared/rooms/layout.py", "methods/plan/test_rules.py"),
    "ship": Method(
        "methods/ship/*.py engines/egress/queues.py",
        "methods/ship engines/egress/test_queues.py",
        but=_NO_RULES + "cautions examples fitting rules stale typed",
        slow=("monte_carlo", "test_the_order_of_two", "test_another_tree", "_deck", "test_calculated_deaths"),
    ),
    "sizes": Method("methods/shared/sizes.py methods/**/fitting.py", "methods/shared/test_size_rules.py"),
    "tunnel": Method("methods/tunnel/*.py", "methods/tunnel", but=_NO_RULES + "cautions", slow=("test_tunnel.py",)),
    "drawings": Method("formats/drawings/joins/joining.py", "formats/drawings/test_joining.py"),
    "egress": Method(_in("engines/egress", "flow packing network"), "engines/egress"),
    "egress_kernel": Method(
        _in("engines/egress", "kernel choosing"),
        "engines/egress",
        slow=("test_nobody_is_lost",),
        interprets_kernel=True,
    ),
    "floor_reader": Method(
        _of_floor("reader"), _tests_of_floor("reader network spread starting cautions") + f" {_ROUTE_B}/test_reader.py"
    ),
    "floor_routes": Method(_of_floor("model ways/*"), _tests_of_floor("network spread moving flattering")),
    "floor_smoke": Method(_of_floor("reach spread fire starting"), _tests_of_floor("spread starting flattering")),
    "floor_verdict": Method(
        _of_floor("verdict trial closers duration calculation risk"), _tests_of_floor("judging trials risk")
    ),
    "floor_cautions": Method(_of_floor("cautions/*"), _tests_of_floor("cautions flattering"), but=_NO_RULES),
    "floor_fixes": Method(_of_floor("fixes/*"), _tests_of_floor("search")),
}
