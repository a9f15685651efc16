"""The ship workbook: the cells that a run fills."""

from collections import Counter
from itertools import pairwise
from typing import Any

from riskevac_xl.core.inputs.assumed import assumed_rules, listed, placeholders
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.probability.curves import staircase
from riskevac_xl.engines.probability.event_tree import branches
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.ship.bounds import envelope_bounds, falls
from riskevac_xl.methods.ship.calculation import ShipRun
from riskevac_xl.methods.ship.form import SHIP
from riskevac_xl.methods.ship.method import METHOD, Planned
from riskevac_xl.views.kind import Cells, Flexible, with_sheets
from riskevac_xl.views.layout.tree import tree_marks

from .fires import fire_cells
from .sheets import FN_LINES, OPTION_RESULTS, SEQUENCES, draw_ship

_FALLS, _UNUSED = Text("▼ 減少", "▼ falls"), Text("未使用", "unused")
_OUR_MODEL = Text("人命損失数の計算モデル", "the model of calculated deaths")


def _plan_cells(run: ShipRun | Planned) -> Cells:
    events, deaths = [event.name for event in run.ship.timed], run.deaths if isinstance(run, ShipRun) else None
    headings = [
        Text("シーケンス", "Sequence"),
        Text("使用した人命損失数", "Deaths used"),
        Text("印", "Flag"),
        "PL",
        "PU",
    ]
    rows: list[list[Any]] = [[*headings, *events]]
    for index, series in enumerate(run.plan):
        counts = deaths[index] if deaths else [None] * len(series.simulations)
        flags = [None, *(_FALLS if deaths and falls(pair) else None for pair in pairwise(counts))]  # type: ignore[arg-type]
        lower, upper = ([float(f"{weight:.4g}") for weight in side] for side in series.weights)
        for j, figures in enumerate(zip(counts, flags, [*lower, None], [None, *upper], strict=True)):
            times = [round(series.times[name][j], 3) if name in series.times else None for name in events]
            rows.append([series.number, *figures, *times])
    return {names.output("plan_times"): Flexible(rows + [[None, None, _UNUSED]] * len(run.table.unused))}


def _sequence_cells(run: ShipRun) -> Cells:
    events = run.ship.events
    chances = [event.probability for event in events]
    paths = [path for path in branches(chances, [event.ends for event in events]) if path.probability]
    published, envelope = run.by_sequence(), run.by_sequence(envelope_bounds)
    falling = Counter(series.number for series, deaths in zip(run.plan, run.deaths, strict=True) if falls(deaths))
    rows: list[list[Any]] = [
        [n, run.ship.fires_per_year * path.probability, *published[n], *envelope[n], falling[n]]
        for n, path in enumerate(paths, 1)
    ]
    rows.append(
        [Text("計", "All"), run.ship.fires_per_year, *run.total(), *run.total(envelope_bounds), falling.total()]
    )
    tree: list[list[Any]] = [[event.name for event in events], *tree_marks([path.outcomes for path in paths], chances)]
    return SEQUENCES.cells(rows) | {names.output("tree"): Flexible(tree)}


def _judgement(v: Values, run: ShipRun) -> Text:
    """Judged on the envelope's upper bound, which is never below the published one."""
    risk = run.total(envelope_bounds).upper / run.ship.aboard
    lines = [
        Text(
            f"個人リスク (包絡した上限 / {run.ship.aboard:g} 人) は {risk:.2e} /年です。",
            f"Individual risk (envelope upper bound / {run.ship.aboard:g} aboard) is {risk:.2e} a year.",
        )
    ]
    for name, label in (
        ("crew_risk_limit", Text("乗組員の上限", "the limit for crew")),
        ("passenger_risk_limit", Text("旅客の上限", "the limit for passengers")),
        ("negligible_risk", Text("無視できる水準", "the negligible level")),
    ):
        over, limit = risk > v.number(name), f"{v.number(name):.1e}"
        lines.append(
            Text(
                f"{label.ja} {limit} {'を超えます' if over else '以下です'}。",
                f"It is {'above' if over else 'within'} {label.en}, {limit}.",
            )
        )
    return join(lines, "\n")


def _within(costs: tuple[float | None, ...], limit: float) -> Text:
    met = sum(cost is not None and cost <= limit for cost in costs)
    return (Text("いいえ", "no"), Text("片側のみ", "on one bound"), Text("はい", "yes"))[met]


def _cells(v: Values, run: ShipRun | Planned) -> Cells:
    if isinstance(run, Planned):
        return _plan_cells(run)
    limit = v.number("caf_limit")
    options = [
        [o.name, *o.saved, *o.gcaf, *o.ncaf, _within(o.gcaf, limit), _within(o.ncaf, limit)] for o in run.options
    ]
    cells = OPTION_RESULTS.cells(options) | _sequence_cells(run) | _plan_cells(run)
    for line, (levels, frequencies) in zip(FN_LINES, run.fn_curves(), strict=True):
        corners = staircase(levels, frequencies, line.points - 2)
        cells |= line.cells([(min(1.0, corners[0][0]), corners[0][1]), *corners] if corners else [])
    ours = placeholders(SHIP, v) + assumed_rules([_OUR_MODEL] * bool(run.ship.deck))
    return (
        cells
        | fire_cells(run)
        | {names.output("judgement"): _judgement(v, run), names.output("assumptions"): listed(ours)}
    )


KIND = with_sheets(METHOD, draw_ship, _cells)
