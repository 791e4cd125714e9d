"""The language's functions, each in a scalar and an array form."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Function(NamedTuple):
    scalar: Callable[..., float]
    array: Callable[..., Any]


def _round_half_away(value: float) -> float:
    whole = math.trunc(value)
    return whole + math.copysign(abs(value - whole) >= 0.5, value)


def _round_array_half_away(values: Any) -> Any:
    whole = np.trunc(values)
    return whole + np.copysign(np.abs(values - whole) >= 0.5, values)


UNARY: dict[str, Function] = {
    "abs": Function(abs, np.abs),
    "sqrt": Function(math.sqrt, np.sqrt),
    "exp": Function(math.exp, np.exp),
    "log": Function(math.log, np.log),
    "log10": Function(math.log10, np.log10),
    "sin": Function(math.sin, np.sin),
    "cos": Function(math.cos, np.cos),
    "tan": Function(math.tan, np.tan),
    "asin": Function(math.asin, np.arcsin),
    "acos": Function(math.acos, np.arccos),
    "atan": Function(math.atan, np.arctan),
    "sinh": Function(math.sinh, np.sinh),
    "cosh": Function(math.cosh, np.cosh),
    "tanh": Function(math.tanh, np.tanh),
    "floor": Function(lambda value: float(math.floor(value)), np.floor),
    "ceil": Function(lambda value: float(math.ceil(value)), np.ceil),
    "round": Function(_round_half_away, _round_array_half_away),
}

BINARY: dict[str, Function] = {
    "div": Function(lambda a, b: a / b, np.divide),
    "pow": Function(math.pow, np.power),
    "mod": Function(lambda a, b: a % b, np.mod),
}

# These take any number of arguments; the array form is a ufunc that folds them.
FOLDING: dict[str, Function] = {
    "prod": Function(lambda *factors: math.prod(factors), np.multiply),
    "max": Function(max, np.maximum),
    "min": Function(min, np.minimum),
}

FUNCTIONS = UNARY | BINARY | FOLDING

# What the scalar forms raise where a value is undefined.
UNDEFINED = (ValueError, ZeroDivisionError, OverflowError)
