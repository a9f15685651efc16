"""Which points are run: a scrambled Sobol' sequence, and to rank the inputs, Saltelli's mixtures of its start."""

import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.stats import qmc

from .distributions import Array, Uncertain

MOST_INPUTS = 50
_BLOCK = 1024  # points that are drawn at once
_FEWEST_RANKED = 8  # runs
_FEWEST_MIXED, _MOST_MIXED = 32, 1024
Point = tuple[float | bool, ...]


def _mixed_runs(inputs: int, runs: int) -> int:
    """How many of the sample's first runs are mixed to rank the inputs: a power of two, or 0 for no ranking.

    The ranking costs about as many runs again, up to a limit. One input needs none.
    """
    if inputs <= 1 or runs < _FEWEST_RANKED:
        return 0
    wanted = min(max(runs // (inputs + 1), _FEWEST_MIXED), _MOST_MIXED, runs)
    return 1 << (wanted.bit_length() - 1)


class Design:
    """The points of a sampling. Everything follows from the seed, so it does not matter who runs which point."""

    def __init__(self, inputs: Sequence[Uncertain], runs: int, seed: int) -> None:
        self.inputs, self.runs, self.seed = inputs, runs, seed
        self.mixed = _mixed_runs(len(inputs), runs)
        self.extra_runs = self.mixed * (len(inputs) + 1)

    def _shares(self, count: int) -> Iterator[Array]:
        """Blocks of quantiles, in two sets of columns: the sample's own, and those that the mixtures borrow."""
        sequence = qmc.Sobol(2 * len(self.inputs), rng=np.random.default_rng(self.seed))
        for start in range(0, count, _BLOCK):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # that a count is no power of two; our intervals do not need one
                block = sequence.random(min(_BLOCK, count - start))
            yield block + 2.0**-31  # the middle of its cell, and so never 0

    def _points(self, shares: Array) -> Iterator[Point]:
        columns = [each.at(column) for each, column in zip(self.inputs, shares.T, strict=True)]
        return zip(*columns, strict=True)

    def sample(self) -> Iterator[Point]:
        """The points of the sample itself."""
        for block in self._shares(self.runs):
            yield from self._points(block[:, : len(self.inputs)])

    def mixtures(self) -> Iterator[Point]:
        """The points of the ranking: B, and then for each input the sample's start, A, with that input from B.

        A yes or no is reversed instead, as B would hardly ever change one that is nearly certain.
        """
        for block in self._shares(self.mixed):
            own, other = np.hsplit(block, 2)
            yield from self._points(other)
            for column, each in enumerate(self.inputs):
                mixed = own.copy()
                if each.chance_to_differ:
                    mixed[:, column] = np.where(each.at(own[:, column]), 1.0, 0.0)
                else:
                    mixed[:, column] = other[:, column]
                yield from self._points(mixed)
