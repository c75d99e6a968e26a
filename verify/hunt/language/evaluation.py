"""The exact value of a statement on one graph, and how near it is to the opposite."""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pardom.core.errors import InputError, Undecided, Undefined
from pardom.core.model.exact import exact
from pardom.core.model.graph import Graph
from pardom.verify.hunt.invariants.bitsets import new_stack
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.invariants.values import (
    FUEL,
    PROGRAM,
    SCALES,
    Asked,
    Invariants,
    PlainInvariants,
    between,
)
from pardom.verify.hunt.language import machine
from pardom.verify.hunt.language.names import OF_A_SEQUENCE, OF_VERTICES, ON_ANOTHER_GRAPH, Sort
from pardom.verify.hunt.language.parsing import (
    Statement,
    free_variables,
    names_in,
    ours,
    role_of,
    sort_of,
)
from pardom.verify.hunt.language.programs import program_for
from pardom.verify.hunt.language.views import Vertex, View
from pardom.verify.hunt.numbers import bounds
from pardom.verify.hunt.numbers.bounds import Bounds, Imprecise, middle
from pardom.verify.hunt.numbers.surds import Surd

ExactNumber: TypeAlias = Any  # an int, a Fraction, a Surd, or else Bounds
Scope: TypeAlias = dict[str, ExactNumber]

MAX_BITS = 10_000
MAX_STEPS = 1_000_000
_FLOAT_TOLERANCE = Fraction(1, 10**9)
_FLOAT_NOISE = Fraction(1, 10**13)
# Graphs in which the two ends of an edge differ: a star, a spider, and a triangle with a tail.
_LOPSIDED = [
    [(0, 1), (0, 2), (0, 3)],
    [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (5, 6)],
    [(0, 1), (0, 2), (1, 2), (0, 3), (3, 4)],
]
_FUNCTIONS: dict[object, Any] = {
    "ceil": math.ceil,
    "floor": math.floor,
    "abs": abs,
    "sqrt": bounds.sqrt,
    "log": bounds.log,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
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


class Reason(NamedTuple):
    """A part that helped to decide a statement, and the loop variables at the time.

    If it compares two numbers, `sides` has their values.
    """

    part: ast.expr
    holds: bool
    scope: Scope
    sides: tuple[ExactNumber, ExactNumber] | None = None


class Truth(NamedTuple):
    """`gap` is how far the sides of the deciding comparison are from changing `holds`."""

    holds: bool
    gap: ExactNumber = 1
    reasons: tuple[Reason, ...] = ()

    @classmethod
    def of(cls, part: ast.expr, holds: bool, scope: Scope, gap: ExactNumber = 1) -> "Truth":
        """The part is its own reason."""
        return cls(holds, gap, (Reason(part, holds, scope),))

    @property
    def is_tight(self) -> bool:
        return self.holds and self.gap == 0


def _bits(value: ExactNumber) -> int:
    if isinstance(value, Bounds):
        return _bits(math.ceil(abs(value).high))
    if isinstance(value, Surd):
        return max(map(_bits, value.terms.values()))
    return int(max(value.numerator.bit_length(), value.denominator.bit_length()))


def _is_whole(number: ExactNumber) -> bool:
    return isinstance(number, int | Fraction) and number.denominator == 1


def _sign(number: ExactNumber) -> int:
    return number.sign() if isinstance(number, Bounds) else (number > 0) - (number < 0)


def _power(base: ExactNumber, exponent: ExactNumber) -> ExactNumber:
    if not _is_whole(exponent):
        raise InputError("a power must be whole, to stay exact: use sqrt, or square both sides")
    is_irrational = isinstance(base, Surd | Bounds)
    if (_bits(base) - 1 + is_irrational) * abs(int(exponent)) > MAX_BITS:
        raise InputError(f"a power in the conjecture has more than {MAX_BITS:,} bits")
    if is_irrational:
        return math.prod([base if exponent > 0 else 1 / base] * abs(int(exponent)))
    return Fraction(base) ** int(exponent)


@lru_cache(1024)
def _slowness(node: ast.expr) -> int:
    """0 for polynomial time, 1 for a search, and 2 for what only Python can work out."""
    if any(role_of(each) == "defined" for each in ast.walk(node)):
        return 2
    used = [INVARIANTS[name] for name in names_in(node) if name in INVARIANTS]
    return max((2 if record.derived else int(record.is_hard) for record in used), default=0)


@lru_cache(1024)
def _is_about_vertices(node: ast.expr) -> bool:
    """Whether it is a sum over vertices or the like, which the stack machine can work out."""
    name = ours(node)
    if not isinstance(node, ast.Call) or sort_of(node) in ("vertex", "set") or name == "complement":
        return False
    is_of_a_sequence = name in OF_A_SEQUENCE and len(node.args) == 1
    if is_of_a_sequence and "degrees" in names_in(node):  # or each degree sequence would be a class
        return True
    return (is_of_a_sequence or name in OF_VERTICES) and not OF_VERTICES.isdisjoint(names_in(node))


@lru_cache(1024)
def _as_an_extreme(node: ast.expr) -> ast.expr | None:
    """`all(a <= b for …)` as `max(a - b for …) <= 0`, whose gap can guide a search."""
    match node:
        case ast.Call(ast.Name(id=name), [ast.GeneratorExp(ast.Compare(a, [op], [b]), loops)]):
            if isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE):
                is_greatest = (name == "all") == isinstance(op, ast.Lt | ast.LtE)
                function = ast.Name("max" if is_greatest else "min")
                vars(function)["role"] = "ours"
                differences = ast.GeneratorExp(ast.BinOp(a, ast.Sub(), b), loops)
                return ast.Compare(ast.Call(function, [differences], []), [op], [ast.Constant(0)])
    return None


def _combined(operands: Iterable[Callable[[], Truth]], decisive: bool) -> Truth:
    """`or` if `decisive` is true, else `and`. An undefined operand matters only if none decides."""
    truths = []
    doubt: Undecided | None = None
    for operand in operands:
        try:
            truth = operand()
        except (Undefined, Imprecise) as error:
            doubt = error if doubt is None or isinstance(error, Imprecise) else doubt
            continue
        if truth.holds == decisive:
            return truth
        truths.append(truth)
    if doubt:
        raise doubt
    reasons = tuple(reason for truth in truths for reason in truth.reasons)
    return Truth(not decisive, min((truth.gap for truth in truths), default=1), reasons)


class Evaluation:
    """With a `scale`, compiled code works out reals and sums over vertices, to one over that.

    If `is_smooth`, floors and ceilings change nothing, and bounds stand for their middle.
    """

    def __init__(
        self,
        statement: Statement,
        invariants: Invariants,
        scale: int | None = None,
        is_smooth: bool = False,
    ) -> None:
        self.statement, self.view, self.steps = statement, View.of(invariants), 0
        self.scale, self.is_smooth, self.has_floats = scale, is_smooth, False

    def _elsewhere(
        self, node: ast.Call, scope: Scope, evaluate: Callable[[ast.expr, Scope], Any]
    ) -> Any:
        """On the complement, an induced subgraph, the square or the line graph."""
        outer, name = self.view, ours(node)
        if name == "induced":
            self.view = outer.induced(self.value(node.args[0], scope))
        else:
            self.view = getattr(outer, str(name))()
        try:
            return evaluate(node.args[-1], scope)
        finally:
            self.view = outer

    def _named(self, node: ast.expr, name: str, *arguments: ExactNumber) -> Any:
        invariants = self.view.invariants
        if ours(node) and INVARIANTS[name].kind == "real":
            return invariants.real(name, self.scale)
        if any(isinstance(argument, Bounds) for argument in arguments):
            raise Undefined(f"{ast.unparse(node)} needs an exact number")
        value = (invariants.value if ours(node) else invariants.defined_value)(name, *arguments)
        self.has_floats |= invariants.has_floats
        return value

    def _by_program(self, node: ast.expr, scope: Scope) -> ExactNumber | None:
        """None if Python must work it out."""
        invariants = self.view.invariants
        if self.scale is None or not invariants.has_kernels or not _is_about_vertices(node):
            return None
        numbers = tuple((name, scope[name]) for name in sorted(_free_variables(node)))
        program = program_for(node, self.statement.text, numbers, self.scale)
        if not program:
            return None
        code, fuel = np.array(program), np.array([FUEL])
        answer = machine.run(code, 0, invariants.words, invariants.n, new_stack(), fuel)
        if answer < 0:
            return None
        invariants.asked.append(Asked(PROGRAM, 0, invariants.is_complement, answer, program))
        units = answer // 2 - machine.OFFSET
        return between(units, self.scale) if answer % 2 else units

    def truth(self, node: ast.expr, scope: Scope) -> Truth:
        if self.scale and _is_about_vertices(node):
            match _as_an_extreme(node):
                case ast.Compare(left, [sign], [right]) if (
                    found := self._by_program(left, scope)
                ) is not None:
                    return self._ordered(left, sign, right, (found, 0), scope)
            if (found := self._by_program(node, scope)) is not None:
                return Truth.of(node, bool(found), scope)
        match node:
            case ast.Compare(left, ops, others):
                links = zip([left, *others], ops, others, strict=False)
                return _combined((partial(self._compared, *link, scope) for link in links), False)
            case ast.BoolOp(op, operands):
                tests = (partial(self.truth, x, scope) for x in sorted(operands, key=_slowness))
                return _combined(tests, isinstance(op, ast.Or))
            case ast.UnaryOp(ast.Not(), operand):
                holds, gap, reasons = self.truth(operand, scope)
                return Truth(not holds, gap, reasons)
            case ast.Name(id=name) | ast.Call(ast.Name(id=name)) if role_of(node) == "defined":
                if not isinstance(holds := self._number(node, scope), bool):
                    raise InputError(f"{name} returned {holds}, not True or False")
                return Truth.of(node, holds, scope)
            case ast.Call(ast.Name(id=name)) if name in ON_ANOTHER_GRAPH:
                holds, gap, _ = self._elsewhere(node, scope, self.truth)
                return Truth.of(node, holds, scope, gap)
            case ast.Call(ast.Name(id=name), [sequence]):
                tests = (partial(self.truth, *item) for item in self._items(sequence, scope))
                truth = _combined(tests, name == "any")
                if truth.holds == (name == "any") or isinstance(sequence, ast.List | ast.Tuple):
                    return truth
                return Truth.of(node, truth.holds, scope, truth.gap)  # every item had a part in it
            case ast.IfExp(test, body, other):
                return self.truth(body if self.truth(test, scope).holds else other, scope)
            case ast.Name(id=name):
                return Truth.of(node, bool(self.view.invariants[name]), scope)
        assert isinstance(node, ast.Constant)
        return Truth(bool(node.value))

    def _compared(self, left: ast.expr, op: ast.cmpop, right: ast.expr, scope: Scope) -> Truth:
        if {sort_of(left), sort_of(right)} == {"statement"}:
            first, second = self.truth(left, scope), self.truth(right, scope)
            truth = self._ordered(left, op, right, (int(first.holds), int(second.holds)), scope)
            return truth._replace(reasons=first.reasons + second.reasons)
        a, b = self.value(left, scope), self.value(right, scope)
        if sort_of(left) in ("vertex", "set"):
            is_so = a in b if isinstance(op, ast.In | ast.NotIn) else a == b
            holds = is_so == isinstance(op, ast.In | ast.Eq)
            return Truth.of(ast.Compare(left, [op], [right]), holds, scope)
        return self._ordered(left, op, right, (a, b), scope)

    def _ordered(
        self, left: ast.expr, op: ast.cmpop, right: ast.expr, values: tuple[Any, Any], scope: Scope
    ) -> Truth:
        a, b = values
        difference = middle(a - b) if self.is_smooth else a - b
        gap = abs(middle(difference))
        # What a user's function has rounded must not turn a tie into a counterexample.
        if self.has_floats and gap <= _FLOAT_TOLERANCE * max(1, abs(middle(a))):
            if gap > max(_FLOAT_TOLERANCE * abs(middle(a)), _FLOAT_NOISE):
                raise Undefined("a float is too near 0 to compare: return a Fraction")
            a, difference, gap = b, 0, 0
        holds = _FUNCTIONS[type(op)](_sign(difference), 0)
        return Truth(holds, gap, (Reason(ast.Compare(left, [op], [right]), holds, scope, (a, b)),))

    def value(self, node: ast.expr, scope: Scope) -> Any:
        """A number, a vertex or a set of vertices."""
        sort = sort_of(node)
        if sort == "statement":
            return int(self.truth(node, scope).holds)
        if sort in ("vertex", "set"):
            return self._vertices(node, scope)
        if (found := self._by_program(node, scope)) is not None:
            return found
        try:
            result: ExactNumber = self._number(node, scope)
        except ZeroDivisionError:
            raise Undefined(f"{ast.unparse(node)} divides by zero") from None
        if _bits(result) > MAX_BITS:
            raise InputError(f"a number in the conjecture has more than {MAX_BITS:,} bits")
        return result

    def _vertices(self, node: ast.expr, scope: Scope) -> Any:
        match node:
            case ast.Name(id=name):
                return scope[name] if role_of(node) == "variable" else self.view.vertices()
            case ast.Constant(value=int(number)):
                return Vertex(number)
            case ast.BinOp(left, op, right):
                return _FUNCTIONS[type(op)](self.value(left, scope), self.value(right, scope))
            case ast.IfExp(test, body, other):
                return self.value(body if self.truth(test, scope).holds else other, scope)
            case ast.Subscript(_, index):
                return self.view.neighbours(v := self.value(index, scope)) | {v}
            case ast.Call(ast.Name(id="N"), [vertex]):
                return self.view.neighbours(self.value(vertex, scope))
            case ast.Call():
                return self._elsewhere(node, scope, self.value)
        return frozenset(self.value(*item) for item in self._listed(node, scope))

    def _number(self, node: ast.expr, scope: Scope) -> Any:
        match node:
            case ast.Name(id=name):
                return scope[name] if role_of(node) == "variable" else self._named(node, name)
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
            case ast.Subscript(_, index):
                degrees, place = self.view.invariants["degrees"], self.value(index, scope)
                if not _is_whole(place) or not -len(degrees) <= place < len(degrees):
                    raise Undefined(f"degrees[{place}] is undefined when n = {len(degrees)}")
                return degrees[int(place)]
        assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        return self._call(node, node.func.id, scope)

    def _call(self, node: ast.Call, name: str, scope: Scope) -> Any:
        if not ours(node) or name in INVARIANTS:
            return self._named(node, name, *(self.value(each, scope) for each in node.args))
        if name in ON_ANOTHER_GRAPH:
            return self._elsewhere(node, scope, self.value)
        if name == "len":
            return sum(1 for _ in self._items(node.args[0], scope))
        if name in OF_A_SEQUENCE and len(node.args) == 1:
            values = [self.value(*item) for item in self._items(node.args[0], scope)]
        else:
            values = [self.value(each, scope) for each in node.args]
        if name in ("min", "max"):
            if not values:
                raise Undefined(f"{name} of nothing is undefined")
            return bounds.extreme(min if name == "min" else max, values)
        if name == "sum":
            return sum(values)
        if name in OF_VERTICES:
            return getattr(self.view, name)(*values)
        if name in ("ceil", "floor") and self.is_smooth:
            return values[0]
        if name == "sqrt" and _sign(values[0]) < 0:
            raise Undefined(f"{ast.unparse(node)} is the root of a negative number")
        if name == "log" and (min(map(_sign, values)) <= 0 or values[1:] == [1]):
            raise Undefined(f"{ast.unparse(node)} needs positive numbers, and a base other than 1")
        return _FUNCTIONS[name](*values)

    def _items(self, node: ast.expr, scope: Scope) -> Iterator[tuple[ast.expr, Scope]]:
        """A sequence's elements, not yet evaluated."""
        if sort_of(node) == "set":
            return ((_constant(v, "vertex"), scope) for v in sorted(self.value(node, scope)))
        return self._listed(node, scope)

    def _listed(self, node: ast.expr, scope: Scope) -> Iterator[tuple[ast.expr, Scope]]:
        if isinstance(node, ast.Name):
            items: Any = self.view.edges() if node.id == "E" else self.view.invariants["degrees"]
            return ((ast.Constant(item), scope) for item in items)
        if isinstance(node, ast.List | ast.Tuple | ast.Set):
            return ((element, scope) for element in node.elts)
        if isinstance(node, ast.GeneratorExp | ast.ListComp | ast.SetComp):
            return ((node.elt, inner) for inner in self._scopes(node.generators, scope))
        assert isinstance(node, ast.Call)
        ends = [self.value(argument, scope) for argument in node.args]
        if not all(map(_is_whole, ends)) or ends[2:] == [0]:
            raise Undefined(f"{ast.unparse(node)} needs whole numbers, and a step that is not 0")
        numbers = range(*map(int, ends))
        self._spend(len(numbers[: MAX_STEPS + 1]))
        return ((ast.Constant(number), scope) for number in numbers)

    def _scopes(self, loops: list[ast.comprehension], scope: Scope) -> Iterator[Scope]:
        if not loops:
            yield scope
            return
        loop = loops[0]
        variables = [ast.unparse(each) for each in getattr(loop.target, "elts", [loop.target])]
        values: Iterable[Any] = ([self.value(*item)] for item in self._items(loop.iter, scope))
        for own in self.view.edges() if len(variables) == 2 else values:
            self._spend(1)
            inner = scope | dict(zip(variables, own, strict=True))
            if all(self.truth(condition, inner).holds for condition in loop.ifs):
                yield from self._scopes(loops[1:], inner)

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise InputError(f"the conjecture takes more than {MAX_STEPS:,} steps on one graph")


_free_variables = lru_cache(1024)(free_variables)


def _constant(value: int, sort: Sort) -> ast.expr:
    node = ast.Constant(value)
    vars(node)["sort"] = sort
    return node


def truth_of(
    statement: Statement, invariants: Invariants, parameters: Mapping[str, int | Fraction] = {}
) -> Truth:
    """Coarse bounds settle most graphs, and let the sieve count many of them as one."""
    for scale in SCALES if invariants.has_kernels else ():
        with suppress(Imprecise):
            return Evaluation(statement, invariants, scale).truth(statement.tree, dict(parameters))
    return in_detail(statement, invariants, parameters)


def in_detail(
    statement: Statement, invariants: Invariants, parameters: Mapping[str, int | Fraction]
) -> Truth:
    """As exactly as can be, and with the vertex at which it was decided."""
    return Evaluation(statement, invariants).truth(statement.tree, dict(parameters))


def refuse_absurd_constants(statement: Statement, invariants: Invariants) -> None:
    """Work out whatever has no name in it, even where a hunt would get to it late or never."""
    for node in ast.walk(statement.tree):
        is_number = isinstance(node, ast.BinOp | ast.Constant) and sort_of(node) != "set"
        if is_number and not any(isinstance(child, ast.Name) for child in ast.walk(node)):
            with suppress(Undefined):
                Evaluation(statement, invariants).value(node, {})  # type: ignore[arg-type]


def refuse_a_direction_of_edges(statement: Statement) -> None:
    """`for u, v in E` names the ends in no particular order, so no value may depend on that.

    Reversing the numbers of a graph's vertices turns each of its edges round.
    """
    folds = [
        node
        for node in ast.walk(statement.tree)
        if ours(node) in OF_A_SEQUENCE and isinstance(node, ast.Call) and "E" in names_in(node)
    ]
    for node, edges in product(folds, _LOPSIDED):
        if _free_variables(node) or any(role_of(x) == "defined" for x in ast.walk(node)):
            continue
        last, values = max(map(max, edges)), []
        for turned in (edges, [(last - u, last - v) for u, v in edges]):
            evaluation = Evaluation(statement, PlainInvariants(Graph.simple(last + 1, turned)))
            with suppress(Undecided):
                values.append(middle(evaluation.value(node, {})))
        if len(values) == 2 and abs(values[0] - values[1]) > _FLOAT_TOLERANCE:
            raise InputError(
                f"{ast.unparse(node)} depends on which end of an edge comes first: "
                "for both directions, write for u in V for v in N(u)"
            )
