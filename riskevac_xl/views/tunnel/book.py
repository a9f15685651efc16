"""The tunnel workbook: the cells that a run fills."""

from typing import Any

import numpy as np

from riskevac_xl.core.inputs.assumed import listed
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.probability.curves import staircase
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.tunnel.bore import front_of
from riskevac_xl.methods.tunnel.calculation import TunnelRun, fires_per_year
from riskevac_xl.methods.tunnel.method import METHOD, StudiedTunnel, tunnel_placeholders
from riskevac_xl.methods.tunnel.model import Side
from riskevac_xl.methods.tunnel.wording import measure_label
from riskevac_xl.views.kind import Cells, Flexible, with_sheets
from riskevac_xl.views.layout.charts import GAP, Point
from riskevac_xl.views.layout.tree import tree_marks

from . import sheets

_WAYS: dict[Side, int] = {"upstream": -1, "downstream": 1}


def _branch_cells(run: TunnelRun) -> Cells:
    tunnel, tree, rows = run.tunnel, run.tree, []
    for risk in run.sizes:
        frequency = fires_per_year(tunnel) * risk.size.share * tree.probability
        people = (risk.people @ run.bore.shares)[risk.outcome_of_branch]
        figures = np.column_stack(
            [frequency, tree.starts(risk.size), tree.speed, tree.smoke_delay, people, frequency * people]
        )
        rows += [[risk.size.name, *row] for row in figures.tolist()]
    facilities = tunnel.facilities
    marks = tree_marks(tree.works.tolist(), [facility.reliability for facility in facilities])
    headings: list[Any] = [facility.name for facility in facilities] or [None]
    return sheets.BRANCHES.cells(rows) | {names.output("tree"): Flexible([headings, *marks * len(run.sizes)])}


def _curve_cells(run: TunnelRun) -> Cells:
    frequency, people = run.risk_curve
    weightiest = [
        i for i in np.argsort(-frequency * people, kind="stable")[: sheets.OUTCOMES.points] if frequency[i] * people[i]
    ]
    fit = run.fit
    fitted = [(c, max(fit(c), 0)) for c in np.geomspace(fit.low, fit.high, sheets.FITTED.points)] if fit else []
    # Each stretch is drawn by its worst position, so that thinning hides no peak.
    along, stretches = (
        run.along,
        np.array_split(np.arange(len(run.bore.fires)), min(sheets.ALONG.points, len(run.bore.fires))),
    )
    return {
        **sheets.OUTCOMES.cells((people[i], frequency[i]) for i in weightiest),
        **sheets.FITTED.cells(fitted),
        **sheets.EXCEEDANCE.cells(staircase(*run.exceedance, sheets.EXCEEDANCE.points)),
        **sheets.ALONG.cells((run.bore.fires[stretch].mean(), along[stretch].max()) for stretch in stretches),
    }


def _distance_time_cells(run: TunnelRun) -> Cells:
    tunnel, length = run.tunnel, run.tunnel.length
    fire, start = tunnel.charted.position, tunnel.charted.start
    room = {"upstream": fire, "downstream": length - fire}
    fronts = {side: front_of(tunnel, tunnel.charted.size, side) for side in _WAYS}
    walks: list[Point] = []
    for side in tunnel.occupied_sides:
        ahead = _WAYS[side] * (run.bore.exits - fire)
        distance = float(ahead[ahead > tunnel.exit_blocked_distance].min(initial=room[side]))
        walks += [(fire, start), (fire + _WAYS[side] * distance, start + distance / tunnel.walking_speed), GAP]
    top = 1.6 * max(*(time or 0 for _, time in walks), *(front.times.min() for front in fronts.values()))

    edge: list[Point] = []
    region: list[Point] = []
    for side, front in fronts.items():
        knots = np.append(front.distances[front.distances < room[side]], np.linspace(0, room[side], 400))
        fine = np.unique(knots)
        inside = front.at(fine) <= top
        corner = np.isin(fine, front.distances) | (inside != np.roll(inside, 1)) | (inside != np.roll(inside, -1))
        corner[[0, -1]] = True
        drawn = [
            (fire + _WAYS[side] * d, t) if ok else GAP
            for d, t, ok in zip(fine[corner], front.at(fine[corner]), inside[corner], strict=True)
        ]
        edge += [*drawn[: sheets.SMOKE.points // 2 - 1], GAP]
    for position in np.linspace(0, length, sheets.SMOKE_REGION.points // 3):
        arrives = float(fronts["upstream" if position < fire else "downstream"].at(np.abs(position - fire)))
        region += [(position, arrives), (position, top), GAP] if arrives < top else []
    nearest = sorted([0, *run.bore.exits, length], key=lambda position: abs(position - fire))[
        : sheets.EXIT_LINES.points // 3
    ]
    return {
        **sheets.SMOKE.cells(edge),
        **sheets.SMOKE_REGION.cells(region),
        **sheets.EXIT_LINES.cells(point for position in nearest for point in ((position, 0), (position, top), GAP)),
        **sheets.LAST_OUT.cells(walks[:-1]),
    }


def _cells(v: Values, studied: StudiedTunnel) -> Cells:
    run, ranked = studied
    before = run.risk
    rows = [
        [rank, measure_label(m), m.risk, m.change, m.change / before if before else None]
        for rank, m in enumerate(ranked, 1)
    ]
    ours = {names.output("assumptions"): listed(tunnel_placeholders(v))}
    return sheets.MEASURES.cells(rows) | _branch_cells(run) | _curve_cells(run) | _distance_time_cells(run) | ours


KIND = with_sheets(METHOD, sheets.draw_tunnel, _cells)
