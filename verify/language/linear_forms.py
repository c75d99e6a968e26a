"""Reading an expression as a linear form in n, m and the quantities that have local rules."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from pardom.core.errors import Undecided
from pardom.solvers.local.half_edges import HalfEdgeRule, half_edge_rule
from pardom.verify.language.linear import ONE, Floor, Reader, Sum, added, not_linear, scaled, single
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import Node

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


class _Relaxing(Reader):
    """Leaves each floor out, but for a term of its own that stands for what it takes away."""

    def __init__(self, known: dict[str, int]) -> None:
        self.known = known

    def term(self, node: Node) -> Sum:
        if (name := node.built_in or "") in self.known:
            return single(ONE, self.known[name])
        if name in ("n", "m"):
            return single(name)
        if node.op == "quantity" and node.value.rule(given := list(map(self.constant, node.args))):
            return single((node.value, tuple(map(int, given))))
        raise not_linear(node)

    def floor(self, inner: Sum) -> Sum:
        return added(inner, super().floor(inner))


def forms_of(tree: Node, degrees: range) -> Iterator[LinearForm]:
    """One for each way to break it, on graphs with these degrees, of which the greatest occurs."""
    known = {"max_degree": degrees[-1]} | ({"min_degree": degrees[0]} if len(degrees) == 1 else {})
    for part in tree.conjuncts():
        for sign in _SIGNS.get(part.op, ()):
            with suppress(Undecided):
                left, right = map(_Relaxing(known).number, part.args)
                total = scaled(added(left, right, -1), sign)
                slack = sum((abs(total[x]) for x in total if isinstance(x, Floor)), Fraction(0))
                terms = tuple(Term(x[0], x[1], total[x]) for x in total if isinstance(x, tuple))
                n, m, constant = (total.get(x, Fraction(0)) for x in ("n", "m", ONE))
                if terms:
                    yield LinearForm(terms, n, m, constant, slack)
