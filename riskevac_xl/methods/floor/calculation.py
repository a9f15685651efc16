"""Every fire of a floor, at the typed α."""

from dataclasses import dataclass

from riskevac_xl.core.progress import in_threads
from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.core.text import Text

from .fire import RoomFire, installed
from .model import Floor
from .trial import FireRun, FireTrials, run_fire
from .ways.routes import Routes


@dataclass(frozen=True)
class Fires:
    """The run of each fire of a floor, `ranked` with the worst first."""

    routes: Routes
    ranked: tuple[FireRun, ...]

    @property
    def floor(self) -> Floor:
        return self.routes.floor

    @property
    def verdict(self) -> Verdict:
        """The floor passes if every fire does."""
        return worst(run.verdict for run in self.ranked)

    def of(self, space: int) -> FireRun:
        return next(run for run in self.ranked if run.fire.space == space)


def run_fires(floor: Floor) -> Fires:
    """Lets each space that can burn do so in turn, with all the floor's systems working."""
    routes = Routes(floor)
    working = installed(floor)

    def run(space: int) -> FireRun:
        trials = FireTrials(RoomFire(routes, space))
        found = run_fire(trials, working, floor.alpha, floor.t_max)
        trials.forget()
        return found

    runs = in_threads(Text("火災", "Fire"), run, floor.burning)
    return Fires(routes, tuple(sorted(runs, key=lambda each: each.deciding.judgement.rank)))
