"""A pass over the tree that compiles its sums over vertices, and the like, for `machine.py`."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from pardom.core.errors import Undefined
from pardom.solvers.kernels.calls import Call
from pardom.solvers.kernels.counting import COUNTERS
from pardom.solvers.kernels.edits import fewest_edits
from pardom.verify.language import machine as m
from pardom.verify.language.machine import Code, code
from pardom.verify.language.operators import OPERATORS
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import (
    FEWEST_EDITS,
    FOLDS,
    OF_A_PAIR,
    OF_VERTICES,
    ON_ANOTHER_GRAPH,
    ORDERS,
    Node,
)
from pardom.verify.language.values import kernel_for

# The slot of each variable.
Slots: TypeAlias = Mapping[str, int]

_LARGEST_NUMBER, _REAL_SCALE = 1 << 30, 1 << 31
_INSTRUCTION = 3  # words


class _NeedsPython(Exception):
    """As a function of the user's does."""


class Program:
    """The code for an expression. Its free variables are numbers, in the first slots."""

    def __init__(self, node: Node) -> None:
        self.variables = sorted(node.free_variables)
        self._slots, self._nested = count(), 0
        self.calls: list[Call] = []
        self._code = self._push(node, {name: self._slot() for name in self.variables})
        self._bound: dict[tuple[Any, ...], Call] = {}

    def call(self, scope: Mapping[str, Any], scale: int) -> Call | None:
        """It returns the value to one over the `scale`. There is none if a number is too large."""
        key = (scale, *(scope[name] for name in self.variables))
        if key not in self._bound:
            try:
                stores = [_constant(x) + code((m.STORE, slot)) for slot, x in enumerate(key[1:])]
            except _NeedsPython:
                return None
            words = np.array(sum(stores, ()) + self._code + code((m.END, scale)))
            self._bound[key] = Call(m.run, words, keeping=self.calls)
        return self._bound[key]

    def _slot(self) -> int:
        if (slot := next(self._slots)) >= m.SLOTS // 2:
            raise _NeedsPython
        return slot

    def _push(self, node: Node, slots: Slots) -> Code:
        """Return the code that leaves the node's value on the stack."""
        op = node.op
        if op == "constant":
            return _constant(node.value)
        if op == "variable":
            return code((m.LOAD, slots[node.value]))
        if op in ("quantity", "entry"):
            named, arguments = (
                (node, node.args) if op == "quantity" else (node.args[0], node.args[1:])
            )
            return self._quantity(named.value, arguments, slots)
        if op in (*OF_A_PAIR, "member"):
            raise _NeedsPython
        if op == "count" or op in FEWEST_EDITS:
            return self._about_a_quantity(op, node.args[0])
        if op in FOLDS:
            own = OPERATORS[op].code
            start, step, end = (
                own[:_INSTRUCTION],
                own[_INSTRUCTION:][:_INSTRUCTION],
                own[2 * _INSTRUCTION :],
            )
            added = (lambda _: _constant(1) + step) if op == "len" else (lambda item: item + step)
            return start + self._each(node.sequence, slots, added) + end
        self._nested += op in ON_ANOTHER_GRAPH
        if self._nested > m.MOST_NESTED:
            raise _NeedsPython
        operands = [self._push(x, slots) for x in node.args]
        self._nested -= op in ON_ANOTHER_GRAPH
        if op == "if":
            return _choice(*operands)
        if op in ("and", "or"):
            *others, whole = operands
            for operand in reversed(others):
                outcomes = (_constant(1), whole) if op == "or" else (whole, _constant(0))
                whole = _choice(operand, *outcomes)
            return whole
        if op in ON_ANOTHER_GRAPH:
            return sum(operands[:-1], ()) + OPERATORS[op].code + operands[-1] + code(m.LEAVE)
        return sum(operands, ()) + OPERATORS[op].code

    def _about_a_quantity(self, op: str, inner: Node) -> Code:
        """Count its optimal answers, or the edits that change it."""
        call = COUNTERS.get(inner.built_in or "") if op == "count" else None
        known = [_fraction_in(x) for x in inner.args]
        if op != "count" and inner.op == "quantity" and None not in known:
            with suppress(Undefined):
                if inner.value.kind != "real" and (kernel := kernel_for(inner.value, known)):
                    data = np.array([kernel.call.address, kernel.call.argument, op != "bondage"])
                    call = Call(fewest_edits, data, keeping=kernel)
        if call is None:
            raise _NeedsPython
        self.calls.append(call)
        return code((m.KERNEL, call.address, call.argument))

    def _quantity(self, quantity: Quantity, arguments: Sequence[Node], slots: Slots) -> Code:
        """A whole argument is passed at run time. Any other must be a constant."""
        is_real, known = quantity.kind == "real", [_fraction_in(x) for x in arguments]
        is_passed = None in known
        if is_passed and (quantity.is_users or quantity.parameter_names[:1] == ["alpha"]):
            raise _NeedsPython
        try:
            kernel = kernel_for(
                quantity, (_REAL_SCALE,) if is_real else (1,) if is_passed else known
            )
        except Undefined:
            kernel = None
        if kernel is None:
            raise _NeedsPython
        call, per_vertex, unit = kernel
        self.calls.append(call)
        own = code((m.KERNEL, call.address, call.argument))
        if is_passed:
            own = self._push(arguments[0], slots) + code(m.WHOLE, (m.KERNEL_ON, call.address))
        if is_real:
            own += code((m.WITHIN, _REAL_SCALE))
        order = code(m.VERTICES, m.SIZE)
        if per_vertex or unit != 1:
            own += _constant(unit) + code(m.MULTIPLY) + order + _constant(per_vertex)
            own += code(m.MULTIPLY, m.ADD)
        return _choice(order, own, _constant(0)) if quantity.on_no_vertex() == 0 else own

    def _each(self, node: Node, slots: Slots, body: Callable[..., Code]) -> Code:
        """Go through a sequence. `body` gets the code that pushes an item, or an edge's ends."""
        if node.sort == "set":
            return self._push(node, slots) + self._each_vertex(body)
        if node.op == "list":
            return sum((body(self._push(x, slots)) for x in node.args), ())
        if node.op == "filter":
            return _choice(
                self._push(node.args[0], slots), self._each(node.args[1], slots, body), ()
            )
        if node.op == "for":

            def with_values(*items: Code) -> Code:
                own = {name: self._slot() for name in node.value}
                stores = [
                    x + code((m.STORE, own[name]))
                    for name, x in zip(node.value, items, strict=True)
                ]
                return sum(stores, ()) + self._each(node.args[1], {**slots, **own}, body)

            is_of_edges = node.args[0].op == "E"
            return (
                self._each_edge(with_values)
                if is_of_edges
                else self._each(node.args[0], slots, with_values)
            )
        if node.op == "range":
            return self._each_number([self._push(x, slots) for x in node.args], body)
        if node.op == "E":
            return self._each_edge(lambda _, v: body(v))
        return code(m.VERTICES) + self._each_vertex(lambda v: body(v + OPERATORS["degree"].code))

    def _each_vertex(self, body: Callable[[Code], Code]) -> Code:
        """Go through the set on the stack."""
        rest, vertex = self._slot(), self._slot()
        inner = body(code((m.LOAD, vertex)))
        return code((m.STORE, rest)) + _repeated(
            code((m.NEXT, len(inner) + _INSTRUCTION, rest)) + inner
        )

    def _each_edge(self, body: Callable[[Code, Code], Code]) -> Code:
        return code(m.VERTICES) + self._each_vertex(
            lambda u: u + code(m.LATER) + self._each_vertex(lambda v: body(u, v))
        )

    def _each_number(self, ends: list[Code], body: Callable[[Code], Code]) -> Code:
        if len(ends) == 3:
            raise _NeedsPython
        (first, last), counter, stop = [_constant(0), *ends][-2:], self._slot(), self._slot()
        inner = body(code((m.LOAD, counter)))
        inner += code((m.LOAD, counter), (m.NUMBER, 1), m.ADD, (m.STORE, counter))
        test = code(
            (m.LOAD, counter), (m.LOAD, stop), m.LESS, (m.JUMP_UNLESS, len(inner) + _INSTRUCTION)
        )
        start = first + code(m.WHOLE, (m.STORE, counter)) + last + code(m.WHOLE, (m.STORE, stop))
        return start + _repeated(test + inner)


def _constant(number: Any) -> Code:
    is_plain = type(number) in (bool, int, Fraction)  # a vertex is not
    if not is_plain or max(abs(number.numerator), number.denominator) >= _LARGEST_NUMBER:
        raise _NeedsPython
    divided = code((m.NUMBER, number.denominator), m.DIVIDE) if number.denominator > 1 else ()
    return code((m.NUMBER, int(number.numerator))) + divided


def _fraction_in(node: Node) -> Any:
    if node.op == "/" and all(x.op == "constant" for x in node.args) and node.args[1].value:
        return Fraction(node.args[0].value, node.args[1].value)
    return node.value if node.op == "constant" else None


def _choice(test: Code, if_so: Code, if_not: Code) -> Code:
    if_so += code((m.JUMP, len(if_not))) if if_not else ()
    return test + code((m.JUMP_UNLESS, len(if_so))) + if_so + if_not


def _repeated(loop: Code) -> Code:
    return loop + code((m.JUMP, -len(loop) - _INSTRUCTION))


def _is_about_vertices(node: Node) -> bool:
    if node.sort not in ("number", "statement"):
        return False
    is_a_fold = node.op in FOLDS and len(node.args) == 1
    # Otherwise the sieve would tell apart all degree sequences, or all domination polynomials.
    if is_a_fold and node.names & {"degrees", "dominating_sets"}:
        return True
    return (is_a_fold or node.op in OF_VERTICES) and not OF_VERTICES.isdisjoint(node.names)


@lru_cache(256)
def compiled(node: Node) -> Node:
    """Put a node "program" above each largest part that the machine can work out.

    Its `value` is a `Program` and a sign. With a sign, the program's value is compared with 0:
    `all(a <= b for …)` runs as `max(a - b for …) <= 0`, whose gap can guide a search.
    If the machine gives up, the node's child is evaluated instead.
    """
    if _is_about_vertices(node):
        with suppress(_NeedsPython):
            node = Node("program", (node,), node.sort, (Program(node), None), node.text)
            quantifier = node.args[0]
            test, *others = (quantifier.args and quantifier.args[0].elements) or [node]
            if quantifier.op in ("all", "any") and test.op in ORDERS and not others:
                fold = "max" if (quantifier.op == "all") == (test.op[0] == "<") else "min"
                differences = quantifier.args[0].replaced(test, Node("-", test.args))
                extreme = Program(Node(fold, (differences,)))
                return Node("program", (node,), node.sort, (extreme, test.op), node.text)
            return node
    if node.op in ("program", "count") or not node.args:
        return node
    return replace(node, args=tuple(map(compiled, node.args)))
