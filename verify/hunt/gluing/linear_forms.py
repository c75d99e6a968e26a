"""Reading a statement as a linear bound among n, m and the invariants that have local rules."""

import ast
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.verify.hunt.invariants.local_rules import LocalRule
from pardom.verify.hunt.invariants.record import Invariant
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.invariants.values import PlainInvariants
from pardom.verify.hunt.language.evaluation import Evaluation
from pardom.verify.hunt.language.parsing import Statement, names_in, ours

# Besides invariants, a sum has these keys. `_SLACK` is how far its roundings can move it.
_ONE, _SLACK = "1", "slack"


class Term(NamedTuple):
    record: Invariant
    arguments: tuple[int, ...]
    coefficient: Fraction

    @property
    def rule(self) -> LocalRule:
        assert self.record.local_rule
        return self.record.local_rule(*self.arguments)


class LinearForm(NamedTuple):
    """By how much a graph breaks the bound, if its floors and ceilings are left out."""

    terms: tuple[Term, ...]
    per_vertex: Fraction
    per_edge: Fraction
    constant: Fraction
    slack: Fraction


class _NotLinear(Exception):
    pass


def forms_of(statement: Statement, degrees: range) -> Iterator[LinearForm]:
    """One for each way to break it, on graphs with these degrees, of which the greatest occurs."""
    reader = _Reader(statement, degrees)
    for part in statement.conjuncts():
        if not isinstance(part, ast.Compare):
            continue
        links = zip([part.left, *part.comparators], part.ops, part.comparators, strict=False)
        for left, op, right in links:
            signs = {ast.Lt: [1], ast.LtE: [1], ast.Gt: [-1], ast.GtE: [-1], ast.Eq: [1, -1]}
            for sign in signs.get(type(op), ()):
                with suppress(_NotLinear, Undecided, ZeroDivisionError):
                    total = _added(reader.sum(left), reader.sum(right), sign, -sign)
                    if (form := _as_a_form(total)).terms:
                        yield form


def _added(
    first: dict[Any, Fraction], second: dict[Any, Fraction], a: Any, b: Any
) -> dict[Any, Any]:
    total = Counter[Any]()
    for factor, part in ((a, first), (b, second)):
        total.update(
            {key: x * (abs(factor) if key == _SLACK else factor) for key, x in part.items()}
        )
    return {key: x for key, x in total.items() if x}


def _as_a_form(total: dict[Any, Fraction]) -> LinearForm:
    terms = [
        Term(INVARIANTS[key[0]], key[1:], x) for key, x in total.items() if isinstance(key, tuple)
    ]
    others = (Fraction(total.get(key, 0)) for key in ("n", "m", _ONE, _SLACK))
    return LinearForm(tuple(terms), *others)


class _Reader:
    def __init__(self, statement: Statement, degrees: range) -> None:
        self.evaluation = Evaluation(statement, PlainInvariants(Graph(1)))
        self.constants = {"max_degree": degrees[-1]}
        if len(degrees) == 1:
            self.constants["min_degree"] = degrees[0]

    def number(self, node: ast.expr) -> Fraction:
        if (total := self.sum(node)).keys() - {_ONE}:
            raise _NotLinear
        return total.get(_ONE, Fraction(0))

    def sum(self, node: ast.expr) -> dict[Any, Fraction]:
        name = ours(node)
        if names_in(node) <= self.constants.keys():
            self.evaluation.view.invariants.known |= self.constants
            if isinstance(value := self.evaluation.value(node, {}), int | Fraction):
                return {_ONE: Fraction(value)}
        elif name in ("n", "m"):
            return {name: Fraction(1)}
        elif name in INVARIANTS and INVARIANTS[name].local_rule:
            arguments = list(map(self.number, getattr(node, "args", ())))
            if all(x.denominator == 1 and x > 0 for x in arguments):
                return {(name, *map(int, arguments)): Fraction(1)}
        elif name in ("floor", "ceil") and isinstance(node, ast.Call):
            return _added(self.sum(node.args[0]), {_SLACK: Fraction(1)}, 1, 1)
        elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            return _added(self.sum(node.operand), {}, -1, 0)
        elif isinstance(node, ast.BinOp):
            return self._operation(node.left, node.op, node.right)
        raise _NotLinear

    def _operation(self, left: ast.expr, op: ast.operator, right: ast.expr) -> dict[Any, Fraction]:
        match op:
            case ast.Add() | ast.Sub():
                return _added(
                    self.sum(left), self.sum(right), 1, 1 if isinstance(op, ast.Add) else -1
                )
            case ast.Mult():
                with suppress(_NotLinear):
                    return _added(self.sum(right), {}, self.number(left), 0)
                return _added(self.sum(left), {}, self.number(right), 0)
            case ast.Div() | ast.FloorDiv():
                rounding = {_SLACK: Fraction(isinstance(op, ast.FloorDiv))}
                return _added(self.sum(left), rounding, 1 / self.number(right), 1)
        raise _NotLinear
