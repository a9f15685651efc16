"""The tunnel workbook: the cells that a run fills."""

from typing import Any

import numpy as np

from riskevac_xl.core.inputs.assumed import listed
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.probability.curves import staircase
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.tunnel.calculation import TunnelRun, fires_per_year
from riskevac_xl.methods.tunnel.method import METHOD, StudiedTunnel, tunnel_placeholders
from riskevac_xl.methods.tunnel.wording import measure_label
from riskevac_xl.views.kind import Cells, Flexible, with_sheets
from riskevac_xl.views.layout.tree import tree_marks

from . import sheets
from .distance_time import distance_time_cells


def _branch_cells(run: TunnelRun) -> Cells:
    """A row for each branch of each fire size, and the event tree beside them, once for each size."""
    tunnel, tree = run.tunnel, run.tree
    rows = []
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


def _outcome_cells(run: TunnelRun) -> Cells:
    """The outcomes that add most to the risk, and the curve that is fitted to all of them."""
    frequency, people = run.risk_curve
    weightiest = np.argsort(-frequency * people, kind="stable")[: sheets.OUTCOMES.points]
    outcomes = [(people[i], frequency[i]) for i in weightiest if frequency[i] * people[i]]
    fitted = []
    if fit := run.fit:
        fitted = [(c, max(fit(c), 0)) for c in np.geomspace(fit.low, fit.high, sheets.FITTED.points)]
    return sheets.OUTCOMES.cells(outcomes) | sheets.FITTED.cells(fitted)


def _along_cells(run: TunnelRun) -> Cells:
    """The risk by the fire's position. Each stretch is drawn by its worst position, so that thinning hides no peak."""
    positions, risks = run.bore.fires, run.along
    stretches = np.array_split(np.arange(len(positions)), min(sheets.ALONG.points, len(positions)))
    return sheets.ALONG.cells((positions[stretch].mean(), risks[stretch].max()) for stretch in stretches)


def _measure_cells(studied: StudiedTunnel) -> Cells:
    run, ranked = studied
    before = run.risk
    rows = []
    for rank, measure in enumerate(ranked, 1):
        relative = measure.change / before if before else None
        rows.append([rank, measure_label(measure), measure.risk, measure.change, relative])
    return sheets.MEASURES.cells(rows)


def _cells(v: Values, studied: StudiedTunnel) -> Cells:
    run, _ = studied
    return {
        **_measure_cells(studied),
        **_branch_cells(run),
        **_outcome_cells(run),
        **sheets.EXCEEDANCE.cells(staircase(*run.exceedance, sheets.EXCEEDANCE.points)),
        **_along_cells(run),
        **distance_time_cells(run),
        names.output("assumptions"): listed(tunnel_placeholders(v)),
    }


KIND = with_sheets(METHOD, sheets.draw_tunnel, _cells)
