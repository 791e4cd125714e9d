"""Whatever the formulas and their scale, DSFFA+ returns a legal point and no error or warning."""

import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

import solver

LEAVES = st.sampled_from(["x", "y", "z", "x", "y", "z", "2", "0.5", "1e-30", "1e150"])
UNARY = ["abs({})", "exp({})", "log({})", "sqrt({})", "tan({})", "floor({})", "({})^2", "({})^8", "-({})"]
BINARY = ["({} + {})", "({} - {})", "({})*({})", "({})/({})", "max({}, {})", "min({}, {})", "({})^({})"]
FORMULAS = st.recursive(
    LEAVES,
    lambda inner: (
        st.builds(str.format, st.sampled_from(UNARY), inner)
        | st.builds(str.format, st.sampled_from(BINARY), inner, inner)
    ),
    max_leaves=7,
)
RANGES = ["in [-3, 4]", "in [0, 1]", "in [2, 2]", "in [-1e9, 1e12]", ">= 0", "", "in [-1e200, 1e200]"]
DECLARATIONS = st.tuples(
    *(
        st.tuples(st.sampled_from(["real", "integer"]), st.just(name), st.sampled_from(RANGES))
        for name in "xyz"
    )
)
ROWS = st.lists(st.tuples(FORMULAS, st.sampled_from(["<=", ">=", "="]), FORMULAS), max_size=2)


@settings(max_examples=settings().max_examples // 4)
@given(DECLARATIONS, FORMULAS, ROWS, st.booleans())
def test_no_problem_breaks_the_search(declarations, objective, rows, read_formulas):
    text = "\n".join([*map(" ".join, declarations), f"minimize {objective}", *map(" ".join, rows)])
    try:
        problem = solver.parse(text)
    except solver.ProblemError:
        return
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = solver.solve(problem, "dsffa-plus", 1, 40, parameters={"read_formulas": read_formulas})
    assert 1 <= result.evaluations <= 40
    for variable, value in zip(problem.variables, result.best.x, strict=True):
        assert variable.lower <= value <= variable.upper
        assert not variable.integer or value.is_integer()
