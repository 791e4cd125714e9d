"""Decides when a refinement no longer deserves its evaluations."""

import math

from solver.evaluator import Point
from solver.methods.plus.region import TrustRegion

_HOPELESS = 0.01  # one step's gain, as a share of the distance to the rival
_LAGGING = 0.15  # the same for a window of steps
_LEADER_WINDOWS = 4  # after these, even the best point must gain a tenth in each
_LEVEL = 1e-5  # relative


class Pace:
    """`rival` is the best point of earlier rounds; `thorough` bears with slow last digits."""

    def __init__(self, region: TrustRegion, rival: Point | None, thorough: bool = False) -> None:
        self._region = region
        self._rival = rival.value if rival and rival.feasible else math.inf
        self._window = 3 * min(region.shop.size, 30) + 12
        self._crawl = 1e-9 if thorough else 1e-4
        self._trail: list[Point] = []

    def hopeless(self, gain: float) -> bool:
        """Whether gains of this size leave the basin behind the rival, or level with it."""
        centre = self._region.centre
        gap, level = centre.value - self._rival, _LEVEL * abs(centre.value)
        return centre.violation < 1e-3 and gap > -0.1 * level and gain < _HOPELESS * max(gap, level)

    def too_slow(self) -> bool:
        """To be asked once a step."""
        self._trail.append(self._region.centre)
        if len(self._trail) <= self._window:
            return False
        then, now = self._trail[-self._window - 1], self._trail[-1]
        if not self._region.best.feasible:
            return min(point.violation for point in self._trail[-self._window :]) > 0.8 * then.violation
        gain = abs(then.value - now.value)
        if gain < self._crawl * abs(now.value) or gain < _LAGGING * (now.value - self._rival):
            return True
        return len(self._trail) > _LEADER_WINDOWS * self._window and gain < 0.1 * abs(now.value)
