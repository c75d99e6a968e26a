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


def as_a_phrase(sentence: str) -> str:
    """Drop its full stop and its first capital, so that it can stand inside another sentence."""
    phrase = " ".join(sentence.split()).removesuffix(".")
    is_capitalised = phrase[:1].isascii() and (phrase[1:2].islower() or phrase[:2] == "A ")
    return phrase[0].lower() + phrase[1:] if is_capitalised else phrase
