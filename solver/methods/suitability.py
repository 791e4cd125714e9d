"""Reasons why a method cannot be used on a problem; an empty one means that it can."""

from solver.problem.model import Solvable

_MOST_VARIABLES = 1_000


def too_many_variables(problem: Solvable) -> str:
    """For methods that keep a square matrix of the variables."""
    if len(problem.variables) > _MOST_VARIABLES:
        return f"it is too slow for more than {_MOST_VARIABLES:,} variables"
    return ""
