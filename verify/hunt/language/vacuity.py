"""Vacuity detection, as in model checking (Beer, Ben-David, Eisner and Rodeh; Kupferman and Vardi).

A statement passes vacuously if one of its parts affects the outcome of no case. To see whether a
part affects a case, it is replaced by an undefined value: it does, if that mutant is not true.
So `min_degree == 0 or gamma <= n/2` needs, for each side, a graph that only that side settles.
"""

import ast
import copy
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from pardom.verify.hunt.language.parsing import Statement, ours, parse, sort_of

_UNDEFINED, _TRUE, _FALSE = (parse(text).tree for text in ("1/0 > 0", "True", "False"))


class _Mutation(NamedTuple):
    """`doubt` says what is wrong if no case tells the `replacement` from the `part`."""

    part: ast.expr
    replacement: ast.expr
    doubt: str


def _as_a_statement(node: ast.expr) -> ast.expr:
    vars(node)["sort"] = "statement"
    return node


class _ChainsToLinks(ast.NodeTransformer):
    """Rewrites a < b < c as a < b and b < c, so that each link is a part."""

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        triples = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
        links = [_as_a_statement(ast.Compare(a, [op], [b])) for a, op, b in triples]
        return _as_a_statement(ast.BoolOp(ast.And(), links)) if len(links) > 1 else node


def _optional_parts(node: ast.AST) -> list[ast.expr]:
    """Return the children on which the node's own value may not depend."""
    match node:
        case ast.BoolOp(values=operands):
            return operands
        case ast.IfExp(_, body, other) if sort_of(node) not in ("vertex", "set"):
            return [body, other]
        case ast.Call(args=[sequence]) if ours(node) in ("all", "any"):
            return [sequence.elt] if hasattr(sequence, "elt") else getattr(sequence, "elts", [])
    return []


def _statements_as_numbers(node: ast.AST) -> list[ast.expr]:
    """Return the statements that the node compares or calculates with, as an "iff" does."""
    operands = []
    match node:
        case ast.Compare(left, _, [right]) if ast.Constant not in (type(left), type(right)):
            operands = [left, right]
        case ast.BinOp(left, _, right):
            operands = [left, right]
        case ast.Call(args=[_, _, *_]):
            operands = node.args
    return [operand for operand in operands if sort_of(operand) == "statement"]


def _mutations(node: ast.AST, is_counted: bool = False) -> Iterator[_Mutation]:
    """Mutate only the innermost parts: if those are tested, so is whatever holds them.

    A statement that `is_counted` by a `sum` may be false everywhere, which is a way to say "none".
    """
    if isinstance(node, ast.Call) and len(node.args) == 1:
        is_counted |= ours(node) in ("sum", "min", "max", "len")
    inner = [each for child in ast.iter_child_nodes(node) for each in _mutations(child, is_counted)]
    yield from inner
    for part in _optional_parts(node):
        is_innermost = not any(each.part in ast.walk(part) for each in inner)
        if is_innermost and ast.unparse(part) not in ("True", "False"):
            doubt = f"no case tested `{ast.unparse(part)}`: the statement held whatever that was"
            yield _Mutation(part, _UNDEFINED, doubt)
    for part in [] if is_counted else _statements_as_numbers(node):
        for value, branches in (("true", (_UNDEFINED, _FALSE)), ("false", (_TRUE, _UNDEFINED))):
            doubt = f"no case tested what the statement says where `{ast.unparse(part)}` is {value}"
            yield _Mutation(part, _as_a_statement(ast.IfExp(part, *branches)), doubt)


def _mutant(statement: Statement, mutation: _Mutation) -> Statement:
    tree = copy.deepcopy(statement.tree, {id(mutation.part): mutation.replacement})
    for node in ast.walk(tree):
        if isinstance(node, ast.BoolOp):  # compiled code gives up at the first undefined operand
            node.values.sort(key=lambda operand: operand is _UNDEFINED)
    return Statement(statement.text, tree)


def mutants_of(statement: Statement) -> dict[str, Statement]:
    """Return each mutant, under the doubt that remains for as long as it is true of every case."""
    linked = Statement(statement.text, _ChainsToLinks().visit(copy.deepcopy(statement.tree)))
    mutants: dict[str, Statement] = {}
    # Every case tests each conjunct, so only their own parts are mutated.
    for conjunct in linked.conjuncts():
        for mutation in _mutations(conjunct):
            wordings = (
                f"{mutation.doubt} (in place {i})" if i > 1 else mutation.doubt for i in count(1)
            )
            mutants[next(x for x in wordings if x not in mutants)] = _mutant(linked, mutation)
    return mutants
