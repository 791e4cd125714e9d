"""The paper's experiments, and its tables and figures with our measurements beside its own."""

import csv
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.bundled import RESOURCES
from solver.experiments.charts import Chart, distance_label, median_curve
from solver.experiments.plan import Cell, Effort, Entrant, Plan, Subject
from solver.experiments.results import Results, Scored, credits
from solver.experiments.statistics import Sample, expected_cost, spread
from solver.experiments.tables import Row, Table, success_percent, tenths
from solver.experiments.targets import paper_goals, paper_text
from solver.methods import find
from solver.parameters import Value, declared
from solver.problem.reader import parse

FULL_RUNS = 50
QUICK_RUNS = 10

_OURS = "dsffa-plus"
_FIGURES = ("min", "max", "mean", "sd", "success_pct")
_HEADINGS = ("min", "max", "mean", "SD", "success %")
_TITLES = {
    "4": "DSFFA without and with Nelder-Mead, integer problems",
    "5": "DSFFA and particle swarms, integer problems",
    "6": "DSFFA and branch and bound, integer problems",
    "8": "DSFFA without and with Nelder-Mead, minimax problems",
    "9": "DSFFA, HPS2, UPSOm and RWMPSO, minimax problems",
    "10": "DSFFA and SQP, minimax problems",
}


class PaperFigure(NamedTuple):
    name: str
    title: str
    problems: tuple[str, ...]
    methods: tuple[str, ...]


_BOTH, _HYBRID = ("dsffa-no-nm", "firefly"), ("dsffa-no-nm",)
FIGURES = (
    PaperFigure(
        "figure2", "Figure 2: what the pattern search adds, integer problems", ("FI1", "FI2", "FI3"), _BOTH
    ),
    PaperFigure("figure3", "Figure 3: progress on integer problems", ("FI4", "FI5", "FI6", "FI7"), _HYBRID),
    PaperFigure(
        "figure4",
        "Figure 4: what the pattern search adds, minimax problems",
        ("FM2", "FM6", "FM7", "FM8", "FM10"),
        _BOTH,
    ),
    PaperFigure(
        "figure5", "Figure 5: progress on minimax problems", ("FM1", "FM3", "FM4", "FM5", "FM9"), _HYBRID
    ),
)


def paper_plan(runs: int = FULL_RUNS, seed: int = 1) -> Plan:
    cells = []
    for name in paper_goals():
        subject = Subject.of(name, parse(paper_text(name), name))
        tabled = [row["method"] for row in _published() if row["problem"] == name]
        drawn = [method for figure in FIGURES if name in figure.problems for method in figure.methods]
        for method in dict.fromkeys(["dsffa", *drawn, *tabled, _OURS]):
            cells.append(Cell(subject, Entrant(method, _paper_parameters(method, name))))
    return Plan(tuple(cells), Effort(runs, seed=seed), is_paper=True)


def paper_tables(results: Results) -> list[Table]:
    return [_table(results, number) for number in _TITLES]


def figure_chart(results: Results, figure: PaperFigure, problem: str) -> Chart:
    """One panel of a figure."""
    note = (
        f"Measured here: median and quartiles of {results.plan.effort.runs} runs, stopped at the target. "
        "The paper gives its own curves only as pictures."
    )
    cells = [s for s in results.on(problem) if s.cell.entrant.method in figure.methods and len(s.runs)]
    moments = np.arange(_generations(problem) + 1.0)
    curves = tuple(median_curve(results, scored, moments, by_generation=True) for scored in cells)
    title = f"{problem}: best value by generation"
    return Chart(title, "generation", distance_label(cells), curves, x_log=False, y_log=True, note=note)


def _generations(problem: str) -> int:
    """As in the paper's figures."""
    return 100 if problem.startswith("FI") else 50


def _paper_parameters(method: str, problem: str) -> dict[str, Value]:
    if method in _BOTH:
        # With 2d generations, the run without Nelder-Mead would only be the first part of the run with it.
        return {"generations": _generations(problem)}
    # As in the paper, one run is one attempt.
    return {"restart": False} if "restart" in declared(find(method).parameters) else {}


@cache
def _published() -> list[dict[str, str]]:
    with (RESOURCES / "paper" / "published.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _table(results: Results, number: str) -> Table:
    published = [row for row in _published() if row["table"] == number]
    printed = [any(row[key] for row in published) for key in _FIGURES]
    header = ["Problem", "Method"]
    for heading, shown in zip(_HEADINGS, printed, strict=True):
        header += [f"Published\n{heading}"] * shown + [f"Measured\n{heading}"] * (shown or "%" in heading)
    header += ["Measured\nexpected", "DSFFA+\nmean", "DSFFA+\nsuccess %"]
    cells = {(scored.cell.subject.name, scored.cell.entrant.method): scored for scored in results.scored}
    note = (
        f"Published: Tawhid and Ali (2016). Measured and DSFFA+: here, {results.plan.effort.runs} runs "
        "each. Figures count requests of the successful runs, repeated points included; expected is the "
        "requests of all runs for each success. An empty cell was not published, or had no successful run. "
        "DSFFA+ also reads the problem's formulas; the other methods see only values. "
        + credits([Entrant(row["method"]) for row in published])
    )
    rows = [tuple(_row(row, printed, cells)) for row in published]
    return Table(f"table{number}", f"Table {number}: {_TITLES[number]}", header, rows, note.strip())


def _row(
    published: dict[str, str], printed: list[bool], cells: dict[tuple[str, str], Scored]
) -> Iterator[str | float | None]:
    problem, method = published["problem"], published["method"]
    sample = cells[problem, method].sample
    yield from (problem, method)
    for key, shown, measured in zip(_FIGURES, printed, _measured(sample), strict=True):
        if shown:
            yield float(published[key]) if published[key] else None
        if shown or key == "success_pct":
            yield measured
    yield tenths(expected_cost(sample.requests, sample.success))
    _, _, mean, _, success = _measured(cells[problem, _OURS].sample)
    yield from (mean, success) if method == "dsffa" else (None, None)


def _measured(sample: Sample) -> Row:
    return (*map(tenths, spread(sample.requests[sample.success])), success_percent(sample))
