"""The registry of methods. A new method is one file and one line here."""

from importlib import import_module

from solver.parameters import SettingError, choices
from solver.search import Method

# Name -> "module:attribute", in menu order. Modules load on first use.
_REGISTRY: dict[str, str] = {
    "auto": "auto:METHOD",
    "dsffa-plus": "plus:METHOD",
    "dsffa": "dsffa:METHOD",
    "dsffa-no-nm": "dsffa:WITHOUT_NELDER_MEAD",
    "firefly": "firefly:METHOD",
    "pattern-search": "pattern_search:METHOD",
    "nelder-mead": "nelder_mead:METHOD",
    "exact": "exact:METHOD",
    "pso-g": "pso:GLOBAL",
    "pso-l": "pso:LOCAL",
    "rwmpso-g": "rwmpso:GLOBAL",
    "rwmpso-l": "rwmpso:LOCAL",
    "upsom": "upsom:METHOD",
    "hps2": "hps2:METHOD",
    "branch-and-bound": "branch_and_bound:METHOD",
    "sqp": "sqp:METHOD",
    "differential-evolution": "differential_evolution:METHOD",
}


def names() -> list[str]:
    return list(_REGISTRY)


def find(name: str) -> Method:
    if name not in _REGISTRY:
        raise SettingError(f"there is no method {name!r}; {choices(name, _REGISTRY)}")
    module, attribute = _REGISTRY[name].split(":")
    method: Method = getattr(import_module(f"{__name__}.{module}"), attribute)
    return method
