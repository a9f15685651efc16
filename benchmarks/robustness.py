"""Solver failures over random plans from the whole accepted ranges: python -m benchmarks.robustness [COUNT [SEED]]"""

import argparse
import random

import numpy as np

from riskevac_xl import RiskEvacError
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import BOTH, SmokeModel

from .random_plans import random_plan_or_sealed
from .report import table


def _row(model: SmokeModel, seeds: range) -> list[object]:
    steps, failed = [], []
    for seed in seeds:
        try:
            steps.append(Simulator(random_plan_or_sealed(random.Random(seed)), model=model).run(1800).steps)
        except RiskEvacError:
            failed.append(seed)
    return [model, len(seeds), failed or 0, *(f"{count:,.0f}" for count in np.percentile(steps, [50, 99, 100]))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=20_000)
    parser.add_argument("seed", type=int, nargs="?", default=100_000)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    headings = ("Model", "Plans", "Failures", "Steps, median", "99th percentile", "Most")
    table("Random plans, 1800 s each", headings, (_row(model, seeds) for model in BOTH))


if __name__ == "__main__":
    main()
