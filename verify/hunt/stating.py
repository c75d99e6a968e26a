"""A conjecture as a report states it: in words and symbols, with its notation."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from pardom.core.prose import Math, Prose, as_a_phrase, typeset
from pardom.core.text import counted
from pardom.generators.families import instance_family
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.parametric import ParametricFamily
from pardom.verify.language.operators import AND, LOOSE
from pardom.verify.language.statements import Test, label_of
from pardom.verify.language.tree import CHAIN, Node, Statement
from pardom.verify.language.typesetting import formula, symbol_of, word

_MOST_LISTED_VALUES = 12
_NOTATION = {
    "complement": r"$\overline{G}$ is the complement of the graph $G$.",
    "square": "$G^2$ joins all vertices that are at most two steps apart in $G$.",
    "line_graph": "$L(G)$ is the line graph of $G$.",
    "subdivided": "$G_{uv}$ is the graph $G$ with a new vertex on the edge $uv$.",
    "cartesian": r"$G \, □ \, H$ is the Cartesian product.",
    "strong": "$G ⊠ H$ is the strong product.",
    "tensor": "$G × H$ is the tensor product, also called the direct product.",
    "lexicographic": "$G[H]$ is the lexicographic product.",
    "corona": "$G ∘ H$ is the corona: each vertex of $G$ is joined to its own copy of $H$.",
    "join": "$G ∨ H$ is the join, which has all edges between $G$ and $H$.",
    "bondage": "$b_x$ is the fewest edges whose removal changes $x$.",
    "reinforcement": "$r_x$ is the fewest edges whose addition changes $x$.",
    "count": r"$\#x$ is the number of sets, or of labellings, that attain $x$.",
}


def _as_a_class(name: str) -> str:
    if name in ("tree", "forest", "cactus", "block_graph"):
        return f"a {name.replace('_', ' ')}"
    return name.replace("_", " " if name == "maximal_outerplanar" else "-")


def _parts_of(tree: Node) -> tuple[Node, ...]:
    return tree.args if tree.op == "and" and tree.value != CHAIN else (tree,)


def in_words(tree: Node, is_alone: bool = True) -> Prose:
    words: list[str] = []
    for part in _parts_of(tree):
        words += [" and "] if words else []
        if name := part.built_in:
            words.append(f"it is {_as_a_class(name)}")
        elif part.op in ("G", "H") and (name := part.args[0].built_in):
            words += [Math(part.op), f" is {_as_a_class(name)}"]
        else:
            words.append(formula(part, least=LOOSE if part is tree and is_alone else AND))
    return words


def _in_words(test: Test, is_alone: bool = True) -> Prose:
    if isinstance(test, Statement):
        return in_words(test.tree, is_alone)
    return [f"the function {label_of(test)} is true of it"]


def _as_a_noun(where: Test | None) -> tuple[str, Test | None]:
    """Return words such as "connected cubic graph", and the rest of the hypothesis."""
    if not isinstance(where, Statement):
        return "graph", where
    parts = _parts_of(where.tree)
    classes = [_as_a_class(x.built_in) for x in parts if x.built_in]
    nouns = [x.removeprefix("a ") for x in classes if x.startswith("a ")]
    adjectives = [x for x in classes if not x.startswith("a ")]
    rest = tuple(x for x in parts if not x.built_in)
    left = Statement("", rest[0] if len(rest) == 1 else Node("and", rest, "statement"))
    return " ".join([*adjectives, " that is a ".join(nouns) or "graph"]), left if rest else None


def _least_order(conjecture: ConjectureProperty) -> str:
    return f" of at least {least} vertices" if (least := conjecture.sizes.start) > 1 else ""


def _ranges(ranges: Mapping[str, list[Any]], opening: str) -> Iterator[str]:
    for place, (name, values) in enumerate(ranges.items()):
        yield " and " if place else opening
        if isinstance(values[0], str):
            yield from (word(name), f" among {counted(len(values), 'given graph')}")
        else:
            yield _range_of(name, values)


def as_existence(
    conjecture: ConjectureProperty, ranges: Mapping[str, list[Any]], own_words: str | None
) -> Iterator[str]:
    """What the hypothesis says of the parameters alone belongs with their ranges."""
    yield from (own_words, " ") if own_words else ()
    yield from _ranges(ranges, "For all ")
    noun, where = _as_a_noun(conjecture.where)
    of_the_graph = [_in_words(where)] if callable(where) else []
    for part in _parts_of(where.tree) if isinstance(where, Statement) else ():
        if ranges and not part.names:
            yield from (" with ", *in_words(part, False))
        else:
            of_the_graph.append(in_words(part, False))
    some = f"is {'an' if noun[0] in 'io' else 'a'} {noun}"
    if conjecture.is_about_a_pair:
        some = "are graphs G and H"
    elif conjecture.family != "graphs":
        some = f"is one among the {instance_family(conjecture.family).members}"
    yield f"{', there' if ranges else 'There'} {some}{_least_order(conjecture)} such that "
    for words in of_the_graph:
        yield from (*words, " and ")
    yield from (*_in_words(conjecture.test, not of_the_graph), ".")


def _range_of(name: str, values: list[int | Fraction]) -> Math:
    first, last = values[0], values[-1]
    if len(values) == 1:
        return Math(f"{word(name)} = {first}")
    if len(values) > 2 and values == [first + step for step in range(len(values))]:
        return Math(f"{first} ≤ {word(name)} ≤ {last}")
    shown = [*values[:3], "…", last] if len(values) > _MOST_LISTED_VALUES else values
    return Math(rf"{word(name)} ∈ \{{{', '.join(map(str, shown))}\}}")


def formally(
    conjecture: ConjectureProperty, family: ParametricFamily | None, own_words: str | None
) -> Iterator[str]:
    """State it after the user's `own_words`, if there are any."""
    where = conjecture.where
    if own_words:
        yield from (own_words, " ")
    if family and family.is_endless:
        yield f"Take the graph {family.text}, for any {', '.join(family.ranges)}"
    elif family:
        yield "It is checked on the graph " if own_words else "Take the graph "
        maker = label_of(family.graph).replace("<lambda>", "G")
        yield family.text or f"{maker}({', '.join(family.ranges)})"
        yield from _ranges(family.ranges, " for ")
    elif conjecture.is_about_a_pair:
        yield from typeset("Take any two graphs $G$ and $H$")
    elif (members := instance_family(conjecture.family).members) != "graphs":
        yield f"Take any of the {members}"
    else:
        noun, where = _as_a_noun(where)
        yield f"Take any {noun}"
    yield _least_order(conjecture)
    yield from (". If ", *_in_words(where), ", then ") if where else (". Then ",)
    yield from (*_in_words(conjecture.test), ".")


def notation_of(conjecture: ConjectureProperty) -> Iterator[Prose]:
    tests = [x for x in (conjecture.test, conjecture.where) if isinstance(x, Statement)]
    for each in conjecture.quantities:
        if each.definition and (each.is_users or each.kind != "statement"):
            names = ", ".join(x.replace("alpha", "α") for x in each.parameter_names)
            says = "says whether there is" if each.kind == "statement" else "is"
            meaning = as_a_phrase(each.definition.partition("\n\n")[0])
            yield [symbol_of(each, names), f" {says} {meaning.replace(' alpha ', ' α ')}."]
    for op in dict.fromkeys(x.op for test in tests for x in test.tree.walk()):
        if op in _NOTATION:
            yield typeset(_NOTATION[op])
