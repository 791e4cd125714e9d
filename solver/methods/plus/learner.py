"""Remembers evaluated points, and turns the pieces' fitted quadratics into a surrogate."""

import numpy as np

from solver.arrays import Array
from solver.evaluator import Point
from solver.methods.plus.fitting import batches
from solver.methods.plus.structure import Structure
from solver.methods.plus.surrogate import Surrogate

_MEMORY_POINTS = 500
_MEMORY_NUMBERS = 3_000_000


class Learner:
    """Remembers recent points with their pieces' values, and fits a surrogate around any of them."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        size, count = structure.linear.shape[1], len(structure.pieces)
        self._batches = batches(structure)
        self._neighbours = max((batch.neighbours for batch in self._batches), default=0)
        room = max(2 * self._neighbours + 2, min(_MEMORY_POINTS, _MEMORY_NUMBERS // (10 * count + size)))
        self._x, self._values = np.empty((room, size)), np.empty((room, count))
        self._numbers = np.zeros(room, dtype=np.intp)
        self._seen = 0
        self._rows, self._used, self._weights = structure.uses
        self._curved, place = np.unique(self._rows, return_inverse=True)
        for batch in self._batches:
            batch.connect(place, self._used, self._weights, size, count)

    @property
    def exact(self) -> bool:
        """Whether the models have been predicting new points without error."""
        return all(batch.exact for batch in self._batches)

    def add(self, point: Point) -> Array:
        """Remember a defined point; returns its pieces' values."""
        held = np.flatnonzero(self._numbers == point.number)
        if len(held):
            return self._values[held[0]]
        slot = self._seen % len(self._x)
        self._seen += 1
        self._x[slot], self._numbers[slot] = point.x, point.number
        self._values[slot] = self.structure.piece_values(point)
        for batch in self._batches:
            batch.test(self._x[slot], self._values[slot])
        return self._values[slot]

    def start_over(self, points: list[Point]) -> None:
        """Keep the points but drop the fitted shapes: curvature from one basin misleads in the next."""
        for batch in self._batches:
            batch.forget()
        for point in points[-len(self._x) :]:
            self.add(point)

    def fit(self, centre: Point, radii: Array) -> Surrogate:
        structure, x, values = self.structure, np.array(centre.x), self.add(centre).copy()
        base = structure.offset + structure.linear @ x
        count, size = len(self._curved), len(x)
        slopes, curvature = np.zeros(count * size), np.zeros(count * size * size)
        if not self._batches:
            return Surrogate(structure, base, structure.linear, self._curved, curvature)
        steps, changes = self._around(x, values, radii)
        for batch in self._batches:
            batch.fit(x, values, steps, changes, radii)
            batch.add_to(slopes, curvature)
        base += np.bincount(self._rows, self._weights * values[self._used], len(base))
        slope = structure.linear.copy()
        slope[self._curved] += slopes.reshape(count, size)
        return Surrogate(structure, base, slope, self._curved, curvature.reshape(count, size, size))

    def blind_direction(self, centre: Point, radii: Array, movable: Array) -> Array | None:
        """A direction, in radii, in which nearby points say little about some piece."""
        held = min(self._seen, len(self._x))
        steps = (self._x[:held] - centre.x) / radii
        direction = np.zeros(len(radii))
        for batch in self._batches:
            if not batch.exact:
                batch.fill_blind(steps, movable, direction)
        return direction if direction.any() else None

    def _around(self, x: Array, values: Array, radii: Array) -> tuple[Array, Array]:
        held = min(self._seen, len(self._x))
        steps, pool = self._x[:held] - x, 3 * self._neighbours + 5
        if held <= pool:
            return steps, self._values[:held] - values
        near = np.argpartition(np.square(steps) @ radii**-2.0, pool)[:pool]
        return steps[near], self._values[near] - values
