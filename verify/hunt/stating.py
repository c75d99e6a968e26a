"""A conjecture as a report states it: in words and symbols, with its notation."""

import ast
from collections.abc import Iterator
from fractions import Fraction

from pardom.core.prose import Math, Prose, typeset
from pardom.generators.families import instance_family
from pardom.verify.hunt.conjecture import ConjectureProperty, Test, label_of
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.language.parsing import Statement, ours
from pardom.verify.hunt.language.typesetting import formula, symbol_of
from pardom.verify.hunt.parametric import ParametricFamily

_MOST_LISTED_VALUES = 12


def _in_words(test: Test) -> Prose:
    if not isinstance(test, Statement):
        return [f"the function {label_of(test)} is true of it"]
    words: list[str] = []
    for part in test.conjuncts():
        words += [" and "] if words else []
        if isinstance(part, ast.Name) and ours(part):
            words.append(
                f"it is {'a ' * (part.id in ('tree', 'forest'))}{part.id.replace('_', '-')}"
            )
        else:
            words.append(formula(part))
    return words


def _range_of(name: str, values: list[int | Fraction]) -> Math:
    first, last = values[0], values[-1]
    if len(values) == 1:
        return Math(f"{symbol_of(name)} = {first}")
    if len(values) > 2 and values == [first + step for step in range(len(values))]:
        return Math(f"{first} ≤ {symbol_of(name)} ≤ {last}")
    shown = [*values[:3], "…", last] if len(values) > _MOST_LISTED_VALUES else values
    return Math(rf"{symbol_of(name)} ∈ \{{{', '.join(map(str, shown))}\}}")


def formally(
    conjecture: ConjectureProperty, family: ParametricFamily | None, own_words: str | None
) -> Iterator[str]:
    """State it after the user's `own_words`, if there are any."""
    if own_words:
        yield from (own_words, " ")
    if family:
        yield "It is checked on the graph " if own_words else "Take the graph "
        maker = label_of(family.graph).replace("<lambda>", "G")
        yield f"{maker}({', '.join(family.ranges)})"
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
    for name, record in INVARIANTS.items():
        if record.kind != "statement" and any(name in test.invariants for test in tests):
            definition = record.definition.replace(f" {record.symbol}:", ":")
            yield [symbol_of(name, record.parameter), f" is {definition}."]
    if any("complement(" in test.text for test in tests):
        yield typeset(r"$\overline{G}$ is the complement of the graph $G$.")
