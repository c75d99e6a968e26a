"""Saying exactly what a hunt covered, as in "all 273,193 connected graphs to 9 vertices"."""

import re

from pardom.core.model.limits import MAX_VERTICES
from pardom.generators.families import Family
from pardom.verify.engine.results import Evidence
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.cases import SAMPLED

_ADJECTIVES = ("connected", "bipartite", "planar", "chordal", "interval")
_PARTLY = {SAMPLED: "random", SEARCH: "visits to"}


def _on(low: int, high: int) -> str:
    if low == high:
        return f"on {low} {'vertex' if low == 1 else 'vertices'}"
    return f"to {high} vertices" if low == 1 else f"on {low} to {high} vertices"


def _all(count: int, noun: str) -> str:
    if count == 1:
        return "the one " + re.sub(r"(graph|tree|grid|layout)s", r"\1", noun)
    return f"all {count:,} {noun}"


def _with_sizes(where: str | None, sizes: range) -> str | None:
    limits = []
    if sizes[0] > 0:
        limits.append(f"n >= {sizes[0]}")
    if sizes[-1] < MAX_VERTICES:
        limits.append(f"n <= {sizes[-1]}")
    if limits and where:
        limits.append(f"({where})")
    return " and ".join(limits) or where


def covered(
    evidence: list[Evidence],
    family: Family,
    where: str | None,
    sizes: range,
    is_from_file: bool,
    is_finished: bool,
    exhausted_to: int = 0,
) -> str:
    noun = family.members
    if where in _ADJECTIVES and not family.is_geometric:
        noun, where = f"{where} {noun}", None
    whole = [each for each in evidence if each.exhaustive]
    rest = [each for each in evidence if not each.exhaustive and each.cases]
    if is_from_file:
        where = _with_sizes(where, sizes)
        parts = [f"{_all(e.cases, noun)} in {e.about}" for e in whole]
        parts += [f"{e.cases:,} of the {noun} in {e.about}" for e in rest]
    else:
        parts = [
            f"{e.cases:,} {_PARTLY.get(e.about, 'of the')} {noun} {_on(e.min_n, e.max_n)}"
            for e in rest
        ]
        if whole:
            high = (
                sizes[-1] if is_finished and whole == evidence else exhausted_to or whole[-1].max_n
            )
            parts.insert(0, f"{_all(sum(e.cases for e in whole), noun)} {_on(sizes[0], high)}")
    if not parts:
        return "nothing"
    return " and ".join(parts) + (f", where {where}" if where else "")
