"""LP and MPS files in, through SCIP's readers, and LP files out."""

import json
import math
import re
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from solver.problem import limits
from solver.problem.errors import ProblemError, TextError, shortened
from solver.problem.graph import Graph, Node, UndefinedConstantError, terms
from solver.problem.model import Constraint, Problem, Relation, Variable
from solver.problem.naming import distinct_names, usable_names
from solver.problem.printer import number_text, to_text, wrapped

_READING_SECONDS = 60
_MOST_RENAMED = 10
_LP_SENSE = re.compile(r"(min|max)(imize|imum)?(?![^\s\\])", re.IGNORECASE)
_UNSUPPORTED = {"bounddisjunction": "a semi-continuous variable", "indicator": "an indicator constraint"}
_OBJECTIVE_ROWS = {"quadobj": "quadobjvar", "qmatrix": "qmatrixvar"}  # how SCIP holds a quadratic objective
_LP_WORDS = re.compile(
    r"(min|max)(imi[sz]e|imum)?|subject|such|st|bounds?|gen(erals?)?|int(egers?)?|bin(ary|aries)?|semis?"
    r"|sos|end|free|lazy|user|obj|(inf|nan).*|e(\d.*)?|\W.*|\d.*|",
    re.IGNORECASE,
)


def translate(text: str, path: Path) -> str:
    """The text of an LP or MPS file as a problem's text."""
    try:
        model = _read(
            _checked_lp(text) if path.suffix.lower() == ".lp" else _checked_mps(text), path.suffix.lower()
        )
        problem, renamed = _problem(model, re.sub(r"[\s#;]+", " ", path.stem).strip(" =<>+*:"))
    except ProblemError as error:
        raise ProblemError(error.cause, error.line, source=str(path)) from None
    except (TextError, UndefinedConstantError) as error:
        raise ProblemError(str(error), source=str(path)) from None
    remarks = [f"# {new} was {shortened(old)}\n" for old, new in renamed[:_MOST_RENAMED]]
    remarks += [f"# and {len(renamed) - _MOST_RENAMED:,} more names were changed\n"] * (
        len(renamed) > _MOST_RENAMED
    )
    first, _, rest = to_text(problem).partition("\n")
    return f"{first}\n{''.join(remarks)}{rest}"


def _checked_lp(text: str) -> str:
    """SCIP passes over all that comes before a keyword it knows, and is content with half a file."""
    lines = [line.partition("\\")[0].strip() for line in text.split("\n")]
    filled = [number for number, line in enumerate(lines) if line]
    if not filled:
        raise ProblemError("the file is empty")
    first, last = filled[0], filled[-1]
    lines[first] = re.sub(r"(?i)^(m..imi)se\b", r"\1ze", lines[first])
    if not _LP_SENSE.match(lines[first]):
        cause = "an LP file (in CPLEX's format) begins with Minimize or Maximize"
        raise ProblemError(
            f"{cause}; paste any other text into the editor, with its signs such as x >= 0", first + 1
        )
    if lines[last].lower().split()[-1] != "end":
        raise ProblemError("an LP file ends with End; this one may have been cut short", last + 1)
    # Gurobi writes x[1,2], but square brackets mark the quadratic part.
    return "".join(re.sub(r"(?<=\w)\[([^\]\s^*]*)\]", r"(\1)", line) + "\n" for line in lines)


def _checked_mps(text: str) -> str:
    if not re.search(r"^ROWS\s*$", text, re.MULTILINE):
        raise ProblemError("this is not an MPS file, as it has no ROWS section")
    if not re.search(r"^ENDATA", text, re.MULTILINE):
        raise ProblemError(
            "an MPS file ends with ENDATA; this one may have been cut short", text.rstrip().count("\n") + 1
        )
    text = re.sub(r"(?m)^[ \t]*$", "*", text)
    return text if re.search(r"^NAME", text, re.MULTILINE) else f"NAME\n{text}"


def _read(text: str, suffix: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / f"model{suffix}").write_bytes(text.encode("utf-8", "replace"))
        command = [sys.executable, "-P", str(Path(__file__).with_name("linear_worker.py")), f"model{suffix}"]
        flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        try:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, timeout=_READING_SECONDS, creationflags=flags
            )
        except subprocess.TimeoutExpired:
            raise ProblemError(f"the file could not be read within {_READING_SECONDS} seconds") from None
    output = done.stdout.decode("utf-8", "replace")
    if done.returncode:
        raise _syntax_error(done.stderr.decode("utf-8", "replace") + output, suffix)
    model: dict[str, Any] = json.loads(output.splitlines()[-1])
    if kind := model.get("unsupported"):
        what = _UNSUPPORTED.get(kind, f"a constraint of type {kind}")
        raise ProblemError(
            f"'{model['name']}' is {what}, which cannot be opened; model it with binary variables"
        )
    if not model["variables"]:
        raise ProblemError("the file holds no variables")
    return model


def _syntax_error(log: str, suffix: str) -> ProblemError:
    found = re.search(r"Syntax error in line (\d+)(?: \('(.*)'\): (.*))?", log)
    detail = f": at '{shortened(found[2])}', {found[3].strip(' .')}" if found and found[2] else ""
    return ProblemError(
        f"this is not a valid {suffix[1:].upper()} file{detail}", int(found[1]) if found else 1
    )


def _problem(model: dict[str, Any], title: str) -> tuple[Problem, list[tuple[str, str]]]:
    helpers = {_OBJECTIVE_ROWS[row[0]]: row for row in model["rows"] if _defines_objective(row)}
    columns = [column for column in model["variables"] if column[0] not in helpers]
    limits.check(len(columns), limits.MOST_VARIABLES, "variables")
    names = usable_names((column[0] for column in columns), "x")
    graph = Graph()
    nodes = {column[0]: graph.variable(index) for index, column in enumerate(columns)}

    def formula(parts: list[list[Any]], offset: float = 0.0) -> Node:
        kept = (part for part in parts if part[1] not in helpers)
        return graph.sum(
            ((weight, graph.product(nodes[name] for name in factors)) for weight, *factors in kept), offset
        )

    costs = [[column[4], column[0]] for column in columns] + [
        term for row in helpers.values() for term in row[3]
    ]
    rows = [
        Constraint.between(graph, name, formula(row[3]), relation, graph.constant(side))
        for number, row in enumerate(model["rows"], 1)
        if not _defines_objective(row)
        for name, relation, side in _sides(row[0] or f"c{number}", row[1], row[2])
    ]
    variables = tuple(
        Variable(name, *column[1:3], column[3] != "CONTINUOUS")
        for name, column in zip(names, columns, strict=True)
    )
    problem = Problem(
        variables, formula(costs, model["offset"]), model["maximize"], tuple(rows), title or "Imported"
    )
    return problem, [
        (column[0], name) for column, name in zip(columns, names, strict=True) if column[0] != name
    ]


def _defines_objective(row: list[Any]) -> bool:
    return [-1.0, _OBJECTIVE_ROWS.get(row[0])] in row[3]


def _sides(name: str, low: float, high: float) -> Iterator[tuple[str, Relation, float]]:
    both = math.isfinite(low) and math.isfinite(high)
    if both and low == high:
        yield name, "=", low
        return
    if math.isfinite(low):
        yield f"{name}_lower" if both else name, ">=", low
    if math.isfinite(high):
        yield f"{name}_upper" if both else name, "<=", high


def to_lp(problem: Problem) -> str:
    """In CPLEX's LP format. A minimax objective becomes a variable that bounds every component."""
    if not problem.is_linear:
        row = next((row for row in problem.constraints if row.excess.degree > 1), None)
        cause = f"an LP file holds only linear problems, and {repr(row.name) if row else 'the objective'} is not linear"
        raise ProblemError(cause, max(1, row.line) if row else 1)
    graph = Graph()
    variables, objective = list(problem.variables), problem.objective
    rows = [(row.name, graph.difference(row.left, row.right), row.relation) for row in problem.constraints]
    if problem.is_minimax:
        objective = graph.variable(len(variables))
        variables.append(Variable("worst", -math.inf, math.inf))
        relation: Relation = ">=" if problem.maximize else "<="
        rows += [
            (f"component{number}", graph.difference(node, objective), relation)
            for number, node in enumerate(problem.components, 1)
        ]
    names = distinct_names((variable.name for variable in variables), lambda name, _: _lp_name(name))
    labels = distinct_names((row[0] for row in rows), _lp_label)
    lines = [f"\\ {problem.title}"] if problem.title else []
    lines += ["Maximize" if problem.maximize else "Minimize", _lp_objective(objective, names), "Subject To"]
    for label, (_, node, relation) in zip(labels, rows, strict=True):
        weights, offset = terms(node)
        left = _lp_sum({names[arg.index]: weight for arg, weight in weights.items()} or {names[0]: 0.0})
        lines.append(_lp_line(f"{label}: {left} {relation} {number_text(-offset)}"))
    return "\n".join([*lines, *_lp_domains(variables, names), "End", ""])


def _lp_name(name: str) -> str:
    ascii_name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub(r"\W+", "_", ascii_name).strip("_")[:200]
    return f"v_{plain}" if _LP_WORDS.fullmatch(plain) else plain


def _lp_label(name: str, number: int) -> str:
    return f"c{number}" if re.search("[<>=≤≥]", name) else _lp_name(name)


def _lp_objective(objective: Node, names: list[str]) -> str:
    """It names every variable, which keeps their order."""
    weights, offset = terms(objective)
    costs = dict.fromkeys(names, 0.0) | {names[node.index]: weight for node, weight in weights.items()}
    return _lp_line(f"obj: {_lp_sum(costs | {'': offset} if offset else costs)}")


def _lp_sum(weights: dict[str, float]) -> str:
    parts = (
        f"{'-' if weight < 0 else '+'} {number_text(abs(weight))} {name}" for name, weight in weights.items()
    )
    return " ".join(parts).removeprefix("+ ").rstrip()


def _lp_line(line: str) -> str:
    return " " + re.sub(r" ([-+])\n +", r"\n   \1 ", wrapped(line))


def _lp_domains(variables: list[Variable], names: list[str]) -> Iterator[str]:
    yield "Bounds"
    for name, variable in zip(names, variables, strict=True):
        lower, upper = number_text(variable.lower), number_text(variable.upper).replace("inf", "+inf")
        yield f" {name} free" if (lower, upper) == ("-inf", "+inf") else f" {lower} <= {name} <= {upper}"
    if whole := [f" {name}" for name, variable in zip(names, variables, strict=True) if variable.integer]:
        yield from ("General", *whole)
