"""Compiling an expression about vertices for the stack machine in `machine.py`."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, TypeAlias

from pardom.core.model.exact import exact
from pardom.verify.hunt.invariants.registry import CODES, INVARIANTS
from pardom.verify.hunt.language import machine
from pardom.verify.hunt.language.parsing import ours, role_of, sort_of

Program: TypeAlias = tuple[int, ...]
# Emits the code that leaves one value on the stack.
Emitter: TypeAlias = Callable[[], None]

_LARGEST_NUMBER, _REAL_SCALE = 1 << 30, 1 << 31
_OPERATIONS: dict[object, int] = {
    ast.Add: machine.ADD,
    ast.Sub: machine.SUBTRACT,
    ast.Mult: machine.MULTIPLY,
    ast.Div: machine.DIVIDE,
    ast.Pow: machine.POWER,
    "abs": machine.ABS,
    "floor": machine.FLOOR,
    "sqrt": machine.SQRT,
    "N": machine.NEIGHBOURS,
    "eccentricity": machine.ECCENTRICITY,
    "distance": machine.DISTANCE,
}
_SET_OPERATIONS: dict[object, int] = {
    ast.BitOr: machine.UNION,
    ast.BitAnd: machine.INTERSECTION,
    ast.Sub: machine.DIFFERENCE,
}
_GRAPHS = {
    "complement": machine.COMPLEMENT,
    "induced": machine.INDUCED,
    "square": machine.SQUARE,
    "line_graph": machine.LINE_GRAPH,
}
# For each way of combining a sequence: how it starts, and its step.
_FOLDS = {
    "sum": ((machine.NUMBER, 0), machine.ADD),
    "len": ((machine.NUMBER, 0), machine.ADD),
    "all": ((machine.NUMBER, 1), machine.LEAST),
    "any": ((machine.NUMBER, 0), machine.GREATEST),
    "min": ((machine.INFINITY, 1), machine.LEAST),
    "max": ((machine.INFINITY, -1), machine.GREATEST),
    "set": ((machine.NOTHING, 0), machine.UNION),
}


class _NeedsPython(Exception):
    """As a function of the user's does."""


@lru_cache(4096)
def program_for(
    node: ast.expr, text: str, numbers: tuple[tuple[str, Any], ...], scale: int
) -> Program:
    """`numbers` are its free variables. Empty, if it cannot be compiled."""
    compiler = _Compiler(text)
    try:
        for name, number in numbers:
            compiler.constant(number)
            compiler.emit(machine.STORE, compiler.bind(name))
        compiler.push(node)
    except _NeedsPython:
        return ()
    compiler.emit(machine.END, scale)
    return tuple(compiler.code)


class _Compiler:
    def __init__(self, text: str) -> None:
        self.text, self.slots_used, self.nested = text, 0, 0
        self.code: list[int] = []
        self.variables: dict[str, int] = {}

    def emit(self, op: int, first: int = 0, second: int = 0) -> None:
        self.code += [op, first, second]

    def slot(self) -> int:
        self.slots_used += 1
        if self.slots_used > machine.SLOTS // 2:
            raise _NeedsPython
        return self.slots_used - 1

    def bind(self, name: str) -> int:
        self.variables[name] = self.slot()
        return self.variables[name]

    @contextmanager
    def jumped_over(self, op: int, second: int = 0) -> Iterator[None]:
        """The jump leads to the end of the block."""
        place = len(self.code)
        self.emit(op, 0, second)
        yield
        self.code[place + 1] = len(self.code)

    def constant(self, number: Any) -> None:
        if type(number) not in (int, Fraction):  # a vertex, for one
            raise _NeedsPython
        if max(abs(number.numerator), number.denominator) >= _LARGEST_NUMBER:
            raise _NeedsPython
        self.emit(machine.NUMBER, number.numerator)
        if number.denominator > 1:
            self.emit(machine.NUMBER, number.denominator)
            self.emit(machine.DIVIDE)

    def apply(self, op: int, *operands: ast.expr) -> None:
        for operand in operands:
            self.push(operand)
        self.emit(op)

    def negate(self) -> None:
        self.emit(machine.NUMBER, -1)
        self.emit(machine.MULTIPLY)

    def is_zero(self) -> None:
        self.emit(machine.NUMBER, 0)
        self.emit(machine.EQUAL)

    def ceil(self) -> None:
        self.negate()
        self.emit(machine.FLOOR)
        self.negate()

    def choose(self, test: Emitter, if_so: Emitter, if_not: Emitter) -> None:
        test()
        with self.jumped_over(machine.JUMP_UNLESS):
            if_so()
            leaving = len(self.code)
            self.emit(machine.JUMP)
        if_not()
        self.code[leaving + 1] = len(self.code)

    def connect(self, operands: Sequence[Emitter], is_or: bool) -> None:
        if len(operands) == 1:
            return operands[0]()
        decided, rest = (
            partial(self.constant, int(is_or)),
            partial(self.connect, operands[1:], is_or),
        )
        return self.choose(operands[0], *((decided, rest) if is_or else (rest, decided)))

    def push(self, node: ast.expr) -> None:
        if role_of(node) == "defined":
            raise _NeedsPython
        match node:
            case ast.Constant(value=int(whole)):
                self.constant(int(whole))
            case ast.Constant():
                self.constant(exact(ast.get_source_segment(self.text, node), "a constant"))
            case ast.Name(id=name) if role_of(node) == "variable":
                self.emit(machine.LOAD, self.variables[name])
            case ast.Name(id="V"):
                self.emit(machine.VERTICES)
            case ast.Name(id=name):
                self.invariant(name, None)
            case ast.BinOp():
                self.operation(node)
            case ast.UnaryOp(op, operand):
                self.push(operand)
                {ast.Not: self.is_zero, ast.USub: self.negate}.get(type(op), lambda: None)()
            case ast.BoolOp(op, operands):
                self.connect([partial(self.push, x) for x in operands], isinstance(op, ast.Or))
            case ast.Compare(left, ops, others):
                links = zip([left, *others], ops, others, strict=False)
                self.connect([partial(self.compare, *link) for link in links], is_or=False)
            case ast.IfExp(test, body, other):
                self.choose(*(partial(self.push, each) for each in (test, body, other)))
            case ast.Subscript(ast.Name(id="N"), vertex):
                self.apply(machine.NEIGHBOURS, vertex)
                self.apply(machine.UNION, vertex)
            case ast.Subscript(_, index):
                self.invariant("degrees", index)
            case ast.Call(ast.Name(id=name), arguments):
                self.call(name, arguments)
            case _:
                self.fold("set", node)

    def operation(self, node: ast.BinOp) -> None:
        left, right, op = node.left, node.right, type(node.op)
        if sort_of(node) == "set":
            self.apply(_SET_OPERATIONS[op], left, right)
        elif op in _OPERATIONS:
            self.apply(_OPERATIONS[op], left, right)
        else:
            self.apply(machine.DIVIDE, left, right)
            self.emit(machine.FLOOR)
            if op is ast.Mod:
                self.apply(machine.MULTIPLY, right)
                self.negate()
                self.apply(machine.ADD, left)

    def compare(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> None:
        if sort_of(left) in ("vertex", "set"):
            self.apply(machine.DIFFERENCE, left, right)
            if isinstance(op, ast.Eq | ast.NotEq):
                self.apply(machine.DIFFERENCE, right, left)
                self.emit(machine.UNION)
            self.emit(machine.SIZE)
            self.is_zero()
        elif isinstance(op, ast.Eq | ast.NotEq):
            self.apply(machine.EQUAL, left, right)
        else:
            self.apply(
                machine.LESS,
                *((left, right) if isinstance(op, ast.Lt | ast.GtE) else (right, left)),
            )
        if isinstance(op, ast.NotEq | ast.NotIn | ast.LtE | ast.GtE):
            self.is_zero()

    def call(self, name: str, arguments: list[ast.expr]) -> None:
        if name in _GRAPHS:
            self.on_another_graph(name, arguments)
        elif name in _FOLDS:
            self.fold(name, arguments[0] if len(arguments) == 1 else ast.Tuple(arguments))
        elif name in _OPERATIONS:
            self.apply(_OPERATIONS[name], *arguments)
        elif name == "degree":
            self.apply(machine.NEIGHBOURS, *arguments)
            self.emit(machine.SIZE)
        elif name == "ceil":
            self.push(*arguments)
            self.ceil()
        elif name == "log":
            for argument in arguments:
                self.apply(machine.LOG, argument)
            if len(arguments) == 2:
                self.emit(machine.DIVIDE)
        else:
            self.invariant(name, *arguments)

    def on_another_graph(self, name: str, arguments: list[ast.expr]) -> None:
        self.nested += 1
        if self.nested > machine.MOST_NESTED:
            raise _NeedsPython
        if name == "induced":
            self.push(arguments[0])
        self.emit(machine.ENTER, _GRAPHS[name])
        self.push(arguments[-1])
        self.emit(machine.LEAVE)
        self.nested -= 1

    def invariant(self, name: str, argument: ast.expr | None) -> None:
        if name not in CODES:
            raise _NeedsPython
        record, kind = INVARIANTS[name], machine.UP_TO_N
        if record.kind == "real":
            kind = machine.SCALE
            self.emit(machine.NUMBER, _REAL_SCALE)
        elif argument is None:
            self.constant(0)
        elif record.parameter == "a":
            self.share_of_n(argument)
        else:
            kind = machine.BELOW_N if record.kind == "sequence" else kind
            self.push(argument)
        is_zero_if_empty = record.is_a_count and record.kind == "number"
        self.emit(machine.INVARIANT, CODES[name], kind << 1 | is_zero_if_empty)

    def share_of_n(self, share: ast.expr) -> None:
        """⌈αn⌉, dividing last so that a whole number stays exact."""
        match share:
            case ast.BinOp(ast.Constant(int(above)), ast.Div(), ast.Constant(int(below))) if below:
                alpha = Fraction(above, below)
            case ast.Constant():
                alpha = exact(ast.get_source_segment(self.text, share), "a constant")
            case _:
                raise _NeedsPython
        if not 0 < alpha <= 1:
            raise _NeedsPython
        self.invariant("n", None)
        for op, number in (
            (machine.MULTIPLY, alpha.numerator),
            (machine.DIVIDE, alpha.denominator),
        ):
            self.constant(number)
            self.emit(op)
        self.ceil()

    def fold(self, how: str, sequence: ast.expr) -> None:
        """The result so far stays on the stack, under the work for each item."""
        start, step = _FOLDS[how]
        self.emit(*start)

        def add(item: Emitter) -> None:
            if how == "len":
                self.constant(1)
            else:
                item()
            self.emit(step)

        (self.each_listed if how == "set" else self.each)(sequence, add)
        if how in ("min", "max"):
            self.emit(machine.FINITE)

    def each(self, node: ast.expr, body: Callable[[Emitter], None]) -> None:
        """`body` is given what pushes an item."""
        if sort_of(node) == "set":
            self.push(node)
            self.each_vertex(body)
        else:
            self.each_listed(node, body)

    def each_listed(self, node: ast.expr, body: Callable[[Emitter], None]) -> None:
        if isinstance(node, ast.List | ast.Tuple | ast.Set):
            for element in node.elts:
                body(partial(self.push, element))
        elif isinstance(node, ast.GeneratorExp | ast.ListComp | ast.SetComp):
            self.loops(node.generators, lambda: body(partial(self.push, node.elt)))
        elif isinstance(node, ast.Call):
            self.each_number(node.args, body)
        elif ours(node) == "E":
            self.each_edge(lambda _u, v: body(v))
        else:
            self.emit(machine.VERTICES)
            self.each_vertex(lambda vertex: body(partial(self.degree_of, vertex)))

    def degree_of(self, vertex: Emitter) -> None:
        vertex()
        self.emit(machine.NEIGHBOURS)
        self.emit(machine.SIZE)

    def each_vertex(self, body: Callable[[Emitter], None]) -> None:
        """Of the set on the stack."""
        rest, vertex = self.slot(), self.slot()
        self.emit(machine.STORE, rest)
        again = len(self.code)
        with self.jumped_over(machine.NEXT, rest):
            body(partial(self.emit, machine.LOAD, vertex))
            self.emit(machine.JUMP, again)

    def each_edge(self, body: Callable[[Emitter, Emitter], None]) -> None:
        def later_neighbours(u: Emitter) -> None:
            u()
            self.emit(machine.LATER)
            self.each_vertex(partial(body, u))

        self.emit(machine.VERTICES)
        self.each_vertex(later_neighbours)

    def each_number(self, ends: list[ast.expr], body: Callable[[Emitter], None]) -> None:
        if len(ends) == 3:
            raise _NeedsPython
        counter, stop = self.slot(), self.slot()
        for slot, end in zip((counter, stop), [ast.Constant(0), *ends][-2:], strict=True):
            self.apply(machine.WHOLE, end)
            self.emit(machine.STORE, slot)
        again = len(self.code)
        self.emit(machine.LOAD, counter)
        self.emit(machine.LOAD, stop)
        self.emit(machine.LESS)
        with self.jumped_over(machine.JUMP_UNLESS):
            body(partial(self.emit, machine.LOAD, counter))
            self.emit(machine.LOAD, counter)
            self.constant(1)
            self.emit(machine.ADD)
            self.emit(machine.STORE, counter)
            self.emit(machine.JUMP, again)

    def loops(self, loops: Sequence[ast.comprehension], body: Emitter) -> None:
        if not loops:
            return body()
        loop, outer = loops[0], dict(self.variables)

        def with_values(*items: Emitter) -> None:
            targets: Iterable[ast.expr] = getattr(loop.target, "elts", [loop.target])
            for target, item in zip(targets, items, strict=True):
                item()
                self.emit(machine.STORE, self.bind(ast.unparse(target)))
            if loop.ifs:
                self.connect([partial(self.push, test) for test in loop.ifs], is_or=False)
            with self.jumped_over(machine.JUMP_UNLESS) if loop.ifs else nullcontext():
                self.loops(loops[1:], body)
            self.variables = dict(outer)

        if ours(loop.iter) == "E":
            return self.each_edge(with_values)
        return self.each(loop.iter, with_values)
