"""Particle swarm optimization with a constriction factor (Clerc and Kennedy 2002)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from solver.arrays import Array
from solver.evaluator import Point
from solver.methods.penalty import Penalty, warn_if_infeasible
from solver.methods.starts import Restarts, restarting, scatter, start_positions
from solver.moves import Move, Moves, Step, Swarm
from solver.parameters import parameter
from solver.search import Method, Search

GROUP = "Particle swarm"
_PROGRESS = 1e-10  # the least relative gain that counts

_SCATTER = Step(
    "scatter", "swarm", "scatter the particles at random", "Particle {0} of {1} starts with the value {point}"
)
_FLY = Step(
    "fly",
    "swarm",
    "move each particle; keep its best point",
    "Particle {0}, drawn to its own best {1} and its leader's {2}, reaches {point}: a new best of its own",
    "Particle {0}, drawn to its own best {1} and its leader's {2}, reaches only {point}",
)


def swarm_lines(*steering: str) -> tuple[str, ...]:
    """The pseudocode, around the lines that update the velocities."""
    body = (*steering, _FLY.line)
    return (_SCATTER.line, "repeat until the swarm stalls:", *(f"  {line}" for line in body))


def steering_line(ring: bool) -> str:
    return f"steer to own best and {'neighbours’' if ring else 'swarm’s'} best"


@dataclass(frozen=True)
class Options(Penalty, Restarts):
    population: int = parameter(
        20, "Particles", "The size of the swarm.", symbol="N", group=GROUP, low=2, high=1_000
    )
    chi: float = parameter(
        0.729,
        "Constriction",
        "Damps every velocity, so that the swarm gathers instead of flying apart.",
        symbol="χ",
        group=GROUP,
        low=0,
        high=1,
    )
    c1: float = parameter(
        2.05,
        "Own pull",
        "How strongly a particle is drawn to the best point that it has seen itself.",
        symbol="c₁",
        group=GROUP,
        low=0,
        high=10,
    )
    c2: float = parameter(
        2.05,
        "Leader's pull",
        "How strongly a particle is drawn to the best point of its neighbourhood.",
        symbol="c₂",
        group=GROUP,
        low=0,
        high=10,
    )
    patience: int = parameter(
        30,
        "Patience",
        "Stop after this many generations in which no particle has bettered its own best.",
        group=GROUP,
        low=1,
    )


class Particles:
    """A swarm with velocities, and each particle's memory of its best point."""

    def __init__(self, search: Search, options: Options) -> None:
        self.search, self._options = search, options
        self._positions = start_positions(search, options.population)
        self._velocities = (search.random_points(options.population) - self._positions) / 2
        self._members: list[Point] = []
        self.bests: list[Point] = []
        self.best_positions = self._positions.copy()
        self.best_merits = np.full(options.population, np.inf)
        self._progressed = False

    def leaders(self, ring: bool) -> list[int]:
        """For each particle, whom it follows: the swarm's best, or the best of three in a ring."""
        own = np.arange(len(self.bests))
        if not ring:
            return [int(self.best_merits.argmin())] * len(own)
        neighbours = np.array([own, own - 1, own + 1]) % len(own)
        leaders: list[int] = neighbours[self.best_merits[neighbours].argmin(axis=0), own].tolist()
        return leaders

    def steered(self, leaders: list[int]) -> Array:
        """v = χ (v + c₁ r₁ (p - x) + c₂ r₂ (g - x))"""
        options = self._options
        own, social = self.search.rng.random((2, *self._positions.shape))
        own *= options.c1 * (self.best_positions - self._positions)
        social *= options.c2 * (self.best_positions[leaders] - self._positions)
        return options.chi * (self._velocities + own + social)

    def fly(self, generation: int, velocities: Array, leaders: list[int]) -> Moves[None]:
        box = self.search.box
        wanted = self._positions + velocities
        self._positions = wanted.clip(box.lower, box.upper)
        # Stopping dead at a wall would let the whole swarm stick to it.
        bounce = -self.search.rng.random(wanted.shape) / 2
        self._velocities = (velocities * np.where(wanted == self._positions, 1, bounce)).clip(
            -box.width, box.width
        )
        followed = [self.bests[leader] for leader in leaders]
        for index, position in enumerate(self._positions):
            origin, pulls = self._members[index], (self.bests[index], followed[index])
            point = self._members[index] = self.search.evaluate(position.tolist())
            improved = self.remember(index, point, position)
            swarm = Swarm(tuple(self._members), index, origin, pulls)
            yield Move(_FLY, generation, point, improved, swarm, (index + 1, *pulls))

    def remember(self, index: int, point: Point, position: Array) -> bool:
        """Keep the point if it is the particle's best so far."""
        merit = self._options.merit(point)
        gain = self._options.merit(self.bests[index]) - merit
        if not gain > 0:
            return False
        self._progressed |= gain > _PROGRESS * max(1.0, abs(merit))
        self.bests[index], self.best_positions[index], self.best_merits[index] = point, position, merit
        return True

    def run(self, advance: Callable[[int], Moves[None]]) -> Moves[str]:
        """Scatter the swarm, then `advance(generation)` until it stalls."""
        self._members = yield from scatter(self.search, self._positions, _SCATTER)
        self.bests = list(self._members)
        self.best_merits = np.array([self._options.merit(point) for point in self.bests])
        stalled, generations = 0, itertools.count(1)
        while stalled < self._options.patience:
            self._progressed = False
            yield from advance(next(generations))
            stalled = 0 if self._progressed else stalled + 1
        warn_if_infeasible(self.search, min(self.bests, key=self._options.merit))
        return "the swarm has stalled"

    def follow(self, ring: bool, generation: int) -> Moves[None]:
        """One generation of the plain method."""
        leaders = self.leaders(ring)
        yield from self.fly(generation, self.steered(leaders), leaders)


def _search(search: Search, options: Options, ring: bool) -> Moves[str]:
    swarm = Particles(search, options)
    return (yield from swarm.run(partial(swarm.follow, ring)))


GLOBAL = Method(
    "pso-g",
    "Particle swarm, global",
    "Particles are drawn to their own best points and to the best of the whole swarm.",
    Options,
    restarting(partial(_search, ring=False)),
    swarm_lines(steering_line(False)),
)
LOCAL = Method(
    "pso-l",
    "Particle swarm, ring",
    "Particles follow only their two neighbours in a ring, so the swarm explores for longer.",
    Options,
    restarting(partial(_search, ring=True)),
    swarm_lines(steering_line(True)),
)
