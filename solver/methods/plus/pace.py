"""Decides when a refinement no longer deserves its evaluations."""

import math

from solver.evaluator import Point
from solver.methods.plus.region import TrustRegion

_HOPELESS = 0.01  # one step's gain, as a share of the distance to the rival
_CATCH_UP_WINDOWS = 20  # of steps, at the present pace
_LEADER_WINDOWS = 5  # after these, even the best point must gain a tenth in each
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
        if gain < self._crawl * abs(now.value):
            return True
        if now.value > self._rival:
            return self._windows_to_rival(then.value, now.value) > _CATCH_UP_WINDOWS
        windows = len(self._trail) / self._window
        return windows > _LEADER_WINDOWS and (gain < 0.1 * abs(now.value) or windows > 4 * _LEADER_WINDOWS)

    def _windows_to_rival(self, then: float, now: float) -> float:
        """On an exponential's flank each window gains a large share, yet hundreds would be needed."""
        scale = max(abs(self._rival), 1.0)
        before, after = (math.log1p(max(value - self._rival, 0) / scale) for value in (then, now))
        return after / abs(before - after) if before != after else math.inf
