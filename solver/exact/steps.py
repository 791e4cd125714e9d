"""The moves of the exact check."""

from solver.moves import Step

_BOUND = "bound the objective and the variables by interval arithmetic"

START = Step("start", "exact", "evaluate a first point, if none is known", "The first point gives {point}")
CENTRE = Step("solve", "exact", _BOUND, "A point at the bottom of the quadratic gives {point}")
ENUMERATE = Step(
    "enumerate", "exact", "if few points are left: try them all", "The best of the {0} left gives {point}"
)
SOLVE = Step("solve", "exact", "else: branch and bound with SCIP", "{0} offers a point that gives {point}")
TIDY = Step(
    "tidy",
    "exact",
    "round off the answer where that costs nothing",
    "Rounded to {0} digits, the answer gives {point}, so keep that",
    "Rounded to {0} digits, the answer gives {point}, which is no gain",
)

PSEUDOCODE = tuple(step.line for step in (START, CENTRE, ENUMERATE, SOLVE, TIDY))
