"""The lognormal distribution of the growth coefficient α (BRI Report No. 154, annexes A and D)."""

import math
from statistics import NormalDist
from typing import NamedTuple


def normal_cdf(z: float) -> float:
    """Φ(z), exact far into the lower tail."""
    return 0.5 * math.erfc(-z / math.sqrt(2))


class Lognormal(NamedTuple):
    """The mean and standard deviation of ln x."""

    mu: float
    sigma: float

    def exceedance(self, x: float) -> float:
        """1 − F(x)."""
        return 1.0 if x <= 0 else normal_cdf((self.mu - math.log(x)) / self.sigma)

    def exceeded_with(self, probability: float) -> float:
        """The x that is exceeded with this probability: LOGNORM.INV(1 − p, μ, σ)."""
        return math.exp(self.mu - self.sigma * NormalDist().inv_cdf(probability))


def from_moments(mean: float, deviation: float) -> Lognormal:
    """σ = √ln(1 + (s/m)²) and μ = ln m − σ²/2 (annex D). For restaurants, table A.1 prints −9.89 and 0.87:

    >>> [round(x, 2) for x in from_moments(7.4e-5, 7.8e-5)]
    [-9.89, 0.86]
    """
    variance = math.log1p((deviation / mean) ** 2)
    return Lognormal(math.log(mean) - variance / 2, math.sqrt(variance))


def alpha_from_spread(spread: Lognormal, fire_load: float) -> Lognormal:
    """α = 70 w^(1/3) Af/t², so μ = λ + ln(70 w^(1/3)) and σ = ζ (annex A).

    `spread` is the distribution of burnt area over time squared, in m²/s²; w is in kg/m² of wood.
    """
    return Lognormal(spread.mu + math.log(70 * fire_load ** (1 / 3)), spread.sigma)
