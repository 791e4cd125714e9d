"""The problem as modelled around one point: quadratics for the pieces, the outer formula on top."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import Array, Indices
from solver.methods.plus.structure import Structure


class Expansion(NamedTuple):
    """The sums and their derivatives at one step, with every kink held at its value."""

    sums: Array
    jacobian: Array
    kinks: Array
    powers: list[tuple[Array, Array]]  # each layer's first and second derivatives


@dataclass(frozen=True)
class Surrogate:
    """Steps are measured from the centre."""

    structure: Structure
    base: Array
    slope: Array
    curved: Indices  # the sums that hold pieces
    curvature: Array  # one matrix for each of those

    def sums(self, steps: Array) -> Array:
        """One column of sums for each column of steps."""
        sums = self.base[:, None] + self.slope @ steps
        if len(self.curved):
            sums[self.curved] += 0.5 * ((self.curvature @ steps) * steps).sum(axis=1)
        for powers in self.structure.powers:
            sums += powers.mix @ np.abs(sums[powers.args]) ** powers.exponents
        self._add_kinks(sums)
        return sums

    def expand(self, step: Array) -> Expansion:
        sums, jacobian = self.base + self.slope @ step, self.slope.copy()
        if len(self.curved):
            bend = self.curvature @ step
            sums[self.curved] += 0.5 * (bend @ step)
            jacobian[self.curved] += bend
        derivatives = []
        for powers in self.structure.powers:
            inner, exponents = sums[powers.args], powers.exponents[:, 0]
            size = np.abs(inner)
            first = np.copysign(exponents * size ** (exponents - 1), inner)
            derivatives.append((first, exponents * (exponents - 1) * size ** np.abs(exponents - 2)))
            sums += powers.mix @ size**exponents
            jacobian += (powers.mix * first) @ jacobian[powers.args]
        kinks = self._add_kinks(sums[:, None])
        return Expansion(sums, jacobian, np.concatenate(kinks)[:, 0] if kinks else sums[:0], derivatives)

    def hessian(self, at: Expansion, multipliers: Array) -> Array:
        """The second derivatives of the sums, weighted by the multipliers."""
        size = self.slope.shape[1]
        hessian = np.zeros((size, size))
        for powers, (first, second) in zip(self.structure.powers[::-1], at.powers[::-1], strict=True):
            pull = multipliers @ powers.mix
            inner = at.jacobian[powers.args]
            hessian += (inner.T * (pull * second)) @ inner
            multipliers = multipliers + np.bincount(powers.args, pull * first, len(multipliers))
        if len(self.curved):
            hessian += (multipliers[self.curved] @ self.curvature.reshape(-1, size * size)).reshape(size, size)
        return hessian

    def _add_kinks(self, sums: Array) -> list[Array]:
        values = []
        for kinks in self.structure.kinks:
            values.append(np.maximum.reduceat(kinks.weights * sums[kinks.arms], kinks.starts))
            sums += kinks.mix @ values[-1]
        return values
