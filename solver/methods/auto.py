"""The default: DSFFA+ finds the answer, and the exact check tries to prove it."""

import dataclasses
import math
from contextlib import closing
from dataclasses import dataclass

from solver import methods
from solver.evaluator import Point, better
from solver.exact import process
from solver.exact.check import EVALUATIONS_NEEDED, PSEUDOCODE, check
from solver.exact.standing import ROUNDING_VIOLATION
from solver.moves import Moves
from solver.parameters import parameter
from solver.problem.model import Problem
from solver.search import Method, Search

_SEARCHER = methods.find("dsffa-plus")

_LINEAR_SECONDS = 60.0
_SHORT_SECONDS = 2.0
_SECONDS_PER_VARIABLE = 0.03
_BRIEF_EVALUATIONS = 100
_BRIEF_NUMBERS = 20_000  # evaluations times variables and constraints
_CHECK_SHARE = 0.3  # of a time limit


@dataclass(frozen=True)
class Parameters:
    check_seconds: float | None = parameter(
        None,
        "Check time",
        "How many seconds the solver may work on a proof. With 0 there is no check.",
        low=0,
        automatic="2; linear: 60",
    )


class _Searching:
    """DSFFA+, which can be held at a limit and taken up again."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self.moves = _SEARCHER.search(search, _SEARCHER.parameters())
        self.reason = ""  # why it ended, once it has
        self.generation = 0
        self.cleanest: Point | None = None  # the best point that does not lean on the tolerance

    def until(self, evaluations: float, seconds_left: float) -> Moves[None]:
        search = self._search
        while (
            not self.reason
            and search.evaluate.evaluations < evaluations
            and search.seconds_left() > seconds_left
        ):
            try:
                move = next(self.moves)
            except StopIteration as end:
                self.reason = end.value
                return
            if move and (point := move.point):
                self.generation = move.generation
                if point.violation <= ROUNDING_VIOLATION and (
                    not self.cleanest or better(point, self.cleanest)
                ):
                    self.cleanest = point
            yield move


def _search(search: Search, parameters: Parameters) -> Moves[str]:
    problem, search.found_by = search.problem, _SEARCHER.name
    searching = _Searching(search)
    with closing(searching.moves):
        if not isinstance(problem, Problem) or parameters.check_seconds == 0:
            yield from searching.until(math.inf, -math.inf)
            return searching.reason
        process.warm_up()
        limit = search.seconds_left()
        share = 1 - _CHECK_SHARE if problem.is_linear else _CHECK_SHARE
        yield from searching.until(_search_budget(search, problem), share * limit if limit < math.inf else 0)
        seconds = parameters.check_seconds or _check_seconds(problem)
        known = [searching.cleanest] if searching.cleanest else []
        reason = yield from check(search, seconds, searching.generation, known)
        if search.verdict.proved or searching.reason:
            return reason
        yield from _search_on(search, searching)
        return searching.reason


def _search_on(search: Search, searching: _Searching) -> Moves[None]:
    """The check settled nothing, so the search gets what is left. A better point replaces the check's."""
    checked = search.evaluate.best
    for move in searching.until(math.inf, -math.inf):
        if search.evaluate.best is not checked:
            checked, search.found_by = search.evaluate.best, _SEARCHER.name
            bound = search.verdict.bound
            beaten = checked and bound is not None and checked.value < search.problem.sign * bound
            search.verdict = dataclasses.replace(search.verdict, point=None, bound=None if beaten else bound)
        yield move


def _search_budget(search: Search, problem: Problem) -> int:
    budget = search.max_evals - min(2 * EVALUATIONS_NEEDED, (search.max_evals + 1) // 2)
    if not problem.is_linear:
        return budget
    numbers = len(problem.variables) + len(problem.constraints) + len(problem.components)
    return min(budget, _BRIEF_EVALUATIONS, 1 + _BRIEF_NUMBERS // numbers)


def _check_seconds(problem: Problem) -> float:
    if problem.is_linear:
        return _LINEAR_SECONDS
    return min(_LINEAR_SECONDS, max(_SHORT_SECONDS, _SECONDS_PER_VARIABLE * len(problem.variables)))


METHOD = Method(
    "auto",
    "Automatic",
    "DSFFA+ finds the answer, then a short exact check tries to prove it. The best choice for most problems.",
    Parameters,
    _search,
    (*_SEARCHER.pseudocode, *PSEUDOCODE),
    minds_box=True,
)
