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
    """Typed boundary times far outside their event's span. They win, so moving the span would do nothing."""

    span: Span
    times: tuple[TypedTime, ...]


@dataclass(frozen=True)
class DeathsFall:
    """In so many series deaths fall as times get later, so the published bounds do not hold."""

    series: int


@dataclass(frozen=True)
class UnusedDeaths:
    """So many rows of typed deaths are not in the plan."""

    rows: int


@dataclass(frozen=True)
class PartlyTyped:
    """The events of which only some boundary times are typed."""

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


def _is_near(time: float, span: Span) -> bool:
    """Whether a time is outside a span by no more than the span's own length."""
    return 2 * span.earliest - span.latest <= time <= 2 * span.latest - span.earliest


def _stray_times(ship: Ship) -> Iterator[StrayTimes]:
    for event in ship.timed:
        if span := event.span:
            own = [each for each in ship.typed_times if each.event == event.name]
            if stray := tuple(each for each in own if not _is_near(each.time, span)):
                yield StrayTimes(span, stray)


def _partly_typed(ship: Ship) -> Iterator[PartlyTyped]:
    boundaries = ship.bands.count + 1
    typed = Counter((each.event, each.first) for each in ship.typed_times)
    if events := {event for (event, _), count in typed.items() if count < boundaries}:
        yield PartlyTyped(tuple(sorted(events)))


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
    yield from _partly_typed(run.ship)
