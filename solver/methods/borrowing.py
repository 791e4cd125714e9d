"""Lets a method take another's parameter with a default of its own."""

import dataclasses
from typing import Any

from solver.parameters import Value, declared, parameter


def borrowed(holder: type, name: str, default: Value) -> Any:
    return parameter(**dataclasses.asdict(dataclasses.replace(declared(holder)[name], default=default)))
