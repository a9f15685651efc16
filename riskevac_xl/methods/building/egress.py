"""Floor egress time (BRI Report No. 154, appendix 3, eqs. 1 to 15). Seconds, metres and persons."""

from dataclasses import dataclass
from typing import NamedTuple

FROM_OTHER_ROOMS = "ABC"


class RoomGroup(NamedTuple):
    """The people of one room, or of all the other rooms together."""

    people: float
    door_width: float
    walk: float
    corridor_walk: float


@dataclass(frozen=True)
class BuildingRoutes:
    """Who leaves, and through what. `others` is empty where the fire room is the whole floor."""

    fire_room: RoomGroup
    others: tuple[RoomGroup, ...]
    speed: float
    flow: float
    vestibule_door: float  # BV; 0 without vestibules
    stair_door: float  # BS, of the stairs behind vestibules
    direct_door: float  # BS, of the stairs that open on the corridor
    vestibule_walk: float
    capacity: float

    @property
    def other_people(self) -> float:
        return sum(group.people for group in self.others)

    def _vestibule_terms(self, people: float) -> tuple[float, float]:
        """The two terms of G. A stair without a vestibule takes its share all the while (assumed)."""
        walk, direct = self.vestibule_walk / self.speed, self.flow * self.direct_door
        waiting = max(people - self.capacity - direct * walk, 0.0)
        return people / (self.flow * self.vestibule_door + direct), walk + waiting / (
            self.flow * self.stair_door + direct
        )

    def off_corridor(self, people: float) -> float:
        """G(P) = max(P/(N BV), LV/v + max(P − PV, 0)/(N BS)) with vestibules, and P/(N BS) without."""
        options = [people / (self.flow * self.direct_door)] if self.direct_door else []
        if self.vestibule_door:
            options.append(max(self._vestibule_terms(people)))
        return min(options)

    def backs_up(self) -> bool:
        """Whether the second term of G governs with the vestibules over-full (read)."""
        if not self.vestibule_door:
            return False
        crowds = (self.fire_room.people, self.other_people, self.fire_room.people + self.other_people)
        terms = map(self._vestibule_terms, crowds)
        return any(queue > max(door, self.vestibule_walk / self.speed) for door, queue in terms)

    def room_duration(self) -> float:
        """max(L1/v, P1/(N B1)): from the start of evacuation until the fire room is empty (read)."""
        room = self.fire_room
        return max(room.walk / self.speed, room.people / (self.flow * room.door_width))

    def durations(self) -> dict[str, float]:
        """A to C counted from t2, and D and E from t1. D alone where the fire room is the whole floor."""
        v, room = self.speed, self.fire_room
        fire_room = room.corridor_walk / v + max(self.room_duration(), self.off_corridor(room.people))
        if not self.others:
            return {"D": fire_room}
        return {
            "A": max((g.corridor_walk + g.walk) / v for g in self.others),
            "B": max(g.corridor_walk / v + g.people / (self.flow * g.door_width) for g in self.others),
            "C": max(g.corridor_walk for g in self.others) / v + self.off_corridor(self.other_people),
            "D": fire_room,
            "E": room.corridor_walk / v + self.off_corridor(room.people + self.other_people),
        }

    def parts(self) -> dict[str, tuple[float, float]]:
        """Each duration as its walk and its queue."""
        v, room, durations = self.speed, self.fire_room, self.durations()
        walks = {"D": room.corridor_walk / v}
        if room.walk / v >= max(self.room_duration(), self.off_corridor(room.people)):
            walks["D"] = durations["D"]
        if self.others:
            slowest = max(self.others, key=lambda g: g.corridor_walk / v + g.people / (self.flow * g.door_width))
            walks |= {
                "A": durations["A"],
                "B": slowest.corridor_walk / v,
                "C": max(g.corridor_walk for g in self.others) / v,
                "E": room.corridor_walk / v,
            }
        return {key: (walks[key], duration - walks[key]) for key, duration in durations.items()}

    def times(self, t1: float, t2: float) -> dict[str, float]:
        """A to E, from the starts of evacuation in the fire room and in the others."""
        return {key: (t2 if key in FROM_OTHER_ROOMS else t1) + value for key, value in self.durations().items()}

    def vestibules_empty(self, t1: float, t2: float) -> float:
        """When the last person steps from a vestibule into a stair (ours, for a warning only)."""
        rate, corridor = self.flow * (self.stair_door + self.direct_door), self.fire_room.corridor_walk / self.speed
        ends = [*self.times(t1, t2).values(), t1 + corridor + (self.fire_room.people + self.other_people) / rate]
        if self.others:
            ends.append(t2 + corridor + self.other_people / rate)
        return max(ends) + self.vestibule_walk / self.speed
