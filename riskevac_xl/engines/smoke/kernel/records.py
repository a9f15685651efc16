"""The kernel's working memory, as named records. All of it is allocated before a run starts."""

from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.engines.native.routine import record

Record = Any  # one element of a structured array; Numba reads its fields as attributes
Array = np.ndarray[Any, Any]
IGNITION = -1  # in place of a room, for a time that counts from ignition


# Each record lists what is given, then what changes during a run. With expansion, `source` and `net` are volumes.
# `displaces` is +1 if air from side a joins the layer of side b, and −1 for the other way.
ROOM = record(
    "area height air_temp air_density krc "
    "z temp density gain window_area exhaust source solved_source pressure heat volume own_heat own_volume "
    "t10 t_near t_limit t_hot peak_temp lowest"
)
OPENING = record(
    "full_width shut_width bottom top leaves open_delay shut_delay break_temp break_time "
    "width net conductance idle_flow root dp_floor maa msa mas mss12 mss21 heat_a volume_a heat_b volume_b",
    "a b open_room shut_room is_window by_volume displaces",
)
FAN = record("flow delay ramp start", "room start_room is_exhaust")
DEADLINE = record("delay", "room start_room")
RUN = record(
    "alpha q_max hrr_per_area cap cap_time out_time limit_height t_max shortest_time longest_step tolerance slack "
    "stride q_ceiling q plume_scale plume_origin t_end peak_dp",
    "fire_room expands solved unsolved steps rejected",
)

ROOM_ROW = record("z temp pressure")
OPENING_ROW = record("maa mas msa mss12 mss21 dp_floor net")


class Model(NamedTuple):
    """A plan and its state. The last room is the outside."""

    run: Array
    rooms: Array
    openings: Array
    fans: Array
    deadlines: Array
    curve_times: Array
    curve_rates: Array
    links: Array  # rooms × rooms, for the pressure solver
    loads: Array


class Work(NamedTuple):
    """Vectors of the stepper. Room i has its layer height at 2i and its temperature at 2i + 1."""

    y: Array
    trial: Array
    low: Array
    high: Array
    f0: Array
    f1: Array
    f2: Array
    k1: Array
    k2: Array
    k3: Array
    jacobian: Array
    factors: Array


class Rows(NamedTuple):
    """Output rows: times, heat release, ROOM_ROW per room and OPENING_ROW per opening."""

    times: Array
    q: Array
    rooms: Array
    openings: Array
