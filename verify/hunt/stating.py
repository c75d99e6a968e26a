"""A conjecture as a report states it: in words and symbols, with its notation."""

from collections.abc import Iterator
from fractions import Fraction

from pardom.core.prose import Math, Prose, as_a_phrase, typeset
from pardom.generators.families import instance_family
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.parametric import ParametricFamily
from pardom.verify.language.operators import AND, LOOSE
from pardom.verify.language.statements import Test, label_of
from pardom.verify.language.tree import CHAIN, Statement
from pardom.verify.language.typesetting import formula, symbol_of, word

_MOST_LISTED_VALUES = 12


def _in_words(test: Test) -> Prose:
    if not isinstance(test, Statement):
        return [f"the function {label_of(test)} is true of it"]
    words: list[str] = []
    tree = test.tree
    for part in tree.args if tree.op == "and" and tree.value != CHAIN else [tree]:
        words += [" and "] if words else []
        if name := part.built_in:
            words.append(f"it is {'a ' * (name in ('tree', 'forest'))}{name.replace('_', '-')}")
        else:
            words.append(formula(part, least=LOOSE if part is tree else AND))
    return words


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
    if own_words:
        yield from (own_words, " ")
    if family and family.is_endless:
        yield f"Take the graph {family.text}, for any {', '.join(family.ranges)}"
    elif family:
        yield "It is checked on the graph " if own_words else "Take the graph "
        maker = label_of(family.graph).replace("<lambda>", "G")
        yield family.text or f"{maker}({', '.join(family.ranges)})"
        for place, (name, values) in enumerate(family.ranges.items()):
            yield from (" and " if place else " for ", _range_of(name, values))
    else:
        members = instance_family(conjecture.family).members
        yield "Take any graph" if members == "graphs" else f"Take any of the {members}"
    where = conjecture.where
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
    if any("complement(" in test.text for test in tests):
        yield typeset(r"$\overline{G}$ is the complement of the graph $G$.")
