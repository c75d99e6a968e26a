"""Reading an expression as a sum of terms with exact coefficients."""

import math
import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

from pardom.core.errors import Undecided, Undefined
from pardom.verify.language.operators import OPERATORS
from pardom.verify.language.tree import COMPARISONS, Node

# A coefficient for each term, none of them 0. The constant is under ONE.
Sum: TypeAlias = dict[Any, Fraction]
Relation: TypeAlias = Callable[..., Any]
ONE = "1"


class NotLinear(Undecided):
    """An expression is no sum of the terms that a reader knows."""


def not_linear(node: Node) -> NotLinear:
    return NotLinear(f"{node.text[:80]} is not linear")


@dataclass(frozen=True)
class Floor:
    """The floor of a sum, as a term."""

    inner: frozenset[tuple[Any, Fraction]]


def single(term: Hashable, coefficient: Any = 1) -> Sum:
    return {term: Fraction(coefficient)} if coefficient else {}


def added(first: Sum, second: Sum, factor: Any = 1) -> Sum:
    total = {x: first.get(x, 0) + factor * second.get(x, 0) for x in first | second}
    return {term: Fraction(coefficient) for term, coefficient in total.items() if coefficient}


def scaled(total: Sum, factor: Any) -> Sum:
    return added({}, total, factor)


def is_constant(total: Sum) -> bool:
    return total.keys() <= {ONE}


def constant_of(total: Sum, node: Node) -> Fraction:
    """Return the number that a sum is. If it is none, blame the node."""
    if not is_constant(total):
        raise not_linear(node)
    return total.get(ONE, Fraction(0))


class Reader:
    """Reads a number as a `Sum`, and a statement as true or false.

    A subclass says what becomes of a term, and of a floor or a comparison that is not constant.
    """

    def term(self, node: Node) -> Sum:
        raise not_linear(node)

    def floor(self, inner: Sum) -> Sum:
        return single(Floor(frozenset(inner.items())))

    def compare(self, gap: Sum, relation: Relation, node: Node) -> bool:
        """Say whether the relation holds between the gap and 0."""
        raise not_linear(node)

    def constant(self, node: Node) -> Fraction:
        return constant_of(self.number(node), node)

    def number(self, node: Node) -> Sum:
        op, operands = node.op, node.args
        if op == "constant":
            return single(ONE, node.value)
        if op in (*COMPARISONS, "and", "or", "not"):
            return single(ONE, self.truth(node))
        if op == "if":
            return self.number(operands[1] if self.truth(operands[0]) else operands[2])
        if op in ("+", "-", "*", "/", "//", "%", "**"):
            return self._arithmetic(node, self.number(operands[0]), self.number(operands[1]))
        if op in ("minus", "plus"):
            return scaled(self.number(operands[0]), -1 if op == "minus" else 1)
        if op in ("floor", "ceil"):
            sign = 1 if op == "floor" else -1
            return scaled(self._rounded_down(scaled(self.number(operands[0]), sign)), sign)
        if op == "abs":
            inner = self.number(operands[0])
            return self._extreme([inner, scaled(inner, -1)], operator.ge, node)
        if op in ("min", "max") and len(operands) > 1:
            relation = operator.le if op == "min" else operator.ge
            return self._extreme(map(self.number, operands), relation, node)
        return self.term(node)

    def truth(self, node: Node) -> bool:
        if node.op in COMPARISONS:
            left, right = map(self.number, node.args)
            return self._relates(left, OPERATORS[node.op].exact, right, node)
        if node.op in ("and", "or"):
            return self.decided(node.op == "or", node.args)
        return not self.truth(node.args[0]) if node.op == "not" else bool(self.constant(node))

    def _arithmetic(self, node: Node, a: Sum, b: Sum) -> Sum:
        if node.op in ("+", "-"):
            return added(a, b, 1 if node.op == "+" else -1)
        if node.op == "*":
            factor, rest = (a, b) if is_constant(a) else (b, a)
            return scaled(rest, constant_of(factor, node))
        if node.op == "**":
            base, exponent = constant_of(a, node), constant_of(b, node)
            if exponent not in range(100) or abs(base) > 10**9:
                raise not_linear(node)
            return single(ONE, base ** int(exponent))
        if not (divisor := constant_of(b, node)):
            raise Undefined(f"{node.text} divides by 0")
        quotient = scaled(a, 1 / divisor)
        quotient = quotient if node.op == "/" else self._rounded_down(quotient)
        return added(a, quotient, -divisor) if node.op == "%" else quotient

    def _rounded_down(self, x: Sum) -> Sum:
        return single(ONE, math.floor(x.get(ONE, 0))) if is_constant(x) else self.floor(x)

    def _extreme(self, numbers: Iterable[Sum], relation: Relation, node: Node) -> Sum:
        return reduce(lambda a, b: a if self._relates(a, relation, b, node) else b, numbers)

    def _relates(self, a: Sum, relation: Any, b: Sum, node: Node) -> bool:
        if is_constant(gap := added(a, b, -1)):
            return bool(relation(gap.get(ONE, 0), 0))
        return self.compare(gap, relation, node)

    def decided(self, decisive: bool, operands: Iterable[Node]) -> bool:
        """Every operand is read. An undefined one matters only if no other decides."""
        truths, undefined = [], None
        for operand in operands:
            try:
                truths.append(self.truth(operand))
            except Undefined as error:
                undefined = error
        if undefined and decisive not in truths:
            raise undefined
        return decisive if decisive in truths else not decisive


class ThresholdReader(Reader):
    """Turns each comparison of a whole-valued term with a constant into "is it at least k?"."""

    def at_least(self, term: Any, k: int) -> bool:
        raise NotImplementedError

    def compare(self, gap: Sum, relation: Relation, node: Node) -> bool:
        term, *others = gap.keys() - {ONE}
        if others or isinstance(term, Floor):
            raise NotLinear(f"{node.text[:80]} does not compare one term with a constant")
        root = -gap.get(ONE, 0) / gap[term]
        below, at, above = (relation(gap[term] * side, 0) for side in (-1, 0, 1))
        changes_at_the_root = below != at and self.at_least(term, math.ceil(root))
        changes_after_it = at != above and self.at_least(term, math.floor(root) + 1)
        return bool(below ^ changes_at_the_root ^ changes_after_it)
