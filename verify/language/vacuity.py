"""Vacuity detection, as in model checking (Beer, Ben-David, Eisner and Rodeh; Kupferman and Vardi).

A statement passes vacuously if one of its parts affects the outcome of no case. To see whether a
part affects a case, it is replaced by an undefined value: it does, if that mutant is not true.
So `min_degree == 0 or gamma <= n/2` needs, for each side, a graph that only that side settles.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from pardom.verify.language.parsing import parse
from pardom.verify.language.tree import COMPARISONS, ON_ANOTHER_GRAPH, Node

_UNDEFINED, _TRUE, _FALSE = (parse(text).tree for text in ("1/0 > 0", "True", "False"))
_COUNTING = ("sum", "min", "max", "len")
_LOGICAL = ("and", "or", "if", "list", "for", "filter", *ON_ANOTHER_GRAPH)


class _Mutation(NamedTuple):
    """`doubt` says what is wrong if no case tells the `replacement` from the `part`."""

    part: Node
    replacement: Node
    doubt: str


def _optional_parts(node: Node) -> tuple[Node, ...]:
    """Return the parts on which the node's own value may not depend."""
    if node.op in ("all", "any"):
        return node.args[0].elements
    if node.op == "if" and node.sort not in ("vertex", "set"):
        return node.args[1:]
    return node.args if node.op in ("and", "or") else ()


def _statements_as_numbers(node: Node) -> list[Node]:
    """Return the statements that the node compares or calculates with, as an "iff" does."""
    is_a_test = node.op in COMPARISONS and any(x.op == "constant" for x in node.args)
    if len(node.args) < 2 or node.op in _LOGICAL or is_a_test:
        return []
    return [operand for operand in node.args if operand.sort == "statement"]


def _mutations(node: Node, is_counted: bool = False) -> Iterator[_Mutation]:
    """Mutate only the innermost parts: if those are tested, so is whatever holds them.

    A statement that `is_counted` by a `sum` may be false everywhere, which is a way to say "none".
    """
    is_counted |= node.op in _COUNTING and len(node.args) == 1
    inner = [each for child in node.args for each in _mutations(child, is_counted)]
    yield from inner
    for part in _optional_parts(node):
        is_innermost = not any(each.part in part.walk() for each in inner)
        if is_innermost and part.text not in ("True", "False"):
            doubt = f"no case tested `{part.text}`: the statement held whatever that was"
            yield _Mutation(part, _UNDEFINED, doubt)
    for part in [] if is_counted else _statements_as_numbers(node):
        for value, branches in (("true", (_UNDEFINED, _FALSE)), ("false", (_TRUE, _UNDEFINED))):
            doubt = f"no case tested what the statement says where `{part.text}` is {value}"
            yield _Mutation(part, Node("if", (part, *branches), "statement"), doubt)


def _mutant(node: Node, mutation: _Mutation) -> Node:
    if node is mutation.part:
        return mutation.replacement
    operands = [_mutant(each, mutation) for each in node.args]
    if node.op in ("and", "or"):  # compiled code gives up at the first undefined operand
        operands.sort(key=lambda operand: operand is _UNDEFINED)
    return replace(node, args=tuple(operands))


def mutants_of(tree: Node) -> dict[str, Node]:
    """Return each mutant, under the doubt that remains for as long as it is true of every case."""
    mutants: dict[str, Node] = {}
    # Every case tests each conjunct, so only their own parts are mutated.
    for conjunct in tree.conjuncts():
        for mutation in _mutations(conjunct):
            wordings = (
                f"{mutation.doubt} (in place {i})" if i > 1 else mutation.doubt for i in count(1)
            )
            mutants[next(x for x in wordings if x not in mutants)] = _mutant(tree, mutation)
    return mutants
