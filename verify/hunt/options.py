"""The options that say where a hunt looks."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.exact import whole
from pardom.core.model.graph import Instance, has_parallel_edges
from pardom.core.model.labelled import with_labels
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.serialisation import Json
from pardom.generators.families import Family, instance_family
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.shards import Shard
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.conjecture import ConjectureProperty

MAX_FINDINGS = 100
_SEARCHED_TO, _SAMPLED = 12, 3_000
_MAX_DRAWN = 100_000


@dataclass(frozen=True)
class HuntOptions:
    """The command's options. All of them are part of what a journal is about."""

    family: str = "graphs"
    min_n: int | None = None
    max_n: int | None = None
    source: str | None = None
    format: str | None = None
    search: int | None = None
    cases: int | None = None
    all: bool = False
    seed: int = 0
    # Graphs from Python, for which `source` is only a name.
    graphs: tuple[Instance, ...] | None = None

    def as_typed(self) -> Json:
        return {x.name: getattr(self, x.name) for x in fields(self) if x.name != "graphs"}

    @property
    def names_a_reach(self) -> bool:
        """The other options only name a class of graphs, or say what to do with its members."""
        return any(each is not None for each in (self.max_n, self.source, self.search))

    @property
    def sampled(self) -> int:
        return _SAMPLED if self.cases is None else whole(self.cases, "cases", 1)

    def sizes(self) -> range:
        least = 1 if self.min_n is None else whole(self.min_n, "min_n", 1, _MAX_DRAWN)
        if self.source is not None:
            most = MAX_VERTICES if self.max_n is None else whole(self.max_n, "max_n", least)
            least = self.min_n or 0  # no graph of a file is passed over unasked
        elif self.max_n is None:
            most = max(least, ATLAS_SIZE if self.search is None else _SEARCHED_TO)
        else:
            most = whole(self.max_n, "max_n", least, _MAX_DRAWN)
        return range(least, most + 1)

    def applied_to(self, conjecture: ConjectureProperty) -> ConjectureProperty:
        return replace(conjecture, sizes=self.sizes(), family=instance_family(self.family).name)

    def shards(self, conjecture: ConjectureProperty, begun: frozenset[str]) -> Iterator[Shard]:
        shards = self._all_shards(conjecture, instance_family(self.family), begun)
        return shards if self.all else to_the_first_failure(shards)

    def _all_shards(
        self, conjecture: ConjectureProperty, family: Family, begun: frozenset[str]
    ) -> Iterator[Shard]:
        if self.source is not None and (self.search is not None or family.name != "graphs"):
            raise InputError("--from takes its graphs from the file: drop --search and --family")
        if self.search is not None and self.min_n is None:  # small sizes are better exhausted
            conjecture = replace(conjecture, sizes=conjecture.sizes[len(conjecture.sizes) // 2 :])
        space = SearchSpace(conjecture, family, MAX_FINDINGS if self.all else 1, self.seed, begun)
        if self.graphs is not None:
            return space.among(self.graphs, str(self.source))
        if self.source is not None:
            return space.in_file(self.source, self.format)
        if self.search is None:
            return space.in_family(self.sampled)
        if self.all or family.step is None:
            raise InputError(f"--search cannot be used with {'--all' if self.all else family.name}")
        return space.by_search(whole(self.search, "the number of steps", 1))

    def flags(self) -> str:
        words = []
        for name, value in self.as_typed().items():
            if value != getattr(HuntOptions, name):
                flag = "--from" if name == "source" else f"--{name.replace('_', '-')}"
                words += [flag] if value is True else [flag, str(value)]
        return shlex.join(words)


def where_from(source: Any) -> Json:
    """The options for a file, or for graphs that are given."""
    if source is None or isinstance(source, str | os.PathLike):
        return {"source": None if source is None else os.fspath(source)}
    given = source if isinstance(source, Iterable) and not hasattr(source, "adj") else [source]
    graphs = []
    for each in given:
        if hasattr(each, "adj") and has_parallel_edges(each):
            raise InputError("a graph has parallel edges, and a hunt is about simple graphs")
        graphs.append(with_labels(each))  # at once, since a generator may go on to change it
    return {"source": "the list that was given", "graphs": tuple(graphs)}
