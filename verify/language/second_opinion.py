"""Evaluating a statement once more, to confirm a counterexample.

This shares nothing with the evaluator that found it, but for the tree and the declarations. Graphs
are networkx's, and optima come from oracles. An irrational number is worked out to 100 digits, and
two that agree to 60 count as equal. That would not do alone, but both evaluators must agree.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Context
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import combinations, count
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.labelled import Labelled, inheriting
from pardom.core.model.pair import Pair
from pardom.problems.counting import count_answers
from pardom.problems.instance import ProblemInstance
from pardom.verify.engine.oracles import FEW_ANSWERS, Oracles
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import Node, Vertex
from pardom.verify.language.user_functions import as_number, graph_of, value_of

_SECONDS, _BRUTE_FORCE_SIZE = 600, 18
_DIGITS = Context(prec=100)
_EQUAL_IF_IRRATIONAL, _EQUAL_IF_FLOATS = Fraction(1, 10**60), Fraction(1, 10**9)
_ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_PLAIN: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: Fraction(a) / b,
    "minus": operator.neg,
    "plus": operator.pos,
    "abs": abs,
    "not": operator.not_,
    "union": operator.or_,
    "intersection": operator.and_,
    "difference": operator.sub,
    "same": operator.eq,
    "not same": operator.ne,
    "in": lambda v, vertices: v in vertices,
    "not in": lambda v, vertices: v not in vertices,
}
_FOLDS: dict[str, Callable[..., Any]] = {"sum": sum, "min": min, "max": max, "len": len, "set": set}
_OF_THE_GRAPH: dict[str, Callable[..., Any]] = {
    "V": set,
    "E": lambda graph: sorted(map(sorted, graph.edges)),
    "N": lambda graph, v: set(graph[v]),
    "N[]": lambda graph, v: {v, *graph[v]},
    "degree": lambda graph, v: len(graph[v]),
    "eccentricity": nx.eccentricity,
    "distance": nx.shortest_path_length,
}


def _induced(graph: Any, vertices: set[int]) -> Any:
    if not vertices <= set(graph):
        raise ValueError("a vertex is not in the graph")
    return graph.subgraph(vertices).copy()


def _line_graph(graph: Any) -> Any:
    ordered = nx.relabel_nodes(nx.line_graph(graph), lambda edge: tuple(sorted(edge)))
    return nx.convert_node_labels_to_integers(ordered, ordering="sorted")


def _toggled(graph: Any, u: int, v: int, is_an_edge: bool) -> Any:
    if u == v or not {u, v} <= set(graph) or graph.has_edge(u, v) != is_an_edge:
        raise ValueError("the edit does not fit the graph")
    edited = graph.copy()
    (edited.remove_edge if is_an_edge else edited.add_edge)(u, v)
    return edited


def _subdivided(graph: Any, u: int, v: int) -> Any:
    nx.add_path(edited := _toggled(graph, u, v, True), [u, next(_NEW_VERTICES), v])
    return edited


_NEW_VERTICES = count(10**9)
_OF_A_PAIR: dict[str, Callable[..., Any]] = {
    "G": lambda g, _: g,
    "H": lambda _, h: h,
    "cartesian": nx.cartesian_product,
    "strong": nx.strong_product,
    "tensor": nx.tensor_product,
    "lexicographic": nx.lexicographic_product,
    "corona": nx.corona_product,
    "join": partial(nx.full_join, rename=("G", "H")),
}
_OTHER_GRAPHS: dict[str, Callable[..., Any]] = {
    "without_vertex": lambda graph, v: _induced(graph, set(graph) ^ {v}),
    "without_edge": partial(_toggled, is_an_edge=True),
    "with_edge": partial(_toggled, is_an_edge=False),
    "subdivided": _subdivided,
    "member": lambda _, text: nx.from_graph6_bytes(text.encode()),
    "complement": nx.complement,
    "square": partial(nx.power, k=2),
    "induced": _induced,
    "line_graph": _line_graph,
}


def _by_position(graph: Any, sort: str, value: Any) -> Any:
    """A user's function gets a new graph, with the vertices in this order."""
    if sort == "set":
        return frozenset(_by_position(graph, "vertex", v) for v in value)
    return Vertex(sorted(graph).index(value)) if sort == "vertex" else value


def _largest_eigenvalue(graph: Any) -> Fraction:
    """Square A + I again and again, in long whole numbers. Its largest eigenvalue takes over."""
    matrix = nx.to_numpy_array(graph).astype(int).astype(object)
    power, earlier = matrix + np.eye(len(graph), dtype=object), Fraction(-1)
    while True:
        estimate = Fraction((matrix * power).sum(), power.trace())
        if abs(estimate - earlier) < Fraction(1, 10**90):
            return estimate
        power, earlier = power @ power, estimate
        power //= max(1, power.max() >> 400)


def _optimum(given: ProblemInstance) -> Any:
    """Try each answer by the definition, if they are few. A cover has oracles of its own."""
    graph, names = given.instance, ["ilp"]
    if len(graph) <= _BRUTE_FORCE_SIZE:
        names = ["brute"] if given.answer_count > FEW_ANSWERS else []
    elif not given.parameters and all(degree <= 3 for _, degree in graph.degree):
        names = ["maxsat"]  # on graphs with small cuts, as glued ones are, it is far quicker
    return Oracles(names, _SECONDS).value(given)


def _numbered(graph: Any) -> Graph:
    """Its `origin` is the instance whose vertices these are, with any names that the user gave."""
    place = {v: i for i, v in enumerate(sorted(graph))}
    plain = Graph.simple(len(graph), [(place[u], place[v]) for u, v in graph.edges])
    return inheriting(graph.graph.get("origin"), plain, place)


class SecondOpinion:
    """The graph of shapes comes from a test of all pairs. `known` has its values so far."""

    def __init__(self, instance: Instance) -> None:
        plain = instance.graph if isinstance(instance, Pair) else Oracles().graph(instance)
        self.instance, self.graph = instance, plain.to_networkx()
        self.graph.graph["origin"] = instance
        self.known: dict[tuple[Quantity, tuple[Any, ...]], Any] = {}
        self._of_others: dict[Any, dict[Any, Any]] = {}
        self._tolerance = Fraction(0)

    def holds(self, tree: Node, parameters: Mapping[str, Any] = {}) -> bool:
        return bool(self._value(tree, self.graph, parameters))

    def value_or_none(self, quantity: Quantity, arguments: tuple[Any, ...]) -> Any:
        with suppress(Undefined):
            return self.quantity(self.graph, quantity, *arguments)

    def named(self, graph: Any, name: str, *arguments: Any) -> Any:
        return self.quantity(graph, Quantity(name), *arguments)

    def quantity(self, graph: Any, quantity: Quantity, *arguments: Any) -> Any:
        plain, known = _numbered(graph), self.known
        if graph is not self.graph:
            key = plain if isinstance(plain, Labelled) else (plain.n, plain.edges.tobytes())
            known = self._of_others.setdefault(key, {})
        if (quantity, arguments) not in known:
            instance = self.instance if graph is self.graph else plain
            known[quantity, arguments] = self._worked_out(
                graph, plain, instance, quantity, arguments
            )
        if known[quantity, arguments] is None:
            raise quantity.undefined(arguments, plain)
        return known[quantity, arguments]

    def _worked_out(
        self, graph: Any, plain: Graph, instance: Instance, quantity: Quantity, arguments: Any
    ) -> Any:
        declared = quantity.declaration
        if quantity.is_a_function:
            found = value_of(quantity.name, declared, instance, plain, arguments)
        elif not plain.n:
            return quantity.on_no_vertex()
        elif quantity.problem:
            parameters = quantity.parameters(arguments, plain.n)
            found = _optimum(quantity.instance_on(plain, parameters))
        elif declared.derived:
            return declared.derived(partial(self.named, graph), *arguments)
        elif declared.module:
            return import_module(declared.module).by_an_oracle(instance, Oracles(["ilp"], _SECONDS))
        elif declared.kind == "real":
            self._tolerance = max(self._tolerance, _EQUAL_IF_IRRATIONAL)
            return max(
                _largest_eigenvalue(graph.subgraph(x)) for x in nx.connected_components(graph)
            )
        else:
            return declared.reference(plain.to_networkx(), *arguments)
        value, is_rounded = as_number(quantity.name, found, plain)
        self._tolerance = _EQUAL_IF_FLOATS if is_rounded else self._tolerance
        return value

    def _value(self, node: Node, graph: Any, scope: Mapping[str, Any]) -> Any:
        try:
            return self._unguarded(node, graph, scope)
        except (ArithmeticError, LookupError, ValueError, nx.NetworkXException) as error:
            raise Undefined(f"{node.text} is undefined: {error}") from None

    def _unguarded(self, node: Node, graph: Any, scope: Mapping[str, Any]) -> Any:
        def value(child: Node) -> Any:
            return self._value(child, graph, scope)

        op, operands = node.op, node.args
        if op in ("constant", "variable"):
            return node.value if op == "constant" else scope[node.value]
        if op == "if":
            return value(operands[1] if value(operands[0]) else operands[2])
        if op in ("and", "or", "all", "any"):
            items = self._items(node.sequence, graph, scope)
            return self._decided(op in ("or", "any"), items)
        if op in _FOLDS:
            items = self._items(node.sequence, graph, scope)
            return _FOLDS[op]([item if op == "len" else item() for item in items])
        if op in _OTHER_GRAPHS:
            other = _OTHER_GRAPHS[op](graph, *map(value, operands[:-1]))
            origin = None if op == "line_graph" else graph.graph.get("origin")
            other.graph["origin"] = graph_of(value(operands[0])) if op == "member" else origin
            return self._value(operands[-1], other, scope)
        if op in _OF_A_PAIR:
            assert isinstance(self.instance, Pair)
            made = _OF_A_PAIR[op](*(each.to_networkx() for each in self.instance.factors))
            return self._value(operands[0], nx.convert_node_labels_to_integers(made), scope)
        if op in ("bondage", "reinforcement"):
            return self._fewest_edits(operands[0], graph, scope, op == "bondage")
        if op == "count":
            problem, arguments = operands[0].value, list(map(value, operands[0].args))
            parameters = problem.parameters(arguments, len(graph))
            given = problem.instance_on(_numbered(graph), parameters)
            return count_answers(given, value(operands[0]))
        values = list(map(value, operands))
        if op == "quantity":
            arguments = [
                _by_position(graph, x.sort, y) for x, y in zip(operands, values, strict=True)
            ]
            return self.quantity(graph, node.value, *arguments)
        if op in _OF_THE_GRAPH:
            return _OF_THE_GRAPH[op](graph, *values)
        return _PLAIN[op](*values) if op in _PLAIN else self._rounding(op, values)

    def _fewest_edits(self, node: Node, graph: Any, scope: Mapping[str, Any], removes: bool) -> int:
        before = self._value(node, graph, scope)
        pairs = list(graph.edges if removes else nx.non_edges(graph))
        for size in range(1, len(pairs) + 1):
            for edges in combinations(pairs, size):
                edited = graph.copy()
                (edited.remove_edges_from if removes else edited.add_edges_from)(edges)
                with suppress(Undefined):
                    if self._rounding("!=", [before, self._value(node, edited, scope)]):
                        return size
        raise ValueError("no set of edges changes it")

    def _rounding(self, op: str, values: list[Any]) -> Any:
        """Apply an operator that must allow for the error of an irrational number."""
        a, b = values[0], values[-1]
        match op:
            case "floor" | "ceil":
                return self._floor(a) if op == "floor" else -self._floor(-a)
            case "//":
                return self._floor(Fraction(a) / b)
            case "%":
                return a - b * self._floor(Fraction(a) / b)
            case "**":
                return Fraction(a) ** self._whole(b)
            case "sqrt" | "log":
                return self._irrational("sqrt" if op == "sqrt" else "ln", a)
            case "log to a base":
                return self._irrational("ln", a) / self._irrational("ln", b)
            case "range":
                return range(*map(self._whole, values))
            case "entry":
                return a[self._whole(b)]
        return _ORDERS[op](b if self._is_near(a, b) else a, b)

    def _is_near(self, a: Any, b: Any) -> bool:
        return bool(abs(a - b) <= self._tolerance * max(1, abs(a))) if self._tolerance else False

    def _floor(self, x: Any) -> int:
        is_near = self._tolerance and abs(x - round(x)) <= _EQUAL_IF_IRRATIONAL
        return int(round(x) if is_near else math.floor(x))

    def _whole(self, x: Any) -> int:
        if not self._is_near(x, round(x)) and x != round(x):
            raise ValueError(f"{x} is no whole number")
        return round(Fraction(x))

    def _irrational(self, function: str, x: Any) -> Fraction:
        self._tolerance = max(self._tolerance, _EQUAL_IF_IRRATIONAL)
        x = Fraction(0 if abs(x) < _EQUAL_IF_IRRATIONAL else x)
        return Fraction(getattr(_DIGITS, function)(_DIGITS.divide(x.numerator, x.denominator)))

    def _decided(self, decisive: bool, operands: Iterator[Callable[[], Any]]) -> bool:
        """An undefined operand matters only if no other decides."""
        undefined = None
        for operand in operands:
            try:
                if bool(operand()) == decisive:
                    return decisive
            except Undefined as error:
                undefined = error
        if undefined:
            raise undefined
        return not decisive

    def _items(
        self, node: Node, graph: Any, scope: Mapping[str, Any]
    ) -> Iterator[Callable[[], Any]]:
        """Yield, for each item of a sequence, a function that works it out."""
        if node.op == "list":
            yield from (partial(self._value, each, graph, scope) for each in node.args)
        elif node.op == "filter":
            if self._value(node.args[0], graph, scope):
                yield from self._items(node.args[1], graph, scope)
        elif node.op == "for":
            for item in self._items(node.args[0], graph, scope):
                own = dict(
                    zip(node.value, item() if len(node.value) > 1 else [item()], strict=True)
                )
                yield from self._items(node.args[1], graph, {**scope, **own})
        else:
            yield from (partial(lambda x: x, each) for each in self._value(node, graph, scope))
