"""The options of `dsffa solve`; `solver.cli.solving` carries them out."""

import argparse
from typing import Any


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "solve",
        help="solve one problem",
        description="Solve one problem. Settings saved in its file apply unless an option replaces them.",
        epilog="Exits with 0 for an answer, 1 for none, 2 for bad input. Ctrl-C prints the best so far.",
    )
    add = parser.add_argument
    add("problem", metavar="PROBLEM", help="a .dsffa, .lp or .mps file, or a name from `dsffa list`")
    add("--method", metavar="M", help="a method from `dsffa list` (default: auto)")
    add("--seed", metavar="N", help="repeats a run exactly (default: a new one, which is reported)")
    add("--max-evals", metavar="N", help="the most points to evaluate (default: 20000)")
    add("--time-limit", metavar="S", help="stop after this many seconds")
    add("--target", metavar="V", help="stop once a feasible point is this good")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="a parameter of the method")
    add(
        "--data",
        metavar="TABLE",
        action="append",
        default=[],
        help="a CSV, TSV or xlsx file of named columns",
    )
    add("--json", action="store_true", help="print one JSON object instead of text")
    add("--log", metavar="FILE.csv", help="save a row for each evaluation")
    add("--result", metavar="FILE.csv", help="save the answer with the settings that repeat it")
    add(
        "--csv",
        choices=("comma", "semicolon"),
        default="comma",
        help="commas and decimal points (the default), or semicolons and decimal commas",
    )
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from solver.cli.solving import solve

    return solve(options)
