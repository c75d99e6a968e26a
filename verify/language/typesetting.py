"""A statement as mathematics, for reports."""

import re
from collections.abc import Mapping
from dataclasses import replace

from pardom.core.prose import Math
from pardom.verify.language.operators import ATOM, LOOSE, OPERATORS, OR, SUM, TERM
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import CHAIN, FOLDS, OF_VERTICES, ON_ANOTHER_GRAPH, Node

_LONGEST_IN_A_FRACTION = 50  # a line cannot break there
_ESCAPES = {sign: f"\\{sign}" for sign in "#$%&_{}"}
_ESCAPES |= {"\\": r"\backslash ", "~": r"\sim ", "^": r"\wedge ", "`": "'", "|": r"\vert "}


def word(name: str, arguments: str = "") -> Math:
    """A name is an identifier, so its underscores are all that TeX could mistake."""
    tex = name if len(name) == 1 else r"\text{" + name.replace("_", r"\_") + "}"
    return Math(f"{tex}({arguments})" if arguments else tex)


def symbol_of(quantity: Quantity, arguments: str = "") -> Math:
    """A subscript that is the name of the parameter stands for the argument."""
    if not (
        parts := re.fullmatch(r"(.+?)(?:_(.+?))?(?:\^(.+))?", " ".join(quantity.symbol.split()))
    ):
        return word(quantity.name, arguments)
    base, below, above = (
        re.sub(r"^\{([^{}]*)\}$", r"\1", x or "").translate(str.maketrans(_ESCAPES))
        for x in parts.groups()
    )
    if arguments and below in quantity.parameter_names:
        below, arguments = arguments, ""
    scripts = "".join(f"{sign}{{{x}}}" for sign, x in (("_", below), ("^", above)) if x)
    return Math(base + scripts + (arguments and f"({arguments})"))


def formula(node: Node, values: Mapping[str, object] = {}, least: int = LOOSE) -> Math:
    """Put in `values` for names and calls such as cover(2). Bracket what binds below `least`."""
    if (key := node.text.replace(" / ", "/")) in values:
        value = str(values[key])
        return Math(value if value.isdigit() or not least else f"({value})")
    tex, level = _unbracketed(node, values)
    return Math(tex if level >= least else rf"\left({tex}\right)")


def _unbracketed(node: Node, values: Mapping[str, object]) -> tuple[str, int]:
    op, operands = node.op, node.args

    def listed(nodes: tuple[Node, ...]) -> str:
        return ", ".join(formula(each, values) for each in nodes)

    if op == "constant":
        return word(node.text) if node.sort == "statement" else node.text, ATOM
    if op == "variable":
        return word(node.value), ATOM
    if op == "quantity":
        is_a_fraction = len(operands) == 1 and re.fullmatch(r"\d+ / \d+", operands[0].text)
        return symbol_of(
            node.value, is_a_fraction[0].replace(" ", "") if is_a_fraction else listed(operands)
        ), ATOM
    if op == "if":
        test, if_so, if_not = (formula(each, values, OR) for each in operands)
        return rf"{if_so} \text{{ if }} {test} \text{{, else }} {if_not}", LOOSE
    if op in ("list", "for"):
        return rf"\{{{listed(node.elements)}{' : ' * (op == 'for')}{_loops(node, values)}\}}", ATOM
    if op in ON_ANOTHER_GRAPH:
        return _unbracketed(_on_its_graph(node, "G", values), values)
    if op == "on":
        return f"{formula(operands[0], {}, ATOM)}({node.value})", ATOM
    row = OPERATORS[op]
    if node.value == CHAIN:
        later = [
            OPERATORS[x.op].tex.format("", formula(x.args[1], values, OPERATORS[x.op].binds[2]))
            for x in operands
        ]
        binds = OPERATORS[operands[0].op].binds
        return formula(operands[0].args[0], values, binds[1]) + "".join(later), binds[0]
    if op in ("and", "or"):
        return row.tex.join(formula(each, values, row.binds[1]) for each in operands), row.binds[0]
    if op == "range" and len(operands) < 3:
        return rf"\{{{listed(operands[:-1]) or 0}, …, {_one_less(operands[-1], values)}\}}", ATOM
    if op == "/" and max(len(x.text) for x in operands) > _LONGEST_IN_A_FRACTION:
        return " / ".join(formula(x, values, ATOM) for x in operands), TERM
    if op == "*" and operands[0].op == "constant" and not values:
        right = formula(operands[1], values, TERM)
        if not (right[0].isdigit() or right.startswith(r"\frac")):
            return rf"{operands[0].text}\, {right}", TERM
    if op == "len":
        return OPERATORS["abs"].tex.format(listed(operands)), ATOM
    if op in FOLDS and op != "set":
        if operands[0].op != "for":
            return word(op, listed(operands)), ATOM
        level, inner = (LOOSE, LOOSE) if node.sort == "statement" else (SUM, TERM)
        element = formula(operands[0].elements[0], values, inner)
        return row.tex.format(_loops(operands[0], values), element), level
    if not row.tex:
        return word(op, listed(operands)), ATOM
    shown = (formula(x, values, level) for x, level in zip(operands, row.binds[1:], strict=False))
    return row.tex.format(*shown), row.binds[0]


def _on_its_graph(node: Node, outer: str, values: Mapping[str, object]) -> Node:
    """Turn (γ + 1)(H) into γ(H) + 1. A node "on" has the graph's TeX as its value."""
    *others, inner = node.args
    bracketed = outer if outer.isalpha() or outer.startswith(r"\overline") else f"({outer})"
    shown = (formula(each, values) for each in others)
    graph = OPERATORS[node.op].tex.format(*shown, G=bracketed, whole=outer)

    def spread(part: Node) -> Node:
        if part.op in ON_ANOTHER_GRAPH:
            return _on_its_graph(part, graph, values)
        if part.op == "quantity" or part.op in (*OF_VERTICES, *FOLDS):
            return Node("on", (part,), part.sort, graph)
        return replace(part, args=tuple(map(spread, part.args)))

    return spread(inner)


def _one_less(node: Node, values: Mapping[str, object]) -> str:
    if node.op == "+" and node.args[1].text == "1":
        return formula(node.args[0], values)
    return str(node.value - 1) if node.op == "constant" else f"{formula(node, values, SUM)} − 1"


def _loops(node: Node, values: Mapping[str, object]) -> str:
    parts = []
    while node.op in ("for", "filter"):
        first, names = formula(node.args[0], values, OR + 1), ", ".join(map(word, node.value or ()))
        parts.append(
            f"({names}) ∈ {first}" if "," in names else f"{names} ∈ {first}" if names else first
        )
        node = node.args[1]
    return r",\ ".join(parts)
