"""From text to a typed tree. The syntax is Python's, and nothing is ever passed to `eval`."""

import ast
import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

from pardom.core.errors import InputError, UnknownName
from pardom.core.model.exact import exact, plainest
from pardom.problems.answers import Labellings
from pardom.problems.definitions import InDoubt
from pardom.problems.kinds import GRAPHS
from pardom.problems.parameters import K
from pardom.problems.registry import only
from pardom.verify.language import names
from pardom.verify.language.operators import FUNCTIONS, OPERATORS
from pardom.verify.language.quantities import BUILT_IN, Quantity
from pardom.verify.language.tree import (
    CHAIN,
    FEWEST_EDITS,
    FOLDS,
    OF_A_PAIR,
    OF_VERTICES,
    ON_ANOTHER_GRAPH,
    Node,
    Sort,
    Statement,
)

# The sorts of the variables in scope.
Scope: TypeAlias = Mapping[str, Sort]

MAX_LENGTH = 2_000
MAX_DEPTH = 60

_EITHER: Sort = "number or statement"
_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%"},
    **{ast.Pow: "**", ast.USub: "minus", ast.UAdd: "plus", ast.Not: "not", ast.And: "and"},
    **{ast.Or: "or", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=="},
    **{ast.NotEq: "!=", ast.In: "in", ast.NotIn: "not in"},
}
_ON_SETS: dict[type, str] = {ast.BitOr: "union", ast.BitAnd: "intersection", ast.Sub: "difference"}
_ADVICE = {
    ("number", "statement"): "is a number, not true or false: compare it with something",
    ("set", "number"): "is a set of vertices, not a number: len(…) gives its size",
    ("graph", "number"): "is a graph: write a value on it, as in F(gamma)",
    ("vertex", "set"): "is a vertex, not a set: write {v}",
}


def parameter_sorts(parameters: Collection[str], defined: Collection[str]) -> Scope:
    """Parameters come with each graph, and none may hide a value's name.

    They are numbers, unless they come with their values and those are graphs, as graph6.
    """
    sorts: dict[str, Sort] = {}
    for name in parameters:
        if (own := names.canonical(name)) in (*BUILT_IN, "V", "E", "N") or name in defined:
            meaning = BUILT_IN[own].definition if own in BUILT_IN else "something else here"
            raise InputError(f"{name} means {meaning}, so give the parameter another name")
        first = parameters[name][:1] if isinstance(parameters, Mapping) else []
        sorts[name] = "graph" if any(isinstance(x, str) for x in first) else "number"
    return sorts


def parse(
    text: str,
    defined: Mapping[str, Any] = {},
    variables: Mapping[str, Sort] = {},
    sort: Sort = "statement",
) -> Statement:
    """`defined` has the user's problems and functions."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a conjecture has at most {MAX_LENGTH:,} characters")
    typed, text = text, " ".join(line.partition("#")[0] for line in text.splitlines())
    text = " ".join(text.translate(str.maketrans(names.SIGNS)).split())
    try:
        with warnings.catch_warnings(action="ignore"):
            syntax = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        hint = " (write == for equality, and * for a product)" if "invalid" in cause else ""
        raise InputError(f"cannot read {text[:80]!r}: {cause}{hint}") from None
    tree = _as(sort, _Parser(text, defined).node(syntax, variables))
    if tree.is_about_a_pair:
        require_of_a_pair(tree)
    return Statement(text, tree, typed)


def require_of_a_pair(node: Node) -> None:
    """With two graphs at hand, each name must say which it is about."""
    if node.op in OF_A_PAIR:
        if node.args[0].is_about_a_pair:
            raise InputError(f"{node.text[:80]} names a graph inside another")
    elif node.op in ("quantity", *OF_VERTICES):
        raise InputError(f"there are two graphs, so say which, as in G({node.text[:80]})")
    else:
        for operand in node.args:
            require_of_a_pair(operand)


def with_values(text: str, values: Mapping[str, Any]) -> str:
    """Return the text of a statement that has been parsed, with numbers in place of names."""

    class Substitution(ast.NodeTransformer):
        def visit_Name(self, name: ast.Name) -> ast.expr:
            if name.id in values and isinstance(name.ctx, ast.Store):
                raise InputError(f"{name.id} is a parameter, so give the loop another variable")
            return ast.parse(str(values.get(name.id, name.id)), mode="eval").body

        def visit_Constant(self, constant: ast.Constant) -> ast.expr:
            return ast.Name(
                ast.get_source_segment(text, constant) or ""
            )  # a float would be rounded

    return ast.unparse(Substitution().visit(ast.parse(text, mode="eval")))


def _as(wanted: Sort, node: Node) -> Node:
    """Refuse a node of another sort. A statement may stand for a number: it counts as 1 or 0."""
    allowed = {"number": ("statement", _EITHER), "statement": (_EITHER,)}.get(wanted, ())
    if node.sort != wanted and node.sort not in allowed:
        advice = _ADVICE.get((node.sort, wanted), f"is a {node.sort}, not a {wanted}")
        raise InputError(f"{node.text[:80]} {advice}")
    return node


def _applied(op: str, operands: Sequence[Node]) -> Node:
    """An operator that takes any number of operands lists their sort once."""
    takes = OPERATORS[op].takes
    checked = (_as(takes[place % len(takes)], x) for place, x in enumerate(operands))
    return Node(op, tuple(checked), OPERATORS[op].gives)


def _common_sort(syntax: ast.expr, sorts: Sequence[Sort]) -> Sort:
    if len(set(sorts)) <= 1:
        return sorts[0] if sorts else "number"
    if {"vertex", "set"}.intersection(sorts):
        raise _refusal(syntax, f"mixes a {sorts[0]} with a {sorts[-1]}")
    return "number" if "number" in sorts else _EITHER


def _sorts_of_items(sequence: Node) -> list[Sort]:
    if sequence.sort == "set":
        return ["vertex"]
    return [x.sort for x in sequence.elements] or ["set" if sequence.op == "E" else "number"]


def _both_ways(sequence: Node) -> Node:
    """What is said of every edge uv, or of some, is said with either end as u."""
    if sequence.op not in ("for", "filter"):
        return sequence
    through, body = map(_both_ways, sequence.args)
    if through.op != "E":
        return replace(sequence, args=(through, body))
    u, v = sequence.value
    near = Node("N", (Node("variable", (), "vertex", u, u),), "set", text=f"N({u})")
    inner = Node("for", (near, body), "sequence", (v,))
    return replace(sequence, args=(Node("V", (), "set", text="V"), inner), value=(u,))


def _refusal(syntax: ast.expr, why: str) -> InputError:
    return InputError(f"{ast.unparse(syntax)[:80]} {why}")


class _Parser:
    """Accepts the listed forms and nothing else."""

    def __init__(self, text: str, defined: Mapping[str, Any]) -> None:
        self.text, self.defined, self.depth = text, defined, 0

    def node(self, syntax: ast.expr, scope: Scope) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"the conjecture is nested more than {MAX_DEPTH} deep")
        node = self._node(syntax, scope)
        self.depth -= 1
        return replace(node, text=ast.unparse(syntax))

    def _nodes(self, several: Sequence[ast.expr], scope: Scope) -> list[Node]:
        return [self.node(each, scope) for each in several]

    def _node(self, syntax: ast.expr, scope: Scope) -> Node:
        match syntax:
            case ast.Constant(value=int(whole)):
                return Node(
                    "constant", (), "statement" if whole is bool(whole) else "number", whole
                )
            case ast.Constant(value=float()):
                typed = ast.get_source_segment(self.text, syntax)
                return Node("constant", value=plainest(exact(typed, "a constant")))
            case ast.Name():
                return self._name(syntax, scope)
            case ast.BinOp(left, op, right):
                return self._operation(syntax, type(op), *self._nodes([left, right], scope))
            case ast.UnaryOp(op, operand) if type(op) in _SIGNS:
                return _applied(_SIGNS[type(op)], [self.node(operand, scope)])
            case ast.BoolOp(op, operands):
                return _applied(_SIGNS[type(op)], self._nodes(operands, scope))
            case ast.Compare(ops=ops) if all(type(op) in _SIGNS for op in ops):
                return self._chain(syntax, scope)
            case ast.IfExp(test, body, other):
                condition, *outcomes = self._nodes([test, body, other], scope)
                sort = _common_sort(syntax, [x.sort for x in outcomes])
                return Node("if", (_as("statement", condition), *outcomes), sort)
            case ast.Call(ast.Name() as name, [inner], []) if scope.get(name.id) == "graph":
                return self._on_another_graph("member", self._nodes([name, inner], scope), scope)
            case ast.Call(ast.Name() as name, arguments, []):
                return self._call(syntax, self._meaning(name, {}), arguments, scope)
            case ast.Subscript(ast.Name() as name, index) if self._meaning(name, scope) == "N":
                return _applied("N[]", [self.node(index, scope)])
            case ast.Subscript(ast.Name() as name, index) if self._is_degrees(name, scope):
                return _applied("entry", [self._sequence(name, scope), self.node(index, scope)])
            case ast.Set() | ast.SetComp() | ast.List() | ast.ListComp():
                return self._set(syntax, self._listed(syntax, scope))
        raise _refusal(syntax, "is not allowed in a conjecture")

    def _meaning(self, name: ast.Name, scope: Scope) -> Node | Quantity | str:
        """Resolve a name: bound variables first, then the user's definitions, then built-in ones.

        A built-in function is returned by its name. The name is respelled as it is known.
        """
        if name.id in scope:
            return Node("variable", (), scope[name.id], name.id)
        alike = [x for x in self.defined if names.in_latin(x) == names.in_latin(name.id)]
        if alike:
            name.id = name.id if name.id in alike else alike[0]
            if isinstance(own := only(self.defined[name.id]), InDoubt):
                raise InputError(
                    f"{name.id} is a built-in name, and also a function of this file: rename that, "
                    f"or to mean it, add define={{{name.id!r}: {name.id}}}"
                )
            if not callable(own) and own.kind is not GRAPHS:
                raise InputError(
                    f"{name.id} is no problem on plain graphs, so it has no value here"
                )
            return Quantity(name.id, True, own)
        if (canonical := names.canonical(name.id)) is None:
            hint = names.hint_for(name.id, self.defined)
            raise UnknownName(f"unknown name {name.id[:40]!r}: {hint}")
        if canonical not in self.defined:  # or a message could not tell the two apart
            name.id = canonical
        return canonical if canonical in FUNCTIONS else Quantity(canonical)

    def _is_degrees(self, name: ast.Name, scope: Scope) -> bool:
        return self._meaning(name, scope) == Quantity("degrees")

    def _name(self, name: ast.Name, scope: Scope) -> Node:
        meaning = self._meaning(name, scope)
        if meaning in ("E", Quantity("degrees")):
            example = "u, v in E" if meaning == "E" else "d in degrees"
            raise _refusal(name, f"is a sequence: write sum(… for {example})")
        if isinstance(meaning, Node):
            return meaning
        if meaning == "V":
            return _applied("V", [])
        if meaning in FEWEST_EDITS:
            meaning = Quantity(str(meaning))
        if isinstance(meaning, str) or meaning.parameter_names:
            raise _refusal(name, f"is a function: write {name.id}(…)")
        return self._quantity(meaning, [])

    def _quantity(self, quantity: Quantity, arguments: list[Node]) -> Node:
        sort = cast(Sort, "number" if quantity.kind == "real" else quantity.kind)
        others = ("vertex", "set") if quantity.is_a_function else ()
        checked = (x if x.sort in others else _as("number", x) for x in arguments)
        return Node("quantity", tuple(checked), sort, quantity)

    def _operation(self, syntax: ast.expr, op: type, left: Node, right: Node) -> Node:
        if left.sort == "set" and op in _ON_SETS:
            return _applied(_ON_SETS[op], [left, right])
        if op is ast.BitXor:
            raise _refusal(syntax, "uses ^: write ** for a power")
        if op not in _SIGNS:
            raise _refusal(syntax, "is not allowed in a conjecture: | and & are for sets")
        return _applied(_SIGNS[op], [left, right])

    def _chain(self, chain: ast.Compare, scope: Scope) -> Node:
        terms, links = [chain.left, *chain.comparators], []
        nodes = self._nodes(terms, scope)
        for place, op in enumerate(chain.ops):
            sign, (left, right) = _SIGNS[type(op)], nodes[place : place + 2]
            if sign in ("==", "!=") and left.sort in ("vertex", "set"):
                same = "same" if sign == "==" else "not same"
                link = Node(same, (left, _as(left.sort, right)), "statement")
            else:
                link = _applied(sign, [left, right])
            text = ast.unparse(ast.Compare(terms[place], [op], [terms[place + 1]]))
            links.append(replace(link, text=text))
        return Node("and", tuple(links), "statement", CHAIN) if len(links) > 1 else links[0]

    def _call(self, call: ast.Call, meaning: Any, arguments: list[ast.expr], scope: Scope) -> Node:
        count = len(arguments)
        if isinstance(meaning, Quantity):
            if count and (meaning.is_a_function or count == len(meaning.parameter_names)):
                return self._quantity(meaning, self._nodes(arguments, scope))
        elif meaning in FOLDS and count == 1:
            sequence, row = self._sequence(arguments[0], scope), OPERATORS[meaning]
            for wanted in row.takes:
                for item in sequence.elements or [
                    replace(sequence, sort=_sorts_of_items(sequence)[0])
                ]:
                    _as(wanted, item)
            counts_repeats = meaning in ("sum", "len")
            return Node(meaning, (sequence if counts_repeats else _both_ways(sequence),), row.gives)
        elif meaning in ON_ANOTHER_GRAPH:
            if count == 1 + len(OPERATORS[meaning].takes):
                return self._on_another_graph(meaning, self._nodes(arguments, scope), scope)
        elif meaning in (*FEWEST_EDITS, "count"):
            if count == 1:
                return self._about(meaning, self.node(arguments[0], scope))
        elif meaning == "log" and count == 2:
            return _applied("log to a base", self._nodes(arguments, scope))
        elif meaning == "range":
            raise _refusal(call, "is a sequence: write sum(… for k in range(…))")
        elif count and (count == len(OPERATORS[meaning].takes) or meaning in ("min", "max")):
            return _applied(meaning, self._nodes(arguments, scope))
        raise _refusal(call, f"is not how {ast.unparse(call.func)} is used")

    def _about(self, op: str, inner: Node) -> Node:
        if op != "count" and inner.built_in == "gamma":
            return self._quantity(Quantity(op), [])
        problem = inner.value.problem if inner.op == "quantity" else None
        # Authors differ on whether colours have names, and on whether a k-set may be smaller.
        is_in_doubt = problem and (problem.form == Labellings() or problem.parameter is K)
        if op == "count" and (is_in_doubt or not (problem and problem.goal)):
            raise InputError(
                f"count takes a problem whose sets or labellings can be counted, not {inner.text}"
            )
        return Node(op, (_as("number", inner),))

    def _on_another_graph(self, name: str, operands: list[Node], scope: Scope) -> Node:
        *others, inner = operands
        takes_vertices = any(scope[x] in ("vertex", "set") for x in inner.free_variables)
        gives_vertices = inner.sort in ("vertex", "set")
        has_own_vertices = name in ("line_graph", "member", *OF_A_PAIR)
        if (has_own_vertices and takes_vertices) or (
            gives_vertices and (has_own_vertices or name == "subdivided")
        ):
            other = "its line graph" if name == "line_graph" else "another"
            raise InputError(f"{inner.text} mixes the vertices of the graph and of {other}")
        checked = map(_as, OPERATORS[name].takes, others)
        return Node(name, (*checked, inner), inner.sort)

    def _set(self, syntax: ast.expr, listed: Node) -> Node:
        if any(x.sort != "vertex" for x in listed.elements):
            raise _refusal(syntax, "is a sequence, and not allowed here: write sum(…) or max(…)")
        may_repeat = isinstance(syntax, ast.List) and len(syntax.elts) > 1
        if isinstance(syntax, ast.ListComp):
            may_repeat = len(syntax.generators) > 1 or listed.value != (listed.elements[0].text,)
        if may_repeat:
            raise _refusal(syntax, "may list a vertex twice: for a set, write {…}")
        return Node("set", (_both_ways(listed),), "set")

    def _sequence(self, syntax: ast.expr, scope: Scope) -> Node:
        match syntax:
            case ast.Call(ast.Name() as name, ends, []) if self._meaning(name, {}) == "range":
                if not 1 <= len(ends) <= 3:
                    raise _refusal(syntax, "is not how range is used")
                node = _applied("range", self._nodes(ends, scope))
            case ast.Name() if self._meaning(syntax, scope) == "E":
                node = _applied("E", [])
            case ast.Name() if self._is_degrees(syntax, scope):
                node = self._quantity(Quantity("degrees"), [])
            case ast.List() | ast.Tuple() | ast.GeneratorExp() | ast.ListComp():
                node = self._listed(syntax, scope)
            case _ if (node := self.node(syntax, scope)).sort != "set":
                raise _refusal(syntax, "is not a sequence, such as (… for k in range(n))")
        return replace(node, text=ast.unparse(syntax))

    def _listed(self, syntax: Any, scope: Scope) -> Node:
        if isinstance(syntax, ast.List | ast.Tuple | ast.Set):
            return Node("list", tuple(self._nodes(syntax.elts, scope)), "sequence")
        return self._loops(syntax.generators, syntax.elt, scope)

    def _loops(self, loops: list[ast.comprehension], element: ast.expr, scope: Scope) -> Node:
        if not loops:
            return Node("list", (self.node(element, scope),), "sequence")
        loop = loops[0]
        through, targets = self._sequence(loop.iter, scope), [loop.target]
        sort = _common_sort(loop.iter, _sorts_of_items(through))
        if through.op == "E":
            if not isinstance(loop.target, ast.Tuple) or len(loop.target.elts) != 2:
                raise _refusal(loop.target, "stands for an edge: write for u, v in E")
            targets, sort = loop.target.elts, "vertex"
        if loop.is_async or not all(isinstance(x, ast.Name) for x in targets):
            raise _refusal(loop.target, "cannot be the name of a loop variable")
        variables = tuple(map(ast.unparse, targets))
        scope = {
            **scope,
            **dict.fromkeys(variables, sort if sort in ("vertex", "set") else "number"),
        }
        conditions = [_as("statement", x) for x in self._nodes(loop.ifs, scope)]
        body = self._loops(loops[1:], element, scope)
        for condition in reversed(conditions):
            body = Node("filter", (condition, body), "sequence")
        return Node("for", (through, body), "sequence", variables)
