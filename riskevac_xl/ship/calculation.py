"""From a ship's checked inputs to bounds on its potential loss of life (PLL), in deaths per ship-year."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, Notice, Problem
from ..inputs.form import cell_problem
from ..inputs.parse import name_key
from ..inputs.values import Values
from ..probability.curves import Floats, exceedance_curve
from ..results import Result
from ..text import Text, join
from .bounds import Bounds, Weights, cost_of_averting, envelope_bounds, falls, published_bounds
from .deaths import Deck, groups_in
from .inputs import EVENTS, GROUPS, OPTIONS, TYPED_TIMES
from .schedule import Series, bands_of, cases_of, schedule, sequences_of, timed_events
from .typed import PlanTable, plan_table

RESULTS = {
    "pll_lower": Text("PLL の下限 (人/隻・年)", "PLL, lower bound (a ship-year)"),
    "pll_upper": Text("PLL の上限 (人/隻・年)", "PLL, upper bound (a ship-year)"),
    "pll_envelope_lower": Text("包絡した下限", "Envelope lower bound"),
    "pll_envelope_upper": Text("包絡した上限", "Envelope upper bound"),
    "individual_risk_lower": Text("個人リスクの下限 (/年)", "Individual risk, lower (a year)"),
    "individual_risk_upper": Text("個人リスクの上限 (/年)", "Individual risk, upper (a year)"),
}
Method = Callable[[Weights, Sequence[float]], Bounds]


@dataclass(frozen=True)
class Option:
    """A risk control option. Each pair is reckoned on the lower bound, then on the upper."""

    name: str
    saved: Bounds
    gcaf: tuple[float | None, ...]
    ncaf: tuple[float | None, ...]


@dataclass(frozen=True)
class ShipRun:
    values: Values
    plan: list[Series]
    table: PlanTable
    deaths: list[list[float]]
    deck: Deck | None

    @property
    def fires_per_year(self) -> float:
        return float(self.values["accident_frequency"] * self.values["frequency_factor"])

    def _frequency(self, series: Series) -> float:
        return self.fires_per_year * series.sequence.probability * series.case.probability * series.order_weight

    def by_sequence(self, method: Method = published_bounds) -> dict[int, Bounds]:
        sums: dict[int, Floats] = {}
        for series, deaths in zip(self.plan, self.deaths, strict=True):
            sums[series.number] = sums.get(series.number, 0) + self._frequency(series) * np.array(
                method(series.weights, deaths)
            )
        return {number: Bounds(*total.tolist()) for number, total in sums.items()}

    def total(self, method: Method = published_bounds) -> Bounds:
        return Bounds(*np.sum(list(self.by_sequence(method).values()), axis=0).tolist())

    def fn_curves(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """The yearly frequency of N or more deaths, for the lower bound and for the upper."""
        frequency, deaths = np.array([[self._frequency(series)] for series in self.plan]), np.array(self.deaths)
        lower, upper = (frequency * np.array([series.weights[side] for series in self.plan]) for side in (0, 1))
        return exceedance_curve(lower, deaths[:, :-1]), exceedance_curve(upper, deaths[:, 1:])

    @property
    def aboard(self) -> float:
        return float(self.values["passengers"] + self.values["crew"])

    @property
    def results(self) -> dict[str, Result]:
        total = self.total()
        figures = (*total, *self.total(envelope_bounds), *(bound / self.aboard for bound in total))
        return dict(zip(RESULTS, figures, strict=True))

    def _option(self, row: Values) -> Option:
        """The same deaths, weighted by the tree as the option leaves it."""
        v, before = self.values, self.by_sequence()
        events = tuple(
            event.changed(probability=row["probability"])
            if name_key(event["name"]) == name_key(row["event"] or "")
            else event
            for event in v.rows(EVENTS.name)
        )
        each = {s.sequence.label: np.array(before[s.number]) / s.sequence.probability for s in self.plan}
        if any(sequence.label not in each for sequence in sequences_of(events)):
            message = Text(
                "計画にないシーケンスが生じます。この事象の現在の確率を 0 や 1 以外にしてください。",
                "this opens sequences that the plan lacks. Give the event a present probability other than 0 or 1.",
            )
            raise InputError([cell_problem(OPTIONS, row, "probability", message)])
        after = row.typed_or("frequency_factor", 1) * sum(s.probability * each[s.label] for s in sequences_of(events))
        total = np.array(self.total())
        saved = Bounds(*np.where(np.isclose(total, after, rtol=1e-12, atol=0), 0, total - after).tolist())
        gross, net = (
            tuple(cost_of_averting(cost, bound, v["ship_life"]) for bound in saved)
            for cost in (row["cost"], row["cost"] - row["benefit"])
        )
        return Option(row["name"], saved, gross, net)

    @functools.cached_property
    def options(self) -> list[Option]:
        return [self._option(row) for row in self.values.rows(OPTIONS.name)]

    @property
    def details(self) -> dict[str, list[dict[str, Result]]]:
        labels = {series.number: series.sequence.label for series in self.plan}
        sides = ("on_lower", "on_upper")
        return {
            "sequences": [
                {"successes": labels[number], "pll_lower": bounds.lower, "pll_upper": bounds.upper}
                for number, bounds in self.by_sequence().items()
            ],
            "control_options": [
                {"name": option.name}
                | {
                    f"{key}_{side}": value
                    for key, pair in (("pll_saved", option.saved), ("gcaf", option.gcaf), ("ncaf", option.ncaf))
                    for side, value in zip(sides, pair, strict=True)
                }
                for option in self.options
            ],
        }

    @property
    def warnings(self) -> list[Notice]:
        v = self.values
        found: list[Notice] = [*self.deck.warnings, *_uncounted(v)] if self.deck else []
        found += _stray_times(v)
        if count := sum(map(falls, self.deaths)):
            found.append(
                Text(
                    f"{count} 組の計算で、時間が遅いほうが人命損失数が少なくなっています。"
                    "公表式の上下限は成り立たないので、包絡した上下限を使ってください。",
                    f"In {count} series, deaths fall as times get later. The published bounds then do not hold: "
                    "use the envelope bounds.",
                )
            )
        if self.table.unused:
            found.append(
                Text(
                    f"現在の計画にない {self.table.unused} 行の人命損失数は、"
                    "表の末尾に残してあります (計算には使いません)。",
                    f"{self.table.unused} rows of typed deaths are not in this plan. They are kept, unused, below it.",
                )
            )
        typed = Counter((name_key(row["event"]), name_key(row["first"] or "")) for row in v.rows(TYPED_TIMES.name))
        if partial := sorted({event for (event, _), count in typed.items() if count <= bands_of(v).count}):
            found.append(
                Text("境界時間の一部だけが手入力されています: ", "Only some boundary times are typed for: ")
                + join(partial)
            )
        return found


def _uncounted(v: Values) -> Iterator[Problem]:
    aboard = v["passengers"] + v["crew"]
    counts = {case.label: sum(group["people"] for group in groups_in(v, case)) for case in cases_of(v)}
    if short := [f"{label}: {people:g}" for label, people in counts.items() if people < aboard]:
        message = Text(
            f"乗船者 {aboard:g} 人のうち、どのグループにも入らない人は安全とみなしています。グループの人数: ",
            f"of the {aboard:g} aboard, whoever is in no group counts as safe. The groups hold ",
        )
        yield Problem(GROUPS.name, message + join(short[:8]))


def _stray_times(v: Values) -> Iterator[Problem]:
    """A typed boundary time wins, so moving its event's span would otherwise do nothing, in silence."""
    for event in (event for event in timed_events(v) if event["earliest"] is not None):
        low, high = event["earliest"], event["latest"]
        own = (row for row in v.rows(TYPED_TIMES.name) if name_key(row["event"]) == name_key(event["name"]))
        if stray := [row for row in own if not 2 * low - high <= row["time"] <= 2 * high - low]:
            message = Text(
                f"{event['name']} の {low:g}〜{high:g} s から大きく外れた"
                f"手入力の時間が {len(stray)} 個あり、こちらが使われます。",
                f"{len(stray)} typed times lie far outside the {low:g} to {high:g} s of {event['name']}, "
                "and are used in its place.",
            )
            yield cell_problem(TYPED_TIMES, stray[0], "time", message)


def plan_ship(v: Values) -> tuple[list[Series], PlanTable]:
    plan = schedule(v)
    return plan, plan_table(v, plan)


def run_ship(v: Values, planned: tuple[list[Series], PlanTable] | None = None) -> ShipRun:
    plan, table = planned or plan_ship(v)
    if v["deaths_source"] == "calculated":
        deck = Deck(v)
        deaths = [deck.deaths(series) for series in plan]
        return ShipRun(v, plan, table, deaths, deck)
    if missing := table.missing():
        raise InputError(missing)
    typed = iter(table.rows)
    return ShipRun(v, plan, table, [[next(typed)[-1] for _ in series.keys] for series in plan], None)
