"""A good whole-number point of a convex quadratic, where there are too many variables for a proof."""

import numpy as np

from solver.arrays import Array, Mask
from solver.exact.quadratics import Bowl

_PAIRS_IN_ALL = 2e8  # compared over all steps


def near_centre(bowl: Bowl, lower: Array, upper: Array, integer: Mask) -> Array:
    """Babai's rounding, in which each variable makes up for the later ones; then steps downhill."""
    x, root = bowl.centre.copy(), bowl.root
    for i in reversed(range(len(x))):
        ideal = x[i] - root[i, i + 1 :] @ (x - bowl.centre)[i + 1 :] / root[i, i]
        x[i] = np.clip(np.round(ideal) if integer[i] else ideal, lower[i], upper[i])
    # The steps: each whole variable up, each down, and none.
    units = np.eye(len(x))[integer]
    steps = np.vstack([units, -units, np.zeros(len(x))])
    images = steps @ root.T
    overlaps = 2 * images @ images.T
    own = np.diag(overlaps) / 2
    np.fill_diagonal(overlaps, np.inf)  # the same step twice could leave the bounds
    for _ in range(int(_PAIRS_IN_ALL / (overlaps.size + 100_000))):
        inside = ((x + steps >= lower) & (x + steps <= upper)).all(axis=1)
        alone = np.where(inside, 2 * images @ (root @ (x - bowl.centre)) + own, np.inf)
        changes = alone[:, None] + alone + overlaps
        first, second = divmod(int(changes.argmin()), len(steps))
        if not changes[first, second] < -1e-9 * own.max():
            break
        x += steps[first] + steps[second]
    return x
