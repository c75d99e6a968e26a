"""A problem that is defined twice, by `feasible` and by a model, must mean the same both ways.

A solver sees only the model. If that forbids an answer that `feasible` allows, the solver's optimum
is wrong, and no check of its answer can tell. So the two are compared on every answer to small
instances, and on the answers next to each optimum.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, with_names
from pardom.problems.defining import networkx
from pardom.problems.flaws import flaw_in
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import CUSTOM, GRAPHS, text_of
from pardom.problems.problem import Problem

# The graphs of up to 5 vertices are the first so many of the atlas, after the empty one.
_SMALL_GRAPHS = 52
_MOST_ANSWERS, _PIECE_SIZE, _PIECES, _MOST_NEIGHBOURS = 256, 5, 3, 64

_Solver = Callable[[ProblemInstance], Any]


class _Disagreement(InputError):
    pass


def _is_defined_twice(problem: Problem) -> bool:
    """The built-in problems are compared by the tests, and a rule's model is derived from it."""
    has_a_definition = problem.feasible or (problem.constraints and problem.cover)
    return (
        bool(has_a_definition) and problem.has_model and not (problem.is_built_in or problem.rule)
    )


def require_agreement(given: ProblemInstance, by_the_model: _Solver | None = None) -> None:
    """Compare the definitions on small pieces of the instance, and once on all small graphs."""
    problem = given.problem
    if not _is_defined_twice(problem):
        return
    small = [given.instance] if given.answer_count <= _MOST_ANSWERS else list(_pieces_of(given))
    if problem.kind is GRAPHS and not vars(problem).get("_agrees_on_small_graphs"):
        small[:0] = map(networkx().graph_atlas, range(1, _SMALL_GRAPHS + 1))
    for instance in small:
        try:
            _compare_on(ProblemInstance(problem, instance, given.parameters), by_the_model)
        except _Disagreement as error:
            raise InputError(str(error)) from None
        except InputError:  # the functions need something that this small instance lacks
            continue
    vars(problem)["_agrees_on_small_graphs"] = True


def named_cover(problem: Problem, instance: Any) -> Cover:
    """The cover of a user's instance of a covering problem, with the items as its sites' names."""
    if not problem.cover:
        raise InputError(f"only covering problems have certificates, and {problem.name} is none")
    given = ProblemInstance.checked(problem, instance, None)
    if not problem.parameters:
        require_agreement(given)
    return with_names(given.cover, given.items)


def require_agreement_near(given: ProblemInstance, answer: set[Any]) -> None:
    """Compare them on the answers that have one item less, or one more."""
    if _is_defined_twice(given.problem) and not _hides_its_answers(given.problem):
        could_be_better = given.problem.goal == "min"
        items = sorted(given.items, key=lambda item: (item in answer) != could_be_better)
        for item in items[:_MOST_NEIGHBOURS]:
            _compare(given, answer ^ {item})


def _pieces_of(given: ProblemInstance) -> Iterator[Any]:
    instance, kind = given.instance, given.problem.kind
    if kind.is_a_graph:
        for start in sorted(instance, key=instance.degree, reverse=True)[:_PIECES]:
            near = islice(networkx().bfs_edges(instance, start), _PIECE_SIZE - 1)
            yield instance.subgraph([start, *(v for _, v in near)]).copy()
    elif kind is not CUSTOM:
        yield from (instance[:size] for size in range(1, _PIECE_SIZE + 1))


def _hides_its_answers(problem: Problem) -> bool:
    """Whether it takes a solver to say if its model allows an answer."""
    return bool(problem.variables or problem.decode or problem.cuts)


def _compare_on(small: ProblemInstance, by_the_model: _Solver | None) -> None:
    if small.answer_count > _MOST_ANSWERS or small.why_invalid():
        return
    if not _hides_its_answers(small.problem):
        for answer in small.problem.form.every(small.items):
            _compare(small, answer)
    elif by_the_model and (best := small.best_by_trying()):
        found = by_the_model(small)
        if found.answer is None or (small.problem.goal and found.value != best.value):
            raise _Disagreement(
                f"the two definitions of {small.problem.name} differ on {text_of(small.instance)}: "
                f"`feasible` allows {text_of(best.answer)}, and the model has nothing as good"
            )


def _by_the_model(given: ProblemInstance, answer: set[Any]) -> Any:
    """Return the answer's value in the model that a solver gets, or None if that forbids it."""
    if not given.problem.cover:
        return given.by_the_constraints(answer)
    cover, parameters = given.cover, given.parameters
    sites = [site for site, item in enumerate(given.items) if item in answer]
    if "k" in parameters:
        return cover.served_weight(sites) if len(sites) <= parameters["k"] else None
    if "alpha" in parameters:
        is_enough = cover.served_weight(sites) >= parameters["alpha"] * cover.true_weight(
            cover.total
        )
    else:
        is_enough = all(set(servers).intersection(sites) for servers in cover.covered_by)
    return len(sites) if is_enough else None


def _compare(given: ProblemInstance, answer: set[Any]) -> None:
    problem = given.problem
    defined, modelled = given.evaluate(answer), _by_the_model(given, answer)
    plain = "`feasible`" if problem.feasible else "`constraints`"
    model = "`cover`" if problem.cover else "`constraints`"
    if defined is None and modelled is not None:
        said = f"is allowed by {model}, and not by {plain}"
    elif defined and modelled is None:
        said = f"is allowed by {plain}, and not by {model}: {flaw_in(given, answer)}"
    elif defined and problem.goal and abs(defined.value - modelled) > 1e-9 * abs(modelled):
        said = f"has the value {defined.value} by its definition, and {modelled} in its model"
    else:
        return
    raise _Disagreement(
        f"the two definitions of {problem.name} differ on {text_of(given.instance)}: "
        f"the answer {text_of(answer)} {said}"
    )
