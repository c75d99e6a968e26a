"""Every problem by name. One that is registered here works in every command."""

from pardom.core.errors import InputError, suggestion
from pardom.problems import (
    colouring,
    domination,
    graph_problems,
    hamiltonian,
    number_problems,
    satisfiability,
    set_problems,
)
from pardom.problems.problem import Problem

PROBLEMS: dict[str, Problem] = {}


def register(problem: Problem) -> Problem:
    for name in (problem.name, *problem.aliases):
        if _find(name):
            raise InputError(f"there is a problem {name} already")
    PROBLEMS[problem.name] = problem
    return problem


def plain_name(name: object) -> str:
    return str(name).lower().replace("_", "-").replace(" ", "-")


def _find(name: object) -> Problem | None:
    plain = plain_name(name)
    if plain in PROBLEMS:
        return PROBLEMS[plain]
    return next((problem for problem in PROBLEMS.values() if plain in problem.aliases), None)


def problem_named(given: str | Problem) -> Problem:
    """By its name or an alias. A `Problem` stands for itself."""
    if isinstance(given, Problem):
        return given
    if hasattr(given, "adj"):
        raise InputError('the problem comes before the graph, as in solve("clique", graph)')
    if problem := _find(given):
        return problem
    names = [name for problem in PROBLEMS.values() for name in (problem.name, *problem.aliases)]
    raise InputError(f"there is no problem {given!r}{suggestion(plain_name(given), names)}")


def domination_problem(k: object = None, alpha: object = None) -> Problem:
    """The one that the options k and α ask for."""
    if k is not None:
        return PROBLEMS["k-set"]
    return PROBLEMS["dominating-set" if alpha is None else "partial-domination"]


for _group in (
    domination,
    graph_problems,
    colouring,
    hamiltonian,
    set_problems,
    satisfiability,
    number_problems,
):
    for _problem in _group.PROBLEMS:
        register(_problem)
