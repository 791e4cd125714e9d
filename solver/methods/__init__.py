"""The registry of methods. A new method is one file and one line here."""

from importlib import import_module

from solver.parameters import SettingError, choices
from solver.search import Method

# Name -> "module:attribute", in menu order. Modules load on first use.
_REGISTRY: dict[str, str] = {
    "dsffa": "dsffa:METHOD",
    "dsffa-no-nm": "dsffa:WITHOUT_NELDER_MEAD",
    "firefly": "firefly:METHOD",
    "pattern-search": "pattern_search:METHOD",
    "nelder-mead": "nelder_mead:METHOD",
}


def names() -> list[str]:
    return list(_REGISTRY)


def find(name: str) -> Method:
    if name not in _REGISTRY:
        raise SettingError(f"there is no method {name!r}; {choices(name, _REGISTRY)}")
    module, attribute = _REGISTRY[name].split(":")
    method: Method = getattr(import_module(f"{__name__}.{module}"), attribute)
    return method
