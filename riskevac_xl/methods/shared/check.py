"""The comparison behind every verdict: a space must be empty before its smoke is down to the limit height."""

import math
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict

PUBLISHED_LIMIT = 1.8  # m; the limit height of Notification 1441 (2000)


@dataclass(frozen=True)
class Check:
    """One space's check: egress must end no later than its layer reaches the limit height.

    In seconds from ignition, on a run that ends at `t_end`. A time that is not reached is infinite: `limit` if the
    layer stays above the limit height, and `egress` if somebody never starts.
    """

    egress: float
    limit: float
    t_end: float

    @property
    def verdict(self) -> Verdict:
        reaches_the_limit_first = self.limit < self.egress  # also before its people have all started
        if reaches_the_limit_first:
            return "NG"
        ends_within_the_run = self.egress <= self.t_end
        return "OK" if ends_within_the_run else "UNDETERMINED"

    @property
    def margin(self) -> float:
        """Seconds to spare, counted to the end of the run if the limit is never reached. NaN if it is not known."""
        if self.verdict == "UNDETERMINED" or self.egress == math.inf:
            return math.nan
        return min(self.limit, self.t_end) - self.egress
