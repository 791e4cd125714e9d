"""The outer loop of DSFFA+: where each round starts, and when more rounds stop paying."""

import math

import numpy as np

from solver.evaluator import Point, better
from solver.methods.plus import fallback, steps, swarm
from solver.methods.plus.fitting import T
from solver.methods.plus.refine import Ending, Refined, refine
from solver.methods.plus.workshop import Workshop
from solver.moves import Move, Moves, Swarm

_FIRST_RADIUS = T("R0", 0.25)
_WIDEST_CLOUD = 100
_MODEL_STEP_COST = 20  # in evaluations without a model, by the clock
_PATIENCE = 30_000


class Rounds:
    def __init__(self, shop: Workshop, patience: float) -> None:
        self._shop, self._patience = shop, patience
        self._leader: Refined | None = None
        self._optima: list[Point] = []
        self._swarm: swarm.AdaptiveSwarm | None = None
        self._swarm_size = min(10 + 2 * shop.size, 60)
        self._swarm_evaluations = 0
        self._cloud: fallback.Cloud | None = None
        self._started: set[int] = set()
        self._confirmations = self._work_at_gain = 0

    def run(self) -> Moves[str]:
        shop = self._shop
        yield from self._fresh(min(shop.size, 600) + 1)
        while not (reason := self._reason_to_stop()):
            shop.round += 1
            turn = shop.round % 4
            if self._leader and self._leader.ending is not Ending.SETTLED and turn % 2 == 0:
                yield from self._resume(self._leader)
            if turn == 0 and shop.round > T("SW", 4):
                yield from self._fly()
            elif turn == 2 and self._leader:
                yield from self._hop()
            else:
                yield from self._fresh(int(shop.rng.choice([1, shop.size + 1, 2 * shop.size + 3 * shop.round])))
        return reason

    @property
    def _evaluations(self) -> int:
        return self._shop.search.evaluate.evaluations

    @property
    def _work(self) -> int:
        """A measure of effort that follows the clock but, unlike it, repeats with the seed."""
        shop = self._shop
        return shop.search.evaluate.requests + int(_MODEL_STEP_COST * (1 + shop.size / 10) * shop.model_steps)

    def _reason_to_stop(self) -> str:
        shop = self._shop
        if not shop.real.any() and self._evaluations >= np.prod(shop.box.width + 1):
            return "every point of the box was evaluated"
        if shop.search.persistent:
            return ""
        settled = self._leader is not None and self._leader.ending is Ending.SETTLED and self._leader.point.feasible
        if settled and self._confirmations >= self._patience * (2 + 3 * len(self._optima)):
            return f"{self._confirmations} restarts came back to the same best value"
        if self._work - self._work_at_gain > self._patience * _PATIENCE:
            return "restarts stopped finding better points"
        return ""

    def _fresh(self, count: int) -> Moves[None]:
        shop = self._shop
        given = None if shop.round else shop.search.start
        members = yield from swarm.scatter(shop, count, given)
        start = members[0] if given is not None and members[0].defined else min(members, key=lambda m: m.rank)
        yield from self._refine(start, _FIRST_RADIUS, members, independent=True)

    def _hop(self) -> Moves[None]:
        assert self._leader
        point, radius = yield from swarm.hop(self._shop, self._leader.point)
        yield from self._refine(point, radius, [])

    def _fly(self) -> Moves[None]:
        shop, before = self._shop, self._evaluations
        if self._swarm is None or self._swarm.spent:
            self._swarm = swarm.AdaptiveSwarm(shop, (yield from swarm.scatter(shop, self._swarm_size)))
            self._swarm_size = min(int(1.5 * self._swarm_size), 200)
        share = min(0.6, T("SS", 0.2) + 0.01 * shop.round)
        while not self._swarm.spent and self._swarm_evaluations + self._evaluations - before < share * self._evaluations:
            yield from self._swarm.fly()
        self._swarm_evaluations += self._evaluations - before
        yield from self._refine(self._swarm.brightest, 0.05, self._swarm.members)

    def _resume(self, leader: Refined) -> Moves[None]:
        """Give the unfinished best point more time: with models, then without."""
        shop = self._shop
        if leader.ending is Ending.SLOW and shop.learner:
            leader = self._leader = yield from refine(shop, leader.point, max(10 * leader.radius, 1e-8), None)
        if leader.ending is not Ending.SETTLED and shop.real.any() and shop.size <= _WIDEST_CLOUD:
            if self._cloud is None or better(leader.point, self._cloud.best) and self._cloud.spent:
                self._cloud = fallback.Cloud(shop, leader.point, max(30 * leader.radius, 1e-4))
            until = self._evaluations * 1.3
            while not self._cloud.spent and self._evaluations < until:
                yield from self._cloud.fly()
                until -= 0.01
            if better(self._cloud.best, leader.point):
                leader = leader._replace(point=self._cloud.best)
            if self._cloud.spent:
                leader, self._cloud = leader._replace(ending=Ending.SETTLED), None
        self._record(leader, independent=False)
        self._leader = leader

    def _refine(self, start: Point, radius: float, known: list[Point], independent: bool = False) -> Moves[None]:
        shop = self._shop
        if shop.round:
            start = (yield from self._combine()) or start
        if not start.defined or start.number in self._started:
            return
        self._started.add(start.number)
        if shop.learner is None:
            refined = Refined((yield from fallback.poll(shop, start, radius)), 1e-4, Ending.STUCK)
        else:
            shop.learner.forget_shapes()
            for point in known:
                if point.defined:
                    shop.learner.add(point)
            refined = yield from refine(shop, start, radius, self._leader.point if self._leader else None)
        self._record(refined, independent)

    def _combine(self) -> Moves[Point | None]:
        """The join of the independent parts' best values, if it is a clear gain."""
        shop, joined = self._shop, self._shop.blocks.joined()
        if joined is None or shop.search.evaluate.known(joined):
            return None
        point = shop.evaluate(joined)
        yield Move(steps.COMBINE, shop.round, point, True, Swarm((point,), 0), (float(shop.blocks.count),))
        return point if self._leader is None or _clearly_better(point, self._leader.point) else None

    def _record(self, refined: Refined, independent: bool) -> None:
        point, leader = refined.point, self._leader
        if not any(_level(point, optimum) for optimum in self._optima):
            self._optima.append(point)
        if leader is None or _clearly_better(point, leader.point):
            self._confirmations, self._work_at_gain, self._cloud = 0, self._work, None
        elif independent and _level(point, leader.point):
            self._confirmations += 1
        if leader is None or better(point, leader.point):
            self._leader = refined


def _level(a: Point, b: Point) -> bool:
    if a.feasible and b.feasible:
        return math.isclose(a.value, b.value, rel_tol=1e-5, abs_tol=1e-10)
    return not a.feasible and not b.feasible and math.isclose(a.violation, b.violation, rel_tol=1e-2)


def _clearly_better(a: Point, b: Point) -> bool:
    return better(a, b) and not _level(a, b)
