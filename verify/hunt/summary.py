"""Saying exactly what a hunt covered, as in "all 273,193 connected graphs to 9 vertices"."""

import re

from pardom.core.model.limits import MAX_VERTICES
from pardom.core.prose import listed
from pardom.core.text import counted
from pardom.generators.families import Family
from pardom.verify.engine.results import Evidence
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.cases import SAMPLED

_ADJECTIVES = ("connected", "bipartite", "planar", "chordal", "interval")


def _on(low: int, high: int, up_to: str = "to") -> str:
    if low == high:
        return f"on {low} {'vertex' if low == 1 else 'vertices'}"
    return f"{up_to} {high} vertices" if low == 1 else f"on {low} to {high} vertices"


def _singular(noun: str) -> str:
    return re.sub(r"(graph|tree|grid|layout)s", r"\1", noun)


def _all(count: int, noun: str) -> str:
    if count == 1:
        return f"the one {_singular(noun)}"
    return f"all {count:,} {noun}"


def _some(stage: Evidence, noun: str, follows_all: bool) -> str:
    count, sizes = f"{stage.cases:,}", _on(stage.min_n, stage.max_n, "of up to")
    if stage.about == SEARCH:
        reach = _on(1, stage.max_n, "of up to")
        return f"the {noun} {reach} that a search met in {counted(stage.cases, 'step')}"
    noun = _singular(noun) if stage.cases == 1 else noun
    if stage.about == SAMPLED:
        return f"{count} random {noun} {sizes}"
    if follows_all:
        return f"{count} more {sizes}"
    return f"{count} {noun} {sizes}"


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
    is_for_a_report: bool = False,
) -> str:
    """A report has stated the hypothesis already."""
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
        rest.sort(key=lambda each: each.about == SEARCH)
        parts = [_some(each, noun, bool(whole)) for each in rest]
        if whole:
            high = (
                sizes[-1] if is_finished and whole == evidence else exhausted_to or whole[-1].max_n
            )
            reach = _on(sizes[0], high, "of up to" if is_for_a_report else "to")
            such = "such " * bool(where and is_for_a_report)
            parts.insert(0, f"{_all(sum(e.cases for e in whole), such + noun)} {reach}")
    if not parts:
        return "nothing"
    says_where = where and (is_from_file or not is_for_a_report)
    return listed(parts) + (f", where {where}" if says_where else "")
