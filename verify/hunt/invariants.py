"""The invariants of one instance, each worked out when it is first used."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

import networkx as nx

from pardom.core.errors import Undecided
from pardom.core.graph import Graph, Instance
from pardom.core.limits import Deadline
from pardom.core.problems import Goal, KSet, Reach
from pardom.solvers.fast import bitset
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.solve import proved
from pardom.verify.hunt import box_load

_SECONDS = 60
_BRUTE_FORCE_SIZE = 18


class Undefined(Undecided):
    """The statement has no value on this graph, which therefore neither passes nor fails."""


def _diameter(graph: nx.Graph[int]) -> int:
    if not nx.is_connected(graph):
        raise Undefined("diameter is undefined on a disconnected graph: add `connected` to --where")
    return int(nx.diameter(graph))


def _girth(graph: nx.Graph[int]) -> int:
    if (girth := nx.girth(graph)) == math.inf:
        raise Undefined("girth is undefined on a forest: add `not forest` to --where")
    return int(girth)


_FROM_NETWORKX: dict[str, Callable[[nx.Graph[int]], Any]] = {
    "connected": nx.is_connected,
    "diameter": _diameter,
    "girth": _girth,
    "tree": nx.is_tree,
    "forest": nx.is_forest,
    "bipartite": nx.is_bipartite,
    "planar": nx.is_planar,
    "chordal": nx.is_chordal,
    "interval": lambda graph: nx.is_chordal(graph) and nx.is_at_free(graph),
    "independence": lambda graph: nx.max_weight_clique(nx.complement(graph), weight=None)[1],
    "matching": lambda graph: len(nx.max_weight_matching(graph)),
}


class Invariants:
    """`known` holds what has been used so far, by name or by goal.

    `promise`, from 0 to 1, tells a search how near an invariant is to its next value up.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.n = instance, instance.n
        self.known: dict[str | Goal, int] = {}
        self.promise = 0.0

    @property
    def graph(self) -> Graph:
        return self.instance.graph

    @cached_property
    def _networkx(self) -> nx.Graph[int]:
        return self.graph.to_networkx()

    def __getitem__(self, name: str) -> int:
        if name not in self.known:
            self.known[name] = int(self._named(name))
        return self.known[name]

    def _named(self, name: str) -> Any:
        match name:
            case "n":
                return self.n
            case "m":
                return self.graph.m
            case "gamma":
                return self._best(Reach(self.n))
            case "min_degree":
                return self.graph.degrees.min()
            case "max_degree":
                return self.graph.degrees.max()
            case "box_load":
                return self._box_load()
        return _FROM_NETWORKX[name](self._networkx)

    def cover(self, k: int | Fraction) -> int:
        if k.denominator != 1 or not 0 <= k <= self.n:
            raise Undefined(f"cover({k}) is undefined when n = {self.n}: k must be from 0 to n")
        return self._best(KSet(int(k)))

    def gamma_alpha(self, alpha: int | Fraction) -> int:
        if not 0 < alpha <= 1:
            raise Undefined(f"gamma_alpha({alpha}) is undefined: α must be above 0 and at most 1")
        return self._best(Reach.share(Fraction(alpha), self.n))

    def defect(self, r: int | Fraction) -> int:
        if r.denominator != 1 or not 0 <= r <= self["gamma"]:
            raise Undefined(
                f"defect({r}) is undefined when γ = {self['gamma']}: r must be from 0 to γ"
            )
        return self.n - self.cover(self["gamma"] - r)

    def _best(self, goal: Goal) -> int:
        if goal not in self.known:
            self.known[goal] = self._solved(goal)
        return self.known[goal]

    def _solved(self, goal: Goal) -> int:
        if self.n > bitset.TINY:
            return proved(self.instance, goal, "auto", Deadline.after(_SECONDS)).value
        if isinstance(goal, KSet):
            return bitset.best_k_set(self.graph.masks, goal.k)[0]
        return len(bitset.fewest_reaching(self.graph.masks, goal.target))

    def _box_load(self) -> int:
        load, self.promise = box_load.by_enumeration(self.instance)
        return load


class OracleInvariants(Invariants):
    """For confirming a counterexample: adjacency from all pairs, and domination from an oracle."""

    @cached_property
    def graph(self) -> Graph:
        return reference_graph(self.instance)

    def _solved(self, goal: Goal) -> int:
        oracle = "brute" if self.n <= _BRUTE_FORCE_SIZE else "ilp"
        return proved(self.graph, goal, oracle, Deadline.after(10 * _SECONDS)).value

    def _box_load(self) -> int:
        return box_load.by_caps(self.instance, self["gamma"], self._solved)
