"""The kinds of instance that a problem can have, each as users' functions see it."""

import math
from collections.abc import Callable, Hashable, Iterable, Sized
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from itertools import chain
from numbers import Integral, Real
from typing import Any

from pardom.core.model.cover import Cover
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance, as_instance
from pardom.core.model.limits import MAX_VERTICES, require_within
from pardom.core.model.matrices import is_matrix
from pardom.core.model.network import Network
from pardom.core.model.other_libraries import as_networkx
from pardom.core.model.serialisation import Subject, Value
from pardom.core.runtime.singletons import Singleton


@dataclass(frozen=True)
class InstanceKind(Singleton):
    """`checked` gives an instance in its standard form, or raises `WrongKind`.

    `items` are what an answer is a set of, unless the problem says otherwise. `size` counts the
    vertices, variables or elements. `as_subject` gives what a case holds and a finding stores.
    """

    name: str
    checked: Callable[[Any], Any]
    items: Callable[[Any], Iterable[Hashable]]
    size: Callable[[Any], int]
    as_subject: Callable[[Any], Subject]
    is_a_graph: bool = False
    # Of such a graph's vertices or, if it is "weight", of its edges.
    attribute: str = ""

    @property
    def has_statements(self) -> bool:
        """Whether a condition on its instances can be typed, and need not be a function."""
        return self is SETS or (self.is_a_graph and self is not DIGRAPHS)


class WrongKind(Exception):
    """Its arguments are what was given, and what is needed."""


def elements(sets: Iterable[Iterable[Any]]) -> list[Any]:
    """Each once, in an order that is the same in every process."""
    return sorted({element for members in sets for element in members}, key=repr)


def as_given(subject: Subject) -> Any:
    """A new object, as a user's function gets it."""
    if isinstance(subject, Formula):
        return list(map(list, subject.clauses))
    if isinstance(subject, Value):
        return subject.copy()
    if isinstance(subject, Network):
        return subject.to_networkx()
    if isinstance(subject, Cover):
        return list(map(set, subject.covered_by))
    return subject.graph.to_networkx()


def text_of(value: Any) -> str:
    """An instance or an answer in a message."""
    if hasattr(value, "edges") and hasattr(value, "adj"):
        noun, dash = ("digraph", "->") if value.is_directed() else ("graph", "-")
        words = [f"{u!r}{dash}{v!r}" for u, v in value.edges()]
        words += [repr(v) for v in value if not value.degree(v)]
        return _shortened(" ".join(["the", noun, *words]))
    if isinstance(value, set | frozenset):
        return _shortened(f"{{{', '.join(sorted(map(repr, value)))}}}")
    return _shortened(repr(value))


def _shortened(text: str) -> str:
    return text if len(text) <= 400 else f"{text[:400]} …"


def _checked_graph(given: Any, is_directed: bool = False) -> Any:
    import networkx as nx

    if not is_directed and (isinstance(given, Instance) or is_matrix(given)):
        given = as_instance(given)
        return given.graph.to_networkx(given.labels)
    given = as_networkx(given)
    if (
        not isinstance(given, nx.Graph)
        or given.is_directed() != is_directed
        or given.is_multigraph()
    ):
        raise WrongKind(
            f"a {type(given).__name__}", "an nx.DiGraph" if is_directed else "an nx.Graph"
        )
    if any(v in neighbours for v, neighbours in given.adjacency()):
        raise WrongKind(f"a graph with a loop: {text_of(given)}", "a simple graph")
    return given


def _unlabelled(graph: Any) -> Graph:
    labelled = Graph.from_networkx(graph)
    return Graph(labelled.n, labelled.edges)


def _is_a_list_of_collections(given: Any) -> bool:
    if not isinstance(given, list | tuple):
        return False
    return all(isinstance(part, Iterable) and not isinstance(part, str) for part in given)


def _checked_sets(given: Any) -> list[set[Any]]:
    if isinstance(given, Cover) and not given.sites_are_demands:  # a file of sets
        return [{given.labels[u] for u in sites} for sites in given.covered_by]
    if _is_a_list_of_collections(given):
        with suppress(TypeError):  # an element that cannot be hashed
            return list(map(set, given))
    raise WrongKind(f"{given!r:.80}", "a list of sets")


def _checked_clauses(given: Any) -> list[list[int]]:
    if isinstance(given, Formula):
        given = given.clauses
    if _is_a_list_of_collections(given):
        clauses = list(map(list, given))
        if all(isinstance(literal, Integral) and literal for literal in chain(*clauses)):
            require_within(max(_variables(clauses), default=0), MAX_VERTICES, "variables")
            return [list(map(int, clause)) for clause in clauses]
    raise WrongKind(f"{given!r:.80}", "a list of clauses of whole numbers other than 0")


def _is_a(kind_of_number: Any, value: Any) -> bool:
    return isinstance(value, kind_of_number) and not isinstance(value, bool)


def _checked_numbers(given: Any) -> list[int]:
    is_a_list = isinstance(given, list | tuple | range) or getattr(given, "ndim", None) == 1
    if is_a_list and all(_is_a(Integral, x) and x > 0 for x in given):
        return list(map(int, given))
    raise WrongKind(f"{given!r:.80}", "a list of positive integers")


def _checked_attribute(attribute: str, given: Any) -> Any:
    graph = _checked_graph(given)
    if attribute == "terminal":
        marks = [mark for _, mark in graph.nodes(data=attribute, default=False)]
        if not any(marks) or not all(mark in (0, 1) for mark in marks):
            raise WrongKind("this graph", "the node attribute terminal: True somewhere, else False")
        return graph
    is_on_edges = attribute == "weight"
    for holder, data in (graph.edges if is_on_edges else graph.nodes).items():
        value = data.get(attribute)
        is_a_number = _is_a(Real | Decimal, value)
        if (
            not is_a_number
            or value != value
            or abs(value) == math.inf
            or (value < 0 and not is_on_edges)
        ):
            wanted = (
                "a number as each edge's weight"
                if is_on_edges
                else "a cost of at least 0 at each vertex"
            )
            raise WrongKind(f"{value!r:.30} at {holder!r:.40}", wanted)
    return graph


def _graphs_with(attribute: str, name: str) -> InstanceKind:
    checked, as_subject = (
        partial(_checked_attribute, attribute),
        partial(Network.of, attribute=attribute),
    )
    return replace(GRAPHS, name=name, checked=checked, as_subject=as_subject, attribute=attribute)


def _variables(clauses: Any) -> set[int]:
    return {abs(literal) for clause in clauses for literal in clause}


def _positions(instance: Any) -> range:
    return range(len(instance))


def _length(instance: Any) -> int:
    return len(instance) if isinstance(instance, Sized) else 1


GRAPHS = InstanceKind(
    "graphs", checked=_checked_graph, items=list, size=len, as_subject=_unlabelled, is_a_graph=True
)
DIGRAPHS = replace(
    GRAPHS,
    name="digraphs",
    checked=partial(_checked_graph, is_directed=True),
    as_subject=Network.of,
)
WITH_COSTS = _graphs_with("cost", "graphs with costs")
WITH_WEIGHTS = _graphs_with("weight", "graphs with weights")
WITH_TERMINALS = _graphs_with("terminal", "graphs with terminals")
NUMBERS = InstanceKind(
    "numbers",
    checked=_checked_numbers,
    items=_positions,
    size=len,
    as_subject=lambda numbers: Value(numbers, len(numbers)),
)
SETS = InstanceKind(
    "sets",
    checked=_checked_sets,
    items=_positions,
    size=lambda sets: len(elements(sets)),
    as_subject=lambda sets: Value(sets, len(elements(sets))),
)
FORMULAS = InstanceKind(
    "formulas",
    checked=_checked_clauses,
    items=lambda clauses: range(1, max(_variables(clauses), default=0) + 1),
    size=lambda clauses: len(_variables(clauses)),
    as_subject=Formula.of,
)
# Whatever a user's own generator of instances gives.
CUSTOM = InstanceKind(
    "custom",
    checked=lambda instance: instance,
    items=_positions,
    size=_length,
    as_subject=lambda instance: Value(instance, _length(instance)),
)

KINDS = {
    kind.name: kind
    for kind in (
        GRAPHS,
        DIGRAPHS,
        WITH_COSTS,
        WITH_WEIGHTS,
        WITH_TERMINALS,
        SETS,
        FORMULAS,
        NUMBERS,
    )
}
