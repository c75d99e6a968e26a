"""The catalogue: every problem by name. One that is listed here works in every command."""

from collections.abc import Mapping
from typing import Any, cast

from pardom.core.errors import InputError, UnknownName, suggestion
from pardom.problems import (
    colouring,
    domination,
    edits,
    forcing,
    graph_problems,
    hamiltonian,
    number_problems,
    satisfiability,
    set_problems,
)
from pardom.problems.problem import Problem

PROBLEMS: dict[str, Problem] = {}
_BY_ANY_NAME: dict[str, Problem] = {}


def plain_name(name: object) -> str:
    return str(name).lower().replace("_", "-").replace(" ", "-")


def names_of(problem: Problem) -> list[str]:
    return list(filter(None, (problem.name, *problem.aliases, problem.in_statements)))


def problem_named(given: str | Problem, defined: Mapping[str, Any] = {}) -> Problem:
    """Find it among the user's `defined` names, and then among ours. A `Problem` is itself."""
    if isinstance(given, Problem):
        return given.unchanged()
    if hasattr(given, "adj"):
        raise InputError('the problem comes before the graph, as in solve("clique", graph)')
    own = {plain_name(name): x for name, x in defined.items() if isinstance(x, Problem | list)}
    known = _BY_ANY_NAME | own
    if (name := plain_name(given)) not in known:
        raise UnknownName(f"there is no problem {given!r}{suggestion(name, known)}")
    return cast(
        Problem, only(defined[given] if isinstance(defined.get(given), Problem) else known[name])
    )


def only(found: Any) -> Any:
    """A list stands for several problems that have one name, which then cannot be used."""
    if isinstance(found, list):
        raise InputError(f"{len(found)} problems are named {found[0].name}: rename all but one")
    return found


def domination_problem(k: object = None, alpha: object = None) -> Problem:
    """The one that the options k and α ask for."""
    if k is not None:
        return PROBLEMS["k-set"]
    return PROBLEMS["dominating-set" if alpha is None else "partial-domination"]


for _group in (
    domination,
    edits,
    forcing,
    graph_problems,
    colouring,
    hamiltonian,
    set_problems,
    satisfiability,
    number_problems,
):
    for _problem in _group.PROBLEMS:
        vars(_problem)["is_built_in"] = True
        PROBLEMS[_problem.name] = _problem
        _BY_ANY_NAME |= dict.fromkeys(map(plain_name, names_of(_problem)), _problem)
