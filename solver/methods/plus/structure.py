"""A problem as sums of variables, learned pieces and known outer terms, in matrices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.arrays import Array, Indices, Mask
from solver.evaluator import Point

# Beyond these sizes a model step costs more than the evaluations that it saves.
MOST_UNKNOWNS = 600
_MOST_NUMBERS = 4_000_000
_WIDEST_PIECE = 150


class Piece(NamedTuple):
    support: tuple[int, ...]  # the variables that it depends on
    degree: float


class Curves(NamedTuple):
    """`mix @ |sums[args]| ** exponent` is added to `sums[users]`; no exponent stands for `exp`."""

    args: Indices
    exponent: float | None
    users: slice
    mix: Array


class Kinks(NamedTuple):
    """Maxima of `weights * sums[arms]`, in runs from `starts`; `mix` adds them to the sums."""

    arms: Indices
    weights: Array
    starts: Indices
    mix: Array


@dataclass(frozen=True)
class Structure:
    """Sums of variables, pieces and outer terms; the objective and each constraint is one of them."""

    offset: Array
    linear: Array
    pieces: list[Piece]
    piece_values: Callable[[Point], Sequence[float]]
    uses: tuple[Indices, Indices, Array]  # sum, piece, weight
    curves: list[Curves]  # innermost first
    kinks: list[Kinks]  # innermost first; only where a smaller value is always better
    objective: int
    constraints: Indices  # inequalities, then equalities
    is_equality: Mask
    is_linear: Mask


@dataclass
class Sum:
    offset: float = 0.0
    variables: list[tuple[int, float]] = field(default_factory=list)
    pieces: list[tuple[int, float]] = field(default_factory=list)
    curves: list[tuple[int, float]] = field(default_factory=list)
    kinks: list[tuple[int, float]] = field(default_factory=list)


@dataclass
class Parts:
    """A structure while it is being put together."""

    sums: list[Sum] = field(default_factory=list)
    curves: list[tuple[int, float | None]] = field(default_factory=list)  # sum, exponent
    kinks: list[list[tuple[int, float]]] = field(default_factory=list)  # arms: sum, weight

    def add(self, row: Sum) -> int:
        self.sums.append(row)
        return len(self.sums) - 1

    def fits(self, size: int) -> bool:
        unknowns = size + len(self.kinks)
        rows = len(self.sums) + sum(map(len, self.kinks))
        curved = sum(bool(row.pieces) for row in self.sums)
        numbers = max(rows * (unknowns + len(self.curves)), curved * size * size)
        return unknowns <= MOST_UNKNOWNS and numbers <= _MOST_NUMBERS

    def assemble(
        self,
        size: int,
        pieces: list[Piece],
        piece_values: Callable[[Point], Sequence[float]],
        roots: list[int],
        equalities: int,
    ) -> Structure | None:
        if not self.fits(size) or any(len(piece.support) > _WIDEST_PIECE for piece in pieces):
            return None
        uses = np.array([(at, *use) for at, row in enumerate(self.sums) for use in row.pieces]).reshape(-1, 3)
        rows = [self.sums[root] for root in roots[1:]]
        return Structure(
            np.array([row.offset for row in self.sums]),
            _matrix([row.variables for row in self.sums], size),
            pieces,
            piece_values,
            (uses[:, 0].astype(np.intp), uses[:, 1].astype(np.intp), uses[:, 2]),
            self._curve_layers(),
            self._kink_layers(),
            roots[0],
            np.array(roots[1:], dtype=np.intp),
            np.arange(len(rows)) >= len(rows) - equalities,
            np.array([not (row.pieces or row.curves or row.kinks) for row in rows], dtype=bool),
        )

    def _curve_layers(self) -> list[Curves]:
        mix = _matrix([row.curves for row in self.sums], len(self.curves))
        args = np.array([arg for arg, _ in self.curves], dtype=np.intp)
        found = []
        for layer in _layers([self.sums[arg].curves for arg in args]):
            for exponent in dict.fromkeys(self.curves[at][1] for at in layer):
                alike = [at for at in layer if self.curves[at][1] == exponent]
                used = np.flatnonzero(mix[:, alike].any(axis=1))
                users = slice(used.min(initial=len(mix)), used.max(initial=0) + 1)
                found.append(Curves(args[alike], exponent, users, mix[users][:, alike]))
        return found

    def _kink_layers(self) -> list[Kinks]:
        mix = _matrix([row.kinks for row in self.sums], len(self.kinks))
        found = []
        for layer in _layers(
            [[use for arm, _ in arms for use in self.sums[arm].kinks] for arms in self.kinks]
        ):
            arms, weights = zip(*(arm for kink in layer for arm in self.kinks[kink]), strict=True)
            starts = np.cumsum([0, *(len(self.kinks[kink]) for kink in layer[:-1])])
            found.append(Kinks(np.array(arms), np.array(weights)[:, None], starts, mix[:, layer]))
        return found


def _matrix(rows: list[list[tuple[int, float]]], columns: int) -> Array:
    matrix = np.zeros((len(rows), columns))
    for at, row in enumerate(rows):
        for column, weight in row:
            matrix[at, column] += weight
    return matrix


def _layers(inner: list[list[tuple[int, float]]]) -> list[list[int]]:
    """Groups terms by how deeply others nest in them; a term comes after all that it uses."""
    depths: list[int] = []
    for uses in inner:
        depths.append(1 + max((depths[used] for used, _ in uses), default=-1))
    return [
        [at for at, depth in enumerate(depths) if depth == layer]
        for layer in range(max(depths, default=-1) + 1)
    ]
