"""Whether the doors, people and walks of a deck fit their rooms."""

from collections import defaultdict
from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.methods.shared.rooms.fitting import plan_misfits, rooms_of
from riskevac_xl.methods.shared.size_wording import size_errors
from riskevac_xl.methods.shared.sizes import Misfit, crowd_misfits, long_walk_misfits, short_walk_misfits, typed_in

from .inputs import GROUPS, ROUTES


def _crowds(v: Values, starts: dict[str, Values]) -> Iterator[Misfit]:
    """Rooms in which too many start. `starts` has the first leg of each route.

    Groups of different cases are never there together, so each case is counted with those of every case.
    """
    rooms = rooms_of(v)
    groups = defaultdict(list)
    for group in v.rows(GROUPS.name):
        first_leg = starts[name_key(group["route"])]
        groups[name_key(first_leg["room"])].append(group)
    for room, there in groups.items():
        for case in dict.fromkeys(name_key(group.text("case")) for group in there):
            together = [group for group in there if name_key(group.text("case")) in ("", case)]
            largest = max(together, key=lambda group: group["people"])
            people = sum(group["people"] for group in together)
            yield from crowd_misfits(rooms[room], typed_in(GROUPS, largest, "people"), people)


def deck_misfits(v: Values) -> Iterator[Misfit]:
    if v["deaths_source"] != "calculated":
        return
    rooms = rooms_of(v)
    legs = v.rows(ROUTES.name)
    yield from plan_misfits(v, ways_out={name_key(leg["opening"]) for leg in legs})
    starts = {name_key(leg["route"]): leg for leg in reversed(legs)}
    yield from _crowds(v, starts)
    for leg in legs:
        yield from long_walk_misfits(rooms[name_key(leg["room"])], typed_in(ROUTES, leg, "walk"))
    for leg in starts.values():
        yield from short_walk_misfits(rooms[name_key(leg["room"])], typed_in(ROUTES, leg, "walk"))


def sizes_fit(v: Values) -> list[Problem]:
    return size_errors(deck_misfits(v))
