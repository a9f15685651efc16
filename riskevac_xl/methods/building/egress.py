"""Floor egress time (BRI Report No. 154, appendix 3, eqs. 1 to 15). Seconds, metres and persons."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

FROM_OTHER_ROOMS = "ABC"  # the times that count from t2; D and E count from t1


class RoomGroup(NamedTuple):
    """The people of one room, or of all the other rooms together."""

    people: float  # P1 or P2
    door_width: float  # B1 or B2
    walk: float  # L1 or L2
    corridor_walk: float  # LC


@dataclass(frozen=True)
class BuildingRoutes:
    """Who leaves, and through what. `others` is empty where the fire room is the whole floor."""

    fire_room: RoomGroup
    others: tuple[RoomGroup, ...]
    speed: float  # v
    flow: float  # N
    vestibule_door: float  # BV; 0 without vestibules
    stair_door: float  # BS, of the stairs behind vestibules
    direct_door: float  # BS, of the stairs that open on the corridor
    vestibule_walk: float  # LV
    capacity: float  # PV

    @property
    def other_people(self) -> float:
        return sum(group.people for group in self.others)

    @property
    def everybody(self) -> float:
        """P1 + P2."""
        return self.fire_room.people + self.other_people

    def _through_vestibule_doors(self, people: float) -> float:
        """P/(N BV), the first term of G. A stair without a vestibule takes its share all the while (assumed)."""
        return people / (self.flow * self.vestibule_door + self.flow * self.direct_door)

    def _through_stair_doors(self, people: float) -> float:
        """LV/v + max(P − PV, 0)/(N BS), the second term of G. A stair without a vestibule takes its share here too."""
        walk = self.vestibule_walk / self.speed
        direct_rate = self.flow * self.direct_door
        waiting = max(people - self.capacity - direct_rate * walk, 0.0)
        return walk + waiting / (self.flow * self.stair_door + direct_rate)

    def off_corridor(self, people: float) -> float:
        """G(P) = max(P/(N BV), LV/v + max(P − PV, 0)/(N BS)) with vestibules, and P/(N BS) without.

        With a vestibule at one stair only, it is never more than the other stair would take alone.
        """
        options = []
        if self.direct_door:
            options.append(people / (self.flow * self.direct_door))
        if self.vestibule_door:
            options.append(max(self._through_vestibule_doors(people), self._through_stair_doors(people)))
        return min(options)

    def _overfills_vestibules(self, people: float) -> bool:
        second_term = self._through_stair_doors(people)
        governs = second_term > self._through_vestibule_doors(people)
        some_do_not_fit = second_term > self.vestibule_walk / self.speed
        return governs and some_do_not_fit

    def backs_up(self) -> bool:
        """Whether the vestibules back up: the second term of G governs with P > PV, for P1, P2 or both (read)."""
        if not self.vestibule_door:
            return False
        crowds = (self.fire_room.people, self.other_people, self.everybody)
        return any(self._overfills_vestibules(people) for people in crowds)

    def room_duration(self) -> float:
        """max(L1/v, P1/(N B1)): from the start of evacuation until the fire room is empty (read)."""
        room = self.fire_room
        return max(room.walk / self.speed, room.people / (self.flow * room.door_width))

    def _along_corridor(self, group: RoomGroup) -> float:
        """LC/v."""
        return group.corridor_walk / self.speed

    def _by_its_doors(self, group: RoomGroup) -> float:
        """LC/v + P2/(N B2), for one of the other rooms."""
        return self._along_corridor(group) + group.people / (self.flow * group.door_width)

    def _others_along_corridor(self) -> float:
        """LC/v, by the longest LC of the other rooms."""
        return max(self._along_corridor(group) for group in self.others)

    def _a_longest_walk(self) -> float:
        """A = LC/v + L2/v, the largest over the other rooms."""
        return max((group.corridor_walk + group.walk) / self.speed for group in self.others)

    def _b_their_doors(self) -> float:
        """B = LC/v + P2/(N B2), the largest over the other rooms."""
        return max(self._by_its_doors(group) for group in self.others)

    def _c_their_queue_at_the_stairs(self) -> float:
        """C = LC/v + G(P2)."""
        return self._others_along_corridor() + self.off_corridor(self.other_people)

    def _d_the_fire_room(self) -> float:
        """D = LC/v + max(L1/v, P1/(N B1), G(P1))."""
        room = self.fire_room
        return self._along_corridor(room) + max(self.room_duration(), self.off_corridor(room.people))

    def _e_both_streams(self) -> float:
        """E = LC/v + G(P1 + P2)."""
        return self._along_corridor(self.fire_room) + self.off_corridor(self.everybody)

    @cached_property
    def _durations(self) -> dict[str, float]:
        if not self.others:
            return {"D": self._d_the_fire_room()}
        return {
            "A": self._a_longest_walk(),
            "B": self._b_their_doors(),
            "C": self._c_their_queue_at_the_stairs(),
            "D": self._d_the_fire_room(),
            "E": self._e_both_streams(),
        }

    def durations(self) -> dict[str, float]:
        """A to C counted from t2, and D and E from t1. D alone where the fire room is the whole floor."""
        return dict(self._durations)

    def parts(self) -> dict[str, tuple[float, float]]:
        """Each duration as its walk and its queue."""
        room = self.fire_room
        durations = self._durations
        nobody_queues = room.walk / self.speed >= max(self.room_duration(), self.off_corridor(room.people))
        walks = {"D": durations["D"] if nobody_queues else self._along_corridor(room)}
        if self.others:
            walks["A"] = durations["A"]
            walks["B"] = self._along_corridor(max(self.others, key=self._by_its_doors))
            walks["C"] = self._others_along_corridor()
            walks["E"] = self._along_corridor(room)
        return {key: (walks[key], duration - walks[key]) for key, duration in durations.items()}

    def times(self, t1: float, t2: float) -> dict[str, float]:
        """A to E from ignition, given the starts of evacuation in the fire room and in the others."""
        return {key: (t2 if key in FROM_OTHER_ROOMS else t1) + duration for key, duration in self._durations.items()}

    def vestibules_empty(self, t1: float, t2: float) -> float:
        """When the last person steps from a vestibule into a stair (ours, for a warning only)."""
        stair_rate = self.flow * (self.stair_door + self.direct_door)
        along_corridor = self._along_corridor(self.fire_room)
        ends = list(self.times(t1, t2).values())
        ends.append(t1 + along_corridor + self.everybody / stair_rate)
        if self.others:
            ends.append(t2 + along_corridor + self.other_people / stair_rate)
        return max(ends) + self.vestibule_walk / self.speed
