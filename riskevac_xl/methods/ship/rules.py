"""Checks between the inputs of a ship."""

import math
from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import cell_problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import (
    at_most,
    column_refers,
    field_refers,
    is_among,
    names_in,
    required,
    row_numbers,
    sums_to_one,
    unique_names,
)
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.shared.rooms.reader import room_numbers
from riskevac_xl.methods.shared.rooms.rules import geometry_problems, unsolvable
from riskevac_xl.methods.shared.rooms.tables import OPENINGS, ROOMS

from .fitting import sizes_fit
from .inputs import BANDS, CASES, DEATHS, EVENTS, GROUPS, MOST_PLAN_ROWS, OPTIONS, ROUTES, STARTS, TYPED_TIMES
from .model import Deck, Ship
from .reader import factor_rows, read_ship
from .schedule import Sequence, cases_of, happening_in, orders_of, sequences_of
from .typed import conflicts

_LONGEST_NAME = 60
_CALCULATED = Text("人命損失数を計算するため", "deaths are to be calculated")


def _names(v: Values) -> Iterator[Problem]:
    """Names are joined by "+" into the labels of the plan, so none may hold one."""
    yield from unique_names(v, EVENTS, STARTS)
    yield from unique_names(v, CASES)
    for table in (EVENTS, STARTS, CASES):
        for row in v.rows(table.name):
            if row["name"] and ("+" in name_key(row["name"]) or len(row["name"]) > _LONGEST_NAME):
                message = Text(
                    f"「+」を含まない {_LONGEST_NAME} 文字以内にしてください。",
                    f'use up to {_LONGEST_NAME} characters, and no "+".',
                )
                yield cell_problem(table, row, "name", message)


def _spans(v: Values) -> Iterator[Problem]:
    for table in (EVENTS, STARTS):
        for row in v.rows(table.name):
            for column, other in (("earliest", "latest"), ("latest", "earliest")):
                if row[other] is not None:
                    yield from required(table, row, column, Text("もう一方の時間があるため", "the other time is given"))
            if None not in (row["earliest"], row["latest"]) and row["earliest"] > row["latest"]:
                yield cell_problem(table, row, "earliest", at_most("latest", row["latest"]))


def _events(v: Values) -> Iterator[Problem]:
    yield from _names(v)
    yield from _spans(v)
    events = v.rows(EVENTS.name)
    detections = [event for event in events if event["effect"] == "detection"]
    if events and len(detections) != 1:
        yield Problem(
            EVENTS.name,
            Text("働きが「探知」の事象がちょうど 1 つ必要です。", "exactly one event must have the effect detection."),
        )


def _probabilities(v: Values) -> Iterator[Problem]:
    bands = v.rows(BANDS.name)
    if v["band_method"] == "probability":
        yield from sums_to_one(BANDS, bands, "probability")
    for levels in factor_rows(v):
        yield from sums_to_one(CASES, levels, "probability")
    if not bands and v["band_count"] is None:
        yield Problem(
            "band_count", Text("時間帯の表が空の時は 1〜100 で入力します。", "type 1 to 100, or fill in the bands.")
        )
    if bands and v["band_method"] == "probability" and v["band_count"] not in (None, len(bands)):
        message = Text(
            f"時間帯の表は {len(bands)} 行です。空欄にするか、等確率にするなら表を空にしてください。",
            f"the table of bands has {len(bands)} rows. Leave this blank, or empty the table for equal probabilities.",
        )
        yield Problem("band_count", message, v["band_count"])


def _references(v: Values) -> Iterator[Problem]:
    events = [event for event in v.rows(EVENTS.name) if event["name"]]
    orderable = [e["name"] for e in events if e["effect"] != "detection" and e["earliest"] is not None]
    orderable += names_in(v, STARTS)
    timed = [event["name"] for event in events if event["effect"] == "detection"] + orderable
    pair = ("order_door_event", "order_evacuation_event")
    for name in pair:
        yield from field_refers(v, name, orderable)
    door, evacuation = (name_key(v[name] or "") for name in pair)
    only_one_is_named = bool(door) != bool(evacuation)
    one_is_named_twice = bool(door) and door == evacuation
    if only_one_is_named or one_is_named_twice:
        message = Text(
            "異なる 2 つの事象を指定するか、両方を空欄にします。", "name two different events, or leave both blank."
        )
        yield Problem(pair[1], message, v[pair[1]])
    yield from column_refers(v, TYPED_TIMES, "event", timed)
    yield from column_refers(v, TYPED_TIMES, "first", [v[name] for name in pair if v[name]])
    yield from column_refers(v, OPTIONS, "event", names_in(v, EVENTS))
    for row in v.rows(OPTIONS.name):
        for column, other in (("event", "probability"), ("probability", "event")):
            if row[other] is not None:
                yield from required(
                    OPTIONS, row, column, Text("事象と確率は対で入力", "event and probability go together")
                )
    if v["passengers"] is not None and v["crew"]:
        aboard = v["passengers"] + v["crew"]
        for row in v.rows(DEATHS.name):
            if (row["deaths"] or 0) > aboard:
                yield cell_problem(DEATHS, row, "deaths", at_most("passengers + crew", aboard))


def _deck(v: Values) -> Iterator[Problem]:
    if v["deaths_source"] != "calculated":
        return
    yield from geometry_problems(v)
    for table in (ROOMS, GROUPS, ROUTES):
        if not v.rows(table.name):
            yield Problem(
                table.name, table.label + Text(": 1 行以上必要です (", ": rows are required (") + _CALCULATED + ")"
            )
    yield from column_refers(v, CASES, "fire_room", names_in(v, ROOMS))
    yield from column_refers(v, EVENTS, "opening", names_in(v, OPENINGS))
    yield from column_refers(v, GROUPS, "case", names_in(v, CASES))
    yield from column_refers(v, GROUPS, "start", names_in(v, STARTS))
    routes = dict.fromkeys(leg["route"] for leg in v.rows(ROUTES.name) if leg["route"])
    yield from column_refers(v, GROUPS, "route", list(routes))
    yield from column_refers(v, ROUTES, "room", names_in(v, ROOMS))
    yield from column_refers(v, ROUTES, "opening", names_in(v, OPENINGS))
    for event in v.rows(EVENTS.name):
        if event["effect"] == "shuts_door":
            yield from required(EVENTS, event, "opening", _CALCULATED)
        if event["effect"] in ("shuts_door", "puts_out"):  # acting at ignition, these would hide every death
            yield from required(EVENTS, event, "earliest", _CALCULATED)


def _typed_times(v: Values, ship: Ship) -> Iterator[Problem]:
    pair = [v.text("order_door_event"), v.text("order_evacuation_event")]
    seen = set()
    for row in v.rows(TYPED_TIMES.name):
        if row["boundary"] > ship.bands.count + 1:
            yield cell_problem(TYPED_TIMES, row, "boundary", at_most("M + 1", ship.bands.count + 1))
        if row["first"] and not is_among(row["event"], pair):
            message = Text(
                "順序が効く 2 事象以外では空欄にします。", "must be blank, but for the ordered pair of events."
            )
            yield cell_problem(TYPED_TIMES, row, "first", message)
        key = (name_key(row["event"]), name_key(row.text("first")), row["boundary"])
        if key in seen:
            yield cell_problem(
                TYPED_TIMES, row, "time", Text("この時間は既に入力されています。", "this time is typed twice.")
            )
        seen.add(key)


def _routes(v: Values) -> Iterator[Problem]:
    """Each leg's opening joins its room to the route's next, or after the last, to the outside."""
    rooms = room_numbers(v)
    doors = row_numbers(v.rows(OPENINGS.name))
    legs = v.rows(ROUTES.name)
    for index, leg in enumerate(legs):
        onward = [later["room"] for later in legs[index + 1 :] if name_key(later["route"]) == name_key(leg["route"])]
        door = v.rows(OPENINGS.name)[doors[name_key(leg["opening"])]]
        joined = {rooms[name_key(leg["room"])], rooms[name_key(onward[0])] if onward else OUTSIDE}
        if {rooms[name_key(door["from"])], rooms[name_key(door["to"])]} != joined:
            ahead = Text(onward[0], onward[0]) if onward else Text("屋外", "outside")
            message = Text(
                f"{leg['room']} と {ahead.ja} を結ぶ開口にしてください。", f"must join {leg['room']} and {ahead.en}."
            )
            yield cell_problem(ROUTES, leg, "opening", message)


def _cases_can_be_simulated(v: Values, ship: Ship, deck: Deck) -> Iterator[Problem]:
    for case in cases_of(ship):
        placing = [level.name for level in case.levels if level.fire_room is not None]
        if len(placing) > 1:
            message = Text("火災室を決める要因は 1 つだけにします。", "only one factor may place the fire.")
            second = next(row for row in v.rows(CASES.name) if row["name"] == placing[1])
            yield cell_problem(CASES, second, "fire_room", message)
        room = deck.fire_room_in(case)
        if room is not None:
            yield from unsolvable(v, deck.layout.plan(room))
        else:
            yield Problem("fire_room", Text("室の名称が必要です (", "a room's name is required (") + _CALCULATED + ")")
        people = sum(group.people for group in deck.groups_in(case))
        if not 0 < people <= ship.aboard:
            message = Text(
                f"{case.label} の人数が {people:g} です。入力できる値: 1〜{ship.aboard:g}",
                f"{case.label} has {people:g} people. Allowed: 1 to {ship.aboard:g}",
            )
            yield Problem(GROUPS.name, message)


def _deaths_and_options(v: Values, ship: Ship) -> Iterator[Problem]:
    message = Text("同じ条件の行に別の値があります。", "another row gives the same simulation a different value.")
    for each in conflicts(ship):
        yield Problem(DEATHS.name, message, each.deaths, each.row, DEATHS.index("deaths"))
    planned = {sequence.label for sequence in sequences_of(ship)}
    for row, option in zip(v.rows(OPTIONS.name), ship.options, strict=True):
        if any(sequence.label not in planned for sequence in sequences_of(ship, option)):
            message = Text(
                "計画にないシーケンスが生じます。この事象の現在の確率を 0 や 1 以外にしてください。",
                "this opens sequences that the plan lacks. Give the event a present probability other than 0 or 1.",
            )
            yield cell_problem(OPTIONS, row, "probability", message)


def _is_detected(sequence: Sequence) -> bool:
    return any(event.effect == "detection" for event in sequence.successes)


def _whole_ship(v: Values) -> Iterator[Problem]:
    ship = read_ship(v)
    sequences = sequences_of(ship)
    yield from _typed_times(v, ship)
    yield from _deaths_and_options(v, ship)
    if v["undetected_time"] is None and not all(map(_is_detected, sequences)):
        message = Text(
            "探知されないシーケンスがあるため、0〜21,600 s で入力します。", "detection can fail, so type 0 to 21,600 s."
        )
        yield Problem("undetected_time", message)
    series = sum(len(orders_of(ship, happening_in(ship, sequence))) for sequence in sequences)
    rows = series * math.prod(map(len, ship.factors)) * (ship.bands.count + 1)
    if rows > MOST_PLAN_ROWS:
        counts = f"{rows:,}", f"{MOST_PLAN_ROWS:,}"
        message = Text(
            "計画が {} 行になります (上限 {})。事象、場合、時間帯を減らしてください。".format(*counts),
            "the plan would have {} rows (limit: {}). Use fewer events, cases or bands.".format(*counts),
        )
        yield Problem(EVENTS.name, message)
    elif ship.deck:
        yield from _routes(v)
        yield from dict.fromkeys(_cases_can_be_simulated(v, ship, ship.deck))


RULES = (_events, _probabilities, _references, _deck)
LATE_RULES = (sizes_fit, _whole_ship)
