"""The distance–time chart of one tunnel fire: the smoke, the exits, and the last person's walk to safety."""

from collections.abc import Mapping

import numpy as np

from riskevac_xl.methods.tunnel.bore import front_of
from riskevac_xl.methods.tunnel.calculation import TunnelRun
from riskevac_xl.methods.tunnel.model import Side, Tunnel
from riskevac_xl.methods.tunnel.walking import Front
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout.charts import GAP, Point

from . import sheets

_WAYS: dict[Side, int] = {"upstream": -1, "downstream": 1}
_HEADROOM = 1.6  # the chart's top, over the later of the last walk's end and the smoke's first descent
_SAMPLES = 400  # along one side, to find where the smoke leaves the chart
_POINTS_A_STROKE = 3  # its two ends and a gap


def _to_portal(tunnel: Tunnel, side: Side) -> float:
    """The distance in m from the charted fire to the portal on one side."""
    fire = tunnel.charted.position
    return fire if side == "upstream" else tunnel.length - fire


def _walks(run: TunnelRun) -> list[Point]:
    """On each side that has people, the walk from the fire to the nearest exit that can be used, and then a gap."""
    tunnel = run.tunnel
    fire, start = tunnel.charted.position, tunnel.charted.start
    points: list[Point] = []
    for side in tunnel.occupied_sides:
        ahead = _WAYS[side] * (run.bore.exits - fire)
        usable = ahead[ahead > tunnel.exit_blocked_distance]
        distance = float(usable.min(initial=_to_portal(tunnel, side)))
        points += [(fire, start), (fire + _WAYS[side] * distance, start + distance / tunnel.walking_speed), GAP]
    return points


def _smoke_edge(tunnel: Tunnel, side: Side, front: Front, top: float) -> list[Point]:
    """The line of the smoke's arrival on one side: its ends, its corners, and where it crosses the chart's top."""
    reach = _to_portal(tunnel, side)
    distances = np.unique(np.append(front.distances[front.distances < reach], np.linspace(0, reach, _SAMPLES)))
    is_inside = front.at(distances) <= top
    crosses_top = (is_inside != np.roll(is_inside, 1)) | (is_inside != np.roll(is_inside, -1))
    is_drawn = np.isin(distances, front.distances) | crosses_top
    is_drawn[[0, -1]] = True
    drawn = distances[is_drawn]
    points: list[Point] = []
    for distance, time, shows in zip(drawn, front.at(drawn), is_inside[is_drawn], strict=True):
        position = tunnel.charted.position + _WAYS[side] * distance
        points.append((position, time) if shows else GAP)
    return points


def _smoke_region(tunnel: Tunnel, fronts: Mapping[Side, Front], top: float) -> list[Point]:
    """Upright strokes that shade the chart above the smoke's arrival."""
    fire = tunnel.charted.position
    points: list[Point] = []
    for position in np.linspace(0, tunnel.length, sheets.SMOKE_REGION.points // _POINTS_A_STROKE):
        front = fronts["upstream" if position < fire else "downstream"]
        arrives = float(front.at(np.abs(position - fire)))
        if arrives < top:
            points += [(position, arrives), (position, top), GAP]
    return points


def _exit_lines(run: TunnelRun, top: float) -> list[Point]:
    """An upright stroke at each exit and portal, or at as many of the nearest to the fire as fit."""
    fire = run.tunnel.charted.position
    nearest = sorted([0, *run.bore.exits, run.tunnel.length], key=lambda position: abs(position - fire))
    points: list[Point] = []
    for position in nearest[: sheets.EXIT_LINES.points // _POINTS_A_STROKE]:
        points += [(position, 0), (position, top), GAP]
    return points


def distance_time_cells(run: TunnelRun) -> Cells:
    tunnel = run.tunnel
    fronts = {side: front_of(tunnel, tunnel.charted.size, side) for side in _WAYS}
    walks = _walks(run)
    top = _HEADROOM * max(*(time or 0 for _, time in walks), *(front.times.min() for front in fronts.values()))
    most_a_side = sheets.SMOKE.points // 2 - 1
    edge: list[Point] = []
    for side, front in fronts.items():
        edge += [*_smoke_edge(tunnel, side, front, top)[:most_a_side], GAP]
    return {
        **sheets.SMOKE.cells(edge),
        **sheets.SMOKE_REGION.cells(_smoke_region(tunnel, fronts, top)),
        **sheets.EXIT_LINES.cells(_exit_lines(run, top)),
        **sheets.LAST_OUT.cells(walks[:-1]),
    }
