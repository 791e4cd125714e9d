"""The model-guided direct search that refines one point."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from solver.arrays import Array
from solver.evaluator import Point, better
from solver.methods.plus import lattice, steps
from solver.methods.plus.descent import Proposal, Subproblem
from solver.methods.plus.pace import Pace
from solver.methods.plus.region import TrustRegion
from solver.methods.plus.workshop import Workshop
from solver.moves import Move, Moves, Stencil

_FINEST = 1e-12  # radius
_SETTLED = 1e-10  # a gain this small, relative to the value, is no gain
_LEAST_RESTORATION = 1e-13  # in box widths
_MOST_MISLEADS = 8
_ASSIGNMENT_TRIALS = 3


class Ending(Enum):
    SETTLED = auto()  # at a local optimum, or near one that is not the best
    STUCK = auto()  # the models kept misleading
    SLOW = auto()  # still gaining, but others deserve a turn


class Refined(NamedTuple):
    point: Point
    radius: float
    ending: Ending
    centre: Point | None = None  # where it was heading; perhaps not quite feasible yet


def refine(
    shop: Workshop, start: Point, radius: float, rival: Point | None = None, thorough: bool = False
) -> Moves[Refined]:
    """`rival` is the best point of earlier rounds: a basin that cannot beat it is left early."""
    region = TrustRegion(shop, start, radius, shop.whole)
    if not shop.real.any():
        return (yield from _on_lattice(region))
    refined = yield from _RealSearch(region, Pace(region, rival, thorough)).run()
    while shop.whole.any():
        improved = yield from _other_assignments(shop, refined.point, radius)
        if improved is None:
            break
        refined = improved
    return refined


class _RealSearch:
    """Trust-region steps in the real variables. Whole-number ones jump along while that works."""

    def __init__(self, region: TrustRegion, pace: Pace) -> None:
        self._region, self._pace = region, pace
        self._duals: Array | None = None
        self._misleads = 0  # failed steps that successes have not made up for
        self._jumps_left = 2 if region.whole.any() else 0

    def run(self) -> Moves[Refined]:
        region, shop = self._region, self._region.shop
        ending = None
        while ending is None:
            if region.radius <= _FINEST:
                ending = Ending.STUCK
            elif self._pace.too_slow():
                ending = self._unless_misled(Ending.SLOW)
            else:
                ending = yield from self._step()
        if shop.whole.any():
            shop.assignments.add(np.array(region.best.x)[shop.whole].tobytes())
        return Refined(region.best, region.radius, ending, region.centre)

    def _step(self) -> Moves[Ending | None]:
        region = self._region
        problem = region.subproblem()
        proposal = self._propose(problem)
        promised, price = region.promise(problem, proposal)
        if self._is_nothing(proposal, promised, price):
            return (yield from self._doubt(problem, 0.05))
        inside = region.length(proposal.step) < 0.5 * region.radius
        if inside and price < math.inf and self._pace.hopeless(promised):
            return (yield from self._doubt(problem, 0.2))
        if (yield from region.attempt(problem, proposal)):
            self._misleads = max(self._misleads - 1, 0)
            return None
        self._misleads += 1
        if proposal.step[region.whole].any() and region.at_unit:
            self._jumps_left -= 1
        elif not (yield from region.survey(problem)):
            region.shrink(proposal.step)
        return None

    def _unless_misled(self, ending: Ending) -> Ending:
        return ending if self._misleads < _MOST_MISLEADS else Ending.STUCK

    def _propose(self, problem: Subproblem) -> Proposal:
        region, shop = self._region, self._region.shop
        staying = problem.descend(np.zeros(len(shop.real)), shop.real, self._duals)
        self._duals = staying.duals
        jumps = lattice.whole_steps(problem, region.whole, shop.real, shop.rng) if self._jumps_left else []
        return min([staying, *(jump for jump in jumps if not _futile(region, jump.step))], key=lattice.rank)

    def _is_nothing(self, proposal: Proposal, promised: float, price: float) -> bool:
        region = self._region
        least = _LEAST_RESTORATION if price == math.inf else _SETTLED * abs(region.centre.value)
        # However little it gains, a step onto the constraints turns a near miss into an answer.
        lands = not region.centre.feasible and not proposal.violation
        tiny = region.length(proposal.step) < _FINEST
        return (promised <= least and not lands) or tiny or _futile(region, proposal.step)

    def _doubt(self, problem: Subproblem, narrowing: float) -> Moves[Ending | None]:
        """The models promise nothing. Believe them only once they are sound on a small scale."""
        region = self._region
        if (yield from region.survey(problem)):
            return None
        if region.learner.exact or region.radius < (1e-2 if self._pace.hopeless(0) else 1e-6):
            return self._unless_misled(Ending.SETTLED)
        region.narrow(narrowing)
        return None


def _other_assignments(shop: Workshop, centre: Point, radius: float) -> Moves[Refined | None]:
    """Refine the real variables anew at the most promising neighbouring whole numbers."""
    held = np.zeros_like(shop.whole)
    region = TrustRegion(shop, centre, radius, shop.whole)
    problem = region.subproblem()
    problem.lower[shop.real] = (shop.box.lower - centre.x)[shop.real]
    problem.upper[shop.real] = (shop.box.upper - centre.x)[shop.real]
    trials = 0
    for proposal in lattice.adapted_neighbours(problem, shop.whole, shop.real, shop.rng):
        x = shop.search.evaluate.snap(centre.x + proposal.step)
        if x[shop.whole].tobytes() in shop.assignments:
            continue
        promising = lattice.rank(proposal) < lattice.rank(problem.judge(0 * x))
        if trials >= _ASSIGNMENT_TRIALS or (not promising and (region.learner.exact or trials)):
            break
        trials += 1
        point = region.visit(x)
        figure = Stencil(centre, tuple(1.0 * shop.whole))
        yield Move(steps.EXPLORE, shop.round, point, better(point, centre), figure, (centre,))
        if point.defined:
            fixed = TrustRegion(shop, point, 0.1, held)
            refined = yield from _RealSearch(fixed, Pace(fixed, centre)).run()
            if better(refined.point, centre):
                return refined
    return None


def _on_lattice(region: TrustRegion) -> Moves[Refined]:
    shop, failures = region.shop, 0
    while True:
        problem = region.subproblem()
        proposals = lattice.whole_steps(problem, shop.whole, shop.real, shop.rng)
        proposal = next((found for found in proposals if not _futile(region, found.step)), None)
        if proposal and region.promise(problem, proposal)[0] > 0 and failures <= shop.size:
            if (yield from region.attempt(problem, proposal)):
                failures = 0
            elif region.at_unit:
                failures += 1
            elif not (yield from region.survey(problem)):
                region.shrink(proposal.step)
        elif not region.at_unit and not region.learner.exact:
            if not (yield from region.survey(problem)):
                region.narrow(0.25)
        elif not region.learner.exact and (yield from _poll(region, problem)):
            failures = 0
        else:
            return Refined(region.best, region.radius, Ending.SETTLED)


def _poll(region: TrustRegion, problem: Subproblem) -> Moves[bool]:
    """Try neighbours in the models' order: the best few of any kind, then every unit step."""
    shop, centre = region.shop, region.centre
    moves, still = lattice.directions(shop.whole, shop.rng), np.zeros(len(shop.whole))
    likely = lattice.neighbours(problem, still, moves, shop.size)
    units = lattice.neighbours(problem, still, moves[:, : 2 * shop.size], 2 * shop.size)
    for proposal in likely + units:
        x = centre.x + proposal.step
        if _futile(region, proposal.step) or (centre.feasible and not shop.polytope.holds(x)):
            continue
        point = region.visit(x)
        yield Move(
            steps.EXPLORE,
            shop.round,
            point,
            point is region.best,
            Stencil(centre, tuple(1.0 * shop.whole)),
            (centre,),
        )
        if point is region.best:
            region.centre = point
            return True
    return False


def _futile(region: TrustRegion, step: Array) -> bool:
    """Whether the step leads to a point already known to be no better."""
    known = region.shop.search.evaluate.known(region.centre.x + step)
    return known is not None and not better(known, region.centre)
