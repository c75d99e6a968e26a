"""Textbook reductions. `pardom check NAME` checks one, and each is an example to read."""

from pardom.reductions.reduction import Reduction
from pardom.reductions.textbook import covering, satisfiability, variants

_BY_VARIABLE = {
    name: value
    for module in (covering, variants, satisfiability)
    for name, value in vars(module).items()
    if isinstance(value, Reduction)
}
CATALOGUE = {name.replace("_", "-"): value for name, value in _BY_VARIABLE.items()}


def __getattr__(name: str) -> Reduction:
    if name not in _BY_VARIABLE:
        raise AttributeError(f"there is no textbook reduction {name!r}")
    return _BY_VARIABLE[name]


def __dir__() -> list[str]:
    return ["CATALOGUE", *_BY_VARIABLE]
