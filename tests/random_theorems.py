"""Random rules and tight bounds, with their truth on small graphs by brute force."""

from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import networkx as nx
import numpy as np

import pardom
from pardom.core.errors import Undecided
from pardom.core.runtime.deadlines import Deadline
from pardom.generators.named_graphs import graph_named
from pardom.problems.invariants import INVARIANTS
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs.certificates import certificate_for
from pardom.verify.proofs.classes import ClassProver, class_named_in
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.slices import slices_of

COUNTS = {
    "n": len,
    "m": nx.number_of_edges,
    "leaves": lambda g: sum(d == 1 for _, d in g.degree),
    "supports": lambda g: sum(any(g.degree[u] == 1 for u in g[v]) for v in g),
    "sum(degree(v) == 2 for v in V)": lambda g: sum(d == 2 for _, d in g.degree),
}
CONDITIONS = {
    "n >= 2": lambda g: len(g) >= 2,
    "n > 3": lambda g: len(g) > 3,
    "n >= 2 and n != 4": lambda g: len(g) not in (1, 4),
    "2 <= max_degree <= 4": lambda g: 2 <= max(d for _, d in g.degree) <= 4,
    "min_degree >= 1": lambda g: not nx.number_of_isolates(g),
    "(leaves > 2 or m == 3)": lambda g: COUNTS["leaves"](g) > 2 or g.size() == 3,
}
FAMILIES = [
    "path(t)",
    "cycle(t)",
    "grid(2, t)",
    "cartesian(cycle(t), path(2))",
    "strong(path(2), path(t))",
    "tensor(path(t), star(2))",
    "circulant(t, [1, 2])",
]


def random_parameter(rng, name):
    """Its rule is a random table, in which one label is nearly always allowed."""
    labels, counts_to = rng.choice([(2, 1), (2, 2), (2, 2), (3, 1)])
    allowed = {
        (own, near)
        for own in range(labels)
        for near in product(range(counts_to + 1), repeat=labels)
        if rng.random() < (0.97 if own == 1 else 0.5)
    }
    return pardom.Problem.labelling(
        name,
        [rng.choice([0, 0, 1, 1, 2, -1, Fraction(1, 2)]) for _ in range(labels)],
        lambda own, near: (own, tuple(min(x, counts_to) for x in near)) in allowed,
        counts_to=counts_to,
        goal=rng.choice(["min", "max"]),
    )


def by_brute_force(problem, graph):
    rule, adjacency = problem.rule, nx.to_numpy_array(graph, dtype=int)
    labels = np.indices([len(rule.costs)] * len(graph)).reshape(len(graph), -1)
    near = [np.minimum(adjacency @ (labels == x), rule.counts_to) for x in range(len(rule.costs))]
    right = labels[:, rule.table[labels, *near].all(axis=0)]
    totals = np.array([int(2 * cost) for cost in rule.costs])[right].sum(axis=0)
    return Fraction(int(getattr(totals, problem.goal)()), 2) if len(totals) else None


@cache
def members(class_):
    larger = [x for n in (8, 9) for x in nx.nonisomorphic_trees(n)] if class_ == "tree" else []
    return [*filter(INVARIANTS[class_].reference, nx.graph_atlas_g()[1:]), *larger]


class Bound(NamedTuple):
    """`sides` has each listed member's size, and its left side, or None if that is undefined."""

    left: str
    right: Fraction
    where: str | None
    graph: str | None
    define: dict
    sides: list

    @property
    def statement(self):
        return f"{self.left} <= {self.right}"

    @property
    def first_failure(self):
        return next((size for size, x in self.sides if x is None or x > self.right), None)

    def decided(self, seconds=3):
        """Return a certificate, or the size of the first failure, or None."""
        letters, tick = ["t"] * bool(self.graph), Deadline.after(seconds).enforce
        statement = statement_of(self.statement, self.define, letters).tree
        where = self.where and statement_of(self.where, self.define, letters).tree
        typed = self.statement, self.where, self.graph
        try:
            if self.graph:
                prover = FamilyProver(slices_of(self.graph), tick)
                failure = prover.first_failure(statement, where)
                return failure or certificate_for(*typed, prover.sequences, prover.proof)
            prover = ClassProver(class_named_in(where), statement, where, tick)
            proof, suspects, is_smallest = prover.decide()
        except Undecided:
            return None
        if proof:
            return certificate_for(*typed, prover.terms, proof)
        return suspects[0].n if is_smallest else None


def _tight(left, where, graph, define, sides, among):
    defined = [x for _, x in sides[:among] if x is not None]
    return Bound(left, max(defined, default=Fraction(0)), where, graph, define, sides)


def bound_for_a_class(rng, class_):
    """It is tight on the first half of the listed members, and may fail on the others."""
    define = {name: random_parameter(rng, name) for name in "pq"[: rng.choice([1, 1, 2])]}
    terms = {name: rng.choice([-2, -1, 1, 3]) for name in define}
    terms |= {rng.choice(list(COUNTS)): rng.choice([-1, 1])} | {"n": rng.randint(-5, 0)}
    condition, sides = rng.choice(list(CONDITIONS)), []
    for graph in filter(CONDITIONS[condition], members(class_)):
        values = [
            by_brute_force(define[x], graph) if x in define else COUNTS[x](graph) for x in terms
        ]
        total = None if None in values else np.dot(values, list(terms.values()))
        sides.append((len(graph), total))
    left = " + ".join(f"{factor}*{term}" for term, factor in terms.items())
    return _tight(left, f"{class_} and {condition}", None, define, sides, len(sides) // 2)


def bound_for_a_family(rng):
    graph, define = rng.choice(FAMILIES), {"p": random_parameter(rng, "p")}
    slices, sign, sides = slices_of(graph), rng.choice([-1, 1]), []
    a, b, skipped = rng.randint(-3, 9), rng.randint(1, 3), rng.randint(1, 5)
    for t in range(slices.least, 10 // slices.width + 1):
        value = by_brute_force(define["p"], graph_named(graph, {"t": t}).to_networkx())
        if t != skipped:
            sides.append((t, None if value is None else sign * value - a * t // b))
    left = f"{sign}*p - floor({a}*t/{b})"
    return _tight(left, f"t != {skipped}", graph, define, sides, 1 + len(sides) // 2)


def random_bound(rng):
    kind = rng.choice(["tree"] * 4 + ["forest", "unicyclic", "maximal_outerplanar"] + [None] * 3)
    return bound_for_a_class(rng, kind) if kind else bound_for_a_family(rng)
