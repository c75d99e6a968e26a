"""Conjectures: Python's expression syntax, parsed and checked, and never passed to `eval`."""

import ast
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pardom.core.errors import InputError
from pardom.verify.hunt.invariants.registry import INVARIANTS

# Each function's least and most arguments.
ARITHMETIC = {"ceil": (1, 1), "floor": (1, 1), "abs": (1, 1), "min": (2, 99), "max": (2, 99)}
ARITHMETIC |= {"sqrt": (1, 1), "complement": (1, 1)}
OF_A_SEQUENCE = ("all", "any", "sum", "min", "max")
STATEMENTS = {name for name, each in INVARIANTS.items() if each.kind == "statement"}
_EVERY_NAME = (*INVARIANTS, *ARITHMETIC, *OF_A_SEQUENCE, "range")
# A loop variable may hide any other number, so that a new name breaks no conjecture.
_RESERVED = {"n", "m", "gamma", "degrees", *STATEMENTS, *ARITHMETIC, *OF_A_SEQUENCE, "range"}

FUNCTIONS = {
    "sqrt(x)": "the square root, compared exactly",
    "complement(x)": "the value of x on the complement",
    "ceil(x)": "x rounded up",
    "floor(x)": "x rounded down",
    "abs(x)": "x without its sign",
    "min, max": "of several numbers, or of a sequence",
    "all, any, sum": "of a sequence, such as (… for k in range(n))",
    "range(…)": "whole numbers, as in Python",
}

MAX_LENGTH = 2_000
MAX_DEPTH = 60
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow)
_COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)


@dataclass(frozen=True)
class Statement:
    """Something that is true or false of a graph. `names` has the invariants that it uses."""

    text: str
    tree: ast.expr
    names: frozenset[str]

    def conjuncts(self) -> Iterator[ast.expr]:
        pending = [self.tree]
        while pending:
            node = pending.pop()
            if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
                pending += node.values
            else:
                yield node


def listing(defined: Mapping[str, Any]) -> dict[str, str]:
    """Every name with its meaning, for `hunt --list` and the manual."""
    own = {name: (function.__doc__ or "yours").strip() for name, function in defined.items()}
    return {each.usage: each.definition for each in INVARIANTS.values()} | FUNCTIONS | own


def names_in(node: ast.AST) -> frozenset[str]:
    used = {child.id for child in ast.walk(node) if isinstance(child, ast.Name)}
    return frozenset(used.difference(ARITHMETIC, OF_A_SEQUENCE, ["range"]))


def parse(text: str, defined: Collection[str] = (), parameters: Collection[str] = ()) -> Statement:
    """`parameters` are numbers that come with each graph of a family."""
    for name in set(parameters).intersection([*_EVERY_NAME, *defined]):
        meaning = INVARIANTS[name].definition if name in INVARIANTS else "a function"
        raise InputError(f"{name} means {meaning}, so give the parameter another name")
    if taken := sorted(set(defined).intersection(_EVERY_NAME)):
        raise InputError(f"{taken[0]} is one of pardom's own names: give your function another")
    if len(text) > MAX_LENGTH:
        raise InputError(f"a conjecture has at most {MAX_LENGTH:,} characters")
    text = " ".join(text.split())
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        hint = " (write == for equality, and * for a product)" if "invalid" in cause else ""
        raise InputError(f"cannot read {text[:80]!r}: {cause}{hint}") from None
    _Checker(text, defined).statement(tree, frozenset(parameters), 0)
    return Statement(text, tree, names_in(tree).difference(parameters))


def is_statement(node: ast.expr, defined: Collection[str] = ()) -> bool:
    """What a defined name is shows only when it is run."""
    match node:
        case ast.Call(ast.Name(id="complement"), [inner]):
            return is_statement(inner, defined)
        case ast.Compare() | ast.BoolOp() | ast.UnaryOp(op=ast.Not()) | ast.Constant(value=bool()):
            return True
        case ast.Name(id=name) | ast.Call(func=ast.Name(id=name)):
            return name in (*STATEMENTS, *defined, "all", "any")
        case ast.IfExp(body=body, orelse=other):
            return is_statement(body, defined) and is_statement(other, defined)
    return False


@dataclass(frozen=True)
class _Checker:
    """Accepts the listed forms and nothing else. `bound` holds the loop variables in scope."""

    text: str
    defined: Collection[str]

    def refusal(self, node: ast.expr, why: str) -> InputError:
        return InputError(f"{(ast.get_source_segment(self.text, node) or '')[:80]} {why}")

    def statement(self, node: ast.expr, bound: frozenset[str], depth: int) -> None:
        self.value(node, bound, depth)
        if not is_statement(node, self.defined):
            raise self.refusal(node, "is a number, not true or false: compare it with something")

    def value(self, node: ast.expr, bound: frozenset[str], depth: int) -> None:
        depth += 1
        if depth > MAX_DEPTH:
            raise InputError(f"the conjecture is nested more than {MAX_DEPTH} deep")
        values: list[ast.expr] = []
        statements: list[ast.expr] = []
        match node:
            case ast.Constant(value=int() | float()):
                pass
            case ast.Name(id=name):
                self.name(node, name, bound)
            case ast.BinOp(left, op, right) if isinstance(op, _OPERATORS):
                values = [left, right]
            case ast.BinOp(op=ast.BitXor()):
                raise self.refusal(node, "uses ^: write ** for a power")
            case ast.UnaryOp(ast.USub() | ast.UAdd(), operand):
                values = [operand]
            case ast.UnaryOp(ast.Not(), operand):
                statements = [operand]
            case ast.BoolOp(values=operands):
                statements = operands
            case ast.Compare(left, ops, others) if all(isinstance(o, _COMPARISONS) for o in ops):
                values = [left, *others]
            case ast.IfExp(test, body, other):
                statements, values = [test], [body, other]
            case ast.Call(ast.Name(id=name), [argument], []) if name in OF_A_SEQUENCE:
                self.sequence(argument, bound, depth, of_statements=name in ("all", "any"))
            case ast.Call(ast.Name(id=name), arguments, []):
                if len(arguments) not in self.argument_counts(name):
                    raise self.refusal(node, f"is not how {name} is used")
                values = arguments
            case _:
                raise self.refusal(node, "is not allowed in a conjecture")
        for child in values:
            self.value(child, bound, depth)
        for child in statements:
            self.statement(child, bound, depth)

    def name(self, node: ast.expr, name: str, bound: frozenset[str]) -> None:
        if name == "degrees":
            raise self.refusal(node, "is a sequence: write sum(… for d in degrees)")
        is_plain = name in INVARIANTS and not INVARIANTS[name].parameter
        if not is_plain and name not in (*self.defined, *bound):
            raise self.refusal(node, f"is a function: write {self.known(name)}(…)")

    def argument_counts(self, name: str) -> range:
        if self.known(name) in ARITHMETIC:
            least, most = ARITHMETIC[name]
            return range(least, most + 1)
        if name in self.defined:
            return range(1, 100)
        return range(1, 2) if name in INVARIANTS and INVARIANTS[name].parameter else range(0)

    def known(self, name: str) -> str:
        if name not in (every := dict.fromkeys((*_EVERY_NAME, *self.defined))):
            near = get_close_matches(name.lower(), every, n=3)
            near += [x for x in every if len(name) > 3 and name in x and x not in near][:3]
            hint = f"did you mean {' or '.join(near)}?" if near else "`hunt --list` has them all"
            raise InputError(f"unknown name {name[:40]!r}: {hint}")
        return name

    def sequence(
        self, node: ast.expr, bound: frozenset[str], depth: int, of_statements: bool
    ) -> None:
        check = self.statement if of_statements else self.value
        match node:
            case ast.Call(ast.Name(id="range"), arguments, []) if (
                1 <= len(arguments) <= 3 and not of_statements
            ):
                elements = arguments
            case ast.Name(id="degrees") if not of_statements:
                elements = []
            case ast.List(elements) | ast.Tuple(elements):
                pass
            case ast.GeneratorExp(element, loops) | ast.ListComp(element, loops):
                for loop in loops:
                    if (
                        not isinstance(loop.target, ast.Name)
                        or loop.target.id in (*_RESERVED, *self.defined)
                        or loop.is_async
                    ):
                        raise self.refusal(loop.target, "cannot be the name of a loop variable")
                    self.sequence(loop.iter, bound, depth + 1, of_statements=False)
                    bound |= {loop.target.id}
                    for condition in loop.ifs:
                        self.statement(condition, bound, depth)
                elements = [element]
            case _:
                raise self.refusal(node, "is not a sequence, such as (… for k in range(n))")
        for element in elements:
            check(element, bound, depth)
