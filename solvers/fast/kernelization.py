"""Kernelization: exact reduction rules that shrink a cover, and lifting a solution back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.cover import Cover, cover_from_csr, cover_of_sets
from pardom.core.model.csr import CsrAdjacency, read_only
from pardom.core.model.weights import weight_array
from pardom.core.runtime.deadlines import NEVER, Deadline


class Fold(NamedTuple):
    """One more site is owed: `partner` if any of `heirs` is chosen, else `middle`."""

    middle: int
    partner: int
    heirs: frozenset[int]


def _common(sets: Iterable[set[int]]) -> set[int]:
    smallest, *others = sorted(sets, key=len)
    return smallest.intersection(*others)


class Kernelization:
    """Sites, weighted demands, and what the rules have settled so far."""

    def __init__(
        self, serves: Sequence[Sequence[int]], weights: Sequence[int], deadline: Deadline = NEVER
    ) -> None:
        self.deadline = deadline
        self.demands_of = {u: set(demands) for u, demands in enumerate(serves)}
        self.sites_of: dict[int, set[int]] = {v: set() for v in range(len(weights))}
        for u in self._still_there(self.demands_of):
            for v in serves[u]:
                self.sites_of[v].add(u)
        self.weight = dict(enumerate(weights))
        # For certificates: each implied demand, and each dominated site with its better.
        self.reasons: list[int | tuple[int, int]] = []
        self.forced: list[int] = []
        self.folds: list[Fold] = []
        self._retry_everything()

    @classmethod
    def of(
        cls, cover: Cover, deadline: Deadline, only: Iterable[int] | None = None
    ) -> Kernelization:
        """Of `only` some sites, and without the demands that are worth nothing or out of reach."""
        kept = range(cover.n) if only is None else set(only)
        serves = [own if u in kept else [] for u, own in enumerate(cover.neighbourhoods)]
        covering = cls(serves, cover.weight_list, deadline)
        covering.forget(v for v, x in covering.weight.items() if not (x and covering.sites_of[v]))
        return covering

    def _retry_everything(self) -> None:
        """Fill the worklists, without which a chain of n steps could take n passes over all."""
        self._may_be_dominated = set(self.demands_of)
        self._may_force, self._may_imply = set(self.sites_of), set(self.sites_of)

    def _drop_site(self, u: int) -> None:
        demands = self.demands_of.pop(u)
        for v in demands:
            self.sites_of[v].discard(u)
        self._may_force |= demands
        self._may_imply |= demands

    def _drop_demand(self, v: int) -> None:
        sites = self.sites_of.pop(v)
        for u in sites:
            self.demands_of[u].discard(v)
        self._may_be_dominated |= sites

    def _still_there(
        self, table: dict[int, set[int]], keys: list[int] | None = None
    ) -> Iterator[int]:
        """These keys, or else all of the table's, less those that a rule drops on the way."""
        for key in list(table) if keys is None else keys:
            self.deadline.enforce()
            if key in table:
                yield key

    def _taken_from(self, worklist: set[int], table: dict[int, set[int]]) -> Iterator[int]:
        keys = sorted(key for key in worklist if key in table)
        worklist.clear()
        for key in self._still_there(table, keys):
            worklist.discard(key)  # an earlier step may have put it back
            yield key

    def forget(self, demands: Iterable[int]) -> None:
        """Demands that need no care: they are covered already, or are worth nothing."""
        for v in demands:
            self.reasons.append(v)
            self._drop_demand(v)

    def drop_dominated_sites(self) -> None:
        """Any problem: a site is not needed if another covers all that it does."""
        for u in self._taken_from(self._may_be_dominated, self.demands_of):
            demands = self.demands_of[u]
            if not demands:
                self._drop_site(u)
            elif betters := _common(self.sites_of[v] for v in demands) - {u}:
                self.reasons.append((u, min(betters)))
                self._drop_site(u)

    def merge_twin_demands(self) -> None:
        """Any problem: demands with the same sites are one demand of their total weight."""
        first_with: dict[frozenset[int], int] = {}
        for v in self._still_there(self.sites_of):
            twin = first_with.setdefault(frozenset(self.sites_of[v]), v)
            if twin != v:
                self.weight[twin] += self.weight[v]
                self._drop_demand(v)

    def take_forced_sites(self) -> None:
        """γ only: a demand's only site is taken."""
        for v in self._taken_from(self._may_force, self.sites_of):
            if len(self.sites_of[v]) == 1:
                (u,) = self.sites_of[v]
                self.forced.append(u)
                for covered in list(self.demands_of[u]):
                    self._drop_demand(covered)
                self._drop_site(u)

    def drop_implied_demands(self) -> None:
        """γ only: a demand needs no care if covering another always covers it."""
        for v in self._taken_from(self._may_imply, self.sites_of):
            if sites := self.sites_of[v]:
                self.forget(_common(self.demands_of[u] for u in sites) - {v})

    def fold_links(self) -> None:
        """γ only: u covers just two demands, and one of them has a single other site, a.

        Some optimum has exactly one of u and a, and has a just when one of the other demand's
        other sites is taken. So those inherit a's demands, and u and a go, at a cost of 1.
        """
        before = len(self.folds)
        for u in self._still_there(self.demands_of):
            if len(self.demands_of[u]) != 2:
                continue
            link, other = sorted(self.demands_of[u], key=lambda v: len(self.sites_of[v]))
            partners, heirs = self.sites_of[link] - {u}, self.sites_of[other] - {u}
            if len(partners) != 1 or partners <= heirs:
                continue
            (partner,) = partners
            self.folds.append(Fold(u, partner, frozenset(heirs)))
            self._drop_demand(link)
            self._drop_demand(other)
            for v in self.demands_of[partner]:
                self.sites_of[v] |= heirs
            for heir in heirs:
                self.demands_of[heir] |= self.demands_of[partner]
            self._drop_site(u)
            self._drop_site(partner)
        if len(self.folds) > before:  # a site that has gained demands may dominate others
            self._retry_everything()

    def exhaust(self, *rules: Callable[[], object]) -> Kernelization:
        """Apply the rules in turn until none of them changes anything."""
        while True:
            before = len(self.demands_of) + len(self.sites_of)
            for rule in rules:
                rule()
            if len(self.demands_of) + len(self.sites_of) == before:
                return self

    def reduced_for_cover(self) -> Kernelization:
        return self.exhaust(self.drop_dominated_sites, self.merge_twin_demands)

    def reduced_for_gamma(self, folds: bool = True) -> Kernelization:
        rules = [self.drop_dominated_sites, self.take_forced_sites, self.drop_implied_demands]
        if not folds:
            return self.exhaust(*rules)
        # Folding has no worklist, so it waits until the others have followed every chain.
        return self.exhaust(partial(self.exhaust, *rules), self.fold_links)

    @property
    def owed(self) -> int:
        """How many sites `lift` adds."""
        return len(self.forced) + len(self.folds)

    def lift(self, chosen: Iterable[int]) -> list[int]:
        """A cover of what is left, as a dominating set of the graph."""
        lifted = {*chosen, *self.forced}
        for middle, partner, heirs in reversed(self.folds):
            lifted.add(middle if heirs.isdisjoint(lifted) else partner)
        return list(lifted)

    def part(self, sites: Iterable[int]) -> SubCover:
        """These sites, with all that they still serve."""
        sites = sorted(sites)
        place = {u: i for i, u in enumerate(sites)}
        demands = sorted({v for u in sites for v in self.demands_of[u]})
        servers = [[place[u] for u in self.sites_of[v]] for v in demands]
        weights = weight_array([self.weight[v] for v in demands])
        return SubCover(cover_of_sets(len(sites), servers, weights=weights), sites, demands)

    def components(self) -> Iterator[SubCover]:
        """The parts that share no demand."""
        return map(self.part, self._sites_by_component())

    def largest_component_size(self) -> int:
        """Counted in sites."""
        return max(map(len, self._sites_by_component()), default=0)

    def _sites_by_component(self) -> Iterator[list[int]]:
        seen_sites: set[int] = set()
        seen_demands: set[int] = set()
        for root in self._still_there(self.demands_of):
            if root in seen_sites or not self.demands_of[root]:
                continue
            found = [root]
            seen_sites.add(root)
            for u in found:
                for v in self.demands_of[u] - seen_demands:
                    seen_demands.add(v)
                    found += self.sites_of[v] - seen_sites
                    seen_sites |= self.sites_of[v]
            yield found


class SubCover(NamedTuple):
    """A cover whose sites and demands stand for these `sites` and `demands` of a larger one."""

    cover: Cover
    sites: Any
    demands: Any


def needed_part(cover: Cover) -> SubCover:
    """Without the demands that weigh nothing or have no site. It takes no Python loop."""
    is_needed = np.diff(cover.servers.starts) > 0
    if cover.weights is not None:
        is_needed &= cover.weights > 0
    demands = np.flatnonzero(is_needed)
    weights = None if cover.weights is None else read_only(cover.weights[demands])
    if is_needed.all():
        part = cover_from_csr(cover.serves, cover.demands, servers=cover.servers, weights=weights)
    else:
        kept = is_needed[cover.serves.members]
        renumbered = (np.cumsum(is_needed) - 1)[cover.serves.members[kept]]
        serves = CsrAdjacency.of_pairs(cover.serves.owners[kept], renumbered, cover.n)
        part = cover_from_csr(serves, len(demands), weights=weights)
    return SubCover(part, np.arange(cover.n), demands)
