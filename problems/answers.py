"""The forms that an answer can have: reading one, listing all, and stepping to a nearby one."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, permutations, product
from numbers import Integral
from random import Random
from typing import Any

from pardom.core.runtime.singletons import Singleton

# So many items have far too many answers already.
_COUNTED_ITEMS = 20


class WrongForm(Exception):
    """It is no answer at all. The message ends the words "returned …, "."""


class AnswerForm(Singleton, ABC):
    """`items` are what the answers are about, such as the vertices."""

    @abstractmethod
    def read(self, returned: Any, items: list[Any]) -> Any:
        """What a user's function returned, in the standard form; or `WrongForm`."""

    @abstractmethod
    def count(self, items: list[Any]) -> int: ...

    @abstractmethod
    def every(self, items: list[Any]) -> Iterator[Any]: ...

    @abstractmethod
    def neighbour(self, rng: Random, answer: Any, items: list[Any]) -> Any: ...

    @abstractmethod
    def obvious(self, items: list[Any]) -> Iterator[Any]:
        """Yield a few answers that take no thought, of which one is feasible for most problems."""

    def unknown(self, answer: Any, items: list[Any]) -> set[Any]:
        return set(answer).difference(items)


def _listed(returned: Any, wanted: str) -> list[Any]:
    if isinstance(returned, Iterable) and not isinstance(returned, str | Mapping):
        with suppress(TypeError):
            set(listed := list(returned))
            return listed
    raise WrongForm(f"not {wanted}")


class Subsets(AnswerForm):
    def read(self, returned: Any, items: list[Any]) -> Any:
        return set(_listed(returned, "a set"))

    def count(self, items: list[Any]) -> int:
        return 1 << len(items)

    def every(self, items: list[Any]) -> Iterator[Any]:
        sizes = range(len(items) + 1)
        return (set(chosen) for size in sizes for chosen in combinations(items, size))

    def obvious(self, items: list[Any]) -> Iterator[Any]:
        return map(set, ([], items, items[::2]))

    def neighbour(self, rng: Random, answer: Any, items: list[Any]) -> Any:
        """With one item dropped, one added, or mostly both."""
        inside, choice = [item for item in items if item in answer], rng.random()
        dropped = [rng.choice(inside)] if inside and choice < 0.7 else []
        added = [rng.choice(items)] if choice > 0.15 else []
        return answer.difference(dropped).union(added)


class EdgeSets(Subsets):
    """An edge may be given either way round."""

    def read(self, returned: Any, items: list[Any]) -> Any:
        as_listed = {frozenset(edge): edge for edge in items}
        try:
            return {as_listed.get(frozenset(edge), tuple(edge)) for edge in returned}
        except TypeError:
            raise WrongForm("not a set of edges") from None


@dataclass(frozen=True)
class Labellings(AnswerForm):
    """A dict from the items to their labels. With no `labels`, those are any of 0, 1, 2, …."""

    labels: tuple[Hashable, ...] = ()

    def read(self, returned: Any, items: list[Any]) -> Any:
        if self.labels == (0, 1) and isinstance(returned, set | frozenset):
            return dict.fromkeys(items, 0) | dict.fromkeys(returned, 1)
        kind = Hashable if self.labels else Integral
        if isinstance(returned, Mapping) and all(isinstance(x, kind) for x in returned.values()):
            plain = {x: x for x in self.labels or map(int, returned.values())}  # not numpy's
            return {item: plain.get(label, label) for item, label in returned.items()}
        labels = ", ".join(map(repr, self.labels)) or "0, 1, 2, …"
        raise WrongForm(f"not a dict from vertices to {labels}")

    @property
    def unlisted(self) -> Hashable:
        """The label of a vertex that a list of `vertex label` leaves out."""
        return 0 if 0 in self.labels or not self.labels else self.labels[0]

    def _choices(self, items: list[Any]) -> list[Sequence[Hashable]]:
        return [self.labels or range(place + 1) for place in range(len(items))]

    def count(self, items: list[Any]) -> int:
        return math.prod(map(len, self._choices(items[:_COUNTED_ITEMS])))

    def every(self, items: list[Any]) -> Iterator[Any]:
        return (dict(zip(items, labels, strict=True)) for labels in product(*self._choices(items)))

    def obvious(self, items: list[Any]) -> Iterator[Any]:
        yield from (dict.fromkeys(items, label) for label in self.labels)
        if not self.labels:
            yield {item: place for place, item in enumerate(items)}

    def neighbour(self, rng: Random, answer: Any, items: list[Any]) -> Any:
        """With one item relabelled, or two labels swapped throughout."""
        a, b = rng.sample(self.labels or range(max(answer.values()) + 2), 2)
        if rng.random() < 0.3:
            return {item: {a: b, b: a}.get(label, label) for item, label in answer.items()}
        return answer | {rng.choice(items): a}


class Orders(AnswerForm):
    """A list of all the items."""

    def read(self, returned: Any, items: list[Any]) -> Any:
        if isinstance(returned, set | frozenset):
            raise WrongForm("not a list of vertices")
        return _listed(returned, "a list of vertices")

    def count(self, items: list[Any]) -> int:
        return math.factorial(min(len(items), _COUNTED_ITEMS))

    def every(self, items: list[Any]) -> Iterator[Any]:
        return map(list, permutations(items))

    def obvious(self, items: list[Any]) -> Iterator[Any]:
        yield list(items)

    def neighbour(self, rng: Random, answer: Any, items: list[Any]) -> Any:
        """Rotated, reversed, or with a stretch of it reversed."""
        i, j = sorted(rng.choices(range(len(answer) + 1), k=2))
        turned = answer[:i] + answer[i:j][::-1] + answer[j:]
        return rng.choice([answer[i:] + answer[:i], answer[::-1], turned])


SUBSETS, EDGE_SETS, ORDERS = Subsets(), EdgeSets(), Orders()
