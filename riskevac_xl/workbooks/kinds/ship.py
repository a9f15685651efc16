"""The ship workbook: the cells that a run fills."""

from collections import Counter
from itertools import pairwise
from typing import Any

from ...cells import names
from ...errors import InputError
from ...inputs.assumed import assumed_rules, listed, placeholders
from ...inputs.values import Values
from ...probability.curves import staircase
from ...probability.event_tree import branches
from ...ship.bounds import envelope_bounds, falls
from ...ship.calculation import RESULTS, ShipRun, plan_ship, run_ship
from ...ship.form import SHIP as SHIP_FORM
from ...ship.form import SHIP_DECK
from ...ship.inputs import BANDS, DEATHS, EVENTS
from ...ship.schedule import Series, automatic_order_weight, timed_events
from ...ship.stale import notes_of, review
from ...text import Text, join
from ..kind import Cells, Flexible, Kind, Report
from ..layout.tree import tree_marks
from .plan import automatic_surroundings
from .ship_fires import fire_cells
from .ship_sheets import FN_LINES, OPTION_RESULTS, SEQUENCES, draw_ship

_FALLS, _UNUSED = Text("▼ 減少", "▼ falls"), Text("未使用", "unused")
_OUR_MODEL = Text("人命損失数の計算モデル", "the model of calculated deaths")


def _plan_cells(v: Values, plan: list[Series], unused: int, deaths: list[list[float]] | None) -> Cells:
    events = [event["name"] for event in timed_events(v)]
    headings = [
        Text("シーケンス", "Sequence"),
        Text("使用した人命損失数", "Deaths used"),
        Text("印", "Flag"),
        "PL",
        "PU",
    ]
    rows: list[list[Any]] = [[*headings, *events]]
    for index, series in enumerate(plan):
        counts = deaths[index] if deaths else [None] * len(series.keys)
        flags = [None, *(_FALLS if deaths and falls(pair) else None for pair in pairwise(counts))]  # type: ignore[arg-type]
        lower, upper = ([float(f"{weight:.4g}") for weight in side] for side in series.weights)
        for j, figures in enumerate(zip(counts, flags, [*lower, None], [None, *upper], strict=True)):
            times = [round(series.times[name][j], 3) if name in series.times else None for name in events]
            rows.append([series.number, *figures, *times])
    return {names.output("plan_times"): Flexible(rows + [[None, None, _UNUSED]] * unused)}


def _sequence_cells(run: ShipRun) -> Cells:
    events = run.values.rows(EVENTS.name)
    chances = [event["probability"] for event in events]
    paths = [path for path in branches(chances, [event["ends"] for event in events]) if path.probability]
    published, envelope = run.by_sequence(), run.by_sequence(envelope_bounds)
    falling = Counter(series.number for series, deaths in zip(run.plan, run.deaths, strict=True) if falls(deaths))
    rows: list[list[Any]] = [
        [n, run.fires_per_year * path.probability, *published[n], *envelope[n], falling[n]]
        for n, path in enumerate(paths, 1)
    ]
    rows.append([Text("計", "All"), run.fires_per_year, *run.total(), *run.total(envelope_bounds), falling.total()])
    tree = [[event["name"] for event in events], *tree_marks([path.outcomes for path in paths], chances)]
    return SEQUENCES.cells(rows) | {names.output("tree"): Flexible(tree)}


def _judgement(run: ShipRun) -> Text:
    """Judged on the envelope's upper bound, which is never below the published one."""
    v, risk = run.values, run.total(envelope_bounds).upper / run.aboard
    lines = [
        Text(
            f"個人リスク (包絡した上限 / {run.aboard:g} 人) は {risk:.2e} /年です。",
            f"Individual risk (envelope upper bound / {run.aboard:g} aboard) is {risk:.2e} a year.",
        )
    ]
    for name, label in (
        ("crew_risk_limit", Text("乗組員の上限", "the limit for crew")),
        ("passenger_risk_limit", Text("旅客の上限", "the limit for passengers")),
        ("negligible_risk", Text("無視できる水準", "the negligible level")),
    ):
        over, limit = risk > v[name], f"{v[name]:.1e}"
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


def _result_cells(run: ShipRun) -> Cells:
    v, limit = run.values, run.values["caf_limit"]
    options = [
        [o.name, *o.saved, *o.gcaf, *o.ncaf, _within(o.gcaf, limit), _within(o.ncaf, limit)] for o in run.options
    ]
    cells = (
        OPTION_RESULTS.cells(options) | _sequence_cells(run) | _plan_cells(v, run.plan, run.table.unused, run.deaths)
    )
    for line, (levels, frequencies) in zip(FN_LINES, run.fn_curves(), strict=True):
        corners = staircase(levels, frequencies, line.points - 2)
        cells |= line.cells([(min(1.0, corners[0][0]), corners[0][1]), *corners] if corners else [])
    ours = placeholders(SHIP_FORM, v) + assumed_rules([_OUR_MODEL] * (v["deaths_source"] == "calculated"))
    return (
        cells
        | fire_cells(run)
        | {names.output("judgement"): _judgement(run), names.output("assumptions"): listed(ours)}
    )


def _calculate(v: Values) -> Report:
    plan, table = planned = plan_ship(v)
    tables = {DEATHS.name: table.rows}
    memory, stale = review(v, plan, table) if v["deaths_source"] == "typed" else ([], [])
    if v["deaths_source"] == "typed" and (missing := table.missing()):  # the user needs the plan to supply them
        error = InputError(missing)
        return Report(cells=lambda: _plan_cells(v, plan, table.unused, None), tables=tables, error=error, memory=memory)
    run = run_ship(v, planned)
    return Report(run.results, [*stale, *run.warnings], lambda: _result_cells(run), run.details, tables, memory=memory)


def _automatic(v: Values) -> dict[str, float | None]:
    own = {"band_count": len(v.rows(BANDS.name)) or None, "order_weight": automatic_order_weight(v)}
    return automatic_surroundings(v) | own


SHIP = Kind(
    "ship", {"worked": SHIP_FORM, "deck": SHIP_DECK}, RESULTS, draw_ship, _calculate, _automatic, recall=notes_of
)
