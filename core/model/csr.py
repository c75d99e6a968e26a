"""Adjacency lists in compressed sparse row (CSR) form: two flat arrays that kernels can read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pardom.core.model.exact import Ints


class CsrAdjacency(NamedTuple):
    """List i is `members[starts[i] : starts[i + 1]]`: sorted, without repeats, and read-only."""

    starts: Ints
    members: NDArray[np.int32]

    @classmethod
    def of_pairs(cls, owners: NDArray[Any], members: NDArray[Any], count: int) -> CsrAdjacency:
        """`count` lists, in which list `owners[j]` holds `members[j]`."""
        # A pair is packed into one word, so that one sort orders the lists and their members.
        codes = np.sort(owners.astype(np.int64) << 32 | members)
        codes = codes[np.diff(codes, prepend=-1) > 0]
        starts = np.searchsorted(codes, np.arange(count + 1) << 32)
        return cls(read_only(starts), read_only((codes & 0xFFFFFFFF).astype(np.int32)))

    @classmethod
    def of(cls, lists: Sequence[Iterable[int]]) -> CsrAdjacency:
        listed = list(map(list, lists))
        owners = np.repeat(np.arange(len(listed)), list(map(len, listed)))
        return cls.of_pairs(owners, np.fromiter(chain(*listed), np.int64), len(listed))

    @classmethod
    def of_arrays(cls, arrays: Sequence[NDArray[Any]]) -> CsrAdjacency:
        owners = np.repeat(np.arange(len(arrays)), list(map(len, arrays)))
        return cls.of_pairs(owners, np.concatenate([*arrays, np.empty(0, np.int32)]), len(arrays))

    @classmethod
    def with_loops(cls, tails: Ints, heads: Ints, n: int) -> CsrAdjacency:
        """The closed out-neighbourhoods of a digraph on n vertices."""
        own = np.arange(n)
        return cls.of_pairs(np.concatenate((own, tails)), np.concatenate((own, heads)), n)

    @property
    def owners(self) -> Ints:
        """For each entry of `members`, the list that it is in."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def transposed(self, count: int) -> CsrAdjacency:
        return CsrAdjacency.of_pairs(self.members, self.owners, count)

    def listed(self) -> list[list[int]]:
        members = self.members.tolist()
        return [members[start:end] for start, end in pairwise(self.starts.tolist())]


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
