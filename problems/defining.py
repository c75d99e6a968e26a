"""Small things that the definitions of several built-in problems use."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

from pardom.core.model.exact import exact, plainest


@dataclass(frozen=True)
class Helper:
    """The key of a variable that is no item. Unlike a tuple, it can be no vertex's label."""

    about: Hashable


@dataclass(frozen=True)
class Flawless:
    """Serves as a problem's `feasible`. `flaws` says in words each rule that an answer breaks."""

    flaws: Callable[[Any, Any], Iterator[str]]

    def __call__(self, instance: Any, answer: Any) -> bool:
        return next(self.flaws(instance, answer), None) is None


def networkx() -> Any:
    """Loaded on first use, since listing the problems should be instant."""
    return import_module("networkx")


def edges_of(graph: Any) -> Iterable[tuple[Any, Any]]:
    return list(graph.edges)


def is_connected(graph: Any) -> bool:
    return not len(graph) or bool(networkx().is_connected(graph))


def exact_sum(numbers: Iterable[Any]) -> int | Fraction:
    return plainest(sum(map(exact, numbers), Fraction(0)))


def without_weights_of_edges(advice: str) -> Callable[[Any], str | None]:
    def refusal(graph: Any) -> str | None:
        if all(weight == 1 for _, _, weight in graph.edges(data="weight", default=1)):
            return None
        return f"counts edges, and would ignore their weights: {advice}"

    return refusal
