"""Unified particle swarm with mutation, after Parsopoulos and Vrahatis, with our settings."""

from dataclasses import dataclass

from solver.methods import pso
from solver.methods.starts import restarting
from solver.moves import Moves
from solver.parameters import parameter
from solver.search import Method, Search

_GROUP = "Unification"
_CREDIT = "after Parsopoulos and Vrahatis, with our settings"


@dataclass(frozen=True)
class Options(pso.Options):
    unification: float = parameter(
        0.1,
        "Unification",
        "The weight of the global update against the ring's: 0 is the ring alone, 1 the global swarm alone.",
        symbol="u",
        group=_GROUP,
        low=0,
        high=1,
    )
    mutation_mean: float = parameter(
        0.0,
        "Mutation mean",
        "The mean of the normal random factor r on the global update.",
        symbol="μ",
        group=_GROUP,
        low=-10,
        high=10,
    )
    mutation_spread: float = parameter(
        1.0,
        "Mutation spread",
        "The standard deviation of the random factor r. More of it keeps the swarm exploring.",
        symbol="σ",
        group=_GROUP,
        low=0,
        high=10,
    )


def _search(search: Search, options: Options) -> Moves[str]:
    swarm, u = pso.Particles(search, options), options.unification

    def advance(generation: int) -> Moves[None]:
        leaders = swarm.leaders(ring=False)
        whole, ring = swarm.steered(leaders), swarm.steered(swarm.leaders(ring=True))
        r = search.rng.normal(options.mutation_mean, options.mutation_spread, whole.shape)
        yield from swarm.fly(generation, r * u * whole + (1 - u) * ring, leaders)

    return (yield from swarm.run(advance))


METHOD = Method(
    "upsom",
    f"UPSOm ({_CREDIT})",
    f"Blends the global and the ring swarm's updates, with a random factor as mutation; {_CREDIT}.",
    Options,
    restarting(_search),
    pso.swarm_lines("G = the global update; L = the ring’s", "velocity = r·u·G + (1 − u)·L, r normal"),
)
