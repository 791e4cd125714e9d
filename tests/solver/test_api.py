import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult

import solver


def test_the_public_names_load_without_qt():
    code = "import sys, solver; [getattr(solver, n) for n in solver.__all__]; print('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


def test_a_drawn_seed_repeats_the_run():
    problem = solver.parse("real x, y in [-5, 5]\nminimize sin(3*x) + (y - x)^2")
    first = solver.solve(problem, "dsffa")
    again = solver.solve(problem, "dsffa", first.seed)
    assert (again.x, again.evaluations) == (first.x, first.evaluations)


@pytest.mark.parametrize("method", ["dsffa-plus", "dsffa", "auto"])
def test_nfev_is_the_number_of_calls(method):
    calls = []

    def fun(x):
        calls.append(x)
        return [x[0] ** 2 + x[1] ** 4, (2 - x[0]) ** 2 + (2 - x[1]) ** 2, 2 * math.exp(x[1] - x[0])]

    result = solver.minimize(fun, [(-9, 9)] * 2, method=method, seed=1, target=1.9523)
    assert isinstance(result, OptimizeResult)
    assert result.nfev == len(calls)
    assert result.fun == max(fun(result.x)) == pytest.approx(1.95222, abs=1e-3)


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint([[1, 1]], 2.5, 2.5),
        [NonlinearConstraint(lambda x: x[0] + x[1], 2.5, np.inf)],
        {"type": "eq", "fun": lambda x, total: x.sum() - total, "args": (2.5,)},
        ({"type": "ineq", "fun": lambda x: [x[0] + x[1] - 2.5, 9 - x[0]]},),
    ],
)
def test_scipys_constraints_and_integrality(constraints):
    result = solver.minimize(lambda x: x @ x, Bounds([-9, -9], [9, 9]), [1, 0], constraints, seed=1)
    assert result.success
    assert result.x == pytest.approx([1, 1.5], abs=1e-5)


def test_a_kink_hidden_in_one_number_is_still_followed():
    def fun(x):
        return abs(x[0] - 2 * x[1]) * 20 + abs(x[1] - x[2] + 1) * 5 + abs(x.sum() - 5)

    assert solver.minimize(fun, [(-50, 50)] * 3, seed=1, target=1e-5).fun <= 1e-5


def test_missing_bounds_and_undefined_points():
    result = solver.minimize(lambda x: x[0] / 500 - math.log(x[0]), [(None, None)], seed=1)
    assert result.x == pytest.approx([500], rel=1e-3)


def test_no_feasible_point_is_no_success():
    never = {"type": "ineq", "fun": lambda x: -1 - x[0] ** 2}
    result = solver.minimize(lambda x: x[0], [(-1, 1)], constraints=never, seed=1, max_evals=100)
    assert not result.success
    assert result.maxcv == pytest.approx(1, abs=1e-3)


def test_the_functions_own_errors_reach_the_caller():
    with pytest.raises(KeyError):
        solver.minimize(lambda x: {}["missing"], [(0, 1)])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"bounds": [(2, 1)]}, r"x\[0\]"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "no whole number"),
        ({"bounds": [1, 2]}, "pair"),
        ({"bounds": [(0, 1)] * 3, "integrality": [1, 0]}, "3 entries"),
        ({"bounds": [(0, 1)], "constraints": [lambda x: x]}, "a constraint must be"),
        ({"bounds": [(0, 1)], "method": "dsffa+"}, "did you mean"),
        ({"bounds": [(0, 1)], "max_evals": 0}, "at least 1"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        solver.minimize(lambda x: x[0], **arguments)
