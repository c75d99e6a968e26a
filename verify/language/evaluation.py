"""The exact value of a statement on one graph, and how near it is to the opposite."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import InputError, TooLarge, Undecided, Undefined
from pardom.core.model.graph import Graph
from pardom.verify.language import machine
from pardom.verify.language.bounds import Bounds, Imprecise, bits, middle, sign
from pardom.verify.language.operators import MAX_BITS, OPERATORS, NoValue
from pardom.verify.language.programs import compiled
from pardom.verify.language.tree import (
    COMPARISONS,
    FEWEST_EDITS,
    FOLDS,
    OF_A_PAIR,
    OF_VERTICES,
    ON_ANOTHER_GRAPH,
    Node,
)
from pardom.verify.language.values import SCALES, Asked, Values, between
from pardom.verify.language.views import View

ExactNumber: TypeAlias = Any  # an int, a Fraction, a Surd, or else Bounds
Scope: TypeAlias = Mapping[str, Any]

MAX_STEPS, _MOST_EDITED = 1_000_000, 50_000
FLOAT_TOLERANCE = Fraction(1, 10**9)
_FLOAT_NOISE = Fraction(1, 10**13)


class Reason(NamedTuple):
    """A part that helped to decide a statement, and the loop variables at the time.

    If it compares two numbers, `sides` has their values.
    """

    part: Node
    holds: bool
    scope: Scope
    sides: tuple[ExactNumber, ...] = ()


class Truth(NamedTuple):
    """`gap` is how far the sides of the deciding comparison are from changing `holds`."""

    holds: bool
    gap: ExactNumber = 1
    reasons: tuple[Reason, ...] = ()

    @classmethod
    def of(cls, part: Node, holds: Any, scope: Scope, gap: ExactNumber = 1) -> "Truth":
        """The part is its own reason."""
        return cls(bool(holds), gap, (Reason(part, bool(holds), scope),))

    @property
    def is_tight(self) -> bool:
        return self.holds and self.gap == 0


@lru_cache(1024)
def _slowness(node: Node) -> int:
    """0 for polynomial time, 1 for a search, and 2 for what takes far longer."""
    if any(x.is_a_function or (x.is_users and not x.declaration.rule) for x in node.quantities):
        return 2
    if not node.names.isdisjoint(OF_A_PAIR[2:]):  # a product is far larger than its factors
        return 2
    return any(x.problem or not x.declaration.reference for x in node.quantities)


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
    """With a `scale`, compiled code works out reals and programs, to one over that.

    If `is_smooth`, floors and ceilings change nothing, and bounds stand for their middle.
    """

    def __init__(self, values: Values, scale: int | None = None, is_smooth: bool = False) -> None:
        self.view, self.scale, self.is_smooth = View.of(values), scale, is_smooth
        self.steps, self.has_floats = 0, False

    def truth(self, node: Node, scope: Scope) -> Truth:
        op, operands = node.op, node.args
        if op in COMPARISONS and all(x.sort == "statement" for x in operands):
            first, second = (self.truth(x, scope) for x in operands)
            truth = self._compared(node, op, int(first.holds), int(second.holds), scope)
            return truth._replace(reasons=first.reasons + second.reasons)
        if op in COMPARISONS:
            a, b = self.value(operands[0], scope), self.value(operands[1], scope)
            return self._compared(node, op, a, b, scope)
        if op in ("and", "or"):
            tests = (partial(self.truth, x, scope) for x in sorted(operands, key=_slowness))
            return _combined(tests, op == "or")
        if op in ("all", "any"):
            tests = (partial(self.truth, *item) for item in self._items(operands[0], scope))
            truth = _combined(tests, op == "any")
            if truth.holds == (op == "any") or operands[0].op == "list":
                return truth
            return Truth.of(node, truth.holds, scope, truth.gap)  # every item had a part in it
        if op == "not":
            holds, gap, reasons = self.truth(operands[0], scope)
            return Truth(not holds, gap, reasons)
        if op == "if":
            return self.truth(self._outcome(node, scope), scope)
        if op in ON_ANOTHER_GRAPH:
            holds, gap, _ = self._elsewhere(node, scope, self.truth)
            return Truth.of(node, holds, scope, gap)
        if op == "program":
            if (found := self._by_program(node, scope)) is None:
                return self.truth(operands[0], scope)
            if order := node.value[1]:
                return self._compared(node, order, found, 0, scope)
            return Truth.of(node, found, scope)
        found = self._plain_value(node, scope)
        if node.sort != "statement" and not isinstance(found, bool):
            raise InputError(f"{node.value.name} returned {found}, not True or False")
        return Truth(found) if op == "constant" else Truth.of(node, found, scope)

    def _compared(self, node: Node, op: str, a: Any, b: Any, scope: Scope) -> Truth:
        difference = middle(a - b) if self.is_smooth else a - b
        gap = abs(middle(difference))
        # What a user's function has rounded must not turn a tie into a counterexample.
        if self.has_floats and gap <= FLOAT_TOLERANCE * max(1, abs(middle(a))):
            if gap > max(FLOAT_TOLERANCE * abs(middle(a)), _FLOAT_NOISE):
                raise Undefined("a float is too near 0 to compare: return a Fraction")
            a, difference, gap = b, 0, 0
        holds = _exact(op)(sign(difference), 0)
        return Truth(holds, gap, (Reason(node, holds, scope, (a, b)),))

    def value(self, node: Node, scope: Scope) -> Any:
        """Return a number, a vertex or a set of vertices. A statement counts as 1 or 0."""
        if node.sort == "statement":
            return int(self.truth(node, scope).holds)
        result = self._plain_value(node, scope)
        if node.sort == "number" and node.args and bits(result) > MAX_BITS:
            raise InputError(f"a number in the conjecture has more than {MAX_BITS:,} bits")
        return result

    def _plain_value(self, node: Node, scope: Scope) -> Any:
        op = node.op
        if op in ("constant", "variable"):
            return node.value if op == "constant" else scope[node.value]
        if op == "if":
            return self.value(self._outcome(node, scope), scope)
        if op in ON_ANOTHER_GRAPH:
            return self._elsewhere(node, scope, self.value)
        if op == "program":
            found = self._by_program(node, scope)
            return self.value(node.args[0], scope) if found is None else found
        if op in FEWEST_EDITS:
            return self._fewest_edits(node, scope)
        if op == "count":
            problem = node.args[0]
            return self.view.values.count(
                problem.value, *(self.value(x, scope) for x in problem.args)
            )
        if op in FOLDS:
            items = self._items(node.sequence, scope)
            operands = [list(items) if op == "len" else [self.value(*item) for item in items]]
        else:
            operands = [self.value(x, scope) for x in node.args]
        if op == "quantity":
            return self._quantity(node, operands)
        if op in ("ceil", "floor") and self.is_smooth:
            return operands[0]
        try:
            return _exact(op)(*([self.view] if op in OF_VERTICES else []), *operands)
        except (NoValue, ZeroDivisionError) as error:
            raise Undefined(
                f"{node.text} {error if isinstance(error, NoValue) else 'divides by zero'}"
            ) from None

    def _outcome(self, choice: Node, scope: Scope) -> Node:
        test, if_so, if_not = choice.args
        return if_so if self.truth(test, scope).holds else if_not

    def _elsewhere(self, node: Node, scope: Scope, evaluate: Callable[[Node, Scope], Any]) -> Any:
        """Evaluate the last operand on the graph that the operator makes."""
        *operands, inner = node.args
        view = _exact(node.op)(self.view, *(self.value(x, scope) for x in operands))
        return self._on(view, partial(evaluate, inner, scope))

    def _on(self, view: View, evaluate: Callable[[], Any]) -> Any:
        outer, self.view = self.view, view
        try:
            return evaluate()
        finally:
            self.view = outer

    def _fewest_edits(self, node: Node, scope: Scope) -> int:
        """A graph on which the operand is undefined is passed over, as in total bondage."""
        evaluate = partial(self.value, node.args[0], scope)
        before = evaluate()
        self.view.values.asked.append(Asked())
        for tried, (count, view) in enumerate(self.view.edited(adds=node.op != "bondage")):
            if tried == _MOST_EDITED:
                raise TooLarge(f"{node.text} has more than {_MOST_EDITED:,} sets of edges to try")
            with suppress(Undefined):
                if self._compared(node, "!=", before, self._on(view, evaluate), scope).holds:
                    return count
        raise Undefined(f"{node.text} is undefined on a graph on which no set of edges does that")

    def _quantity(self, node: Node, arguments: list[Any]) -> Any:
        values = self.view.values
        if node.value.kind == "real":
            return values.real(node.value, self.scale)
        if any(isinstance(argument, Bounds) for argument in arguments):
            raise Undefined(f"{node.text} needs an exact number")
        for place, operand in enumerate(node.args):
            if operand.sort in ("vertex", "set"):
                arguments[place] = self.view.as_argument(arguments[place])
        value = values.of(node.value, *arguments)
        self.has_floats |= values.has_floats
        return value

    def _by_program(self, node: Node, scope: Scope) -> ExactNumber | None:
        """Return None if Python must work it out."""
        values = self.view.values
        if not (
            self.scale and values.has_kernels and (call := node.value[0].call(scope, self.scale))
        ):
            return None
        if (answer := values.ask(call)) < 0:
            return None
        units = answer // 2 - machine.OFFSET
        return between(units, self.scale) if answer % 2 else units

    def _items(self, node: Node, scope: Scope) -> Iterator[tuple[Node, Scope]]:
        """Yield a sequence's elements, not yet evaluated."""
        if node.op == "list":
            yield from ((element, scope) for element in node.args)
        elif node.op == "filter":
            if self.truth(node.args[0], scope).holds:
                yield from self._items(node.args[1], scope)
        elif node.op == "for":
            for item in self._items(node.args[0], scope):
                own = self.value(*item)
                inner = dict(zip(node.value, own if len(node.value) > 1 else [own], strict=True))
                yield from self._items(node.args[1], {**scope, **inner})
        else:
            listed = self.value(node, scope)
            listed = sorted(listed) if node.sort == "set" else listed[: MAX_STEPS + 1]
            self.steps += len(listed)
            if self.steps > MAX_STEPS:
                raise InputError(f"the conjecture takes more than {MAX_STEPS:,} steps on one graph")
            yield from ((Node("constant", value=item), scope) for item in listed)


def _exact(op: str) -> Any:
    return OPERATORS[op].exact


def truth_of(tree: Node, values: Values, parameters: Mapping[str, Any] = {}) -> Truth:
    """Coarse bounds settle most graphs, and let the sieve count many of them as one."""
    for scale in SCALES if values.has_kernels else ():
        with suppress(Imprecise):
            return Evaluation(values, scale).truth(compiled(tree), parameters)
    return in_detail(tree, values, parameters)


def in_detail(tree: Node, values: Values, parameters: Mapping[str, Any] = {}) -> Truth:
    """As exactly as can be, and with the vertex at which it was decided."""
    return Evaluation(values).truth(tree, parameters)


def on_order(node: Node, n: int = 1, parameters: Mapping[str, Any] = {}) -> Any:
    """Return the value of an expression that asks nothing of a graph but its order."""
    return Evaluation(Values(Graph(n), is_compiled=False)).value(node, parameters)
