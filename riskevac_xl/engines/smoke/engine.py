"""Running the smoke model on a plan."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from riskevac_xl.core.errors import InputError, Problem, RiskEvacError
from riskevac_xl.core.text import Text
from riskevac_xl.engines.native.routine import Frame, Routine, table

from .constants import DOOR_GAP, GAS, KELVIN
from .fire import NO_OPENING
from .kernel import records
from .kernel.records import Array
from .leaks import leaks
from .model import OUTSIDE, Deadline, Fire, Opening, Plan, Room, SmokeModel, When
from .results import Series, Smoke

# `dt` sets the accuracy of an adaptive step. Beyond COARSEST_DT it has no more effect, so it cannot spoil a verdict.
COARSEST_DT = 1.0
_TOLERANCE_AT_ONE_SECOND = 8e-3
_LONGEST_STEP_IN_DT = 120
_STRIDE = 0.1  # of the time so far
_FOLDER = Path(__file__).parent
_SOURCES = [*sorted(_FOLDER.glob("kernel/*.py")), _FOLDER / "constants.py"]

SEALED = Text(
    "このファンのある室から屋外へ通じる開口がありません (窓は破損まで閉鎖)。開口を設けるか、風量を 0 にしてください。",
    "No opening leads from this fan's room to the outside (windows are shut until they break). "
    "Add one, or set the flow to 0.",
)


def plan_problems(plan: Plan) -> Iterator[Problem]:
    """What has no solution, and a fire of 0 kW, which would be a false pass."""
    yield from (Problem(fan.name, SEALED, fan.flow) for fan in plan.sealed_fans())
    if plan.fire.q_max == 0:
        yield Problem("q_max", NO_OPENING)


def output_times(t_max: float, interval: float) -> Array:
    """0, interval, 2 × interval … and t_max itself."""
    return np.append(np.arange(math.ceil(t_max / interval - 1e-9)) * interval, t_max)


def _fewest_openings_first(plan: Plan) -> list[int]:
    """The rooms in an order that keeps the solvers' matrices sparse as they are factorised."""
    inner_openings = Counter(side for o in plan.openings if o.b != OUTSIDE for side in (o.a, o.b))
    return sorted(range(len(plan.rooms)), key=lambda room: inner_openings[room])


def _empty_work(rooms: int) -> records.Work:
    """The stepper's ten vectors and two matrices, for the height and the temperature of each room's layer."""
    size = 2 * rooms
    return records.Work(*np.zeros((10, size)), *np.zeros((2, size, size)))


class Simulator:
    """A plan packed for the kernel, to be run once or with many growth coefficients. Not for sharing by threads.

    With `strides`, late steps may be longer than `dt` otherwise allows, where that is as accurate.
    """

    def __init__(
        self,
        plan: Plan,
        dt: float = 0.5,
        deadlines: Sequence[Deadline] = (),
        model: SmokeModel = "published",
        *,
        strides: bool = False,
    ) -> None:
        if problems := list(plan_problems(plan)):
            raise InputError(problems)
        self.plan, self.model = plan, model
        self._expands = model != "published"
        self._order = _fewest_openings_first(plan)  # the plan's room in each of the kernel's slots
        self._slots = [self._order.index(room) for room in range(len(plan.rooms))]
        self._with_leaks = (*plan.openings, *leaks(plan)) if self._expands else plan.openings
        self._model = self._packed(min(dt, COARSEST_DT), strides, deadlines)
        changing = (self._model.run, self._model.rooms, self._model.openings)
        # A structured array's own copy goes field by field; its bytes copy at once.
        self._resets = [(each.view(np.uint8), each.view(np.uint8).copy()) for each in changing]
        self._work = _empty_work(len(plan.rooms))
        self._no_rows = Frame(self._model, self._work, self._rows(np.zeros(0)))

    def _packed(self, dt: float, strides: bool, deadlines: Sequence[Deadline]) -> records.Model:
        curve = np.array(self.plan.fire.curve, float).reshape(-1, 2)
        with_the_outside = len(self.plan.rooms) + 1
        return records.Model(
            run=self._settings(dt, strides),
            rooms=self._rooms(),
            openings=self._openings(),
            fans=self._fans(),
            deadlines=self._deadlines(deadlines),
            curve_times=curve[:, 0].copy(),
            curve_rates=curve[:, 1].copy(),
            links=np.zeros((with_the_outside, with_the_outside)),
            loads=np.zeros(with_the_outside),
        )

    def _slot(self, room: int) -> int:
        """The kernel's row for a room of the plan. The outside is the last."""
        return len(self._slots) if room == OUTSIDE else self._slots[room]

    def _when(self, when: When, room: str = "start_room", delay: str = "delay") -> dict[str, float]:
        """A moment as two fields of a record, under these names."""
        return {room: records.IGNITION if when.room is None else self._slot(when.room), delay: when.delay}

    def _settings(self, dt: float, strides: bool) -> Array:
        fire = self.plan.fire
        given = {name: getattr(fire, name) for name in ("q_max", "hrr_per_area", "cap", "cap_time", "out_time")}
        accuracy = {
            "shortest_time": dt,
            "longest_step": _LONGEST_STEP_IN_DT * dt,
            "stride": _STRIDE if strides else 0.0,
            "tolerance": _TOLERANCE_AT_ONE_SECOND * dt**2,
        }
        others = {"fire_room": self._slot(fire.room), "limit_height": self.plan.limit_height, "expands": self._expands}
        return table(records.RUN, [given | accuracy | others])

    def _rooms(self) -> Array:
        def air(celsius: float) -> dict[str, float]:
            return {"air_temp": celsius + KELVIN, "air_density": GAS / (celsius + KELVIN)}

        rooms = [self.plan.rooms[i] for i in self._order]
        inside = [{"area": r.area, "height": r.height, "krc": r.krc, **air(r.air_temp)} for r in rooms]
        return table(records.ROOM, [*inside, air(self.plan.outside_temp)])

    def _displaces(self, o: Opening) -> int:
        """+1 if the fire room's clean air is put into the layer of side b, −1 if into that of side a, and else 0."""
        if self.model != "displaced_air" or OUTSIDE in (o.a, o.b):
            return 0
        burning = self.plan.fire.room
        return int(o.a == burning) - int(o.b == burning)

    def _openings(self) -> Array:
        rows = [
            {
                "a": self._slot(o.a),
                "b": self._slot(o.b),
                "full_width": o.width,
                "shut_width": min(DOOR_GAP * o.leaves, o.width),
                "bottom": o.bottom,
                "top": o.top,
                "leaves": max(o.leaves, 1),
                "is_window": o.is_window,
                "by_volume": self._expands,
                "displaces": self._displaces(o),
                "break_time": math.inf if o.break_time is None else o.break_time,
                "break_temp": math.inf if o.break_temp is None else o.break_temp + KELVIN,
                **self._when(o.opens, "open_room", "open_delay"),
                **self._when(o.shuts, "shut_room", "shut_delay"),
            }
            for o in self._with_leaks
        ]
        return table(records.OPENING, rows)

    def _fans(self) -> Array:
        """Those that run, with their flows in m³/s."""
        rows = [
            {"room": self._slot(fan.room), "flow": fan.flow / 60, "is_exhaust": fan.exhaust, "ramp": fan.ramp}
            | self._when(fan.starts)
            for fan in self.plan.fans
            if fan.flow > 0
        ]
        return table(records.FAN, rows)

    def _deadlines(self, deadlines: Sequence[Deadline]) -> Array:
        rows = [{"room": self._slot(deadline.room), **self._when(deadline.until)} for deadline in deadlines]
        return table(records.DEADLINE, rows)

    def _rows(self, times: Array) -> records.Rows:
        rooms = np.zeros((len(times), len(self._slots)), records.ROOM_ROW)
        openings = np.zeros((len(times), len(self._with_leaks)), records.OPENING_ROW)
        return records.Rows(times, np.zeros(len(times)), rooms, openings)

    def _run(self, t_max: float, alpha: float, frame: Frame, slack: float | None) -> records.Model:
        for state, initial in self._resets:
            state[:] = initial
        run = self._model.run[0]
        run["t_max"], run["alpha"], run["slack"] = t_max, alpha, slack or 0
        if not _KERNEL(frame):
            raise RiskEvacError(
                Text(
                    f"煙計算 ({self.model}) が収束しません。dt を大きくするか、t_max を短くしてください。",
                    f"The smoke calculation ({self.model}) did not converge. Use a larger dt or a shorter t_max.",
                )
            )
        return self._model

    def run(self, t_max: float, *, alpha: float | None = None, slack: float | None = 1) -> Smoke:
        """Run to `t_max`. With deadlines, stop once one is missed or all are past by the factor `slack`, if any."""
        model = self._run(t_max, self.plan.fire.alpha if alpha is None else alpha, self._no_rows, slack)
        run, rooms, openings = model.run[0], model.rooms, model.openings
        return Smoke(
            t_end=float(run["t_end"]),
            t10=self._per_room(rooms["t10"]),
            t_near=self._per_room(rooms["t_near"]),
            t_limit=self._per_room(rooms["t_limit"]),
            t_hot=self._per_room(rooms["t_hot"]),
            lowest=self._per_room(rooms["lowest"]),
            peak_temp=self._per_room(rooms["peak_temp"] - KELVIN),
            break_times=tuple(openings["break_time"][: len(self.plan.openings)].tolist()),
            peak_dp=float(run["peak_dp"]),
            steps=int(run["steps"] + run["rejected"]),
        )

    def series(self, t_max: float, times: Array) -> Series:
        """Rows at the rising `times` of a run to `t_max`. The rows never change the run's steps or its results."""
        rows = self._rows(np.array(times, float))
        self._run(t_max, self.plan.fire.alpha, Frame(self._model, self._work, rows), None)
        rooms = rows.rooms[:, self._slots]
        rooms["temp"] -= KELVIN
        if self._expands and not self.plan.leaky:  # a sealed room's pressure is many times a real one's
            rooms["pressure"] = rows.openings["dp_floor"] = math.nan
        return Series(rows.times, rows.q, rooms, rows.openings)

    def _per_room(self, values: Array) -> tuple[float, ...]:
        listed = values.tolist()
        return tuple(listed[slot] for slot in self._slots)


KNOWN_PLAN = Plan((Room("room", 100, 3),), (Opening("door", 0, OUTSIDE, 1, 0, 2),), (), Fire(alpha=0.05, q_max=500))
KNOWN_LAYER = (2.254, 43.8)  # m and °C after 60 s, by the tests' independent calculation


def _gives_the_known_answer() -> bool:
    smoke = Simulator(KNOWN_PLAN).run(60)
    return bool(np.allclose((smoke.lowest[0], smoke.peak_temp[0]), KNOWN_LAYER, rtol=0.01))


_KERNEL = Routine(f"{__package__}.kernel.stepping", "smoke", _SOURCES, _gives_the_known_answer)


def compile_kernel() -> None:
    _KERNEL.check()
