"""Interval arithmetic: what an operation can give, and what its arguments must be to give that.

Every interval is widened by more than rounding can move a value, so it holds the evaluator's numbers
too. Points where an operation is undefined are left out. An end that is NaN says nothing.
"""

import math
import sys
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate

from solver.problem.functions import FUNCTIONS
from solver.problem.graph import Node

Interval = tuple[float, float]

INF = math.inf
ANY: Interval = (-INF, INF)
TINY = 1e-300  # stands for "above zero"

_ROUNDING = 4 * sys.float_info.epsilon
_DOMAINS = {"sqrt": (0.0, INF), "log": (TINY, INF), "log10": (TINY, INF), "asin": (-1, 1), "acos": (-1, 1)}
_RISING = ("sqrt", "exp", "log", "log10", "asin", "atan", "sinh", "tanh")
_STEPS = {"floor": (0, 1), "ceil": (-1, 0), "round": (-0.5, 0.5)}  # the argument minus the value
_INVERSES: dict[str, Callable[[float], float]] = {
    "sqrt": lambda value: math.copysign(value * value, value),
    "exp": lambda value: math.log(value) if value > 0 else -INF,
    "log": math.exp,
    "log10": lambda value: 10**value,
    "sinh": math.asinh,
    "tanh": lambda value: math.atanh(value) if abs(value) < 1 else math.copysign(INF, value),
    "atan": lambda value: math.tan(value) if abs(value) < math.pi / 2 else math.copysign(INF, value),
    "asin": lambda value: math.sin(value) if abs(value) < math.pi / 2 else math.copysign(1, value),
}


def magnitude(interval: Interval) -> float:
    return max(-interval[0], interval[1])


def domain(node: Node) -> Interval:
    """Where the first argument must lie for the node to be defined."""
    if node.op == "pow" and node.args[1].op == "const" and not node.args[1].value.is_integer():
        return (0.0 if node.args[1].value > 0 else TINY), INF
    return _DOMAINS.get(node.op, ANY)


def image(node: Node, args: Sequence[Interval]) -> Interval:
    """The values of an operation whose arguments lie in `args`, the first within its domain."""
    op = node.op
    if op == "sum":
        return _sum(node, args)
    if op in ("max", "min"):
        pick = max if op == "max" else min
        return pick(low for low, _ in args), pick(high for _, high in args)
    if op == "prod":
        return reduce(_times, args)
    if op == "div":
        return _over(args[0], args[1])
    if op == "pow":
        return _power(args[0], args[1])
    if op == "mod":
        return min(0.0, args[1][0]), max(0.0, args[1][1])
    return _unary(op, args[0])


def preimages(node: Node, value: Interval, args: Sequence[Interval]) -> Sequence[Interval]:
    """Where the arguments must lie for the node to be within `value`; later ones may be left out."""
    op = node.op
    if op == "sum":
        return _addends(node, value, args)
    if op in ("max", "min"):
        return [(-INF, value[1]) if op == "max" else (value[0], INF)] * len(args)
    if op in _STEPS:
        return [(value[0] + _STEPS[op][0], value[1] + _STEPS[op][1])]
    if op == "abs":
        return [_either_sign(value, args[0])]
    value = _wider(value[0] - TINY, value[1] + TINY)  # a result may have underflowed to zero
    if op == "prod":
        return _factors(value, args)
    if op == "div":
        return [_times(value, args[1]), _factor(args[0], value)]
    if op == "pow":
        return _base_and_exponent(value, args[0], args[1])
    if op == "cosh":
        return [_either_sign(_rising(math.acosh, (max(1.0, value[0]), max(1.0, value[1]))), args[0])]
    return [_rising(_INVERSES[op], value)] if op in _INVERSES else []


def _wider(low: float, high: float, units: float = 1) -> Interval:
    return low - units * _ROUNDING * abs(low), high + units * _ROUNDING * abs(high)


def _rising(function: Callable[[float], float], interval: Interval, units: float = 1) -> Interval:
    def end(value: float) -> float:
        try:
            return function(value)
        except OverflowError:
            return math.copysign(INF, value)

    low, high = end(interval[0]), end(interval[1])
    return _wider(min(low, sys.float_info.max), max(high, -sys.float_info.max), units)


def _unary(op: str, arg: Interval) -> Interval:
    low, high = arg
    if op in _RISING:
        return _rising(FUNCTIONS[op].scalar, arg)
    if op in _STEPS:
        step = FUNCTIONS[op].scalar
        return (step(low) if low > -INF else low), (step(high) if high < INF else high)
    if op == "abs":
        return max(0.0, low, -high), max(-low, high)
    if op == "cosh":
        return _rising(math.cosh, _unary("abs", arg))
    if op == "acos":
        return _wider(math.acos(high), math.acos(low))
    if op == "tan":
        return ANY if _passes(arg, math.pi / 2, math.pi) else _rising(math.tan, arg)
    return _wave(op, arg)


def _wave(op: str, arg: Interval) -> Interval:
    crest = math.pi / 2 if op == "sin" else 0.0
    top, bottom = _passes(arg, crest, math.tau), _passes(arg, crest + math.pi, math.tau)
    if top and bottom:
        return -1.0, 1.0
    low, high = _wider(*sorted(map(FUNCTIONS[op].scalar, arg)))
    return (-1.0 if bottom else low), (1.0 if top else high)


def _passes(interval: Interval, place: float, period: float) -> bool:
    """Whether the interval may hold `place` plus some whole number of periods."""
    if magnitude(interval) > 1e9:
        return True
    return math.floor((interval[1] - place) / period + 1e-6) >= (interval[0] - place) / period - 1e-6


def _weighted(node: Node, args: Sequence[Interval]) -> tuple[list[float], list[float]]:
    lows, highs = [], []
    for weight, (low, high) in zip(node.weights, args, strict=True):
        lows.append(weight * (low if weight > 0 else high) if weight else 0.0)
        highs.append(weight * (high if weight > 0 else low) if weight else 0.0)
    return lows, highs


def _sum(node: Node, args: Sequence[Interval]) -> Interval:
    lows, highs = _weighted(node, args)
    rounding = _ROUNDING * math.sqrt(len(args))
    return (
        sum(lows, node.value) - rounding * sum(map(abs, lows), abs(node.value)),
        sum(highs, node.value) + rounding * sum(map(abs, highs), abs(node.value)),
    )


def _addends(node: Node, value: Interval, args: Sequence[Interval]) -> list[Interval]:
    lows, highs = _weighted(node, args)
    most = _room(value[1], node.value, lows)
    least = _room(-value[0], -node.value, [-high for high in highs])
    return [
        ((-low / weight, high / weight) if weight > 0 else (high / weight, -low / weight)) if weight else ANY
        for weight, low, high in zip(node.weights, least, most, strict=True)
    ]


def _room(limit: float, offset: float, lows: list[float]) -> list[float]:
    """The most that each addend can be while the others are least and the sum is within the limit."""
    finite = [low for low in lows if low > -INF]
    if limit == INF or len(lows) - len(finite) > 1:
        return [INF] * len(lows)
    size = sum(map(abs, finite), abs(limit) + abs(offset))
    spare = limit - sum(finite, offset) + 2 * _ROUNDING * math.sqrt(len(lows)) * size
    if len(finite) < len(lows):
        return [INF if low > -INF else spare for low in lows]
    return [spare + low for low in lows]


def _times(a: Interval, b: Interval) -> Interval:
    corners = [x * y if x and y else 0.0 for x in a for y in b]
    return _wider(min(*corners, sys.float_info.max), max(*corners, -sys.float_info.max))


def _over(top: Interval, bottom: Interval) -> Interval:
    low, high = bottom
    if low < 0 < high or low == high == 0:
        return ANY
    return _times(top, (1 / high if high else -INF, 1 / low if low else INF))


def _factor(product: Interval, other: Interval) -> Interval:
    """Where the product and the other factor can both be zero, this one is free."""
    return ANY if product[0] <= 0 <= product[1] and other[0] <= 0 <= other[1] else _over(product, other)


def _factors(value: Interval, args: Sequence[Interval]) -> list[Interval]:
    before = accumulate(args[:-1], _times, initial=(1.0, 1.0))
    after = list(accumulate(args[:0:-1], _times, initial=(1.0, 1.0)))
    return [_factor(value, _times(left, right)) for left, right in zip(before, after[::-1], strict=True)]


def _power(base: Interval, exponent: Interval) -> Interval:
    power = exponent[0]
    if power != exponent[1]:
        if base[0] <= 0:
            return (0.0, INF) if base[0] == 0 else ANY
        return _rising(math.exp, _times(exponent, _rising(math.log, base)))
    if power == 0:
        return 1.0, 1.0
    if power < 0:
        return _over((1.0, 1.0), _power(base, (-power, -power)))
    if power % 2 == 0:
        base = _unary("abs", base)
    return _rising(lambda value: math.copysign(abs(value) ** power, value), base)


def _base_and_exponent(value: Interval, base: Interval, exponent: Interval) -> list[Interval]:
    power = exponent[0]
    if power != exponent[1]:
        if base[0] <= 0 or value[1] <= 0:
            return []
        return [ANY, _factor(_rising(_INVERSES["exp"], value), _rising(math.log, base))]
    if power == 0:
        return []
    if power < 0:
        value, power = _over((1.0, 1.0), value), -power
    # The rounding of 1/power is magnified by the logarithm of the value.
    roots = _rising(lambda end: math.copysign(abs(end) ** (1 / power), end), value, units=200)
    return [_either_sign(roots, base) if power % 2 == 0 else roots]


def _either_sign(size: Interval, arg: Interval) -> Interval:
    least, most = size
    return (least if arg[0] > -least else -most), (-least if arg[1] < least else most)
