"""The options of `dsffa compare` and `dsffa paper`; `solver.cli.comparing` carries them out."""

import argparse
from typing import Any

_RESUMING = "Ctrl-C keeps the finished runs, and the same command resumes them."


def add_commands(commands: Any) -> None:
    _add_compare(commands)
    _add_paper(commands)


def _add_compare(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare methods over many runs",
        description="Run each method many times on each problem; save every run, statistics and plots.",
        epilog=_RESUMING,
    )
    add = parser.add_argument
    add("problems", metavar="PROBLEM", nargs="+", help="a problem file, or a name from `dsffa list`")
    add("--methods", metavar="A,B", required=True, help="methods from `dsffa list`")
    add("--runs", metavar="N", help="runs of each method on each problem (default: 20)")
    add("--max-evals", metavar="N", help="the budget of one run (default: 20000)")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="for every method that has it")
    add("--sweep", metavar="NAME=A,B,C", help="compare these values of one parameter")
    _add_common(parser)
    parser.set_defaults(run=_compare)


def _add_paper(commands: Any) -> None:
    parser = commands.add_parser(
        "paper",
        help="reproduce the paper's tables and figures",
        description="Measure Tables 4, 5, 6, 8, 9 and 10 and Figures 2 to 5, beside the published figures.",
        epilog=_RESUMING,
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--runs", metavar="N", help="runs of each method on each problem (default: 50)")
    size.add_argument("--quick", action="store_true", help="a first look, from fewer runs")
    _add_common(parser)
    parser.set_defaults(run=_paper)


def _add_common(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", metavar="DIR", required=True, help="the folder for the results")
    add("--seed", metavar="N", help="every run's seed is derived from it (default: 1)")
    add("--jobs", metavar="N", help="worker processes (default: one for each core)")
    add("--plots", choices=("png", "svg", "none"), default="png", help="the plots' format (default: png)")
    add("--csv", choices=("comma", "semicolon"), default="comma", help="as for `dsffa solve`")


def _compare(options: argparse.Namespace) -> int:
    from solver.cli.comparing import compare

    return compare(options)


def _paper(options: argparse.Namespace) -> int:
    from solver.cli.comparing import reproduce

    return reproduce(options)
