import math
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from solver.evaluator import Evaluator, better
from solver.moves import Move, Step
from solver.parameters import Parameter, SettingError
from solver.run import OUT_OF_TIME, STOPPED, TARGET_REACHED, Run
from solver.settings import Settings

MIXED = solver.parse("integer k in [-3, 3]\nreal x in [-1, 4]\nminimize k + sqrt(x)\nk + x >= 1")


def test_a_repeated_point_is_a_request_but_no_evaluation():
    evaluate = Evaluator(MIXED)
    assert evaluate([1.2, 9.0]) is evaluate(np.array([0.5, 4.0]))
    assert (evaluate.evaluations, evaluate.requests, evaluate.best.x) == (1, 2, (1, 4))


def test_feasible_beats_infeasible_beats_undefined():
    evaluate = Evaluator(MIXED)
    ranked = [evaluate(x) for x in ([1, 0], [3, 4], [0, 0.5], [-3, 0], [3, -1])]
    assert all(map(better, ranked, ranked[1:]))
    assert evaluate([1, 0]).feasible and not ranked[-1].defined


@given(st.lists(st.floats(), min_size=2, max_size=2))
def test_any_request_lands_on_a_legal_point(x):
    evaluate = Evaluator(MIXED)
    k, real = point = evaluate(x).x
    assert k in range(-3, 4) and -1 <= real <= 4
    assert list(point) == evaluate.snap(x).tolist()


def test_a_target_is_mirrored_for_maximizing():
    result = solver.solve(solver.parse("real x in [0, 10]\nmaximize x"), "dsffa", 1, target=5)
    assert result.stop_reason == TARGET_REACHED
    assert 5 <= result.objective < 10


def test_cancelling_keeps_the_best_point():
    run = Run(MIXED, Settings("dsffa", 1))
    for event in run.events():
        if event.evaluations == 15:
            run.cancel()
    result = run.result()
    assert (result.stop_reason, result.evaluations, result.best) == (STOPPED, 15, event.best)


def test_a_time_limit_ends_the_run():
    assert solver.solve(MIXED, "dsffa", 1, time_limit=1e-9).stop_reason == OUT_OF_TIME


def test_captions_show_enough_digits_to_tell_values_apart():
    evaluate = Evaluator(solver.parse("real x in [0, 9]\nmaximize x"))
    move = Move(
        Step("try", "swarm", "", "{point} beats {0}"), 0, evaluate([math.pi]), facts=(evaluate([3.14158]),)
    )
    assert move.caption(-1) == "3.14159 beats 3.14158"


@pytest.mark.parametrize(("text", "value"), [("0,125", 0.125), (" 2,5", 2.5), ("−1e3", -1000)])
def test_numbers_take_a_comma_or_a_point(text, value):
    assert Parameter(0.0, "", "").read(text) == value


@pytest.mark.parametrize("text", ["20,000", "nan", "inf", "", "1,2,3", True])
def test_unclear_numbers_are_refused(text):
    with pytest.raises(SettingError):
        Parameter(0.0, "", "").read(text)


def test_a_finished_run_frees_its_cache_without_a_garbage_collection():
    run = Run(MIXED, Settings("firefly", 1, max_evals=50))
    run.finish()
    evaluator = weakref.ref(run.evaluator)
    del run
    assert evaluator() is None
