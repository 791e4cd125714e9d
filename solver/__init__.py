"""DSFFA without its window. The names in `__all__` are the public interface; the rest may change."""

from solver.api import minimize, solve
from solver.parameters import SettingError
from solver.problem.errors import ProblemError
from solver.problem.model import Problem
from solver.problem.reader import load, parse
from solver.result import Result

__all__ = ["Problem", "ProblemError", "Result", "SettingError", "load", "minimize", "parse", "solve"]
