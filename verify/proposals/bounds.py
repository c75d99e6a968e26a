"""The sharp linear bounds of one quantity in terms of others, on a class of graphs.

Each graph is a point, and a sharp bound is a facet of the convex hull of all points. So take the
facets for the small graphs, hunt for a graph beyond each, add its point, and take the facets again.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from itertools import islice

from pardom.core.errors import InputError, Undecided
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import Deadline
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.results import TIGHT_GRAPHS, Proposal, Proposals, Result
from pardom.verify.hunt.search import geng
from pardom.verify.language.evaluation import truth_of
from pardom.verify.language.operators import OPERATORS, TERM
from pardom.verify.language.restrictions import Restrictions, may_have
from pardom.verify.language.statements import statement_of
from pardom.verify.language.tree import Node
from pardom.verify.language.values import values_for
from pardom.verify.proposals.hull import Facet, Point, excess, facets_of, opposite, planes_through
from pardom.verify.proposals.hunter import Hunter, value_on

_SECONDS, _SECONDS_TO_LIST = 60, 5
_LISTED, _LISTED_A_SIZE, _LARGEST_LISTED = 6_000, 2_500, 16
# A facet with larger numbers is likely to show only where the searches end.
_LARGEST_NUMBER = 24
# A constant bound is seldom true, but what refutes it takes the points further out.
_CONSTANT_BOUNDS = 5


def _as_a_factor(node: Node) -> str:
    binds_loosely = node.op == "if" or (node.op in OPERATORS and OPERATORS[node.op].binds[0] < TERM)
    return f"({node.text})" if binds_loosely or node.op in ("/", "//") else node.text


def sum_of(terms: Iterable[tuple[int, str]]) -> str:
    """Write out multiples of names, the positive ones first. A constant has no name."""
    written = [
        f"{number}*{name}" if name else str(number)
        for number, name in sorted(terms, key=lambda term: term[0] < 0)
        if number
    ]
    first, *others = [re.sub(r"^(-?)1\*", r"\1", term) for term in written] or ["0"]
    return first + "".join(f" - {x[1:]}" if x.startswith("-") else f" + {x}" for x in others)


class Proposer:
    """The first of the `quantities` is bounded by the others."""

    def __init__(self, quantities: Sequence[str], hunter: Hunter) -> None:
        self.hunter = hunter
        self.trees = [statement_of(x, hunter.defined, sort="number").tree for x in quantities]
        if any(tree.is_about_a_pair for tree in self.trees):
            raise InputError("propose bounds a quantity of one graph")
        # The smallest graph that is known at each point.
        self.points: dict[Point, Graph] = {}
        # What became of each facet that was hunted and not refuted. It may be undecided.
        self._unrefuted: dict[Facet, Result] = {}

    def _add(self, graph: Graph) -> None:
        point = tuple(value_on(graph, tree) for tree in self.trees)
        if not all(isinstance(x, int | Fraction) for x in point):
            raise InputError("propose needs quantities that are whole numbers or fractions")
        if point not in self.points or graph.n < self.points[point].n:
            self.points[point] = graph

    def _add_small_graphs(self) -> None:
        where = self.hunter.where and statement_of(self.hunter.where, self.hunter.defined)
        deadline, looked_at = self.hunter.driver.deadline.within(_SECONDS_TO_LIST), 0
        for n in range(1, 1 + (_LARGEST_LISTED if geng.is_installed() else ATLAS_SIZE)):
            if looked_at >= _LISTED or not may_have(where, n):
                continue
            with closing(geng.graphs_on(n, Restrictions.of(where, n))) as listed:
                for graph in islice(listed, _LISTED_A_SIZE):
                    if deadline.passed:
                        return
                    looked_at += 1
                    if (
                        not where
                        or truth_of(where.tree, values_for(graph, where.tree.quantities)).holds
                    ):
                        self._add(graph)

    def statement_of(self, facet: Facet) -> str:
        own, *others = facet
        numbers = [-x if own > 0 else x for x in others]
        terms = [*map(_as_a_factor, self.trees[1:]), ""]
        left = sum_of([(abs(own), _as_a_factor(self.trees[0]))])
        return f"{left} {'<=' if own > 0 else '>='} {sum_of(zip(numbers, terms, strict=True))}"

    def _candidates(self) -> list[Facet]:
        """The simplest come first. While the points lie on a hyperplane, that is the candidate."""
        planes = planes_through(list(self.points))
        facets = {*planes, *map(opposite, planes)} or facets_of(self.points)
        # The greatest value may be met at one point only, and then no facet asks for a greater.
        greatest = Fraction(max(self.points)[0])
        facets.add((greatest.denominator, *(0 for _ in self.trees[1:]), -greatest.numerator))
        modest = (x for x in facets if max(map(abs, x)) <= _LARGEST_NUMBER and (x[0] or planes))
        return sorted(modest, key=lambda facet: (sum(map(abs, facet[:-1])), facet))

    def _hunt_beyond(self, facet: Facet) -> None:
        """A counterexample becomes a point."""
        if facet[0]:
            statement = self.statement_of(facet)
        else:
            terms = zip(facet, [*map(_as_a_factor, self.trees), ""], strict=True)
            statement = f"{sum_of(terms)} <= 0"
        result = self.hunter.hunt(statement, "standard")
        if result.verdict == "refuted":
            self._add(result.findings[0].case.instance.graph)
        else:
            self._unrefuted[facet] = result

    def _refine(self, deadline: Deadline) -> None:
        constant_bounds = Counter[bool]()
        while not deadline.passed:
            for facet in self._candidates():
                is_constant = not any(facet[1:-1])
                if facet not in self._unrefuted and constant_bounds[facet[0] > 0] < (
                    _CONSTANT_BOUNDS if is_constant else float("inf")
                ):
                    constant_bounds[facet[0] > 0] += is_constant
                    self._hunt_beyond(facet)
                    break
            else:
                return

    def _proposals(self) -> Iterator[Proposal]:
        for facet in [x for x in self._candidates() if x[0] and x in self._unrefuted]:
            if result := self._unrefuted[facet]:
                tight = [x for point, x in self.points.items() if not excess(facet, point)]
                smallest = sorted(tight, key=len)[:TIGHT_GRAPHS]
                statement, where = self.statement_of(facet), self.hunter.where
                yield Proposal(
                    statement, where, bool(result.proof), list(map(graph6.encode, smallest))
                )

    def run(self) -> Proposals:
        limit = self.hunter.driver.deadline
        self._add_small_graphs()
        if not self.points:
            first = self.hunter.hunt("False", "quick")
            if first.verdict != "refuted":
                raise Undecided("no graph was found that meets the hypothesis")
            self._add(first.findings[0].case.instance.graph)
        self._refine(limit if limit.has_limit else limit.within(_SECONDS))
        if any(not facet[0] and facet in self._unrefuted for facet in self._candidates()):
            raise InputError(
                "on this class a quantity of `by` is constant, or is a linear function of the "
                "others: drop or replace it"
            )
        names = [tree.text for tree in self.trees]
        return Proposals(list(self._proposals()), names, sorted(self.points))
