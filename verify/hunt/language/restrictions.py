"""What a condition implies about every graph that meets it, in terms that generators can use."""

import ast
import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from random import Random

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.verify.hunt.invariants.values import PlainInvariants
from pardom.verify.hunt.language.evaluation import Evaluation
from pardom.verify.hunt.language.parsing import Statement, free_variables, names_in, ours
from pardom.verify.hunt.numbers.bounds import Imprecise

# The families that are the graphs of which an invariant is true.
CLASS_OF = {"trees": "tree", "regular": "regular", "cubic": "cubic"}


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
        found = cls(dict.fromkeys(most, 0), most)
        if family in CLASS_OF:
            found.flags.add(CLASS_OF[family])
        if isinstance(where, Statement):
            for conjunct in where.conjuncts():
                if isinstance(conjunct, ast.Name) and ours(conjunct):
                    found.flags.add(conjunct.id)
                elif isinstance(conjunct, ast.Compare) and not free_variables(conjunct):
                    found._read(conjunct, Evaluation(where, PlainInvariants(Graph(n))))
        if "cubic" in found.flags:
            found.least["min_degree"] = max(3, found.least["min_degree"])
            found.most["max_degree"] = min(3, found.most["max_degree"])
        if "regular" in found.flags:
            found.least["min_degree"] = max(found.least["min_degree"], found.least["max_degree"])
            found.most["max_degree"] = min(found.most["min_degree"], found.most["max_degree"])
        if "triangle_free" in found.flags:
            found.least["girth"] = max(4, found.least["girth"])
        if "planar" in found.flags and n > 2:
            found.most["m"] = min(found.most["m"], 3 * n - 6)
        if "tree" in found.flags:
            found.flags |= {"connected", "forest"}
        if "forest" in found.flags:
            found.flags.add("bipartite")
            found.most["m"] = min(found.most["m"], n - 1)
        return found

    def _read(self, chain: ast.Compare, evaluation: Evaluation) -> None:
        """In a chain a ≤ b < c, each term is compared with all those that it leads to."""
        terms = [chain.left, *chain.comparators]
        for i, j in combinations(range(len(terms)), 2):
            ops = {type(op) for op in chain.ops[i:j]}
            for low, high, allowed in ((i, j, {ast.Lt, ast.LtE}), (j, i, {ast.Gt, ast.GtE})):
                if ops <= allowed | {ast.Eq}:
                    with suppress(Undefined, Imprecise):
                        self._below(
                            terms[low], terms[high], bool(ops & {ast.Lt, ast.Gt}), evaluation
                        )

    def _below(self, low: ast.expr, high: ast.expr, strictly: bool, evaluation: Evaluation) -> None:
        lower, higher = ours(low) or "", ours(high) or ""
        if (lower in self.most and names_in(high) <= {"n"}) or (
            lower == "n" and not names_in(high)
        ):
            bound = evaluation.value(high, {})
            whole = math.ceil(bound) - 1 if strictly else math.floor(bound)
            if lower == "n":
                self.largest_order = min(self.largest_order, whole)
            else:
                self.most[lower] = min(self.most[lower], whole)
        if higher in self.least and names_in(low) <= {"n"}:
            bound = evaluation.value(low, {})
            whole = math.floor(bound) + 1 if strictly else math.ceil(bound)
            self.least[higher] = max(self.least[higher], whole)

    @property
    def is_regular(self) -> bool:
        return "regular" in self.flags or len(self.degrees) == 1

    @property
    def degrees(self) -> range:
        return range(self.least["min_degree"], self.most["max_degree"] + 1)

    def regular_graph(self, rng: Random, n: int) -> Graph | None:
        """Draw one if all degrees must be equal, which a random graph would hardly ever give."""
        degrees = [degree for degree in self.degrees if degree * n % 2 == 0]
        return graphs.regular(rng, n, rng.choice(degrees)) if self.is_regular and degrees else None

    @property
    def degree_ranges(self) -> list[range]:
        """geng is run once for each."""
        return [range(d, d + 1) for d in self.degrees] if self.is_regular else [self.degrees]


def may_have(where: object, n: int) -> bool:
    """Return False if a part of the condition that is about n alone rules out so many vertices."""
    if not isinstance(where, Statement):
        return True
    on_n = [x for x in where.conjuncts() if names_in(x) == {"n"} and not free_variables(x)]
    evaluation = Evaluation(where, PlainInvariants(Graph(n)))
    with suppress(Undefined, Imprecise):
        return all(evaluation.truth(part, {}).holds for part in on_n)
    return True
