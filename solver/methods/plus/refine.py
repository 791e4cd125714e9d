"""The model-guided direct search that refines one point."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from solver.arrays import Array
from solver.evaluator import Point, better
from solver.methods.plus import lattice, steps
from solver.methods.plus.descent import Proposal, Subproblem
from solver.methods.plus.fitting import T
from solver.methods.plus.region import TrustRegion
from solver.methods.plus.workshop import Workshop
from solver.moves import Move, Moves, Stencil

_FINEST = 1e-12  # radius
_SETTLED = 1e-10  # a gain this small, relative to the value, is no gain
_HOPELESS = T("HP", 0.01)  # of the distance to the best value so far
_ASSIGNMENT_TRIALS = 3


class Ending(Enum):
    SETTLED = auto()  # at a local optimum, or near one that is not the best
    STUCK = auto()  # the models kept misleading
    SLOW = auto()  # still gaining, but others deserve a turn


class Refined(NamedTuple):
    point: Point
    radius: float
    ending: Ending


def refine(shop: Workshop, start: Point, radius: float, rival: Point | None = None, thorough: bool = False) -> Moves[Refined]:
    """`rival` is the best point of earlier rounds: a basin that cannot beat it is left early."""
    region = TrustRegion(shop, start, radius, shop.whole)
    if not shop.real.any():
        return (yield from _on_lattice(region))
    refined = yield from _with_reals(region, _Pace(region, rival, thorough))
    while shop.whole.any():
        improved = yield from _other_assignments(shop, refined.point, radius)
        if improved is None:
            break
        refined = improved
    return refined


class _Pace:
    """Watches whether a refinement gains fast enough to deserve more evaluations."""

    def __init__(self, region: TrustRegion, rival: Point | None, thorough: bool = False) -> None:
        self._region = region
        self._rival = rival.value if rival and rival.feasible else math.inf
        self._window = int(T("WN", 3) * min(region.shop.size, 30)) + 12
        self._crawl = 1e-9 if thorough else 1e-4
        self._trail: list[Point] = []

    def hopeless(self, gain: float) -> bool:
        """Whether gains of this size leave the basin behind the rival, or level with it."""
        centre = self._region.centre
        gap = centre.value - self._rival
        level = 1e-5 * abs(centre.value)
        return centre.violation < 1e-3 and gap > -0.1 * level and gain < _HOPELESS * max(gap, level)

    def too_slow(self) -> bool:
        self._trail.append(self._region.centre)
        if len(self._trail) <= self._window:
            return False
        then, now = self._trail[-self._window - 1], self._trail[-1]
        if not self._region.best.feasible:
            return min(point.violation for point in self._trail[-self._window :]) > 0.8 * then.violation
        gain = abs(then.value - now.value)
        if gain < self._crawl * abs(now.value) or gain < T("SL", 0.15) * (now.value - self._rival):
            return True
        return len(self._trail) > T("AL", 4) * self._window and gain < T("SG", 0.1) * abs(now.value)


def _with_reals(region: TrustRegion, pace: _Pace) -> Moves[Refined]:
    shop = region.shop
    duals, failures, jumps_left = None, 0, 2 * bool(region.whole.any())
    ending = Ending.STUCK
    while region.radius > _FINEST:
        if pace.too_slow():
            ending = Ending.SLOW
            break
        problem = region.subproblem()
        proposal = problem.descend(np.zeros(len(shop.real)), shop.real, duals)
        duals = proposal.duals
        if jumps_left:
            proposal = _or_jump(region, problem, proposal)
        promised, price = region.promise(problem, proposal)
        inside = region.length(proposal.step) < 0.5 * region.radius
        negligible = promised <= (1e-13 if price == math.inf else _SETTLED * abs(region.centre.value))
        negligible &= region.centre.feasible or proposal.violation > 0
        if (negligible or region.length(proposal.step) < _FINEST or _futile(region, proposal.step)) or (inside and price < math.inf and pace.hopeless(promised)):
            if region.learner.exact or region.radius < (1e-2 if pace.hopeless(0) else 1e-6):
                if not (yield from region.survey(problem)):
                    ending = Ending.SETTLED if failures < 8 else Ending.STUCK
                    break
            elif not (yield from region.survey(problem)):
                region.narrow(0.05 if negligible else 0.2)
        elif (yield from region.attempt(problem, proposal)):
            failures = max(failures - 1, 0)
        else:
            failures += 1
            if proposal.step[shop.whole].any() and region.at_unit:
                jumps_left -= 1
            elif not (yield from region.survey(problem)):
                region.shrink(proposal.step)
    if shop.whole.any():
        shop.assignments.add(np.array(region.best.x)[shop.whole].tobytes())
    return Refined(region.best, region.radius, ending)


def _or_jump(region: TrustRegion, problem: Subproblem, staying: Proposal) -> Proposal:
    """A step that changes whole-number variables too, if the models like one better."""
    jumps = lattice.whole_steps(problem, region.whole, region.shop.real, region.shop.rng)
    return min([staying, *(jump for jump in jumps if not _futile(region, jump.step))], key=lattice.rank)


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
            refined = yield from _with_reals(fixed, _Pace(fixed, centre))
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
        yield Move(steps.EXPLORE, shop.round, point, point is region.best, Stencil(centre, tuple(1.0 * shop.whole)), (centre,))
        if point is region.best:
            region.centre = point
            return True
    return False


def _futile(region: TrustRegion, step: Array) -> bool:
    """Whether the step leads to a point already known to be no better."""
    known = region.shop.search.evaluate.known(region.centre.x + step)
    return known is not None and not better(known, region.centre)
