"""Memetic particle swarm with a random walk, after Petalas, Parsopoulos and Vrahatis, with our settings."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from solver.methods import pso
from solver.methods.starts import restarting
from solver.moves import Move, Moves, Step, Swarm
from solver.parameters import parameter
from solver.search import Method, Search

_GROUP = "Random walk"
_CREDIT = "after Petalas et al., with our settings"

_WALK = Step(
    "walk",
    "walk",
    "walk from the best point: try x + λz",
    "A random step of {0} box widths gives {point}, which beats {1}, so move there and reset the step",
    "A random step of {0} box widths gives {point}, no better than {1}, so halve the step",
)


@dataclass(frozen=True)
class Options(pso.Options):
    walk_steps: int = parameter(
        8, "Steps", "How many random steps the best point tries in each generation.", group=_GROUP, low=1
    )
    walk_length: float = parameter(
        1.0,
        "First step",
        "The length of the walk's first step, as a multiple of the distance from the best point "
        "to the other particles' best points (the median).",
        symbol="λ",
        group=_GROUP,
        low=0,
        high=100,
        exclusive=True,
    )


def _walk(swarm: pso.Particles, options: Options, generation: int) -> Moves[None]:
    search, best = swarm.search, int(swarm.best_merits.argmin())
    width = search.box.width
    offsets = (swarm.best_positions - swarm.best_positions[best]) / np.where(width > 0, width, 1.0)
    length = first_length = options.walk_length * float(np.median(np.linalg.norm(offsets, axis=1)))
    for _ in range(options.walk_steps if first_length else 0):
        direction = search.rng.standard_normal(len(width)) * (width > 0)
        position = swarm.best_positions[best] + length / np.linalg.norm(direction) * direction * width
        position = position.clip(search.box.lower, search.box.upper)
        origin, point = swarm.bests[best], search.evaluate(position)
        improved = swarm.remember(best, point, position)
        members = (*swarm.bests[:best], point, *swarm.bests[best + 1 :])
        yield Move(_WALK, generation, point, improved, Swarm(members, best, origin), (length, origin))
        length = first_length if improved else length / 2


def _search(search: Search, options: Options, ring: bool) -> Moves[str]:
    swarm = pso.Particles(search, options)

    def advance(generation: int) -> Moves[None]:
        yield from swarm.follow(ring, generation)
        yield from _walk(swarm, options, generation)

    return (yield from swarm.run(advance))


def _method(name: str, variant: str, ring: bool) -> Method:
    return Method(
        name,
        f"RWMPSO, {variant} ({_CREDIT})",
        f"The {variant} particle swarm, whose best point also takes a short random walk in each generation; "
        f"{_CREDIT}.",
        Options,
        restarting(partial(_search, ring=ring)),
        (*pso.swarm_lines(pso.steering_line(ring)), f"  {_WALK.line}"),
    )


GLOBAL = _method("rwmpso-g", "global", ring=False)
LOCAL = _method("rwmpso-l", "ring", ring=True)
