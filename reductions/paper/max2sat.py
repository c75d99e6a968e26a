"""Section 2.3: Max-2-SAT reduces to cover(n) on the graph G_C."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.formula import Formula
from pardom.core.model.limits import MAX_VERTICES, require_within
from pardom.reductions.reduction import Reduction
from pardom.solvers.paper.clause_graph import ClauseGraph, Role


@dataclass(frozen=True)
class Max2Sat:
    """G_C's vertices are x_1 … x_n, ¬x_1 … ¬x_n, c_1 … c_m, the d_{i,j} row by row, and d."""

    formula: Formula

    def __post_init__(self) -> None:
        if not self.formula.clauses:
            raise InputError("the formula has no clause, and G_C needs at least one")
        for j, clause in enumerate(self.formula.clauses, 1):
            if not 1 <= len(set(clause)) <= 2:
                raise InputError(
                    f"clause {j} has {len(set(clause))} literals, and G_C takes one or two"
                )

    @property
    def n(self) -> int:
        return self.formula.variable_count

    @property
    def m(self) -> int:
        return len(self.formula.clauses)

    @property
    def offset(self) -> int:
        """What any assignment's literals dominate besides clauses."""
        return 2 * self.n + 2 * self.m * self.n + 1

    @property
    def size(self) -> int:
        return self.offset + self.m

    def vertex_of(self, literal: int) -> int:
        return literal - 1 if literal > 0 else self.n - literal - 1

    def forward(self) -> ClauseGraph:
        require_within(self.size, MAX_VERTICES, "vertices in G_C")
        variables, hub = range(1, self.n + 1), self.size - 1
        roles = [Role("literal", sign * i) for sign in (1, -1) for i in variables]
        edges = [(self.vertex_of(i), self.vertex_of(-i)) for i in variables]
        edges += [(self.vertex_of(1), hub), (self.vertex_of(-1), hub)]
        for j, clause in enumerate(self.formula.clauses, 1):
            edges += [(self.vertex_of(literal), len(roles)) for literal in sorted(set(clause))]
            edges.append((len(roles), hub))
            roles.append(Role("clause", j))
        for i in variables:
            guards = range(len(roles), len(roles) + 2 * self.m)
            edges += [(self.vertex_of(literal), guard) for guard in guards for literal in (i, -i)]
            roles += [Role("guard", i)] * len(guards)
        return ClauseGraph([*roles, Role("hub", 0)], edges)

    def push(self, true_literals: Iterable[int]) -> list[int]:
        """An assignment's n vertices dominate `offset` more than the clauses that it satisfies."""
        return sorted(map(self.vertex_of, true_literals))

    def lift(self, vertices: Iterable[int]) -> list[int]:
        """An assignment at least as good as a set of n vertices: x_i is true if it is chosen."""
        chosen = set(vertices)
        if len(chosen) > self.n:
            raise InputError(
                f"the set has {len(chosen)} vertices, and only one of at most {self.n} gives an "
                f"assignment: solve with --k {self.n}"
            )
        return [i if self.vertex_of(i) in chosen else -i for i in range(1, self.n + 1)]


def clause_graph(formula: Formula | Iterable[Iterable[int]]) -> ClauseGraph:
    """Build the paper's graph G_C of a 2-CNF formula C on n variables.

    It has a vertex for each literal and each clause, and guards that force a small dominating set
    to hold one literal of each variable. Its domination number is n just when C is satisfiable.

    Parameters
    ----------
    formula : Formula or list of clauses
        As in DIMACS, the literal −i is the negation of variable i.

    Returns
    -------
    ClauseGraph
        An instance for any solver. `to_networkx()` converts it.

    Raises
    ------
    InputError
        If there is no clause, or one has more than two literals.

    Examples
    --------
    >>> pardom.minimum_dominating_set(pardom.reductions.clause_graph([[1, -2], [2]])).value
    2
    """
    return Max2Sat(formula if isinstance(formula, Formula) else Formula.of(formula)).forward()


def _of(clauses: Any) -> Max2Sat:
    return Max2Sat(Formula.of(clauses))


def _lifted(clauses: Any, _bound: object, chosen: set[int]) -> set[int]:
    return {literal for literal in _of(clauses).lift(chosen) if literal > 0}


def _pushed(clauses: Any, _bound: object, true: set[int]) -> list[int]:
    reduction = _of(clauses)
    return reduction.push(i if i in true else -i for i in range(1, reduction.n + 1))


def _size(clauses: Any, _bound: object) -> int:
    return _of(clauses).size


def is_two_cnf(clauses: Any) -> bool:
    return all(len(clause) <= 2 for clause in clauses)


# Lemma 1.
two_sat_to_dominating_set = Reduction(
    "sat",
    "dominating-set",
    lambda clauses, _: (clause_graph(clauses), _of(clauses).n),
    lift=_lifted,
    push=_pushed,
    size=_size,
    where=is_two_cnf,
)
# Lemma 2.
max_2_sat_to_k_set = Reduction(
    "max-2-sat",
    "k-set",
    lambda c, bound: (clause_graph(c), _of(c).offset + bound, {"k": _of(c).n}),
    lift=_lifted,
    push=_pushed,
    size=_size,
)
