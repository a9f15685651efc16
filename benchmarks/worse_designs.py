"""Whether a worse design ever looks better: python -m benchmarks.worse_designs [FLOORS [FIRST_SEED]]

It exits with 1 if a verdict flips with no warning of the physics that turned it.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from tests.support.changes import NEUTRAL, WORSE, outcomes

from .report import table


def _rows(found: Sequence[Any]) -> Iterator[list[str]]:
    for name in (*WORSE, *NEUTRAL):
        tried = [outcome for outcome in found if outcome.change == name]
        flips = [outcome for outcome in tried if outcome.is_a_flip]
        warnings = Counter(warning for flip in flips for warning in flip.warned)
        silent = [str(flip.seed) for flip in flips if not flip.warned]
        told = ", ".join(f"{warning} {count}" for warning, count in warnings.most_common())
        yield [name, str(len(tried)), str(len(flips)), told, ", ".join(silent)]


def main(floors: int = 400, first_seed: int = 0) -> bool:
    found = [each for seed in range(first_seed, first_seed + floors) for each in outcomes(seed, [*WORSE, *NEUTRAL])]
    headings = ("Change", "Tried", "Flips", "Their warnings", "Seeds with no warning")
    table(
        f"{floors} floors, {len({each.seed for each in found if each.before == 'OK'})} of them OK",
        headings,
        _rows(found),
    )
    return not any(outcome.is_a_flip and not outcome.warned for outcome in found)


if __name__ == "__main__":
    sys.exit(0 if main(*map(int, sys.argv[1:])) else 1)
