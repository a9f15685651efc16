"""The distributions that an input can be given."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from riskevac_xl.core.inputs.fields import Choice, Field
from riskevac_xl.core.text import Text

Array = np.ndarray[Any, Any]
SHAPES = (
    Choice("uniform", Text("一様", "uniform"), ("一様分布",)),
    Choice("normal", Text("正規", "normal"), ("正規分布",)),
    Choice("lognormal", Text("対数正規", "lognormal"), ("対数正規分布",)),
    Choice("triangular", Text("三角", "triangular"), ("三角分布",)),
    Choice("yes_no", Text("有無", "yes_no"), ("yes/no",)),
)
# What a, b and c mean. A shape takes as many as are named.
PARAMETERS = {
    "uniform": Text("a 最小 < b 最大", "a is the least, and b the most"),
    "normal": Text("a 平均、b 標準偏差 > 0", "a is the mean, and b the s.d., above 0"),
    "lognormal": Text("a は対数の平均 μ、b は対数の標準偏差 σ (0〜10)", "a is μ and b is σ of the logarithm, 0 to 10"),
    "triangular": Text("a 最小 ≤ b 最頻 ≤ c 最大", "a is the least, b the likeliest and c the most"),
    "yes_no": Text("a は「有り」の確率 (0〜1)", "a is the probability of yes, 0 to 1"),
}
COUNTS = {"uniform": 2, "normal": 2, "lognormal": 2, "triangular": 3, "yes_no": 1}


@dataclass(frozen=True)
class Uncertain:
    """An input with a distribution. `path` names it, or one cell of a table, and `field` is its declaration."""

    path: str
    field: Field
    shape: str
    parameters: tuple[float, ...]

    @property
    def is_proper(self) -> bool:
        """Whether its parameters are as many as its shape takes, and in their ranges."""
        match self.shape, self.parameters:
            case "uniform", (least, most):
                return least < most
            case "normal", (_, deviation):
                return deviation > 0
            case "lognormal", (mu, sigma):
                return abs(mu) < 100 and 0 < sigma <= 10
            case "triangular", (least, likeliest, most):
                return least <= likeliest <= most and least < most
            case "yes_no", (probability,):
                return 0 <= probability <= 1
        return False

    @property
    def chance_to_differ(self) -> float | None:
        """2 p (1 − p), the chance that two draws of a yes or no differ. None if it is certain, or a number."""
        if self.shape != "yes_no" or self.parameters[0] in (0, 1):
            return None
        return 2 * self.parameters[0] * (1 - self.parameters[0])

    def at(self, shares: Array) -> list[float | bool]:
        """The values at these quantiles. An input that counts things gets the nearest whole number."""
        a, b, c = (*self.parameters, math.nan, math.nan)[:3]
        match self.shape:
            case "yes_no":
                return [bool(share < a) for share in shares]
            case "uniform":
                values = stats.uniform.ppf(shares, a, b - a)
            case "normal":
                values = stats.norm.ppf(shares, a, b)
            case "lognormal":
                values = stats.lognorm.ppf(shares, b, scale=math.exp(a))
            case _:
                values = stats.triang.ppf(shares, (b - a) / (c - a), a, c - a)
        return list(map(float, np.round(values) if self.field.kind == "integer" else values))
