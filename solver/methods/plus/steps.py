"""The moves of DSFFA+, and the pseudocode that they carry out."""

from solver.moves import Step

SCATTER = Step(
    "scatter",
    "swarm",
    "scatter fireflies inside the linear constraints",
    "A new firefly lands at random and finds {point}.",
)
HOP = Step(
    "hop",
    "swarm",
    "or hop away from a good point",
    "Hop away from the refined point {0} to {point}, in case a better basin lies next to it.",
)
ATTRACT = Step(
    "attract",
    "swarm",
    "or let the swarm fly toward its brightest",
    "Drawn to the brighter firefly {0}, this one improves from {1} to {point}.",
    "The flight toward {0} finds {point}, no better than {1}, so the firefly stays.",
)
COMBINE = Step(
    "combine",
    "swarm",
    "join the best values of independent parts",
    "The problem falls into {0} independent parts. Joining the best of each gives {point}.",
)
MODEL = Step(
    "model",
    "model",
    "try the models' best point in the trust region",
    "The models promise {0} and the point gives {point}, so the trust region moves there from {1}.",
    "The models promise {0}, but the point gives {point}. The trust region stays at {1} and the models learn.",
)
SURVEY = Step(
    "survey",
    "model",
    "if they mislead, look where they are blind, or shrink",
    "Looking in a direction that the models know little about finds {point}, which beats {0}.",
    "The models know little in this direction, so look there: {point}.",
)
EXPLORE = Step(
    "explore",
    "pattern",
    "poll the neighbours",
    "The neighbour {point} beats {0}, so move there.",
    "The neighbour {point} does not beat {0}.",
)
ADAPT = Step(
    "adapt",
    "swarm",
    "if models stop paying, a cloud learns the valley",
    "The cloud of fireflies, stretched along the valley, finds {point}: better than {0}.",
    "The cloud of fireflies, stretched along the valley, finds {point}; its best is still {0}.",
)

PSEUDOCODE = (
    "repeat until restarts stop paying:",
    *(f"    {step.line}" for step in (SCATTER, HOP, ATTRACT, COMBINE)),
    "    from the brightest new point, repeat:",
    "        fit quadratics to the nearest points",
    *(f"        {step.line}" for step in (MODEL, SURVEY)),
    *(f"    {step.line}" for step in (EXPLORE, ADAPT)),
)
