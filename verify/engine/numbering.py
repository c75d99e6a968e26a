"""A finding counts vertices from 1, as files do, though the user's functions see them from 0."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from typing import Any

import networkx as nx

from pardom.core.errors import InputError
from pardom.problems.defining import Flawless
from pardom.problems.flaws import flaw_in
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import SETS, elements, text_of


def from_one(members: Iterable[Any]) -> dict[Any, int]:
    """A number goes up by one, and anything else gets one of the numbers after those."""
    listed = list(members)
    numbers = {x: x + 1 for x in listed if type(x) is int and x >= 0}
    later = count(max(numbers.values(), default=0) + 1)
    return {x: numbers.get(x) or next(later) for x in listed}


class _Name(str):
    def __repr__(self) -> str:
        return str(self)


def _flattened(name: Any) -> list[Any]:
    if isinstance(name, tuple | frozenset):
        return [
            x
            for part in (name if isinstance(name, tuple) else sorted(name, key=repr))
            for x in _flattened(part)
        ]
    return [name]


def _as_in_print(name: Any, words_kept: slice) -> Any:
    if not isinstance(name, tuple | frozenset):
        return name
    words = [x for x in _flattened(name) if isinstance(x, str)]
    numbers = ",".join(str(x) for x in _flattened(name) if not isinstance(x, str))
    return _Name((".".join(words[words_kept]) or "v") + (numbers and f"({numbers})"))


def without_tuples(names: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Write a name such as ("edge", (1, 2), "e") as e(1,2), or more fully if it must be."""
    for words_kept in (slice(-1, None), slice(None)):
        printed = {vertex: _as_in_print(name, words_kept) for vertex, name in names.items()}
        if len(set(printed.values())) == len(names):
            return printed
    return from_one(names)


class Renamed:
    """An instance and its answers, with the vertices or elements under new `names`."""

    def __init__(self, given: ProblemInstance, names: Mapping[Any, Any]) -> None:
        self._original, self._names, instance = given, names, given.instance
        if names and given.problem.kind is SETS:
            instance = [{names[x] for x in members} for members in instance]
        elif names:
            instance = nx.relabel_nodes(instance, dict(names))
        self.given = ProblemInstance(given.problem, instance, given.parameters)
        self.first_position = 1 if names else 0
        self._items: dict[Any, Any] = {}
        if given.problem.kind is SETS and not given.problem.items:  # the positions of the sets
            self._items = from_one(given.items) if names else {}
            return
        with suppress(InputError, ValueError):  # an item such as (v, 2) is known only by its place
            self._items = dict(zip(given.items, self.given.items, strict=True))
        if names.keys() >= set(given.items):
            self._items = dict(names)

    @classmethod
    def from_one(cls, given: ProblemInstance) -> Renamed:
        """Formulas and numbers have no vertices, and stay as they are."""
        kind = given.problem.kind
        members = (
            given.instance if kind.is_a_graph else elements(given.instance) if kind is SETS else ()
        )
        return cls(given, from_one(members))

    def _item(self, item: Any) -> Any:
        if item in self._items or not self._names:
            return self._items.get(item, item)
        if isinstance(item, tuple) and item not in self._names:
            return tuple(map(self._item, item))
        return self._names.get(item, item + 1 if type(item) is int else item)

    def answer(self, answer: Any) -> Any:
        if answer is None:
            return None
        if listing := self.given.problem.answers:
            with suppress(Exception):  # one of the user's own form is known only by its place
                place = list(listing(self._original.instance)).index(answer)
                return list(listing(self.given.instance))[place]
            return answer
        if isinstance(answer, dict):
            return {self._item(item): label for item, label in answer.items()}
        return type(answer)(map(self._item, answer))

    def text(self, answer: Any) -> str:
        return text_of(self.answer(answer))

    def flaw_in(self, answer: Any) -> str:
        """Say which constraint an answer breaks."""
        if isinstance(self.given.problem.feasible, Flawless):
            return flaw_in(self.given, self.answer(answer))
        return flaw_in(self._original, answer, self._items)
