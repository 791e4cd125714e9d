"""The outer loop of DSFFA+: where each round starts, and when more rounds stop paying."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.evaluator import Point, better
from solver.methods.plus import fallback, steps, swarm
from solver.methods.plus.refine import Ending, Refined, refine
from solver.methods.plus.workshop import Workshop
from solver.moves import Move, Moves, Swarm

_FIRST_RADIUS = 0.25
_LARGEST_FIRST_SWARM = 600
_WIDEST_CLOUD = 100
_PATIENCE, _PATIENCE_ONCE_CONFIRMED = 76_000, 48_000  # work without a gain
_MOST_CONFIRMATIONS = 12
_SAME_PLACE = 0.01  # box widths
_REAL_GAIN = 0.01  # relative; smaller gains only polish


@dataclass
class _Tactic:
    """A way to start a round. The one that has spent least for its share goes next."""

    play: Callable[[], Moves[None]]
    share: float
    spent: float = 0.0


class Rounds:
    def __init__(self, shop: Workshop, patience: float) -> None:
        self._shop, self._patience = shop, patience
        self._leader: Refined | None = None
        self._optima: list[Point] = []
        self._swarm: swarm.AdaptiveSwarm | None = None
        self._swarm_size = min(10 + 2 * shop.size, 60)
        self._cloud: fallback.Cloud | None = None
        self._started: set[int] = set()
        self._barren_rounds = 0
        self._found_again = False  # a fresh start has ended at the best point, or ten at its value
        self._confirmations = self._work_at_gain = 0.0

    def run(self) -> Moves[str]:
        shop = self._shop
        yield from self._open()
        opening = shop.requests
        # A hidden kink stops every restart as it stopped the best point; only the cloud gets on.
        resume = _Tactic(self._resume, 8.0 if shop.may_hide_kinks else 0.5, opening)
        tactics = [
            _Tactic(self._scatter, 1.0),
            _Tactic(self._hop, 1.0, 0.5 * opening),
            _Tactic(self._fly, 0.7, 3 * opening),
        ]
        while not (reason := self._reason_to_stop()):
            shop.round += 1
            unfinished = self._leader is not None and self._leader.ending is not Ending.SETTLED
            yield from self._play(min(tactics + [resume] * unfinished, key=lambda tactic: tactic.spent))
        if self._leader and self._leader.ending is not Ending.SETTLED:
            yield from self._resume()
        return reason

    def _play(self, tactic: _Tactic) -> Moves[None]:
        shop, leader = self._shop, self._leader
        requests, evaluations = shop.requests, shop.search.evaluate.evaluations
        yield from tactic.play()
        self._barren_rounds = 0 if shop.search.evaluate.evaluations > evaluations else self._barren_rounds + 1
        paid = self._leader is not None and (
            leader is None or _ahead(self._leader.point, leader.point, _REAL_GAIN)
        )
        tactic.spent += (1 + shop.requests - requests) / tactic.share * (0.3 if paid else 1)

    def _reason_to_stop(self) -> str:
        shop, leader = self._shop, self._leader
        if not shop.real.any() and shop.search.evaluate.evaluations >= np.prod(shop.box.width + 1):
            return "every point of the box was evaluated"
        if self._barren_rounds > (200 if shop.search.persistent else 20 * self._patience):
            return "restarts only came back to points that were seen before"
        if shop.search.persistent:
            return ""
        needed = self._patience * min(4 + 3 * len(self._optima), _MOST_CONFIRMATIONS)
        if leader and self._confirmations >= needed:
            return "restarts kept coming back to the same best value"
        # The later a gain came, the less the next is waited for, so that a run's length has a limit.
        longest = self._patience * (_PATIENCE_ONCE_CONFIRMED if self._found_again else _PATIENCE)
        wait = max(longest - 0.8 * self._work_at_gain, 0.2 * longest)
        if shop.work - self._work_at_gain > wait:
            return "restarts stopped finding better points"
        return ""

    def _open(self) -> Moves[None]:
        """As many fireflies as one gradient would cost, and one more."""
        shop, given = self._shop, self._shop.search.start
        members = yield from swarm.scatter(shop, min(shop.size, _LARGEST_FIRST_SWARM) + 1, given)
        start = members[0] if given is not None and members[0].defined else swarm.brightest(members)
        if shop.size:
            yield from self._refine(start, _FIRST_RADIUS, members)

    def _scatter(self) -> Moves[None]:
        shop = self._shop
        sizes = [1, shop.size + 1, 2 * shop.size + shop.round]
        members = yield from swarm.scatter(shop, int(shop.rng.choice(sizes)))
        yield from self._refine(swarm.brightest(members), _FIRST_RADIUS, members, independent=True)

    def _hop(self) -> Moves[None]:
        if self._leader:
            point, radius = yield from swarm.hop(self._shop, self._leader.point)
            yield from self._refine(point, radius, [])

    def _fly(self) -> Moves[None]:
        shop = self._shop
        if self._swarm is None or self._swarm.spent:
            self._swarm = swarm.AdaptiveSwarm(shop, (yield from swarm.scatter(shop, self._swarm_size)))
            self._swarm_size = min(int(1.5 * self._swarm_size), 200)
        until = 1.2 * shop.requests
        while not self._swarm.spent and shop.requests < until:
            yield from self._swarm.fly()
        yield from self._refine(swarm.brightest(self._swarm.members), 0.05, self._swarm.members)

    def _resume(self) -> Moves[None]:
        """Give the unfinished best point more time: with models, then without."""
        assert self._leader
        shop, before, leader = self._shop, self._leader.point, self._leader
        if leader.ending is Ending.SLOW:
            leader = yield from refine(shop, before, max(10 * leader.radius, 1e-8), thorough=True)
        if leader.ending is not Ending.SETTLED and shop.real.any() and shop.size <= _WIDEST_CLOUD:
            leader = yield from self._let_cloud_fly(leader)
        elif not _ahead(leader.point, before):
            leader = leader._replace(ending=Ending.SETTLED)
        self._record(leader)
        self._leader = leader

    def _let_cloud_fly(self, leader: Refined) -> Moves[Refined]:
        shop = self._shop
        if self._cloud is None or _ahead(leader.point, self._cloud.best, _REAL_GAIN):
            self._cloud = fallback.Cloud(shop, leader.point, min(max(30 * leader.radius, 3e-3), 0.1))
        cloud, until = self._cloud, 1.3 * shop.requests
        while not cloud.spent and shop.requests < until:
            yield from cloud.fly()
        if better(cloud.best, leader.point):
            leader = leader._replace(point=cloud.best)
        if cloud.spent:
            leader, self._cloud = leader._replace(ending=Ending.SETTLED), None
        return leader

    def _refine(
        self, start: Point, radius: float, known: list[Point], independent: bool = False
    ) -> Moves[None]:
        shop = self._shop
        if shop.round:
            start = (yield from self._combine()) or start
        if not start.defined or start.number in self._started:
            return
        self._started.add(start.number)
        if shop.learner is None:
            refined = Refined((yield from fallback.poll(shop, start, radius)), 1e-4, Ending.STUCK)
        else:
            shop.learner.start_over([point for point in known if point.defined])
            refined = yield from refine(shop, start, radius, self._leader.point if self._leader else None)
        self._record(refined, independent)

    def _combine(self) -> Moves[Point | None]:
        """The join of the independent parts' best values, if it is a clear gain."""
        shop, joined = self._shop, self._shop.blocks.joined()
        if joined is None or shop.search.evaluate.known(joined):
            return None
        point = shop.evaluate(joined)
        yield Move(steps.COMBINE, shop.round, point, True, Swarm((point,), 0), (str(shop.blocks.count),))
        return point if self._leader is None or _ahead(point, self._leader.point) else None

    def _record(self, refined: Refined, independent: bool = False) -> None:
        point, leader = refined.point, self._leader
        if not any(_level(point, optimum) for optimum in self._optima):
            self._optima.append(point)
        if leader is None or _ahead(point, leader.point):
            self._confirmations, self._found_again = 0, False
        elif independent:
            support = self._support(refined, leader.point)
            self._confirmations += support
            self._found_again |= support == 1 or self._confirmations >= 2.5
        if leader is None or _ahead(point, leader.point, 0.1 * _REAL_GAIN):
            self._work_at_gain = self._shop.work
        if leader is None or better(point, leader.point):
            # Coming back to a settled optimum does not reopen it.
            same = leader is not None and leader.ending is Ending.SETTLED and _level(point, leader.point)
            self._leader = refined._replace(ending=Ending.SETTLED) if same else refined

    def _support(self, refined: Refined, best: Point) -> float:
        """How far a fresh start's end confirms the best point. Its value elsewhere may be a plateau."""
        end = refined.centre or refined.point
        near = np.abs(np.subtract(end.x, best.x) / self._shop.width).max() < _SAME_PLACE
        if near and best.feasible and math.isclose(end.value, best.value, rel_tol=1e-4, abs_tol=1e-10):
            return 1.0
        return 0.25 if _level(refined.point, best) else 0.0


def _level(a: Point, b: Point, tolerance: float = 1e-5) -> bool:
    if a.feasible and b.feasible:
        return math.isclose(a.value, b.value, rel_tol=tolerance, abs_tol=1e-10)
    return not a.feasible and not b.feasible and math.isclose(a.violation, b.violation, rel_tol=0.01)


def _ahead(a: Point, b: Point, tolerance: float = 1e-5) -> bool:
    return better(a, b) and not _level(a, b, tolerance)
