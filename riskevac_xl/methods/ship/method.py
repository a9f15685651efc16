"""The ship method by cell names."""

import functools
from collections.abc import Iterable
from typing import NamedTuple

from riskevac_xl.core.errors import InputError
from riskevac_xl.core.inputs.form import MEMORY
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result, ResultLabel
from riskevac_xl.core.text import LANGUAGES
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.reader import automatic_conditions
from riskevac_xl.methods.method import Findings, Method, ShownSmoke
from riskevac_xl.methods.shared.size_wording import size_warnings

from .bounds import envelope_bounds
from .calculation import Option, ShipRun, run_ship
from .cautions import cautions
from .fitting import deck_misfits
from .form import SHIP, SHIP_DECK
from .inputs import BANDS, DEATHS
from .model import Ship
from .reader import read_ship
from .schedule import EventSeries, automatic_order_weight, cases_of, schedule
from .stale import Notes, StaleRows, notes_of, review
from .typed import PlanTable, plan_table
from .wording import missing_deaths, notice

_SHOWN_RUN = 600.0  # s
_SHOWN_INTERVAL = 5.0  # s
RESULTS = {
    "pll_lower": ResultLabel("PLL の下限 (人/隻・年)", "PLL, lower bound (a ship-year)"),
    "pll_upper": ResultLabel("PLL の上限 (人/隻・年)", "PLL, upper bound (a ship-year)"),
    "pll_envelope_lower": ResultLabel("包絡した下限", "Envelope lower bound"),
    "pll_envelope_upper": ResultLabel("包絡した上限", "Envelope upper bound"),
    "individual_risk_lower": ResultLabel("個人リスクの下限 (/年)", "Individual risk, lower (a year)"),
    "individual_risk_upper": ResultLabel("個人リスクの上限 (/年)", "Individual risk, upper (a year)"),
}


class Planned(NamedTuple):
    """A ship whose typed deaths are not all there yet. The user needs the plan to supply them."""

    ship: Ship
    plan: list[EventSeries]
    table: PlanTable


def _results(run: ShipRun) -> dict[str, Result]:
    total = run.total()
    envelope = run.total(envelope_bounds)
    return {
        "pll_lower": total.lower,
        "pll_upper": total.upper,
        "pll_envelope_lower": envelope.lower,
        "pll_envelope_upper": envelope.upper,
        "individual_risk_lower": total.lower / run.ship.aboard,
        "individual_risk_upper": total.upper / run.ship.aboard,
    }


def _option_row(option: Option) -> dict[str, Result]:
    row: dict[str, Result] = {"name": option.name}
    for key, (on_lower, on_upper) in (("pll_saved", option.saved), ("gcaf", option.gcaf), ("ncaf", option.ncaf)):
        row[f"{key}_on_lower"] = on_lower
        row[f"{key}_on_upper"] = on_upper
    return row


def _details(run: ShipRun) -> dict[str, list[dict[str, Result]]]:
    labels = {series.number: series.sequence.label for series in run.plan}
    return {
        "sequences": [
            {"successes": labels[number], "pll_lower": bounds.lower, "pll_upper": bounds.upper}
            for number, bounds in run.by_sequence().items()
        ],
        "control_options": [_option_row(option) for option in run.options],
    }


@functools.cache
def _published() -> Notes:
    """The notes of the example's deaths, which were simulated for the publication's times."""
    examples = (read_ship(SHIP.check(SHIP.example(language))) for language in LANGUAGES)
    return {row: note for example in examples for row, note in notes_of(example).items()}


def _as_memory(notes: Notes) -> list[str]:
    return [f"{row}:{note}" for row, note in notes.items()]


def _from_memory(memory: Iterable[str]) -> Notes:
    parts = (text.partition(":") for text in memory)
    return {row: note for row, _, note in parts}


def _calculate(v: Values) -> Findings[ShipRun | Planned]:
    ship = read_ship(v)
    plan = schedule(ship)
    table = plan_table(ship, plan)
    tables: dict[str, list[list[Result]]] = {DEATHS.name: [[*row, deaths] for row, deaths in table.rows + table.unused]}
    stale: list[StaleRows] = []
    memory: list[str] = []
    deaths_are_typed = ship.deck is None
    if deaths_are_typed:
        notes, stale = review(ship, plan, table, _from_memory(v[MEMORY]), _published)
        memory = _as_memory(notes) or ["none"]
        if table.missing:
            error = InputError(map(missing_deaths, table.missing))
            return Findings(Planned(ship, plan, table), tables=tables, error=error, memory=memory)
    run = run_ship(ship, plan, table)
    warnings = [*size_warnings(deck_misfits(v)), *map(notice, (*stale, *cautions(run)))]
    return Findings(run, _results(run), warnings, _details(run), tables, memory=memory)


def _automatic(v: Values) -> dict[str, float | None]:
    own = {"band_count": len(v.rows(BANDS.name)) or None, "order_weight": automatic_order_weight(read_ship(v))}
    return automatic_conditions(v) | own


def _shown_smoke(v: Values) -> ShownSmoke | None:
    """The deck's first case, with every event failed."""
    ship = read_ship(v)
    if ship.deck is None:
        return None
    layout = ship.deck.layout
    plan = layout.plan(ship.deck.fire_room_in(cases_of(ship)[0]) or 0)
    simulator = Simulator(plan, layout.conditions.dt, model=layout.conditions.models[0])
    return ShownSmoke(plan, simulator.run(_SHOWN_RUN), _SHOWN_INTERVAL)


METHOD = Method(
    key="ship",
    examples={"worked": SHIP, "deck": SHIP_DECK},
    results=RESULTS,
    calculate=_calculate,
    automatic=_automatic,
    measure=lambda _: "pll_upper",
    is_quick=lambda v: v.text("deaths_source") != "calculated",
    recall=lambda v: _as_memory(notes_of(read_ship(v))),
    headlines=("pll_lower", "pll_upper"),
    shown_smoke=_shown_smoke,
)
