"""From a ship's cell names to its typed objects."""

from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import names_in, row_numbers
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.egress.queues import QueueLeg
from riskevac_xl.methods.shared.rooms.reader import read_layout, room_numbers
from riskevac_xl.methods.shared.rooms.tables import OPENINGS

from .inputs import BANDS, CASES, DEATHS, EVENTS, GROUPS, OPTIONS, ROUTES, STARTS, TYPED_TIMES
from .model import (
    ControlOption,
    Deck,
    Effect,
    Event,
    Group,
    Level,
    Order,
    Ship,
    Simulation,
    Span,
    Timed,
    TypedDeaths,
    TypedTime,
)
from .timing import TAIL_SIGMAS, Bands


def factor_rows(v: Values) -> list[tuple[Values, ...]]:
    """The rows of the cases, by factor."""
    rows = v.rows(CASES.name)
    names = dict.fromkeys(name_key(row.text("factor")) for row in rows)
    return [tuple(row for row in rows if name_key(row.text("factor")) == name) for name in names]


def _span(row: Values) -> Span | None:
    return None if row.number_or_none("earliest") is None else Span(row.number("earliest"), row.number("latest"))


def _bands(v: Values) -> Bands:
    listed = tuple(row.number("probability") for row in v.rows(BANDS.name))
    count = int(v.typed_or("band_count", len(listed)))
    sigmas = TAIL_SIGMAS[v.text("band_tails")]
    if v.text("band_method") != "probability":
        return Bands(count, (), sigmas)
    if listed:
        return Bands(count, tuple(probability / sum(listed) for probability in listed), sigmas)
    return Bands(count, (1 / count,) * count, sigmas)


def _typed_deaths(row: Values) -> TypedDeaths:
    sequence, case, first = (row.text(column) or None for column in ("sequence", "case", "first"))
    simulation = Simulation(sequence, case, first, row.number_or_none("boundary"), row.number_or_none("boundaries"))
    return TypedDeaths(simulation, row.number("deaths"), row.row)


class _Reader:
    """Reads the rows that refer to others, and spells each reference as that row's own name or number."""

    def __init__(self, v: Values) -> None:
        self._v = v
        self._rooms = room_numbers(v)
        self._doors = row_numbers(v.rows(OPENINGS.name))
        self._timed = {name_key(name): name for name in names_in(v, EVENTS, STARTS)}
        self._cases = {name_key(name): name for name in names_in(v, CASES)}

    def name(self, row: Values, column: str) -> str:
        """The name of the event or start which a cell refers to; empty if it is blank."""
        return self._timed.get(name_key(row.text(column)), "")

    def event(self, row: Values) -> Event:
        return Event(
            name=row.text("name"),
            span=_span(row),
            probability=row.number("probability"),
            ends=row.flag("ends"),
            effect=cast(Effect, row.text("effect")),
            door=self._doors.get(name_key(row.text("opening"))),
        )

    def level(self, row: Values) -> Level:
        fire_room = self._rooms.get(name_key(row.text("fire_room")))
        return Level(name=row.text("name"), probability=row.number("probability"), fire_room=fire_room)

    def typed_time(self, row: Values) -> TypedTime:
        return TypedTime(
            event=self.name(row, "event"),
            first=self.name(row, "first") or None,
            boundary=int(row.number("boundary")),
            time=row.number("time"),
            row=row.row,
        )

    def option(self, row: Values) -> ControlOption:
        return ControlOption(
            name=row.text("name"),
            event=self.name(row, "event") or None,
            probability=row.typed_or("probability", 0.0),
            frequency_factor=row.typed_or("frequency_factor", 1),
            cost=row.number("cost"),
            benefit=row.number("benefit"),
        )

    def _leg(self, row: Values) -> QueueLeg:
        v = self._v
        room = self._rooms[name_key(row.text("room"))]
        door = self._doors[name_key(row.text("opening"))]
        walking_time = row.number("walk") / v.number("walking_speed")
        headway = 1 / (v.number("flow_coefficient") * v.rows(OPENINGS.name)[door].number("width"))
        return QueueLeg(room, walking_time, door, headway)

    def _group(self, row: Values) -> Group:
        route = name_key(row.text("route"))
        return Group(
            case=self._cases.get(name_key(row.text("case"))),
            people=int(row.number("people")),
            start=self.name(row, "start"),
            legs=tuple(self._leg(leg) for leg in self._v.rows(ROUTES.name) if name_key(leg.text("route")) == route),
        )

    def deck(self) -> Deck:
        v = self._v
        groups = tuple(map(self._group, v.rows(GROUPS.name)))
        return Deck(layout=read_layout(v), fire_room=self._rooms.get(name_key(v.text("fire_room"))), groups=groups)


def read_ship(v: Values) -> Ship:
    reader = _Reader(v)
    x = reader.name(v, "order_evacuation_event")
    y = reader.name(v, "order_door_event")
    return Ship(
        fires_per_year=v.number("accident_frequency") * v.number("frequency_factor"),
        aboard=v.number("passengers") + v.number("crew"),
        life=v.number("ship_life"),
        events=tuple(map(reader.event, v.rows(EVENTS.name))),
        starts=tuple(Timed(name=row.text("name"), span=_span(row)) for row in v.rows(STARTS.name)),
        factors=tuple(tuple(map(reader.level, rows)) for rows in factor_rows(v)),
        bands=_bands(v),
        detector_room=(v.number("detector_room_length"), v.number("detector_room_width")),
        undetected_time=v.number_or_none("undetected_time"),
        order=Order(x=x, y=y, weight=v.number_or_none("order_weight")) if y else None,
        typed_times=tuple(map(reader.typed_time, v.rows(TYPED_TIMES.name))),
        typed_deaths=tuple(_typed_deaths(row) for row in v.rows(DEATHS.name) if row["deaths"] is not None),
        options=tuple(map(reader.option, v.rows(OPTIONS.name))),
        deck=reader.deck() if v.text("deaths_source") == "calculated" else None,
    )
