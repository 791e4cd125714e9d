"""DSFFA without its window. The names in `__all__` are the public interface; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from solver.api import minimize, solve
    from solver.parameters import SettingError
    from solver.problem.errors import ProblemError
    from solver.problem.model import Problem
    from solver.problem.reader import load, parse
    from solver.result import Result

__version__ = "1.0.0"
__all__ = ["Problem", "ProblemError", "Result", "SettingError", "load", "minimize", "parse", "solve"]

# Loaded on first use, so that `dsffa --help` and worker processes start quickly.
_HOMES = {
    "Problem": "problem.model",
    "ProblemError": "problem.errors",
    "Result": "result",
    "SettingError": "parameters",
    "load": "problem.reader",
    "minimize": "api",
    "parse": "problem.reader",
    "solve": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'solver' has no attribute {name!r}")
    return getattr(import_module(f"solver.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
