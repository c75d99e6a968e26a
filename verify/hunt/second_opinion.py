"""Evaluating a statement once more, to confirm a counterexample.

This shares nothing with the evaluator that found it, but for the parsed statement. Graphs are
networkx's, and invariants come from oracles. An irrational number is worked out to 100 digits, and
two that agree to 60 count as equal. That would not do alone, but both evaluators must agree.
"""

import ast
import math
import operator
from collections.abc import Callable, Iterator, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph, Instance
from pardom.verify.hunt.invariants.values import OracleInvariants
from pardom.verify.hunt.language.parsing import Statement, role_of

_DIGITS = Context(prec=100)
_EQUAL_IF_IRRATIONAL, _EQUAL_IF_FLOATS = Fraction(1, 10**60), Fraction(1, 10**9)
_SIGNS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: Fraction(a) / b,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.In: lambda v, vertices: v in vertices,
    ast.NotIn: lambda v, vertices: v not in vertices,
}
_OF_VERTICES: dict[str, Callable[..., Any]] = {
    "N": lambda graph, v: set(graph[v]),
    "degree": lambda graph, v: len(graph[v]),
    "eccentricity": nx.eccentricity,
    "distance": nx.shortest_path_length,
}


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


class SecondOpinion:
    def __init__(self, instance: Instance, defined: Mapping[str, Callable[..., Any]]) -> None:
        self.invariants, self.defined = OracleInvariants(instance, defined), defined
        self.graph = self.invariants.graph.to_networkx()
        self._others: dict[Any, OracleInvariants] = {}
        self._tolerance, self._text = Fraction(0), ""

    def holds(self, statement: Statement, parameters: Mapping[str, Any]) -> bool:
        self._text = statement.text
        return bool(self._value(statement.tree, self.graph, dict(parameters)))

    def _value(self, node: ast.expr, graph: Any, scope: dict[str, Any]) -> Any:
        try:
            return self._unguarded(node, graph, scope)
        except (ArithmeticError, LookupError, ValueError, nx.NetworkXException) as error:
            raise Undefined(f"{ast.unparse(node)} is undefined: {error}") from None

    def _unguarded(self, node: ast.expr, graph: Any, scope: dict[str, Any]) -> Any:
        def value(child: ast.expr) -> Any:
            return self._value(child, graph, scope)

        match node:
            case ast.Constant(value=constant):
                written = ast.get_source_segment(self._text, node) or ""
                return Fraction(Decimal(written)) if isinstance(constant, float) else constant
            case ast.Name(id=name) if role_of(node) == "variable":
                return scope[name]
            case ast.Name(id="V" | "E") if role_of(node) == "ours":
                return set(graph) if node.id == "V" else sorted(map(sorted, graph.edges))
            case ast.Name(id=name):
                return self._invariant(name, role_of(node) == "defined", graph)
            case ast.UnaryOp(op, operand):
                return (
                    not value(operand)
                    if isinstance(op, ast.Not)
                    else value(operand) * (-1 if isinstance(op, ast.USub) else 1)
                )
            case ast.BinOp(left, op, right):
                return self._operation(type(op), value(left), value(right))
            case ast.BoolOp(op, operands):
                return self._decided(isinstance(op, ast.Or), [(x, scope) for x in operands], graph)
            case ast.Compare(left, [op], [right]):
                a, b = value(left), value(right)
                if isinstance(a, set) or isinstance(b, set):
                    return _SIGNS[type(op)](a, b)
                return _SIGNS[type(op)](b if self._is_near(a, b) else a, b)
            case ast.Compare(left, ops, others):
                links = zip([left, *others], ops, others, strict=False)
                return self._decided(
                    False, [(ast.Compare(a, [op], [b]), scope) for a, op, b in links], graph
                )
            case ast.IfExp(test, body, other):
                return value(body if value(test) else other)
            case ast.Subscript(ast.Name(id="N"), index):
                return {value(index), *graph[value(index)]}
            case ast.Subscript(_, index):
                return sorted(dict(graph.degree).values(), reverse=True)[self._whole(value(index))]
            case ast.Call(ast.Name(id=name), arguments) if role_of(node) == "defined":
                return self._invariant(name, True, graph, *map(value, arguments))
            case ast.Call(ast.Name(id=name), arguments):
                return self._call(name, arguments, graph, scope)
        return {self._value(item, graph, own) for item, own in self._listed(node, graph, scope)}

    def _is_near(self, a: Any, b: Any) -> bool:
        return bool(abs(a - b) <= self._tolerance * max(1, abs(a))) if self._tolerance else False

    def _floor(self, x: Any) -> int:
        is_near = self._tolerance and abs(x - round(x)) <= _EQUAL_IF_IRRATIONAL
        return int(round(x) if is_near else math.floor(x))

    def _whole(self, x: Any) -> int:
        if not self._is_near(x, round(x)) and x != round(x):
            raise ValueError(f"{x} is no whole number")
        return round(Fraction(x))

    def _operation(self, op: type, a: Any, b: Any) -> Any:
        if op is ast.Pow:
            return Fraction(a) ** self._whole(b)
        if op in (ast.FloorDiv, ast.Mod):
            quotient = self._floor(Fraction(a) / b)
            return quotient if op is ast.FloorDiv else a - b * quotient
        return _SIGNS[op](a, b)

    def _irrational(self, function: str, x: Any) -> Fraction:
        self._tolerance = max(self._tolerance, _EQUAL_IF_IRRATIONAL)
        x = Fraction(0 if abs(x) < _EQUAL_IF_IRRATIONAL else x)
        return Fraction(getattr(_DIGITS, function)(_DIGITS.divide(x.numerator, x.denominator)))

    def _decided(self, decisive: bool, operands: Any, graph: Any) -> bool:
        """An undefined operand matters only if no other decides."""
        undefined = None
        for operand, scope in operands:
            try:
                if bool(self._value(operand, graph, scope)) == decisive:
                    return decisive
            except Undefined as error:
                undefined = error
        if undefined:
            raise undefined
        return not decisive

    def _invariant(self, name: str, is_the_users: bool, graph: Any, *arguments: Any) -> Any:
        if name == "spectral_radius" and not is_the_users:
            self._tolerance = max(self._tolerance, _EQUAL_IF_IRRATIONAL)
            return max(
                _largest_eigenvalue(graph.subgraph(x)) for x in nx.connected_components(graph)
            )
        invariants = self.invariants
        if graph is not self.graph:
            place = {v: i for i, v in enumerate(sorted(graph))}
            edges = frozenset((place[u], place[v]) for u, v in graph.edges)
            other = OracleInvariants(Graph.simple(len(graph), list(edges)), self.defined)
            invariants = self._others.setdefault((len(graph), edges), other)
        value = (invariants.defined_value if is_the_users else invariants.value)(name, *arguments)
        if invariants.has_floats:
            self._tolerance = _EQUAL_IF_FLOATS
        return value

    def _call(self, name: str, arguments: list[ast.expr], graph: Any, scope: dict[str, Any]) -> Any:
        if name in ("complement", "square", "line_graph", "induced"):
            return self._value(arguments[-1], self._made(name, arguments[0], graph, scope), scope)
        if name in ("all", "any"):
            return self._decided(name == "any", self._listed(arguments[0], graph, scope), graph)
        if name in ("sum", "min", "max", "len") and len(arguments) == 1:
            values = self._sequence(arguments[0], graph, scope)
        else:
            values = [self._value(argument, graph, scope) for argument in arguments]
        match name, values:
            case "sum" | "min" | "max" | "len", _:
                return {"sum": sum, "min": min, "max": max, "len": len}[name](values)  # type: ignore[operator]
            case "range", _:
                return range(*map(self._whole, values))
            case "abs", [x]:
                return abs(x)
            case "floor" | "ceil", [x]:
                return self._floor(x) if name == "floor" else -self._floor(-x)
            case "sqrt", [x]:
                return self._irrational("sqrt", x)
            case "log", [x, *base]:
                return self._irrational("ln", x) / (self._irrational("ln", *base) if base else 1)
        if name in _OF_VERTICES:
            return _OF_VERTICES[name](graph, *values)
        return self._invariant(name, False, graph, *values)

    def _made(self, name: str, first: ast.expr, graph: Any, scope: dict[str, Any]) -> Any:
        if name == "induced":
            if not (vertices := self._value(first, graph, scope)) <= set(graph):
                raise ValueError("a vertex is not in the graph")
            return graph.subgraph(vertices).copy()
        if name == "line_graph":
            ordered = nx.relabel_nodes(nx.line_graph(graph), lambda edge: tuple(sorted(edge)))
            return nx.convert_node_labels_to_integers(ordered, ordering="sorted")
        return nx.complement(graph) if name == "complement" else nx.power(graph, 2)

    def _sequence(self, node: ast.expr, graph: Any, scope: dict[str, Any]) -> list[Any]:
        if isinstance(node, ast.List | ast.Tuple | ast.GeneratorExp | ast.ListComp):
            return [self._value(x, graph, own) for x, own in self._listed(node, graph, scope)]
        return list(self._value(node, graph, scope))

    def _listed(
        self, node: Any, graph: Any, scope: dict[str, Any]
    ) -> Iterator[tuple[ast.expr, Any]]:
        """Of a list or a comprehension: each item's expression, with its variables."""
        scopes = [scope]
        for loop in getattr(node, "generators", ()):
            names = [each.id for each in ast.walk(loop.target) if isinstance(each, ast.Name)]
            scopes = [
                outer | dict(zip(names, item if len(names) > 1 else [item], strict=True))
                for outer in scopes
                for item in self._sequence(loop.iter, graph, outer)
            ]
            scopes = [own for own in scopes if all(self._value(x, graph, own) for x in loop.ifs)]
        items = node.elts if hasattr(node, "elts") else [node.elt]
        return ((item, own) for own in scopes for item in items)
