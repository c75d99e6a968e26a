"""A statement as a typed tree. Spellings, shadowing and chains of comparisons are settled in it.

Besides the operators that `operators.py` lists, a node is one of these:

constant        `value` is a truth value, an int or a Fraction
variable        `value` is its name
quantity        `value` is a `Quantity`, and `args` are its arguments
if              `args` are the test, and the two outcomes
list            the sequence of its `args`
for             `value` has the names that go through the sequence `args[0]`; for each, `args[1]`
filter          the sequence `args[1]` if `args[0]` is true, and else nothing
member          `args[0]` is a parameter that is a graph, as graph6, and `args[1]` is about that

A set of vertices serves as a sequence too. An `and` whose `value` is CHAIN was typed as a < b < c.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from pardom.verify.language.quantities import Quantity

Sort = Literal["number", "statement", "number or statement", "vertex", "set", "sequence", "graph"]

CHAIN = "chain"
ORDERS = ("<", "<=", ">", ">=")
COMPARISONS = (*ORDERS, "==", "!=")
FOLDS = ("all", "any", "sum", "min", "max", "len", "set")
EDITS = ("without_edge", "with_edge", "subdivided", "without_vertex")
OF_A_PAIR = ("G", "H", "cartesian", "strong", "tensor", "lexicographic", "corona", "join")
# The last operand of each is about a graph that the others name.
ON_ANOTHER_GRAPH = ("complement", "induced", "square", "line_graph", *EDITS, *OF_A_PAIR, "member")
FEWEST_EDITS = ("bondage", "reinforcement")
# These ask more of a graph than the values of its quantities.
OF_VERTICES = frozenset(
    ("V", "E", "N", "N[]", "degree", "eccentricity", "distance", "count")
).union(ON_ANOTHER_GRAPH[1:], FEWEST_EDITS)


class Vertex(int):
    """It is shown counting from 1, as in a finding's file."""

    def __str__(self) -> str:
        return str(self + 1)


@dataclass(frozen=True, eq=False)
class Node:
    op: str
    args: tuple[Node, ...] = ()
    sort: Sort = "number"
    value: Any = None
    text: str = ""

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.args:
            yield from child.walk()

    def replaced(self, part: Node, replacement: Node) -> Node:
        if self is part:
            return replacement
        return replace(self, args=tuple(x.replaced(part, replacement) for x in self.args))

    @property
    def built_in(self) -> str | None:
        """The built-in name that it is, or calls."""
        return self.value.name if self.op == "quantity" and not self.value.is_users else None

    @cached_property
    def quantities(self) -> list[Quantity]:
        """In the order in which they first occur."""
        return list(dict.fromkeys(x.value for x in self.walk() if x.op == "quantity"))

    @cached_property
    def names(self) -> frozenset[str]:
        """What it asks of the graph. A user's name gets "()", to differ from a built-in one."""
        asked = {f"{x.name}()" if x.is_users else x.name for x in self.quantities}
        return OF_VERTICES.intersection(x.op for x in self.walk()).union(asked)

    @cached_property
    def is_about_a_pair(self) -> bool:
        return not self.names.isdisjoint(OF_A_PAIR)

    @cached_property
    def free_variables(self) -> frozenset[str]:
        """Those that a loop around it, or a parameter, gives a value."""
        if self.op == "variable":
            return frozenset([self.value])
        if self.op == "for":
            return self.args[0].free_variables | self.args[1].free_variables.difference(self.value)
        return frozenset().union(*(x.free_variables for x in self.args))

    @cached_property
    def sequence(self) -> Node:
        """What a fold goes through: min(a, b) is the least of the list of a and b."""
        return self.args[0] if len(self.args) == 1 else Node("list", self.args, "sequence")

    @property
    def elements(self) -> tuple[Node, ...]:
        """The expressions that give the items of a sequence, if it is written out or is a loop."""
        if self.op in ("for", "filter"):
            return self.args[1].elements
        return self.args if self.op == "list" else ()

    def conjuncts(self) -> Iterator[Node]:
        """Yield the operands of its `and`, and the links of its chains, from left to right."""
        for operand in self.args if self.op == "and" else ():
            yield from operand.conjuncts()
        if self.op != "and":
            yield self


def constant(value: Any, sort: Sort = "number") -> Node:
    return Node("constant", (), sort, value, str(value))


@dataclass(frozen=True)
class Statement:
    """The `text` is as it was `typed`, but for comments, spaces and signs such as ≤."""

    text: str
    tree: Node
    typed: str = ""
