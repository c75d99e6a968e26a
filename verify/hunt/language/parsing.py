"""Conjectures: Python's expression syntax, parsed and checked, and never passed to `eval`.

The checker notes on each node its sort, and on each name whose it is.
"""

import ast
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias, cast

from pardom.core.errors import InputError
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.language import names
from pardom.verify.hunt.language.names import FUNCTIONS, OF_A_SEQUENCE, OF_VERTICES, Sort

Role: TypeAlias = Literal["ours", "defined", "variable"]
# The sorts of the variables in scope.
Bound: TypeAlias = Mapping[str, Sort]

MAX_LENGTH = 2_000
MAX_DEPTH = 60

_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow)
_SET_OPERATORS = (ast.BitOr, ast.BitAnd, ast.Sub)
_NUMBER: Sort = "number"
_EITHER: Sort = "number or statement"
_ADVICE = {
    ("number", "statement"): "is a number, not true or false: compare it with something",
    ("set", "number"): "is a set of vertices, not a number: len(…) gives its size",
    ("vertex", "set"): "is a vertex, not a set: write {v}",
}


@dataclass(frozen=True)
class Statement:
    """Something that is true or false of a graph."""

    text: str
    tree: ast.expr

    @cached_property
    def names(self) -> frozenset[str]:
        return names_in(self.tree)

    @cached_property
    def invariants(self) -> frozenset[str]:
        """Those of ours that it uses."""
        return frozenset(filter(None, map(ours, ast.walk(self.tree)))).intersection(INVARIANTS)

    def conjuncts(self) -> Iterator[ast.expr]:
        """Yield the operands of its `and`, from left to right."""
        pending = [self.tree]
        while pending:
            node = pending.pop()
            if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
                pending += reversed(node.values)
            else:
                yield node


def sort_of(node: ast.expr) -> Sort:
    return cast(Sort, getattr(node, "sort", "number"))


def role_of(node: ast.AST) -> Role | None:
    """Of a name, or of the name that is called."""
    return getattr(node.func if isinstance(node, ast.Call) else node, "role", None)


def ours(node: ast.AST) -> str | None:
    """The name of ours that the node is, or calls."""
    name = node.func if isinstance(node, ast.Call) else node
    return name.id if isinstance(name, ast.Name) and role_of(name) == "ours" else None


def names_in(node: ast.AST) -> frozenset[str]:
    """The names whose value depends on the graph. A user's gets "()", to differ from ours."""
    used = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    built_in = {x.id for x in used if ours(x) in INVARIANTS or ours(x) in OF_VERTICES}
    return frozenset(built_in | {f"{x.id}()" for x in used if role_of(x) == "defined"})


def parse(text: str, defined: Collection[str] = (), parameters: Collection[str] = ()) -> Statement:
    """`parameters` are numbers that come with each graph of a family."""
    for name in parameters:
        if (own := names.canonical(name)) or name in defined:
            meaning = INVARIANTS[own].definition if own in INVARIANTS else "something else here"
            raise InputError(f"{name} means {meaning}, so give the parameter another name")
    if len(text) > MAX_LENGTH:
        raise InputError(f"a conjecture has at most {MAX_LENGTH:,} characters")
    text = " ".join(line.partition("#")[0] for line in text.splitlines())
    text = " ".join(text.translate(str.maketrans(names.SIGNS)).split())
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        hint = " (write == for equality, and * for a product)" if "invalid" in cause else ""
        raise InputError(f"cannot read {text[:80]!r}: {cause}{hint}") from None
    _Checker(text, defined).require("statement", tree, dict.fromkeys(parameters, "number"))
    return Statement(text, tree)


class _Checker:
    """Accepts the listed forms and nothing else."""

    def __init__(self, text: str, defined: Collection[str]) -> None:
        self.text, self.defined, self.depth = text, defined, 0

    def refusal(self, node: ast.expr, why: str) -> InputError:
        return InputError(f"{(ast.get_source_segment(self.text, node) or '')[:80]} {why}")

    def require(self, wanted: Sort, node: ast.expr, bound: Bound) -> None:
        self.compare(wanted, node, self.sort(node, bound))

    def compare(self, wanted: Sort, node: ast.expr, found: Sort) -> None:
        """A statement may stand for a number: it counts as 1 or 0."""
        allowed = {"number": ("statement", _EITHER), "statement": (_EITHER,)}.get(wanted, ())
        if found != wanted and found not in allowed:
            raise self.refusal(node, _ADVICE.get((found, wanted), f"is a {found}, not a {wanted}"))

    def sort(self, node: ast.expr, bound: Bound) -> Sort:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"the conjecture is nested more than {MAX_DEPTH} deep")
        vars(node)["sort"] = found = self._sort(node, bound)
        self.depth -= 1
        return found

    def _sort(self, node: ast.expr, bound: Bound) -> Sort:
        match node:
            case ast.Constant(value=int() | float() as value):
                return "statement" if isinstance(value, bool) else "number"
            case ast.Name():
                return self._name(node, bound)
            case ast.BinOp():
                return self._operation(node, bound)
            case ast.UnaryOp(ast.USub() | ast.UAdd() | ast.Not() as op, operand):
                own: Sort = "statement" if isinstance(op, ast.Not) else "number"
                self.require(own, operand, bound)
                return own
            case ast.BoolOp(values=operands):
                for operand in operands:
                    self.require("statement", operand, bound)
                return "statement"
            case ast.Compare():
                self._comparison(node, bound)
                return "statement"
            case ast.IfExp(test, body, other):
                self.require("statement", test, bound)
                return self._common_sort(node, [self.sort(body, bound), self.sort(other, bound)])
            case ast.Call(ast.Name() as function, arguments, []):
                return self._call(node, function, arguments, bound)
            case ast.Subscript(ast.Name() as name, index) if self._meaning(name, bound) in (
                "N",
                "degrees",
            ):
                self.require("vertex" if name.id == "N" else "number", index, bound)
                return "set" if name.id == "N" else "number"
            case ast.Set() | ast.SetComp() | ast.List() | ast.ListComp():
                self._set_of_vertices(node, bound)
                return "set"
        raise self.refusal(node, "is not allowed in a conjecture")

    def _meaning(self, node: ast.Name, bound: Bound, is_called: bool = False) -> str | None:
        """Resolve a name: bound variables first, then the user's definitions, then built-in ones.

        Only a built-in name is returned. A name that is called is never a variable.
        """
        if node.id not in bound and node.id not in self.defined:
            same = (x for x in self.defined if names.in_latin(x) == names.in_latin(node.id))
            node.id = next(same, node.id)
        role: Role = "defined" if node.id in self.defined else "ours"
        if node.id in bound and not is_called:
            role = "variable"
        vars(node)["role"] = role
        if role != "ours":
            return None
        if (own := names.canonical(node.id)) is None:
            hint = names.hint_for(node.id, self.defined)
            raise InputError(f"unknown name {node.id[:40]!r}: {hint}")
        node.id = own
        return own

    def _name(self, node: ast.Name, bound: Bound) -> Sort:
        if (name := self._meaning(node, bound)) is None:
            return bound.get(node.id, _EITHER)
        if name in ("degrees", "E"):
            example = "d in degrees" if name == "degrees" else "u, v in E"
            raise self.refusal(node, f"is a sequence: write sum(… for {example})")
        if name == "V":
            return "set"
        if name in FUNCTIONS or INVARIANTS[name].parameter:
            raise self.refusal(node, f"is a function: write {name}(…)")
        return "statement" if INVARIANTS[name].kind == "statement" else "number"

    def _operation(self, node: ast.BinOp, bound: Bound) -> Sort:
        if isinstance(node.op, ast.BitXor):
            raise self.refusal(node, "uses ^: write ** for a power")
        left = self.sort(node.left, bound)
        own: Sort = "set" if left == "set" and isinstance(node.op, _SET_OPERATORS) else "number"
        if own == "number" and not isinstance(node.op, _OPERATORS):
            raise self.refusal(node, "is not allowed in a conjecture: | and & are for sets")
        self.compare(own, node.left, left)
        self.require(own, node.right, bound)
        return own

    def _comparison(self, node: ast.Compare, bound: Bound) -> None:
        terms = [node.left, *node.comparators]
        sorts = [self.sort(term, bound) for term in terms]
        for place, op in enumerate(node.ops):
            wanted: tuple[Sort, Sort] = ("number", "number")
            if isinstance(op, ast.In | ast.NotIn):
                wanted = ("vertex", "set")
            elif isinstance(op, ast.Is | ast.IsNot):
                raise self.refusal(node, "is not allowed in a conjecture")
            elif isinstance(op, ast.Eq | ast.NotEq) and sorts[place] in ("vertex", "set"):
                wanted = (sorts[place], sorts[place])
            for side in (0, 1):
                self.compare(wanted[side], terms[place + side], sorts[place + side])

    def _common_sort(self, node: ast.expr, sorts: list[Sort]) -> Sort:
        if len(set(sorts)) == 1:
            return sorts[0]
        if {"vertex", "set"}.intersection(sorts):
            raise self.refusal(node, f"mixes a {sorts[0]} with a {sorts[-1]}")
        return "number" if "number" in sorts else _EITHER

    def _call(
        self, node: ast.Call, function: ast.Name, arguments: list[ast.expr], bound: Bound
    ) -> Sort:
        name, count = self._meaning(function, bound, is_called=True), len(arguments)
        if name in OF_A_SEQUENCE and count == 1:
            wanted: Sort = "statement" if name in ("all", "any") else "number"
            items = self._sequence(arguments[0], bound)
            if name != "len":
                for item, found in items:
                    self.compare(wanted, item, found)
            return wanted
        if name in names.ON_ANOTHER_GRAPH and count == 1 + (name == "induced"):
            return self._on_another_graph(name, arguments, bound)
        takes: tuple[Sort, ...] | None = None
        if name in FUNCTIONS:
            takes = FUNCTIONS[name].takes
        elif name in INVARIANTS and INVARIANTS[name].parameter:
            takes = ("number",)
        if name is None or name in ("min", "max") or (name == "log" and count <= 2):
            takes = (_NUMBER,) * max(1, count)
        if takes is None or len(takes) != count:
            raise self.refusal(node, f"is not how {function.id} is used")
        for wanted, argument in zip(takes, arguments, strict=True):
            self.require(wanted, argument, bound)
        return FUNCTIONS[name].gives if name in FUNCTIONS else "number" if name else _EITHER

    def _on_another_graph(self, name: str, arguments: list[ast.expr], bound: Bound) -> Sort:
        if name == "induced":
            self.require("set", arguments[0], bound)
        found = self.sort(inner := arguments[-1], bound)
        if name == "line_graph":
            outer = any(bound.get(x) == "vertex" for x in free_variables(inner))
            if outer or found in ("vertex", "set"):
                raise self.refusal(inner, "mixes the vertices of the graph and of its line graph")
        return found

    def _set_of_vertices(self, node: ast.expr, bound: Bound) -> None:
        if any(found != "vertex" for _, found in self._items(node, bound)):
            raise self.refusal(node, "is a sequence, and not allowed here: write sum(…) or max(…)")
        may_repeat = isinstance(node, ast.List) and len(node.elts) > 1
        if isinstance(node, ast.ListComp):
            may_repeat = len(node.generators) > 1 or ast.unparse(node.elt) != ast.unparse(
                node.generators[0].target
            )
        if may_repeat:
            raise self.refusal(node, "may list a vertex twice: for a set, write {…}")

    def _sequence(self, node: ast.expr, bound: Bound) -> list[tuple[ast.expr, Sort]]:
        """What stands for its items, each with its sort."""
        match node:
            case ast.Call(ast.Name() as name, ends, []) if (
                self._meaning(name, bound, is_called=True) == "range" and 1 <= len(ends) <= 3
            ):
                for end in ends:
                    self.require("number", end, bound)
                return [(node, "number")]
            case ast.Name() if self._meaning(node, bound) in ("degrees", "E"):
                return [(node, "number" if node.id == "degrees" else "set")]
            case ast.List() | ast.Tuple() | ast.GeneratorExp() | ast.ListComp():
                return self._items(node, bound)
        if self.sort(node, bound) != "set":
            raise self.refusal(node, "is not a sequence, such as (… for k in range(n))")
        return [(node, "vertex")]

    def _items(self, node: ast.expr, bound: Bound) -> list[tuple[ast.expr, Sort]]:
        if isinstance(node, ast.List | ast.Tuple | ast.Set):
            return [(element, self.sort(element, bound)) for element in node.elts]
        assert isinstance(node, ast.GeneratorExp | ast.ListComp | ast.SetComp)
        for loop in node.generators:
            bound = {**bound, **self._variables(loop, bound)}
            for condition in loop.ifs:
                self.require("statement", condition, bound)
        return [(node.elt, self.sort(node.elt, bound))]

    def _variables(self, loop: ast.comprehension, bound: Bound) -> Bound:
        sorts = [found for _, found in self._sequence(loop.iter, bound)]
        found = self._common_sort(loop.iter, sorts) if sorts else "number"
        targets = [loop.target]
        if ours(loop.iter) == "E":
            if not isinstance(loop.target, ast.Tuple) or len(loop.target.elts) != 2:
                raise self.refusal(loop.target, "stands for an edge: write for u, v in E")
            targets, found = loop.target.elts, "vertex"
        for target in targets:
            if not isinstance(target, ast.Name) or loop.is_async:
                raise self.refusal(target, "cannot be the name of a loop variable")
        own: Sort = found if found in ("vertex", "set") else "number"
        return {ast.unparse(target): own for target in targets}


def free_variables(node: ast.AST) -> frozenset[str]:
    """Those that a loop around the node, or a parameter, gives a value."""
    if isinstance(node, ast.Name):
        return frozenset([node.id] if role_of(node) == "variable" else [])
    if isinstance(node, ast.GeneratorExp | ast.ListComp | ast.SetComp):
        free = free_variables(node.elt)
        for loop in reversed(node.generators):
            own = {each.id for each in ast.walk(loop.target) if isinstance(each, ast.Name)}
            free = free.union(*map(free_variables, loop.ifs)) - own | free_variables(loop.iter)
        return free
    return frozenset().union(*map(free_variables, ast.iter_child_nodes(node)))
