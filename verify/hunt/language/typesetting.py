"""A statement as mathematics, for reports."""

import ast
from collections.abc import Mapping

from pardom.core.prose import Math
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.language.parsing import ours

_SIGNS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "−",
    ast.Mult: "·",
    ast.Mod: r"\bmod",
    ast.BitOr: r"\cup",
    ast.BitAnd: r"\cap",
    ast.Lt: "<",
    ast.LtE: "≤",
    ast.Gt: ">",
    ast.GtE: "≥",
    ast.Eq: "=",
    ast.NotEq: "≠",
    ast.In: "∈",
    ast.NotIn: r"\notin",
    ast.And: r"\text{ and }",
    ast.Or: r"\text{ or }",
}
_BRACKETS = {"ceil": (r"\lceil", r"\rceil"), "floor": (r"\lfloor", r"\rfloor"), "abs": ("|", "|")}
_BRACKETS["len"] = _BRACKETS["abs"]
_OPERATORS = {"sum": r"\sum", "min": r"\min", "max": r"\max", "all": r"\forall", "any": r"\exists"}
# How tightly each form binds. What is not listed needs no brackets.
_LEVELS: dict[type, int] = {
    ast.IfExp: 0,
    ast.Or: 1,
    ast.And: 2,
    ast.Not: 3,
    ast.Compare: 4,
    ast.BitOr: 5,
    ast.BitAnd: 5,
    ast.Mod: 5,
    ast.Add: 6,
    ast.Sub: 6,
    ast.USub: 6,
    ast.UAdd: 6,
    ast.Mult: 7,
    ast.Div: 8,
    ast.Pow: 8,
}
_COMPARISON, _TERM, _ATOM = 4, 7, 9


def symbol_of(name: str, argument: str = "", is_ours: bool = True) -> Math:
    """A name is an identifier, so its underscores are all that TeX could mistake."""
    if is_ours and name in INVARIANTS and (symbol := INVARIANTS[name].symbol):
        return Math(symbol.replace("#", argument))
    word = name.replace("_", r"\_")
    word = word if len(name) == 1 else rf"\text{{{word}}}"
    return Math(f"{word}({argument})" if argument else word)


def formula(node: ast.expr, values: Mapping[str, object] = {}) -> Math:
    """With `values` put in for their names, or for calls such as cover(2)."""
    return Math(_Typesetter(values).tex(node))


class _Typesetter:
    def __init__(self, values: Mapping[str, object]) -> None:
        self.values = values

    def tex(self, node: ast.expr, least_level: int = 0) -> str:
        if (key := ast.unparse(node).replace(" / ", "/")) in self.values:
            value = str(self.values[key])
            return value if value.isdigit() or not least_level else f"({value})"
        level = _LEVELS.get(type(getattr(node, "op", node)), _ATOM)
        if isinstance(node, ast.Call) and isinstance(node.args[0], ast.GeneratorExp | ast.ListComp):
            level = 0 if ast.unparse(node.func) in ("all", "any") else _TERM - 1
        plain = self._unbracketed(node, level)
        return plain if level >= least_level else rf"\left({plain}\right)"

    def _unbracketed(self, node: ast.expr, level: int) -> str:
        match node:
            case ast.Name(id=name):
                return symbol_of(name, is_ours=bool(ours(node)))
            case ast.BinOp(left, ast.Div() | ast.FloorDiv() as op, right):
                fraction = rf"\frac{{{self.tex(left)}}}{{{self.tex(right)}}}"
                return fraction if isinstance(op, ast.Div) else _between("floor", fraction)
            case ast.BinOp(left, ast.Pow(), right):
                return f"{{{self.tex(left, _ATOM)}}}^{{{self.tex(right)}}}"
            case ast.BinOp(left, op, right):
                first = self.tex(left, _TERM if level < _TERM - 1 else level)
                second = self.tex(right, _ATOM - 1 if isinstance(op, ast.Mod) else _TERM)
                return f"{first} {_SIGNS[type(op)]} {second}"
            case ast.UnaryOp(op, operand):
                sign = {ast.Not: r"\text{not }", ast.USub: "−"}.get(type(op), "")
                return sign + self.tex(operand, _TERM)
            case ast.BoolOp(op, operands):
                return _SIGNS[type(op)].join(self.tex(each, level + 1) for each in operands)
            case ast.Compare(left, ops, others):
                links = zip(ops, others, strict=True)
                rest = (f" {_SIGNS[type(op)]} {self.tex(x, level + 1)}" for op, x in links)
                return self.tex(left, level + 1) + "".join(rest)
            case ast.IfExp(test, body, other):
                first, condition, second = (self.tex(each, 1) for each in (body, test, other))
                return rf"{first} \text{{ if }} {condition} \text{{, else }} {second}"
            case ast.Call(ast.Name(id=name), arguments) if ours(node):
                return self._call(name, arguments)
            case ast.Call(ast.Name(id=name), arguments):
                return symbol_of(name, ", ".join(map(self.tex, arguments)), is_ours=False)
            case ast.Subscript(value, index):
                return f"{self.tex(value)}[{self.tex(index)}]"
            case ast.Tuple(elements):
                return f"({', '.join(map(self.tex, elements))})"
            case ast.List(elements) | ast.Set(elements):
                return rf"\{{{', '.join(map(self.tex, elements))}\}}"
            case (
                ast.ListComp(element, loops)
                | ast.GeneratorExp(element, loops)
                | ast.SetComp(element, loops)
            ):
                return rf"\{{{self.tex(element)} : {self._loops(loops)}\}}"
        assert isinstance(node, ast.Constant)
        return rf"\text{{{node.value}}}" if isinstance(node.value, bool) else str(node.value)

    def _call(self, name: str, arguments: list[ast.expr]) -> str:
        match name, arguments:
            case _, [inner] if name in _BRACKETS:
                return _between(name, self.tex(inner))
            case "sqrt", [inner]:
                return rf"\sqrt{{{self.tex(inner)}}}"
            case "complement", [inner]:
                return rf"{self.tex(inner, _ATOM)}(\overline{{G}})"
            case "induced", [vertices, inner]:
                return rf"{self.tex(inner, _ATOM)}(G[{self.tex(vertices)}])"
            case "range", [_] | [_, _]:
                first = self.tex(arguments[0]) if len(arguments) == 2 else "0"
                return rf"\{{{first}, …, {self._one_less(arguments[-1])}\}}"
            case "all" | "any", [ast.GeneratorExp(element, loops) | ast.ListComp(element, loops)]:
                return f"{_OPERATORS[name]} {self._loops(loops)} : {self.tex(element)}"
            case _, [ast.GeneratorExp(element, loops) | ast.ListComp(element, loops)]:
                if name in _OPERATORS:
                    return f"{_OPERATORS[name]}_{{{self._loops(loops)}}} {self.tex(element, _TERM)}"
            case _, [ast.BinOp(ast.Constant(above), ast.Div(), ast.Constant(below))]:
                return symbol_of(name, f"{above!r}/{below!r}")
        return symbol_of(name, ", ".join(map(self.tex, arguments)))

    def _one_less(self, node: ast.expr) -> str:
        match node:
            case ast.BinOp(left, ast.Add(), ast.Constant(1)):
                return self.tex(left)
            case ast.Constant(int(number)):
                return str(number - 1)
        return f"{self.tex(node, _TERM - 1)} − 1"

    def _loops(self, loops: list[ast.comprehension]) -> str:
        parts = []
        for loop in loops:
            parts.append(f"{self.tex(loop.target)} ∈ {self.tex(loop.iter)}")
            parts += [self.tex(condition, _COMPARISON - 2) for condition in loop.ifs]
        return r",\ ".join(parts)


def _between(function: str, inner: str) -> str:
    left, right = _BRACKETS[function]
    return rf"\left{left} {inner} \right{right}"
