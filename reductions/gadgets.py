"""A reduction that puts a copy of one gadget in place of each vertex, edge, clause and so on."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from itertools import pairwise, product
from typing import Any, NamedTuple

from pardom.core.errors import InputError
from pardom.core.model.exact import Number, as_meant, plainest, whole
from pardom.core.prose import listed
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import GRAPHS, elements
from pardom.problems.problem import Problem

HUB = "hub"


class Anatomy(NamedTuple):
    """An instance has *nodes* of any degree, and *links*, whose `ends` are nodes."""

    node: str
    link: str
    ends: str


OF_GRAPHS = Anatomy("vertex", "edge", "AB")
# A set of set cover may have any size, so A stands for each of its elements.
ANATOMIES = {
    "2-sat": Anatomy("variable", "clause", "AB"),
    "max-2-sat": Anatomy("variable", "clause", "AB"),
    "3-sat": Anatomy("variable", "clause", "ABC"),
    "x3c": Anatomy("element", "set", "ABC"),
    "set-cover": Anatomy("element", "set", "A"),
}


@dataclass(frozen=True)
class Gadget:
    """A small graph, of which `Reduction.from_gadgets` makes copies.

    Parameters
    ----------
    paths : str
        Paths with commas between them, such as "A.x - e - B.x, e - leaf". A plain name is a vertex
        of the gadget's own. `A.x` is the vertex x in the gadget of the first end of an edge, of
        the first literal of a clause, or of the first element of a set; `B` and `C` are the
        others. `A.lit` is `A.pos` or `A.neg`, by the literal's sign. `hub.h` is in the hub.
    adds : number or pair of numbers, default 0
        What each copy adds to the bound. For a formula of m clauses, (a, b) means a + b·m.
    allows : int, default 0
        What each copy adds to the k of the target "k-set", or to the number of vertices that the
        target "partial-domination" may miss.
    twins : dict, optional
        For a formula of m clauses, {"g": c} replaces the vertex g by c·m twins.

    Examples
    --------
    >>> pardom.Gadget("A.x - e - B.x").edges
    [('A.x', 'e'), ('e', 'B.x')]
    """

    paths: str
    adds: Number | tuple[Number, Number] = 0
    _: KW_ONLY
    allows: int = 0
    twins: Mapping[str, int] = field(default_factory=dict)

    @property
    def walks(self) -> list[list[str]]:
        if not isinstance(self.paths, str):
            raise InputError(f'a gadget is text such as "A.x - e - B.x", not {self.paths!r:.60}')
        words = re.sub(r"\s*-\s*", "-", self.paths).replace(",", " ").split()
        return [word.split("-") for word in words]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for walk in self.walks for name in walk))

    @property
    def edges(self) -> list[tuple[str, str]]:
        return [edge for walk in self.walks for edge in pairwise(walk)]

    @property
    def added(self) -> tuple[Fraction, Fraction]:
        """What it adds at once, and for each clause."""
        adds: Any = self.adds
        once, for_each = adds if isinstance(adds, tuple | list) and len(adds) == 2 else (adds, 0)
        return as_meant(once, "adds"), as_meant(for_each, "adds")


class _Copy(NamedTuple):
    """`ends` has, for A, B and C, the nodes that the letter stands for, each with its sign."""

    kind: str
    key: Hashable
    ends: Mapping[str, list[tuple[Hashable, int]]]


@dataclass(frozen=True)
class GadgetMap:
    """The `forward` of a reduction by gadgets. A target's vertex is (kind, whose, name)."""

    gadgets: Mapping[str, Gadget]
    parameters: Mapping[str, Any] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()

    def between(self, source: Problem, target: Problem) -> GadgetMap:
        """Return it for these problems, or refuse gadgets that do not fit them."""
        if target.kind is not GRAPHS:
            raise InputError(f"gadgets make a plain graph, and {target.name} is not about those")
        if source.kind is not GRAPHS and not (source.is_built_in and source.name in ANATOMIES):
            raise InputError(
                f"gadgets start from a problem on graphs, or from {', '.join(ANATOMIES)}"
            )
        bound = replace(self, problems=(source, target))
        node, link, _ = bound.anatomy
        if not self.gadgets or not self.gadgets.keys() <= {node, link, HUB}:
            raise InputError(f"the gadgets of {source.name} are {listed([node, link, HUB])}")
        for kind, gadget in self.gadgets.items():
            if not isinstance(gadget, Gadget):
                raise InputError(f"{kind} must be a pardom.Gadget, not {gadget!r:.60}")
            if flaw := next(bound._flaws(kind, gadget), None):
                raise InputError(f"in the gadget {kind}, {flaw}")
        target.checked_parameters(bound._parameters(1, 0))
        return bound

    @property
    def anatomy(self) -> Anatomy:
        source = self.problems[0]
        return OF_GRAPHS if source.kind is GRAPHS else ANATOMIES[source.name]

    def _flaws(self, kind: str, gadget: Gadget) -> Iterator[str]:
        node, link, letters = self.anatomy
        # In the hub, A is the first node.
        owners = dict.fromkeys({link: letters, HUB: "A"}.get(kind, ""), node)
        owners |= {HUB: HUB} if kind != HUB else {}
        for name in gadget.names:
            end, is_foreign, port = name.rpartition(".")
            if not re.fullmatch(r"\w+", port) or port in ("A", "B", "C", HUB):
                yield f"{name!r} is no vertex: write a name, as in x, or a port, as in A.x"
            if is_foreign and end not in owners:
                yield f"{name} has no meaning: a port starts with {' or '.join(owners)}"
            for own in ("pos", "neg") if port == "lit" and kind == "clause" else (port,):
                other = self.gadgets.get(owners.get(end, ""))
                if is_foreign and not (other and own in other.names and own not in other.twins):
                    yield f"{name} needs one vertex {own} in the gadget {owners[end]}"
        for u, v in gadget.edges:
            if u == v or (u in gadget.twins and v in gadget.twins):
                yield f"{u} - {v} is a loop, or joins twins"
        if not all(name in gadget.names and "." not in name for name in gadget.twins):
            yield "twins must name its own vertices"
        for count in gadget.twins.values():
            whole(count, "the number of twins for each clause", 1)
        if (gadget.twins or gadget.added[1]) and link != "clause":
            yield "twins, and a pair as adds, count the clauses of a formula"
        if whole(gadget.allows, "allows", 0) and not self._is_partial:
            yield "allows is only for the targets k-set and partial-domination"

    @property
    def _is_partial(self) -> bool:
        target = self.problems[1]
        return target.is_built_in and target.name in ("k-set", "partial-domination")

    def _copies(self, instance: Any, hubs: int) -> Iterator[_Copy]:
        node, link, letters = self.anatomy
        if link == "edge":
            nodes, links = list(instance), {x: [(v, 1) for v in x] for x in instance.edges}
        elif link == "clause":
            nodes = list(self.problems[0].kind.items(instance))
            literals = enumerate(map(dict.fromkeys, instance), 1)  # each once
            links = {j: [(abs(x), x) for x in clause] for j, clause in literals}
        else:
            nodes = elements(instance)
            links = {j: [(x, 1) for x in elements([own])] for j, own in enumerate(instance)}
        yield from (_Copy(node, key, {}) for key in nodes)
        for key, ends in links.items():
            padded = ([end] for end in ends + ends[-1:] * len(letters))  # for a short clause
            yield _Copy(
                link,
                key,
                {"A": ends} if letters == "A" else dict(zip(letters, padded, strict=False)),
            )
        yield from (_Copy(HUB, i, {"A": [(key, 1) for key in nodes[:1]]}) for i in range(hubs))

    def _vertices(self, name: str, copy: _Copy, clauses: int) -> list[Hashable]:
        end, is_foreign, port = name.rpartition(".")
        if count := self.gadgets[copy.kind].twins.get(name):
            return [(copy.kind, copy.key, name, i) for i in range(count * clauses)]
        if not is_foreign or end == HUB:
            return [(HUB, 0, port) if is_foreign else (copy.kind, copy.key, name)]
        is_a_literal = port == "lit" and copy.kind == "clause"
        return [
            (self.anatomy.node, key, ("pos" if sign > 0 else "neg") if is_a_literal else port)
            for key, sign in copy.ends.get(end, ())
        ]

    def built(self, instance: Any, hubs: int = 1) -> tuple[Any, Fraction, int]:
        """Return the graph, and the sums of what its gadgets add and allow."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        added, allowed, clauses = Fraction(0), 0, len(instance)
        for copy in self._copies(instance, hubs):
            if gadget := self.gadgets.get(copy.kind):
                vertices = {name: self._vertices(name, copy, clauses) for name in gadget.names}
                graph.add_nodes_from(v for own in vertices.values() for v in own)
                pairs = (
                    pair for a, b in gadget.edges for pair in product(vertices[a], vertices[b])
                )
                graph.add_edges_from((u, v) for u, v in pairs if u != v)
                once, for_each = gadget.added
                added, allowed = added + once + for_each * clauses, allowed + gadget.allows
        return graph, added, allowed

    def _parameters(self, order: int, allowed: int) -> Mapping[str, Any]:
        if not self._is_partial:
            return self.parameters
        if self.parameters:
            raise InputError("the parameter of that target comes from what the gadgets allow")
        if self.problems[1].name == "k-set":
            return {"k": allowed}
        return {"alpha": Fraction(order - allowed, order)}

    def __call__(self, instance: Any, bound: Any, **parameters: Any) -> Any:
        """The source's bound is added to what the gadgets add, or subtracted if goals differ."""
        source, target = self.problems
        if flaw := ProblemInstance(source, instance, parameters).why_invalid():
            raise InputError(f"that is no instance of {source.name}: {flaw}")
        graph, added, allowed = self.built(instance)
        if source.goal and target.goal:
            added += as_meant(bound, "the bound") * (1 if source.goal == target.goal else -1)
        question = graph, plainest(added) if target.goal else None
        return (*question, own) if (own := self._parameters(len(graph), allowed)) else question
