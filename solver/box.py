"""The finite box that a search samples, also where variables have no bounds."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import Array
from solver.problem.model import Solvable

_FIRST_WIDTH = 200.0
_GROWTH = 10.0
_PRESSING = 0.02  # of the width
_WIDEST = 1e12


class Box:
    """`lower` and `upper` are finite; `floor` and `ceiling` are the limits that really hold."""

    def __init__(self, problem: Solvable) -> None:
        self._variables = problem.variables
        self.floor = np.array([variable.lower for variable in problem.variables], dtype=float)
        self.ceiling = np.array([variable.upper for variable in problem.variables], dtype=float)
        self._open_below, self._open_above = np.isinf(self.floor), np.isinf(self.ceiling)
        below_ceiling = np.where(self._open_above, -_FIRST_WIDTH / 2, self.ceiling - _FIRST_WIDTH)
        self.lower: Array = np.where(self._open_below, below_ceiling, self.floor)
        self.upper: Array = np.where(self._open_above, self.lower + _FIRST_WIDTH, self.ceiling)

    @property
    def width(self) -> Array:
        return self.upper - self.lower

    def grow(self, x: Array | Sequence[float]) -> bool:
        """Move out every assumed side that the point presses on; whether any moved."""
        width = self.width
        room = width < _WIDEST
        down = room & self._open_below & (x <= self.lower + _PRESSING * width)
        up = room & self._open_above & (x >= self.upper - _PRESSING * width)
        self.lower = np.where(down, np.floor(np.minimum(self.lower, x) - _GROWTH * width), self.lower)
        self.upper = np.where(up, np.ceil(np.maximum(self.upper, x) + _GROWTH * width), self.upper)
        return bool(down.any() or up.any())

    def notices(self) -> list[str]:
        """What was assumed, for the user."""
        assumed = np.flatnonzero(self._open_below | self._open_above)
        ranges = [f"{self._variables[i].name} in [{self.lower[i]:g}, {self.upper[i]:g}]" for i in assumed[:5]]
        more = f" and {len(assumed) - 5} more" if len(assumed) > 5 else ""
        return [f"Where bounds were missing, the search assumed {', '.join(ranges)}{more}."] if ranges else []
