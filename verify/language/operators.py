"""One row for each operator: its sorts, its exact function, its machine code and its TeX."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from pardom.core.errors import InputError
from pardom.verify.language import bounds
from pardom.verify.language import machine as m
from pardom.verify.language.bounds import Bounds, bits, is_whole, sign
from pardom.verify.language.machine import Code, code
from pardom.verify.language.surds import Surd
from pardom.verify.language.tree import Sort
from pardom.verify.language.views import View

MAX_BITS = 10_000
# How tightly a form binds in print. An operand that binds less than it must is bracketed.
LOOSE, OR, AND, NOT, RELATION, MODULO, SUM, TERM, FACTOR, ATOM = range(10)


class NoValue(ArithmeticError):
    """Its message follows the expression's text."""


class Operator(NamedTuple):
    """`code` follows that of the operands. A fold's is a start, a step and perhaps an end.

    `binds` is for the whole, and then for each operand. `exact` takes a `View` first if the
    operator is about vertices. Only a function has a `usage` and a `meaning`, for the manual.
    """

    takes: tuple[Sort, ...]
    gives: Sort
    exact: Callable[..., Any] | None
    code: Code
    tex: str
    binds: tuple[int, ...] = (ATOM, LOOSE, LOOSE, LOOSE)
    usage: str = ""
    meaning: str = ""


def _divided(a: Any, b: Any) -> Any:
    return a * (Fraction(1) / b)


def _power(base: Any, exponent: Any) -> Any:
    if not is_whole(exponent):
        raise InputError("a power must be whole, to stay exact: use sqrt, or square both sides")
    is_irrational = isinstance(base, Surd | Bounds)
    if (bits(base) - 1 + is_irrational) * abs(int(exponent)) > MAX_BITS:
        raise InputError(f"a power in the conjecture has more than {MAX_BITS:,} bits")
    if is_irrational:
        return math.prod([base if exponent > 0 else 1 / base] * abs(int(exponent)))
    return Fraction(base) ** int(exponent)


def _sqrt(x: Any) -> Any:
    if sign(x) < 0:
        raise NoValue("is the root of a negative number")
    return bounds.sqrt(x)


def _log(*numbers: Any) -> Any:
    if min(map(sign, numbers)) <= 0 or numbers[1:] == (1,):
        raise NoValue("needs positive numbers, and a base other than 1")
    return bounds.log(*numbers)


def _extreme(choose: Any, numbers: list[Any]) -> Any:
    if not numbers:
        raise NoValue("has nothing to choose from")
    return bounds.extreme(choose, numbers)


def _range(*ends: Any) -> range:
    if not all(map(is_whole, ends)) or ends[2:] == (0,):
        raise NoValue("needs whole numbers, and a step that is not 0")
    return range(*map(int, ends))


def _entry(sequence: tuple[int, ...], place: Any) -> int:
    if not is_whole(place) or not -len(sequence) <= place < len(sequence):
        raise NoValue(f"is undefined when n = {len(sequence)}")
    return sequence[int(place)]


_NEGATE = code((m.NUMBER, -1), m.MULTIPLY)
_IS_ZERO = code((m.NUMBER, 0), m.EQUAL)
_IS_EMPTY = code(m.SIZE) + _IS_ZERO
_QUOTIENT, _GREATER = code(m.DIVIDE, m.FLOOR), code(m.SWAP, m.LESS)
_NUMBER: tuple[Sort, ...] = ("number",)
_VERTEX: tuple[Sort, ...] = ("vertex",)
_SETS: tuple[Sort, ...] = ("set", "set")


def _infix(sign: str, exact: Any, own: Code, *binds: int, sort: Sort = "number") -> Operator:
    return Operator((sort, sort), sort, exact, own, f"{{0}} {sign} {{1}}", binds)


def _relation(sign: str, exact: Any, own: Code, takes: tuple[Sort, ...] = _NUMBER * 2) -> Operator:
    return Operator(
        takes, "statement", exact, own, f"{{0}} {sign} {{1}}", (RELATION, MODULO, MODULO)
    )


def _function(
    usage: str,
    meaning: str,
    takes: tuple[Sort, ...],
    gives: Sort,
    exact: Any,
    own: Code,
    tex: str = "",
) -> Operator:
    return Operator(takes, gives, exact, own, tex, usage=usage, meaning=meaning)


def _edit(name: str, meaning: str, own: Code, tex: str) -> Operator:
    ends = ("v",) if name == "without_vertex" else ("u", "v")
    usage, exact = f"{name}({', '.join(ends)}, x)", getattr(View, name)
    row = _function(usage, f"the value of x {meaning}", _VERTEX * len(ends), "number", exact, own)
    return row._replace(tex=tex)


def _of_a_pair(name: str, graph: str, tex: str) -> Operator:
    exact = partial(View.of_the_pair, name=name)
    return _function(f"{name}(x)", f"the value of x on {graph}", (), "number", exact, (), tex)


OPERATORS = {
    "+": _infix("+", operator.add, code(m.ADD), SUM, SUM, TERM),
    "-": _infix("−", operator.sub, code(m.SUBTRACT), SUM, SUM, TERM),
    "*": _infix("·", operator.mul, code(m.MULTIPLY), TERM, TERM, TERM),
    "%": _infix(
        r"\bmod",
        lambda a, b: a - b * math.floor(_divided(a, b)),
        code(m.OVER, m.OVER) + _QUOTIENT + code(m.MULTIPLY, m.SUBTRACT),
        MODULO,
        TERM,
        FACTOR,
    ),
    "/": Operator(
        _NUMBER * 2,
        "number",
        _divided,
        code(m.DIVIDE),
        r"\frac{{{0}}}{{{1}}}",
        (FACTOR, LOOSE, LOOSE),
    ),
    "//": Operator(
        _NUMBER * 2,
        "number",
        lambda a, b: math.floor(_divided(a, b)),
        _QUOTIENT,
        r"\left\lfloor \frac{{{0}}}{{{1}}} \right\rfloor",
    ),
    "**": Operator(
        _NUMBER * 2, "number", _power, code(m.POWER), "{{{0}}}^{{{1}}}", (FACTOR, ATOM, LOOSE)
    ),
    "minus": Operator(_NUMBER, "number", lambda x: -1 * x, _NEGATE, "−{0}", (SUM, TERM)),
    "plus": Operator(_NUMBER, "number", lambda x: x, (), "{0}", (SUM, TERM)),
    "union": _infix(r"\cup", operator.or_, code(m.UNION), MODULO, TERM, TERM, sort="set"),
    "intersection": _infix(
        r"\cap", operator.and_, code(m.INTERSECTION), MODULO, TERM, TERM, sort="set"
    ),
    "difference": _infix("−", operator.sub, code(m.DIFFERENCE), SUM, SUM, TERM, sort="set"),
    "<": _relation("<", operator.lt, code(m.LESS)),
    "<=": _relation("≤", operator.le, _GREATER + _IS_ZERO),
    ">": _relation(">", operator.gt, _GREATER),
    ">=": _relation("≥", operator.ge, code(m.LESS) + _IS_ZERO),
    "==": _relation("=", operator.eq, code(m.EQUAL)),
    "!=": _relation("≠", operator.ne, code(m.EQUAL) + _IS_ZERO),
    # These two compare vertices as well.
    "same": _relation("=", operator.eq, code(m.XOR) + _IS_EMPTY, _SETS),
    "not same": _relation("≠", operator.ne, code(m.XOR) + _IS_EMPTY + _IS_ZERO, _SETS),
    "in": _relation(
        "∈", lambda v, own: v in own, code(m.DIFFERENCE) + _IS_EMPTY, ("vertex", "set")
    ),
    "not in": _relation(
        r"\notin", lambda v, own: v not in own, code(m.DIFFERENCE, m.SIZE), ("vertex", "set")
    ),
    "not": Operator(
        ("statement",), "statement", operator.not_, _IS_ZERO, r"\text{{not }}{0}", (NOT, TERM)
    ),
    "and": Operator(("statement",), "statement", None, (), r"\text{ and }", (AND, NOT)),
    "or": Operator(("statement",), "statement", None, (), r"\text{ or }", (OR, AND)),
    "entry": Operator(("sequence", "number"), "number", _entry, (), "{0}[{1}]"),
    "set": Operator(("sequence",), "set", frozenset, code(m.NOTHING, m.UNION), "{0}"),
    "N[]": Operator(
        _VERTEX,
        "set",
        lambda view, v: view.neighbours(v) | {v},
        code(m.COPY, m.NEIGHBOURS, m.UNION),
        "N[{0}]",
    ),
    "V": _function("V", "the set of all vertices", (), "set", View.vertices, code(m.VERTICES), "V"),
    "E": _function("E", "the edges, as in (… for u, v in E)", (), "sequence", View.edges, (), "E"),
    "N": _function(
        "N(v), N[v]",
        "the neighbours of v, without and with v",
        _VERTEX,
        "set",
        View.neighbours,
        code(m.NEIGHBOURS),
    ),
    "degree": _function(
        "degree(v)",
        "the number of neighbours of v",
        _VERTEX,
        "number",
        View.degree,
        code(m.NEIGHBOURS, m.SIZE),
    ),
    "eccentricity": _function(
        "eccentricity(v)",
        "the greatest distance from v",
        _VERTEX,
        "number",
        View.eccentricity,
        code(m.ECCENTRICITY),
    ),
    "distance": _function(
        "distance(u, v)",
        "the length of a shortest path",
        _VERTEX * 2,
        "number",
        View.distance,
        code(m.DISTANCE),
    ),
    # These make a graph. Their last operand is about that, and may have any sort.
    # Their TeX is that of the graph. It is made from `whole`, which is `G` without brackets.
    "induced": _function(
        "induced(S, x)",
        "the value of x on the subgraph that S induces",
        ("set",),
        "number",
        View.induced,
        code((m.ENTER, m.INDUCED)),
        "{G}[{0}]",
    ),
    "complement": _function(
        "complement(x)",
        "the value of x on the complement",
        (),
        "number",
        View.complement,
        code((m.ENTER, m.COMPLEMENT)),
        r"\overline{{{whole}}}",
    ),
    "square": _function(
        "square(x)",
        "the value of x on the square, which joins all within 2 steps",
        (),
        "number",
        View.square,
        code((m.ENTER, m.SQUARE)),
        "{G}^2",
    ),
    "line_graph": _function(
        "line_graph(x)",
        "the value of x on the line graph",
        (),
        "number",
        View.line_graph,
        code((m.ENTER, m.LINE_GRAPH)),
        "L({whole})",
    ),
    "without_edge": _edit(
        "without_edge",
        "once the edge uv is removed",
        code(m.UNION, (m.ENTER, m.WITHOUT_EDGE)),
        "{G} − {0}{1}",
    ),
    "with_edge": _edit(
        "with_edge",
        "once the new edge uv is added",
        code(m.UNION, (m.ENTER, m.WITH_EDGE)),
        "{G} + {0}{1}",
    ),
    "subdivided": _edit(
        "subdivided",
        "once a new vertex is put on the edge uv",
        code(m.UNION, (m.ENTER, m.SUBDIVIDED)),
        "{G}_{{{0}{1}}}",
    ),
    "without_vertex": _edit(
        "without_vertex",
        "once v is removed",
        code(m.VERTICES, m.XOR, (m.ENTER, m.INDUCED)),
        "{G} − {0}",
    ),
    "G": _of_a_pair("G", "the first of two graphs", "G"),
    "H": _of_a_pair("H", "the second of two graphs", "H"),
    "cartesian": _of_a_pair("cartesian", "the Cartesian product", r"G \, □ \, H"),
    "strong": _of_a_pair("strong", "the strong product", "G ⊠ H"),
    "tensor": _of_a_pair("tensor", "the tensor product, also called the direct product", "G × H"),
    "lexicographic": _of_a_pair("lexicographic", "the lexicographic product", "G[H]"),
    "corona": _of_a_pair(
        "corona", "the corona, in which each vertex of G is joined to its own copy of H", "G ∘ H"
    ),
    "join": _of_a_pair("join", "the join, which has all edges between G and H", "G ∨ H"),
    "member": Operator(("graph",), "number", View.member, (), "{0}"),
    # The evaluator works these out from their operand's expression, and not from its value.
    "bondage": _function(
        "bondage(x)",
        "the fewest edges whose removal changes x",
        (),
        "number",
        None,
        (),
        "b_{{{0}}}",
    ),
    "reinforcement": _function(
        "reinforcement(x)",
        "the fewest edges whose addition changes x",
        (),
        "number",
        None,
        (),
        "r_{{{0}}}",
    ),
    "count": _function(
        "count(x)",
        "the number of optimal answers of the problem x",
        (),
        "number",
        None,
        (),
        r"\#{0}",
    ),
    "sqrt": _function(
        "sqrt(x)",
        "the square root, compared exactly",
        _NUMBER,
        "number",
        _sqrt,
        code(m.SQRT),
        r"\sqrt{{{0}}}",
    ),
    "log": _function(
        "log(x), log(x, base)",
        "the logarithm, by default the natural one",
        _NUMBER,
        "number",
        _log,
        code(m.LOG),
    ),
    "log to a base": Operator(
        _NUMBER * 2,
        "number",
        _log,
        code(m.LOG, m.SWAP, m.LOG, m.SWAP, m.DIVIDE),
        r"\text{{log}}({0}, {1})",
    ),
    "ceil": _function(
        "ceil(x)",
        "x rounded up",
        _NUMBER,
        "number",
        math.ceil,
        _NEGATE + code(m.FLOOR) + _NEGATE,
        r"\left\lceil {0} \right\rceil",
    ),
    "floor": _function(
        "floor(x)",
        "x rounded down",
        _NUMBER,
        "number",
        math.floor,
        code(m.FLOOR),
        r"\left\lfloor {0} \right\rfloor",
    ),
    "abs": _function(
        "abs(x)", "x without its sign", _NUMBER, "number", abs, code(m.ABS), r"\left| {0} \right|"
    ),
    # A fold takes a sequence of these. Its TeX is for one that is a loop.
    "len": _function(
        "len(S)",
        "the size of a set, or the length of a sequence",
        (),
        "number",
        len,
        code((m.NUMBER, 0), m.ADD),
    ),
    "min": _function(
        "min(…)",
        "the least of several numbers, or of a sequence",
        _NUMBER,
        "number",
        partial(_extreme, min),
        code((m.INFINITY, 1), m.LEAST, m.FINITE),
        r"\min_{{{0}}} {1}",
    ),
    "max": _function(
        "max(…)",
        "the greatest of several numbers, or of a sequence",
        _NUMBER,
        "number",
        partial(_extreme, max),
        code((m.INFINITY, -1), m.GREATEST, m.FINITE),
        r"\max_{{{0}}} {1}",
    ),
    "sum": _function(
        "sum(…)",
        "of a sequence, such as (degree(v) for v in V)",
        _NUMBER,
        "number",
        sum,
        code((m.NUMBER, 0), m.ADD),
        r"\sum_{{{0}}} {1}",
    ),
    "all": _function(
        "all(…)",
        "whether each statement of a sequence is true",
        ("statement",),
        "statement",
        None,
        code((m.NUMBER, 1), m.LEAST),
        r"\forall {0} : {1}",
    ),
    "any": _function(
        "any(…)",
        "whether some statement of a sequence is true",
        ("statement",),
        "statement",
        None,
        code((m.NUMBER, 0), m.GREATEST),
        r"\exists {0} : {1}",
    ),
    "range": _function("range(…)", "whole numbers, as in Python", _NUMBER, "sequence", _range, ()),
}
FUNCTIONS = {name: row for name, row in OPERATORS.items() if row.usage}
