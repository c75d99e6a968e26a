"""Sentences with mathematics in them. A plain `str` is always just text, whoever wrote it."""

from collections.abc import Sequence
from typing import TypeAlias


class Math(str):
    """A formula of ours: TeX, in which symbols such as γ, ≤ and ⌈ stand for themselves."""


Prose: TypeAlias = Sequence[str]


def typeset(markup: str) -> list[str]:
    """Of our own words, in which formulas stand between dollar signs. Never of a user's."""
    parts = enumerate(markup.split("$"))
    return [Math(part) if place % 2 else part for place, part in parts if part]


def listed(words: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
