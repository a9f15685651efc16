"""Worksheet functions for a road tunnel. They count people unable to escape, not deaths."""

import functools

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result
from riskevac_xl.core.text import Text
from riskevac_xl.methods.tunnel.calculation import run_tunnel
from riskevac_xl.methods.tunnel.form import TUNNEL
from riskevac_xl.methods.tunnel.inputs import SIZES, SMOKE_COLUMNS
from riskevac_xl.methods.tunnel.method import RESULTS, results_of, warnings_of
from riskevac_xl.methods.tunnel.reader import read_tunnel

from .declaration import CHANGES, Function, inputs_of, one, result_name, with_warnings

_SMOKE = [SIZES.columns[SIZES.index(name)] for name in SMOKE_COLUMNS]
_CACHED_RESULTS = 1024
_field = TUNNEL.field


@functools.lru_cache(_CACHED_RESULTS)
def _results(v: Values) -> dict[str, Result | Text]:
    tunnel = read_tunnel(v)
    return with_warnings(results_of(run_tunnel(tunnel)), warnings_of(v, tunnel))


def _affected(
    length: float,
    position: float,
    spacing: float,
    start: float,
    t_down: float,
    d_down: float,
    spread: float,
    speed: float,
    direction: str,
) -> Result | Text:
    """The length in m from which people cannot escape: the example tunnel's, with this one fire and no facilities."""
    changes = {
        "tunnel_length": length,
        "case_fire_position": position,
        "exit_spacing": spacing,
        "case_start_time": start,
        "walking_speed": speed,
        "traffic_direction": direction,
        "case_fire_size": None,
        "fire_sizes": [["fire", 1, start, 0, t_down, d_down, spread]],
        "facilities": [],
    }
    return _results(TUNNEL.check(TUNNEL.example() | changes))["case_affected_length"]


FUNCTIONS = (
    Function(
        "RB_TUNNEL_RISK",
        Text("トンネルのリスク値 (避難不能者 人/年)", "A tunnel's risk value, in people unable to escape a year"),
        (inputs_of(TUNNEL), CHANGES),
        lambda inputs, changes: _results(TUNNEL.check(TUNNEL.merged(inputs, changes)))["risk_value"],
        ("example", [["exit_spacing", 350]]),
    ),
    Function(
        "RB_TUNNEL_RESULT",
        Text("トンネルの計算結果を 1 つ返します", "One result of a tunnel's calculation"),
        (inputs_of(TUNNEL), result_name(RESULTS), CHANGES),
        lambda inputs, name, changes: _results(TUNNEL.check(TUNNEL.merged(inputs, changes)))[name],
        ("example", "case_people", [["case_start_time", 600]]),
    ),
    Function(
        "RB_TUNNEL_AFFECTED",
        Text("1 つの火災で避難不能となる延長 (m)", "The length (m) from which people are unable to escape one fire"),
        (
            one(_field("tunnel_length")),
            one(_field("case_fire_position"), "fire_position"),
            one(_field("exit_spacing")),
            one(_field("case_start_time"), "start_time"),
            *map(one, _SMOKE),
            one(_field("walking_speed"), default=1.0),
            one(_field("traffic_direction"), default="two_way"),
        ),
        _affected,
        (2100, 1050, 350, 600, 660, 300, 0.5),
    ),
)
