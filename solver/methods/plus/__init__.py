"""DSFFA+: a swarm explores, a model-guided direct search refines, and restarts check the result."""

from dataclasses import dataclass

import numpy as np

from solver.methods.plus import steps
from solver.methods.plus.rounds import Rounds
from solver.methods.plus.workshop import OutOfTimeError, Workshop
from solver.moves import Moves
from solver.parameters import parameter
from solver.search import Method, Search


@dataclass(frozen=True)
class PlusParameters:
    patience: float = parameter(
        1.0,
        "Patience",
        "How long to keep restarting without finding anything better. 2 searches about twice as long.",
        group="DSFFA+",
        low=0.01,
        high=1000,
    )
    read_formulas: bool = parameter(
        True,
        "Use the formulas' structure",
        "Apply sums, squares, abs, max and linear constraints exactly, and learn only what is inside them. "
        "Switched off, the search sees values only, as it does for a Python function.",
        group="DSFFA+",
    )


def dsffa_plus(search: Search, parameters: PlusParameters) -> Moves[str]:
    moves = Rounds(Workshop(search, parameters.read_formulas), parameters.patience).run()
    while True:
        # Models of wild functions overflow, which each user of them checks. The caller's own
        # numpy settings must be back in force at every yield.
        with np.errstate(all="ignore"):
            try:
                move = next(moves)
            except StopIteration as end:
                return str(end.value)
            except OutOfTimeError:
                move = None  # the run loop knows why, and ends the run
        yield move


METHOD = Method(
    "dsffa-plus",
    "DSFFA+",
    "Fireflies explore, quadratic models guide a direct search, and restarts check the result.",
    PlusParameters,
    dsffa_plus,
    steps.PSEUDOCODE,
    minds_box=True,
)
