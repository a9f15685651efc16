"""The ship workbook: the cells that a run fills."""

from collections import Counter
from collections.abc import Iterator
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
from riskevac_xl.methods.ship.schedule import EventSeries
from riskevac_xl.views.kind import Cells, Flexible, with_sheets
from riskevac_xl.views.layout.tree import tree_marks

from .fires import fire_cells
from .sheets import FN_LINES, OPTION_RESULTS, SEQUENCES, draw_ship

_FALLS = Text("▼ 減少", "▼ falls")
_UNUSED = Text("未使用", "unused")
_PLAN_HEADINGS = (
    Text("シーケンス", "Sequence"),
    Text("使用した人命損失数", "Deaths used"),
    Text("印", "Flag"),
    "PL",
    "PU",
)
_OUR_MODEL = Text("人命損失数の計算モデル", "the model of calculated deaths")


def _series_rows(series: EventSeries, deaths: list[float] | None, events: list[str]) -> Iterator[list[Any]]:
    """A row for each simulation of a series. PL stands on the first boundary of its band, and PU on the last."""
    lower, upper = ([float(f"{weight:.4g}") for weight in side] for side in series.weights)
    for j, weights in enumerate(zip([*lower, None], [None, *upper], strict=True)):
        count = None
        flag = None
        if deaths is not None:
            count = deaths[j]
            if j > 0 and falls(deaths[j - 1 : j + 1]):
                flag = _FALLS
        times = [round(series.times[name][j], 3) if name in series.times else None for name in events]
        yield [series.number, count, flag, *weights, *times]


def _plan_cells(run: ShipRun | Planned) -> Cells:
    """What stands beside the table of deaths. A plan that is not yet filled in has only its weights and times."""
    events = [event.name for event in run.ship.timed]
    rows: list[list[Any]] = [[*_PLAN_HEADINGS, *events]]
    for index, series in enumerate(run.plan):
        deaths = run.deaths[index] if isinstance(run, ShipRun) else None
        rows += _series_rows(series, deaths, events)
    rows += [[None, None, _UNUSED] for _ in run.table.unused]
    return {names.output("plan_times"): Flexible(rows)}


def _sequence_cells(run: ShipRun) -> Cells:
    """The bounds of each sequence and of all, and the event tree beside them."""
    events = run.ship.events
    chances = [event.probability for event in events]
    paths = [path for path in branches(chances, [event.ends for event in events]) if path.probability]
    published = run.by_sequence()
    envelope = run.by_sequence(envelope_bounds)
    falling = Counter(series.number for series, deaths in zip(run.plan, run.deaths, strict=True) if falls(deaths))
    fires = run.ship.fires_per_year
    rows: list[list[Any]] = [
        [n, fires * path.probability, *published[n], *envelope[n], falling[n]] for n, path in enumerate(paths, 1)
    ]
    rows.append([Text("計", "All"), fires, *run.total(), *run.total(envelope_bounds), falling.total()])
    tree: list[list[Any]] = [[event.name for event in events], *tree_marks([path.outcomes for path in paths], chances)]
    return SEQUENCES.cells(rows) | {names.output("tree"): Flexible(tree)}


def _judgement(v: Values, run: ShipRun) -> Text:
    """The individual risk against each limit, by the envelope's upper bound, which is never below the published."""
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
        limit = v.number(name)
        if risk > limit:
            lines.append(Text(f"{label.ja} {limit:.1e} を超えます。", f"It is above {label.en}, {limit:.1e}."))
        else:
            lines.append(Text(f"{label.ja} {limit:.1e} 以下です。", f"It is within {label.en}, {limit:.1e}."))
    return join(lines, "\n")


def _within(costs: tuple[float | None, ...], limit: float) -> Text:
    """Whether the cost of averting a fatality is within the limit on neither bound, on one or on both."""
    met = sum(cost is not None and cost <= limit for cost in costs)
    return {0: Text("いいえ", "no"), 1: Text("片側のみ", "on one bound"), 2: Text("はい", "yes")}[met]


def _option_cells(run: ShipRun, limit: float) -> Cells:
    rows = []
    for option in run.options:
        judged = (_within(option.gcaf, limit), _within(option.ncaf, limit))
        rows.append([option.name, *option.saved, *option.gcaf, *option.ncaf, *judged])
    return OPTION_RESULTS.cells(rows)


def _fn_cells(run: ShipRun) -> Cells:
    """The two FN curves, each drawn level from N = 1 to its first corner."""
    cells: Cells = {}
    for line, (levels, frequencies) in zip(FN_LINES, run.fn_curves(), strict=True):
        points = staircase(levels, frequencies, line.points - 2)
        if points:
            deaths, frequency = points[0]
            points = [(min(1.0, deaths), frequency), *points]
        cells |= line.cells(points)
    return cells


def _cells(v: Values, run: ShipRun | Planned) -> Cells:
    if isinstance(run, Planned):
        return _plan_cells(run)
    ours = placeholders(SHIP, v)
    if run.ship.deck:
        ours += assumed_rules([_OUR_MODEL])
    return {
        **_option_cells(run, v.number("caf_limit")),
        **_sequence_cells(run),
        **_plan_cells(run),
        **_fn_cells(run),
        **fire_cells(run),
        names.output("judgement"): _judgement(v, run),
        names.output("assumptions"): listed(ours),
    }


KIND = with_sheets(METHOD, draw_ship, _cells)
