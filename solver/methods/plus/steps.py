"""The moves of DSFFA+, and the pseudocode that they carry out."""

from solver.moves import Step

SCATTER = Step("scatter", "swarm", "scatter fireflies", "A new firefly lands at random and finds {point}.")
HOP = Step(
    "hop",
    "swarm",
    "or hop from the best",
    "Hop away from the refined point {0} to {point}, in case a better basin lies next to it.",
)
ATTRACT = Step(
    "attract",
    "swarm",
    "or let the swarm fly",
    "Drawn to the bright firefly {0}, this one improves from {1} to {point}.",
    "The flight toward {0} finds {point}, no better than {1}, so the firefly stays.",
)
COMBINE = Step(
    "combine",
    "swarm",
    "join independent parts",
    "The problem falls into {0} independent parts. Joining the best of each gives {point}.",
)
MODEL = Step(
    "model",
    "model",
    "try the models' best point",
    "The models promise {0} and the point gives {point}, so the trust region moves there from {1}.",
    "The models promise {0}, but the point gives {point}. The region stays at {1} and the models learn.",
)
SURVEY = Step(
    "survey",
    "model",
    "if misled, survey or shrink",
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
    "if stuck, fly as a cloud",
    "The cloud of fireflies, stretched along the valley, finds {point}: better than {0}.",
    "The cloud of fireflies, stretched along the valley, finds {point}; its best is still {0}.",
)

PSEUDOCODE = (
    "repeat while restarts pay:",
    *(f"    {step.line}" for step in (SCATTER, HOP, ATTRACT, COMBINE)),
    "    from the brightest, repeat:",
    "        fit quadratics nearby",
    *(f"        {step.line}" for step in (MODEL, SURVEY)),
    *(f"    {step.line}" for step in (EXPLORE, ADAPT)),
)
