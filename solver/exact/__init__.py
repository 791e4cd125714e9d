"""The exact check: what can be proved about a problem, by intervals, enumeration and SCIP."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.result import Result
    from solver.run import Run


def recheck(result: "Result", seconds: float) -> "Run":
    """A run that checks a result for up to `seconds`; its `result()` is that result, improved."""
    from solver.exact.rechecking import Recheck  # late: the solver's own process loads this package too

    return Recheck(result, seconds)
