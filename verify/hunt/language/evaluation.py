"""The exact value of a statement on one graph, and how near it is to the opposite."""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.exact import exact
from pardom.verify.hunt.invariants.record import Undefined
from pardom.verify.hunt.invariants.registry import CODES, INVARIANTS
from pardom.verify.hunt.invariants.values import Invariants
from pardom.verify.hunt.language.parsing import OF_A_SEQUENCE, Statement, is_statement, names_in
from pardom.verify.hunt.language.surds import Surd, sqrt

ExactNumber: TypeAlias = Any  # an int, a Fraction or a Surd
Scope: TypeAlias = dict[str, ExactNumber]

MAX_BITS = 10_000
MAX_STEPS = 1_000_000
_FLOAT_TOLERANCE = Fraction(1, 10**9)
_FLOAT_NOISE = Fraction(1, 10**13)
_FUNCTIONS: dict[object, Any] = {
    "ceil": math.ceil,
    "floor": math.floor,
    "abs": abs,
    "min": min,
    "max": max,
    "sum": sum,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: a * (Fraction(1) / b),
    ast.FloorDiv: lambda a, b: math.floor(a * (Fraction(1) / b)),
    ast.Mod: lambda a, b: a - b * math.floor(a * (Fraction(1) / b)),
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


class Sides(NamedTuple):
    """The comparison that decided a statement, and the loop variables at the time."""

    left: ast.expr
    right: ast.expr
    values: tuple[ExactNumber, ExactNumber]
    scope: Scope


class Truth(NamedTuple):
    """`gap` is how far the sides of the deciding comparison are from changing `holds`."""

    holds: bool
    gap: ExactNumber = 1
    sides: Sides | None = None

    @property
    def is_tight(self) -> bool:
        return self.holds and self.gap == 0


def _bits(value: ExactNumber) -> int:
    if isinstance(value, Surd):
        return max(map(_bits, value.terms.values()))
    return int(max(value.numerator.bit_length(), value.denominator.bit_length()))


def _power(base: ExactNumber, exponent: ExactNumber) -> ExactNumber:
    if exponent != math.floor(exponent):
        raise InputError("a power must be whole, to stay exact: use sqrt, or square both sides")
    if (_bits(base) - 1 + isinstance(base, Surd)) * abs(int(exponent)) > MAX_BITS:
        raise InputError(f"a power in the conjecture has more than {MAX_BITS:,} bits")
    if isinstance(base, Surd):
        return math.prod([base if exponent > 0 else 1 / base] * abs(int(exponent)))
    return Fraction(base) ** int(exponent)


@lru_cache(1024)
def _slowness(node: ast.expr) -> int:
    """0 for polynomial time, 1 for a search, and 2 for what only Python can work out."""
    loop_variables = {
        ast.unparse(x.target) for x in ast.walk(node) if isinstance(x, ast.comprehension)
    }
    names = names_in(node) - loop_variables
    if names - CODES.keys():
        return 2
    return int(any(INVARIANTS[name].is_hard for name in names))


def _combined(operands: Iterable[Callable[[], Truth]], decisive: bool) -> Truth:
    """`or` if `decisive` is true, else `and`. An undefined operand matters only if none decides."""
    nearest, undefined = None, None
    for operand in operands:
        try:
            truth = operand()
        except Undefined as error:
            undefined = undefined or error
            continue
        if truth.holds == decisive:
            return truth
        if nearest is None or truth.gap < nearest.gap:
            nearest = truth
    if undefined:
        raise undefined
    return nearest or Truth(not decisive)


class Evaluation:
    def __init__(
        self, statement: Statement, invariants: Invariants, is_smooth: bool = False
    ) -> None:
        """If `is_smooth`, floors and ceilings change nothing."""
        self.statement, self.invariants, self.steps = statement, invariants, 0
        self.is_smooth, self.has_floats = is_smooth, False

    def _on_the_complement(self, evaluate: Callable[[], Any]) -> Any:
        outer, self.invariants = self.invariants, self.invariants.complement
        try:
            return evaluate()
        finally:
            self.invariants = outer

    def _named(self, name: str, *arguments: ExactNumber) -> Any:
        value = self.invariants.value(name, *arguments)
        self.has_floats |= self.invariants.has_floats
        return value

    def truth(self, node: ast.expr, scope: Scope) -> Truth:
        match node:
            case ast.Compare(left, ops, others):
                links = zip([left, *others], ops, others, strict=False)
                return _combined((partial(self._compared, *link, scope) for link in links), False)
            case ast.BoolOp(op, operands):
                tests = (
                    partial(self.truth, operand, scope)
                    for operand in sorted(operands, key=_slowness)
                )
                return _combined(tests, isinstance(op, ast.Or))
            case ast.UnaryOp(ast.Not(), operand):
                holds, gap, sides = self.truth(operand, scope)
                return Truth(not holds, gap, sides)
            case ast.Call(ast.Name(id="complement"), [inner]):
                return Truth(*self._on_the_complement(partial(self.truth, inner, scope)))
            case ast.Name(id=name) | ast.Call(ast.Name(id=name)) if name in self.invariants.defined:
                if not isinstance(holds := self._number(node, scope), bool):
                    raise InputError(f"{name} returned {holds}, not True or False")
                return Truth(holds)
            case ast.Call(ast.Name(id=name), [sequence]):
                tests = (partial(self.truth, *item) for item in self._items(sequence, scope))
                return _combined(tests, name == "any")
            case ast.IfExp(test, body, other):
                return self.truth(body if self.truth(test, scope).holds else other, scope)
            case ast.Name(id=name):
                return Truth(bool(self.invariants[name]))
        assert isinstance(node, ast.Constant)
        return Truth(bool(node.value))

    def _compared(self, left: ast.expr, op: ast.cmpop, right: ast.expr, scope: Scope) -> Truth:
        a, b = self.value(left, scope), self.value(right, scope)
        # What a user's function has rounded must not turn a tie into a counterexample.
        if self.has_floats and abs(a - b) <= _FLOAT_TOLERANCE * max(1, abs(a)):
            if abs(a - b) > max(_FLOAT_TOLERANCE * abs(a), _FLOAT_NOISE):
                raise Undefined("a float is too near 0 to compare: return a Fraction")
            a = b
        return Truth(_FUNCTIONS[type(op)](a, b), abs(a - b), Sides(left, right, (a, b), scope))

    def value(self, node: ast.expr, scope: Scope) -> ExactNumber:
        if is_statement(node):
            return int(self.truth(node, scope).holds)
        try:
            result: ExactNumber = self._number(node, scope)
        except ZeroDivisionError:
            raise Undefined(f"{ast.unparse(node)} divides by zero") from None
        if _bits(result) > MAX_BITS:
            raise InputError(f"a number in the conjecture has more than {MAX_BITS:,} bits")
        return result

    def _number(self, node: ast.expr, scope: Scope) -> Any:
        match node:
            case ast.Name(id=name):
                return scope[name] if name in scope else self._named(name)
            case ast.Constant(value=int(whole)):
                return whole
            case ast.Constant():
                return exact(ast.get_source_segment(self.statement.text, node), "a constant")
            case ast.BinOp(left, op, right):
                function = _FUNCTIONS.get(type(op), _power)
                return function(self.value(left, scope), self.value(right, scope))
            case ast.UnaryOp(op, operand):
                return self.value(operand, scope) * (-1 if isinstance(op, ast.USub) else 1)
            case ast.IfExp(test, body, other):
                return self.value(body if self.truth(test, scope).holds else other, scope)
            case ast.Call(ast.Name(id="complement"), [inner]):
                return self._on_the_complement(partial(self.value, inner, scope))
            case ast.Call(ast.Name(id="sqrt"), [inner]):
                if (square := self.value(inner, scope)) < 0:
                    raise Undefined(f"{ast.unparse(node)} is the root of a negative number")
                return sqrt(square)
            case ast.Call(ast.Name(id="ceil" | "floor"), [inner]) if self.is_smooth:
                return self.value(inner, scope)
            case ast.Call(ast.Name(id=name), [sequence]) if name in OF_A_SEQUENCE:
                values = [self.value(*item) for item in self._items(sequence, scope)]
                if not values and name != "sum":
                    raise Undefined(f"{name} of nothing is undefined")
                return _FUNCTIONS[name](values)
        assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        name = node.func.id
        function = _FUNCTIONS.get(name) or partial(self._named, name)
        return function(*(self.value(argument, scope) for argument in node.args))

    def _items(self, node: ast.expr, scope: Scope) -> Iterator[tuple[ast.expr, Scope]]:
        """A sequence's elements, not yet evaluated."""
        if isinstance(node, ast.Name):
            return ((ast.Constant(degree), scope) for degree in self.invariants["degrees"])
        if isinstance(node, ast.List | ast.Tuple):
            return ((element, scope) for element in node.elts)
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            return ((node.elt, inner) for inner in self._scopes(node.generators, scope))
        assert isinstance(node, ast.Call)
        ends = [self.value(argument, scope) for argument in node.args]
        if any(end != math.floor(end) for end in ends) or ends[2:] == [0]:
            raise Undefined(f"{ast.unparse(node)} needs whole numbers, and a step that is not 0")
        numbers = range(*map(int, ends))
        self._spend(len(numbers[: MAX_STEPS + 1]))
        return ((ast.Constant(number), scope) for number in numbers)

    def _scopes(self, loops: list[ast.comprehension], scope: Scope) -> Iterator[Scope]:
        if not loops:
            yield scope
            return
        variable = ast.unparse(loops[0].target)
        for item in self._items(loops[0].iter, scope):
            self._spend(1)
            inner = scope | {variable: self.value(*item)}
            if all(self.truth(condition, inner).holds for condition in loops[0].ifs):
                yield from self._scopes(loops[1:], inner)

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise InputError(f"the conjecture takes more than {MAX_STEPS:,} steps on one graph")


def truth_of(
    statement: Statement, invariants: Invariants, parameters: Mapping[str, int | Fraction] = {}
) -> Truth:
    return Evaluation(statement, invariants).truth(statement.tree, dict(parameters))


def refuse_absurd_constants(statement: Statement, invariants: Invariants) -> None:
    """Work out whatever has no name in it, even where a hunt would get to it late or never."""
    for node in ast.walk(statement.tree):
        is_number = isinstance(node, ast.BinOp | ast.Constant)
        if is_number and not any(isinstance(child, ast.Name) for child in ast.walk(node)):
            with suppress(Undefined):
                Evaluation(statement, invariants).value(node, {})  # type: ignore[arg-type]
