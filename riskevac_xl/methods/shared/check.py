"""The comparison behind every verdict: a space must be empty before its smoke is down to the limit height."""

import math
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict

PUBLISHED_LIMIT = 1.8  # m


@dataclass(frozen=True)
class Check:
    """Egress must end no later than the layer reaches the limit height. Times not reached are infinite."""

    egress: float
    limit: float
    t_end: float

    @property
    def verdict(self) -> Verdict:
        if self.limit < self.egress:
            return "NG"
        return "OK" if self.egress <= self.t_end else "UNDETERMINED"

    @property
    def margin(self) -> float:
        """Seconds to spare; a lower bound if the limit was never reached, and NaN if it is not known."""
        if self.verdict == "UNDETERMINED" or self.egress == math.inf:
            return math.nan
        return min(self.limit, self.t_end) - self.egress
