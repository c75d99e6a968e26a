"""Reading an expression as a linear form in n, m and the quantities that have local rules."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.solvers.local.half_edges import HalfEdgeRule, half_edge_rule
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import Node
from pardom.verify.language.values import Values

# Besides quantities, a sum has these keys. `_SLACK` is how far its roundings can move it.
_ONE, _SLACK = "1", "slack"
_SIGNS = {"<": [1], "<=": [1], ">": [-1], ">=": [-1], "==": [1, -1]}


class Term(NamedTuple):
    quantity: Quantity
    arguments: tuple[int, ...]
    coefficient: Fraction

    @property
    def rule(self) -> HalfEdgeRule:
        return half_edge_rule(self.quantity.rule(self.arguments), self.quantity.declaration.goal)


class LinearForm(NamedTuple):
    """By how much a graph breaks the bound, if its floors and ceilings are left out."""

    terms: tuple[Term, ...]
    per_vertex: Fraction
    per_edge: Fraction
    constant: Fraction
    slack: Fraction


class _NotLinear(Exception):
    pass


def forms_of(tree: Node, degrees: range) -> Iterator[LinearForm]:
    """One for each way to break it, on graphs with these degrees, of which the greatest occurs."""
    known = {"max_degree": degrees[-1]} | ({"min_degree": degrees[0]} if len(degrees) == 1 else {})
    for part in tree.conjuncts():
        for sign in _SIGNS.get(part.op, ()):
            with suppress(_NotLinear, Undecided, ZeroDivisionError):
                left, right = (_sum(side, known) for side in part.args)
                total = _added(left, right, sign, -sign)
                others = (Fraction(total.pop(key, 0)) for key in ("n", "m", _ONE, _SLACK))
                form = LinearForm((), *others)
                if total:
                    yield form._replace(terms=tuple(Term(*key, x) for key, x in total.items()))  # type: ignore[call-arg]


def _added(first: dict[Any, Any], second: dict[Any, Any], a: Any, b: Any) -> dict[Any, Any]:
    total = Counter[Any]()
    for factor, part in ((a, first), (b, second)):
        total.update(
            {key: x * (abs(factor) if key == _SLACK else factor) for key, x in part.items()}
        )
    return {key: x for key, x in total.items() if x}


def _number(node: Node, known: dict[str, int]) -> Fraction:
    if (total := _sum(node, known)).keys() - {_ONE}:
        raise _NotLinear
    return Fraction(total.get(_ONE, 0))


def _sum(node: Node, known: dict[str, int]) -> dict[Any, Any]:
    op, operands = node.op, node.args
    if node.names <= known.keys():
        values = Values(Graph(1), is_compiled=False)
        values.known |= {(Quantity(name), ()): x for name, x in known.items()}
        if isinstance(value := Evaluation(values).value(node, {}), int | Fraction):
            return {_ONE: Fraction(value)}
    elif node.built_in in ("n", "m"):
        return {node.built_in: Fraction(1)}
    elif op == "quantity":
        arguments = [_number(each, known) for each in operands]
        if node.value.rule(arguments):
            return {(node.value, tuple(map(int, arguments))): Fraction(1)}
    elif op in ("floor", "ceil"):
        return _added(_sum(operands[0], known), {_SLACK: Fraction(1)}, 1, 1)
    elif op == "minus":
        return _added(_sum(operands[0], known), {}, -1, 0)
    elif op in ("+", "-"):
        return _added(_sum(operands[0], known), _sum(operands[1], known), 1, 1 if op == "+" else -1)
    elif op == "*":
        factor, rest = sorted(operands, key=lambda each: not each.names <= known.keys())
        return _added(_sum(rest, known), {}, _number(factor, known), 0)
    elif op in ("/", "//"):
        rounding = {_SLACK: Fraction(op == "//")}
        return _added(_sum(operands[0], known), rounding, 1 / _number(operands[1], known), 1)
    raise _NotLinear
