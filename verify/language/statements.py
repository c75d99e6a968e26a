"""Reading what a user states: it is parsed, and refused if it cannot mean what it says."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, product
from typing import Any, TypeAlias

from pardom.core.errors import InputError, Undecided
from pardom.core.model.graph import Graph
from pardom.core.runtime.guard import Guarded
from pardom.verify.language.bounds import middle
from pardom.verify.language.evaluation import FLOAT_TOLERANCE, Evaluation, on_order
from pardom.verify.language.parsing import parameter_sorts, parse
from pardom.verify.language.tree import FOLDS, Node, Sort, Statement
from pardom.verify.language.user_functions import Predicate
from pardom.verify.language.values import Values

Test: TypeAlias = Statement | Predicate

# Graphs in which the two ends of an edge differ: a star, a spider, and a triangle with a tail.
_LOPSIDED = [
    [(0, 1), (0, 2), (0, 3)],
    [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (5, 6)],
    [(0, 1), (0, 2), (1, 2), (0, 3), (3, 4)],
]


def as_test(
    given: str | Predicate, defined: Mapping[str, Any] = {}, parameters: Collection[str] = ()
) -> Test:
    return given if callable(given) else statement_of(given, defined, parameters)


def label_of(test: Test) -> str:
    if isinstance(test, Guarded):
        return test.who
    return test.text if isinstance(test, Statement) else getattr(test, "__name__", repr(test))


def statement_of(
    text: str,
    defined: Mapping[str, Any] = {},
    parameters: Collection[str] = (),
    sort: Sort = "statement",
) -> Statement:
    if not isinstance(text, str):
        raise InputError(
            "this must be text, in which `define` can give a function a name"
            if callable(text)
            else f"a conjecture is text or a function, not {text!r:.80}"
        )
    variables = parameter_sorts(parameters, defined)
    if not defined:
        return _with_built_in_names(text, tuple(variables.items()), sort)
    return _checked(parse(text, defined, variables, sort))


@lru_cache(64)
def _with_built_in_names(
    text: str, variables: tuple[tuple[str, Sort], ...], sort: Sort
) -> Statement:
    return _checked(parse(text, {}, dict(variables), sort))


def _checked(statement: Statement) -> Statement:
    for node in statement.tree.walk():
        is_closed = not node.free_variables
        if is_closed and node.sort == "number" and not node.names and node.op not in FOLDS:
            with suppress(Undecided):  # an absurd constant, which a hunt might meet late or never
                on_order(node)
        is_ours = not (node.is_about_a_pair or any(x.is_users for x in node.quantities))
        if is_closed and is_ours and node.op in FOLDS and node.sort != "set" and "E" in node.names:
            _refuse_a_direction_of_edges(node)
    return statement


def _with_its_constants_as_degrees(fold: Node) -> Iterator[list[tuple[int, int]]]:
    """Yield complete bipartite graphs, for a condition such as `degree(u) == 5`."""
    constants = (x.value for x in fold.walk() if x.op == "constant" and x.value in range(1, 20))
    degrees = {1, *(int(x) + more for x in constants for more in (0, 2))}
    if not fold.quantities:  # which could be slow on them
        for a, b in combinations(sorted(degrees), 2):
            yield list(product(range(a), range(a, a + b)))


def _refuse_a_direction_of_edges(fold: Node) -> None:
    """In a sum, `for u, v in E` names the ends in some order, on which no value may depend.

    Reversing the numbers of a graph's vertices turns each of its edges round.
    """
    for edges in [*_LOPSIDED, *_with_its_constants_as_degrees(fold)]:
        last, found = max(map(max, edges)), []
        for turned in (edges, [(last - u, last - v) for u, v in edges]):
            values = Values(Graph.simple(last + 1, turned), is_compiled=False)
            with suppress(Undecided):
                found.append(middle(Evaluation(values).value(fold, {})))
        if len(found) == 2 and abs(found[0] - found[1]) > FLOAT_TOLERANCE:
            raise InputError(
                f"{fold.text} depends on which end of an edge comes first: "
                "for both directions, write for u in V for v in N(u)"
            )
