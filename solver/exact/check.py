"""The exact check: the cheap arguments first, then the solvers, each only while nothing is proved."""

import dataclasses
import math
from collections.abc import Sequence
from contextlib import closing
from time import perf_counter
from typing import NamedTuple

import numpy as np

from solver.arrays import Array
from solver.evaluator import FEASIBILITY_TOLERANCE, Point
from solver.exact import conflict, enumeration, process, rays, trust
from solver.exact.job import Final, Found, Job
from solver.exact.lifting import InexpressibleError, Lifted
from solver.exact.standing import ROUNDING_VIOLATION, Bound, Standing
from solver.exact.structure import Structure
from solver.moves import Move, Moves, Step
from solver.problem.graph import UndefinedConstantError
from solver.problem.model import Problem
from solver.problem.propagation import Ranges
from solver.search import Search, Verdict

NOT_PROVED = "Not proved: "
EVALUATIONS_NEEDED = 10  # for the final points; a solver's earlier ones are taken while more are left

BOUND = Step("bound", "exact", "bound the objective and the variables by interval arithmetic", "{0}")
CENTRE = Step("solve", "exact", BOUND.line, "The lowest point of the quadratic gives {point}")
ENUMERATE = Step(
    "enumerate", "exact", "if few points are left: try them all", "The best of all {0} points gives {point}"
)
SOLVE = Step("solve", "exact", "else: branch and bound with SCIP", "{0} offers a point that gives {point}")
TIDY = Step(
    "tidy",
    "exact",
    "round off the answer where that costs nothing",
    "Rounded to {0} digits, the answer gives {point}, so keep that",
    "Rounded to {0} digits, the answer gives {point}, which is worse",
)
PSEUDOCODE = (BOUND.line, ENUMERATE.line, SOLVE.line, TIDY.line)

_ENDINGS = {
    "optimal": "the answer was proved optimal",
    "infeasible": "the problem was proved infeasible",
    "unbounded": "the problem was proved unbounded",
}
_BY_INTERVALS = "by interval bounds on the formulas"
_QUICK_ENUMERATION = 1.5  # seconds; a linear problem gets a tenth, as SCIP is good at those
_HOPELESS_SHARE = 0.25  # of the time, for a solver that can find points but prove nothing
_CONFLICT_SECONDS = 10.0
_SMALL_GRAPH = 5_000


class _Task(NamedTuple):
    lifted: Lifted
    job: Job
    trust: trust.Trust


def check(search: Search, seconds: float, generation: int = 0, known: Sequence[Point] = ()) -> Moves[str]:
    """Improve the search's best point, set its verdict, and return why the check ended."""
    problem = search.problem
    assert isinstance(problem, Problem)
    structure = yield from process.meanwhile(lambda: Structure(problem))
    return (yield from _Check(search, structure, seconds, generation, known).run())


class _Check:
    def __init__(
        self, search: Search, structure: Structure, seconds: float, generation: int, known: Sequence[Point]
    ) -> None:
        self._search, self._structure, self._seconds = search, structure, seconds
        self._generation = generation
        self._earlier = search.evaluate.best
        self._finder = search.found_by
        self._standing = Standing(structure, [point for point in (self._earlier, *known) if point])
        self._doubt = ""

    def run(self) -> Moves[str]:
        search = self._search
        yield from self._tidy()
        yield from self._argue()
        if self._is_open():
            yield from self._consult_solvers()
        if self._is_open():
            yield from self._argue(longest_enumeration=self._time(self._seconds))
        if search.verdict.proved in (None, "optimal"):
            yield from self._tidy()
        if search.verdict.proved == "infeasible":
            yield from self._name_conflict()
        if search.verdict.proved:
            return _ENDINGS[search.verdict.proved]
        if self._standing.contradicted:
            self._doubt = "a known point beats the solver's bound, so its arithmetic fails on this problem"
        if self._doubt:
            search.notices.append(f"{NOT_PROVED}{self._doubt}.")
        return "the check could prove nothing" if self._doubt else "the check ran out of time"

    def _is_open(self) -> bool:
        """A proved answer that leans on the tolerance is still worth replacing by a solver's."""
        proved, point = self._search.verdict.proved, self._search.verdict.point
        if proved == "optimal" and point and self._structure.has_reals:
            return point.violation > ROUNDING_VIOLATION
        return not proved

    def _time(self, wanted: float) -> float:
        return max(0.0, min(wanted, 0.9 * self._search.seconds_left() - 0.05))

    def _settle(self) -> None:
        search = self._search
        search.verdict = self._standing.verdict()
        if answer := search.verdict.point:
            by_search = self._earlier and self._standing.is_equal(self._earlier, answer)
            search.found_by = self._finder if by_search else "exact"

    def _offer(self, x: Array | Sequence[float], step: Step, fact: str = "") -> Moves[Point]:
        """The verdict is set before the move goes out, as the run may end on it."""
        point = self._search.evaluate(x[: len(self._structure.problem.variables)])
        self._standing.add_point(point)
        self._settle()
        accepted = point is (self._search.verdict.point or self._search.evaluate.best)
        yield Move(step, self._generation, point, accepted, facts=(fact,))
        return point

    def _add_bound(self, bound: Bound) -> None:
        self._standing.add_bound(bound)
        self._settle()

    def _tidy(self) -> Moves[None]:
        for digits in (3, 5, 9) if self._structure.has_reals else ():
            if (answer := self._standing.answer) and self._search.evaluations_left > 1:
                tidy = tuple(float(f"{round(value, digits):.{digits + 1}g}") + 0.0 for value in answer.x)
                tidy = tuple(np.where(self._search.evaluate.integer, answer.x, tidy).tolist())
                if tidy != answer.x and np.allclose(tidy, answer.x, rtol=1e-4, atol=1e-4):
                    yield from self._offer(tidy, TIDY, str(digits + 1))

    def _region(self, margin: float = 0.0) -> Moves[tuple[Ranges | None, float]]:
        cutoff = self._standing.ceiling
        if cutoff < math.inf:
            cutoff += self._standing.tolerance(cutoff) + margin * max(abs(cutoff), self._structure.unit)
        return (yield from process.meanwhile(lambda: self._structure.region(cutoff))), cutoff

    def _argue(self, longest_enumeration: float = 0.0) -> Moves[None]:
        """Everything that needs no solver."""
        structure = self._structure
        bowl = yield from process.meanwhile(lambda: structure.bowls.get(structure.objective))
        if bowl and not structure.problem.constraints and self._search.evaluations_left > 1:
            x = np.array(self._earlier.x if self._earlier else self._search.box.lower)
            x[bowl.indices] = bowl.centre
            if not self._search.evaluate.known(x):
                yield from self._offer(x, CENTRE)
        region, cutoff = yield from self._region()
        if region is None:
            self._add_bound(Bound(cutoff, _BY_INTERVALS))
            return
        self._add_bound(Bound(region.nodes[structure.objective][0], _BY_INTERVALS, self._is_attained(region)))
        quick = _QUICK_ENUMERATION / (10 if structure.is_piecewise_linear else 1)
        needed = enumeration.seconds_needed(structure, region.variables)
        if self._is_open() and needed <= max(longest_enumeration, self._time(quick), 0.01):
            yield from self._enumerate(region)
        if self._is_open() and (answer := self._standing.answer) and structure.size < _SMALL_GRAPH:
            for direction in rays.guesses(region.variables, answer.x):
                if self._try_ray(answer, direction):
                    return
                yield None

    def _is_attained(self, region: Ranges) -> bool:
        """Whether coming close to a bound means that there is an optimum: 1/x has none."""
        structure, answer = self._structure, self._standing.answer
        if structure.is_piecewise_linear or structure.denominators[structure.objective]:
            return True
        if answer and answer.value == 0 and all(node.degree < math.inf for node in structure.components):
            return True
        used = (region.nodes[node] for node in structure.nodes if node.op == "var")
        return all(high - low < math.inf for low, high in used) and not trust.pole(structure.nodes, region)

    def _enumerate(self, region: Ranges) -> Moves[None]:
        count = enumeration.count(region.variables)
        narrowed = count < enumeration.count(self._structure.problem.variables)
        points = f"all {count:,.0f} points" if count > 1 else "the one point"
        how = f"by trying {points}{' that interval bounds leave' * narrowed}"
        found = yield from enumeration.best_point(self._structure, region.variables)
        if found is None:
            self._add_bound(Bound(math.inf, how))
            return
        # numpy and the evaluator may differ in the last digit; any more, and the proof is not ours.
        point = self._search.evaluate(found.x)
        if point.feasible and math.isclose(point.value, found.value, rel_tol=1e-9, abs_tol=1e-12):
            self._standing.add_bound(Bound(min(point.value, self._standing.ceiling), how, exact=True))
        yield from self._offer(found.x, ENUMERATE, f"{count:,.0f}")

    def _try_ray(self, start: Point, direction: Sequence[float]) -> bool:
        if not rays.escapes(self._structure, start.x, direction):
            return False
        how = "by a direction in which the constraints keep holding and the objective improves for ever"
        self._search.verdict = Verdict("unbounded", how=how)
        self._search.notices += rays.notices(self._structure.problem.variables, direction)
        return True

    def _consult_solvers(self) -> Moves[None]:
        """A first point can narrow the region enough for a proof, so a doubted solver gets a second go."""
        for attempt in range(2):
            ceiling = self._standing.ceiling
            task = yield from self._prepare()
            if task is None or (attempt and task.trust.doubt):
                return
            final = yield from self._solve(task)
            if final.outcome == "infeasible" and self._structure.has_reals:
                # Constraints that clash by less than the tolerance still have an answer.
                task = (yield from self._prepare(0.99 * FEASIBILITY_TOLERANCE)) or task
                final = yield from self._solve(task)
            yield from self._conclude(task, final)
            if not self._is_open() or self._standing.ceiling >= ceiling or final.outcome == "failed":
                return
            if not task.trust.doubt and (final.outcome != "solved" or not task.job.operations):
                return
            yield from self._argue()
            if not self._is_open():
                return

    def _prepare(self, slack: float = 0.0) -> Moves[_Task | None]:
        region, cutoff = yield from self._region(margin=1e-3)
        if region is None:
            return None
        try:
            task = yield from process.meanwhile(lambda: self._task(region, cutoff, slack))
        except InexpressibleError as error:
            self._doubt = f"the problem cannot be checked, as the solver cannot express {error}"
            return None
        except UndefinedConstantError:
            self._doubt = "the problem cannot be checked, as its numbers are too large for the solver"
            return None
        self._doubt = task.trust.doubt
        return task

    def _task(self, region: Ranges, cutoff: float, slack: float) -> _Task:
        structure, ceiling = self._structure, self._standing.ceiling
        size = structure.slope if structure.is_piecewise_linear else structure.unit
        if not structure.is_piecewise_linear and ceiling < math.inf:
            size = max(abs(ceiling - structure.offset), 1e-3 * structure.unit)
        # The solver's tolerances suit values from 1 to a few thousand. A power of two rounds nothing.
        scale = 2.0 ** max(-300, min(300, round(math.log2(min(max(size, 1.0), 1e4) / size))))
        lifted = Lifted(structure, region, scale, cutoff, slack)
        job = lifted.job()
        if job.operations and (answer := self._standing.answer):
            tolerance = self._standing.tolerance(answer.value)
            enough = answer.value - tolerance / 2 if answer.violation <= ROUNDING_VIOLATION else math.inf
            job = job._replace(enough=lifted.scaled(enough), gap=scale * tolerance / 4)
        widths = [variable.upper - variable.lower for variable in structure.problem.variables]
        return _Task(lifted, job, trust.judge(lifted, job, widths))

    def _timed(self, job: Job, share: float = 1.0) -> Job:
        seconds = self._time(share * self._seconds)
        return job._replace(seconds=seconds, wall_clock=self._search.seconds_left() < 4 * seconds + 1)

    def _solve(self, task: _Task) -> Moves[Final]:
        """The solver's points are evaluated as they come, so that stopping keeps the best."""
        final = Final("failed")
        job = self._timed(task.job, _HOPELESS_SHARE if task.trust.doubt else 1.0)
        with closing(process.replies(job)) as replies:
            for reply in replies:
                if isinstance(reply, Final):
                    final = reply
                elif (
                    reply
                    and self._is_promising(task, reply)
                    and self._search.evaluations_left > EVALUATIONS_NEEDED
                ):
                    yield from self._offer(reply.x, SOLVE, job.engine)
                    if not self._is_open():
                        return Final("solved")
                else:
                    yield None
        return final

    def _is_promising(self, task: _Task, found: Found) -> bool:
        ceiling = self._standing.ceiling
        improves = ceiling == math.inf or task.lifted.unscaled(
            found.value
        ) < ceiling - self._standing.tolerance(ceiling)
        return improves and max(map(abs, found.x), default=0.0) < 1e19

    def _conclude(self, task: _Task, final: Final) -> Moves[None]:
        if final.outcome == "unbounded" and not task.job.operations:
            yield from self._follow_ray(task)
            return
        finals = {"SCIP": final}
        if task.trust.needs_second_opinion:
            finals["HiGHS"] = yield from process.final_reply(self._timed(task.job._replace(engine="HiGHS")))
        bound = min(final.bound for final in finals.values())
        if not task.trust.doubt and bound > -math.inf:
            how = f"by branch and bound ({' and '.join(finals)})"
            self._standing.add_bound(Bound(task.lifted.unscaled(bound), how))
        for engine, (outcome, _, found) in finals.items():
            if found and (outcome == "solved" or self._is_promising(task, found)):
                point = yield from self._offer(found.x, SOLVE, engine)
                if not point.feasible and self._structure.has_reals and self._structure.has_integers:
                    yield from self._refit(task, found)
        self._settle()
        if not self._doubt and final.outcome != "unfinished":
            self._doubt = "the solver's arithmetic is not exact enough for this problem"

    def _refit(self, task: _Task, found: Found) -> Moves[None]:
        """A solver's 1e-9 counts as a whole 0, yet opens a row like x <= 1e9*y: fix such numbers."""
        pairs = zip(task.job.variables, found.x, strict=True)
        fixed = [(round(value), round(value), False) if old[2] else old for old, value in pairs]
        final = yield from process.final_reply(
            self._timed(task.job._replace(variables=fixed, enough=math.inf))
        )
        if final.found:
            yield from self._offer(final.found.x, SOLVE, "SCIP")

    def _follow_ray(self, task: _Task) -> Moves[None]:
        """SCIP's "unbounded" is a hint. The proof is a feasible point and a ray that we verify."""
        variables = self._structure.problem.variables
        if self._standing.answer is None:
            any_point = task._replace(job=task.job._replace(costs={}))
            final = yield from self._solve(any_point)
            if final.outcome == "infeasible":
                yield from self._conclude(any_point, final)
            elif final.found:
                yield from self._offer(final.found.x, SOLVE, "SCIP")
        final = yield from process.final_reply(self._timed(rays.steepest_ray(task.job)))
        if (start := self._standing.answer) and final.found:
            direction = [step * (abs(step) > 1e-13) for step in final.found.x[: len(variables)]]
            self._try_ray(start, direction)
        self._doubt = "the solver takes the problem to be unbounded, which could not be confirmed"

    def _name_conflict(self) -> Moves[None]:
        search, deadline = self._search, perf_counter() + self._time(_CONFLICT_SECONDS)
        names, sentence = yield from conflict.explain(
            self._structure.problem, lambda: deadline - perf_counter()
        )
        search.verdict = dataclasses.replace(search.verdict, conflict=names)
        search.notices += [sentence] if sentence else []
