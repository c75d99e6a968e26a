"""What a condition implies about every graph that meets it, in terms that generators can use."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from random import Random

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.generators.classes import DRAWN_BY, with_degrees_in
from pardom.verify.language.bounds import Imprecise
from pardom.verify.language.evaluation import on_order
from pardom.verify.language.tree import COMPARISONS, Node, Statement

# The families that are the graphs of which an invariant is true.
CLASS_OF = {"trees": "tree", "regular": "regular", "cubic": "cubic"}
# Each class comes before those that it implies.
_IMPLIED = {
    "tree": ("connected", "forest"),
    "forest": ("bipartite",),
    "unicyclic": ("cactus",),
    "cactus": ("connected", "outerplanar"),
    "maximal_outerplanar": ("connected", "outerplanar", "chordal"),
    "outerplanar": ("planar",),
    "block_graph": ("chordal",),
    "interval": ("chordal",),
    "split": ("chordal",),
}


def _edges_of_classes(n: int) -> dict[str, tuple[int, int]]:
    """Return the fewest and the most that a member on n vertices has."""
    triangulated = max(0, 2 * n - 3)
    return {
        "forest": (0, n - 1),
        "unicyclic": (n, n),
        "cactus": (0, 3 * (n - 1) // 2),
        "maximal_outerplanar": (triangulated, triangulated),
        "outerplanar": (0, triangulated),
        "planar": (0, max(3 * n - 6, n - 1)),
    }


@dataclass
class Restrictions:
    """On n vertices. Leaving something out is always safe: the condition is still tested."""

    least: dict[str, int]
    most: dict[str, int]
    flags: set[str] = field(default_factory=set)
    # The most vertices that the condition allows, whatever n is.
    largest_order: float = math.inf

    @classmethod
    def of(cls, where: object, n: int, family: str = "graphs") -> "Restrictions":
        most = {"m": n * (n - 1) // 2, "min_degree": n - 1, "max_degree": n - 1, "girth": n}
        most |= {"connectivity": n - 1, "edge_connectivity": n - 1}
        found = cls(dict.fromkeys(most, 0), most)
        if family in CLASS_OF:
            found.flags.add(CLASS_OF[family])
        if isinstance(where, Statement):
            conjuncts = [x for x in where.tree.conjuncts() if not x.free_variables]
            found.flags |= {x.built_in for x in conjuncts if x.built_in}
            for low, high, is_strict in _inequalities(conjuncts):
                with suppress(Undefined, Imprecise):
                    found._below(low, high, is_strict, n)
        if "cubic" in found.flags:
            found.least["min_degree"] = max(3, found.least["min_degree"])
            found.most["max_degree"] = min(3, found.most["max_degree"])
        if "regular" in found.flags:
            found.least["min_degree"] = max(found.least["min_degree"], found.least["max_degree"])
            found.most["max_degree"] = min(found.most["min_degree"], found.most["max_degree"])
        if "triangle_free" in found.flags:
            found.least["girth"] = max(4, found.least["girth"])
        connectivity = max(found.least["connectivity"], found.least["edge_connectivity"])
        found.least["min_degree"] = max(found.least["min_degree"], connectivity)
        if connectivity:
            found.flags.add("connected")
        for name, implied in _IMPLIED.items():
            found.flags.update(implied if name in found.flags else ())
        for name, (fewest, most_edges) in _edges_of_classes(n).items():
            if name in found.flags:
                found.least["m"] = max(found.least["m"], fewest)
                found.most["m"] = min(found.most["m"], most_edges)
        return found

    def _below(self, low: Node, high: Node, strictly: bool, n: int) -> None:
        lower, higher = low.built_in or "", high.built_in or ""
        if (lower in self.most and high.names <= {"n"}) or (lower == "n" and not high.names):
            bound = on_order(high, n)
            whole = math.ceil(bound) - 1 if strictly else math.floor(bound)
            if lower == "n":
                self.largest_order = min(self.largest_order, whole)
            else:
                self.most[lower] = min(self.most[lower], whole)
        if higher in self.least and low.names <= {"n"}:
            bound = on_order(low, n)
            whole = math.floor(bound) + 1 if strictly else math.ceil(bound)
            self.least[higher] = max(self.least[higher], whole)

    @property
    def is_regular(self) -> bool:
        return "regular" in self.flags or len(self.degrees) == 1

    @property
    def degrees(self) -> range:
        return range(self.least["min_degree"], self.most["max_degree"] + 1)

    @property
    def class_(self) -> str | None:
        """The narrowest class that has a generator of its own."""
        return next((name for name in DRAWN_BY if name in self.flags), None)

    def member(self, rng: Random, n: int) -> Graph | None:
        """Draw a graph that is likely to fit, if a plain random graph hardly ever would."""
        if self.is_regular:
            degrees = [degree for degree in self.degrees if degree * n % 2 == 0]
            return graphs.regular(rng, n, rng.choice(degrees)) if degrees else None
        if self.class_:
            return graphs.relabelled(DRAWN_BY[self.class_](rng, n), rng.sample(range(n), n))
        is_demanding = "connected" in self.flags or self.degrees.start or self.degrees.stop < n
        return with_degrees_in(rng, n, self.degrees) if is_demanding else None

    @property
    def degree_ranges(self) -> list[range]:
        """geng is run once for each."""
        return [range(d, d + 1) for d in self.degrees] if self.is_regular else [self.degrees]


def _inequalities(conjuncts: list[Node]) -> list[tuple[Node, Node, bool]]:
    """Return each a ≤ b that they state, and whether it is strict; and what two of those imply."""
    stated = []
    for each in (x for x in conjuncts if x.op in COMPARISONS and x.op != "!="):
        a, b = each.args
        stated += [(a, b, each.op == "<")] if ">" not in each.op else []
        stated += [(b, a, each.op == ">")] if "<" not in each.op else []
    pairs = product(stated, repeat=2)
    return stated + [(a, d, x or y) for (a, b, x), (c, d, y) in pairs if b.text == c.text]


def may_have(where: object, n: int) -> bool:
    """Return False if a part of the condition that is about n alone rules out so many vertices."""
    if not isinstance(where, Statement):
        return True
    on_n = [x for x in where.tree.conjuncts() if x.names == {"n"} and not x.free_variables]
    with suppress(Undefined, Imprecise):
        return all(on_order(part, n) for part in on_n)
    return True
