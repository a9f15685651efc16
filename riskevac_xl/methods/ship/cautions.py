"""What a reader must know before relying on a ship's bounds."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from riskevac_xl.engines.smoke.model import SmokeModel
from riskevac_xl.methods.shared.rooms.layout import LayoutCaution

from .bounds import Bounds, falls
from .calculation import ShipRun
from .model import Ship, Span, TypedTime
from .schedule import cases_of
from .stale import StaleRows


@dataclass(frozen=True)
class Uncounted:
    """The cases whose groups hold fewer than are aboard, each with its people."""

    aboard: float
    cases: tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class StrayTimes:
    """A typed boundary time wins, so moving its event's span would otherwise do nothing, in silence."""

    span: Span
    times: tuple[TypedTime, ...]


@dataclass(frozen=True)
class DeathsFall:
    series: int


@dataclass(frozen=True)
class UnusedDeaths:
    rows: int


@dataclass(frozen=True)
class PartlyTyped:
    events: tuple[str, ...]


@dataclass(frozen=True)
class HigherRisk:
    """A smoke model that does not decide gives a higher bound."""

    model: SmokeModel
    bounds: Bounds


ShipCaution = HigherRisk | Uncounted | StrayTimes | DeathsFall | UnusedDeaths | PartlyTyped | StaleRows | LayoutCaution


def _uncounted(ship: Ship) -> Iterator[Uncounted]:
    if deck := ship.deck:
        counts = ((case.label, sum(group.people for group in deck.groups_in(case))) for case in cases_of(ship))
        if short := tuple((label, people) for label, people in counts if people < ship.aboard):
            yield Uncounted(ship.aboard, short)


def _stray_times(ship: Ship) -> Iterator[StrayTimes]:
    for name, span in ((event.name, event.span) for event in ship.timed if event.span):
        low, high = 2 * span.earliest - span.latest, 2 * span.latest - span.earliest
        if stray := tuple(each for each in ship.typed_times if each.event == name and not low <= each.time <= high):
            yield StrayTimes(span, stray)


def cautions(run: ShipRun) -> Iterator[ShipCaution]:
    for model, deaths in run.unchosen:
        other = replace(run, deaths=deaths).total()
        if any(theirs > ours for theirs, ours in zip(other, run.total(), strict=True)):
            yield HigherRisk(model, other)
    yield from run.deck_cautions
    yield from _uncounted(run.ship)
    yield from _stray_times(run.ship)
    if count := sum(map(falls, run.deaths)):
        yield DeathsFall(count)
    if run.table.unused:
        yield UnusedDeaths(len(run.table.unused))
    typed = Counter((each.event, each.first) for each in run.ship.typed_times)
    if partial := sorted({event for (event, _), count in typed.items() if count <= run.ship.bands.count}):
        yield PartlyTyped(tuple(partial))
