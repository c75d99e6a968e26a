"""The textbook clauses, for the MaxSAT and SAT oracles.

Variable u + 1 says that u is chosen, and n + v + 1 that v is missed. Each vertex is missed or
has a chosen neighbour, and cardinality constraints count both kinds. Neither oracle watches the
clock, because CaDiCaL and RC2 cannot be stopped in time: their process is ended.
"""

from collections.abc import Iterable, Iterator, Sequence

from pysat.card import CardEnc, EncType, ITotalizer
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, IDPool
from pysat.solvers import Solver

from pardom.core.errors import Inconsistent, InputError
from pardom.core.model.cover import Cover
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal, MaxCoverage, PartialCover
from pardom.solvers.incumbent import Update

_SAT_SOLVER = "cadical153"
MOST_WEIGHT = 2_000


class _Model:
    """The hard clauses of a goal, and the variables of which as few as possible are to be true."""

    def __init__(self, cover: Cover, goal: Goal) -> None:
        n, self.n, self.total, self.goal = cover.n, cover.n, cover.total, goal
        if cover.weights is not None and cover.total > MOST_WEIGHT:
            raise InputError("these weights are too fine for a SAT solver to count: use auto")
        self.pool = IDPool(start_from=n + cover.demands + 1)
        self.chosen, excuses = list(range(1, n + 1)), range(n + 1, n + cover.demands + 1)
        # A demand is counted once for each unit of its weight.
        missed = [x for x, weight in enumerate(cover.weight_list, n + 1) for _ in range(weight)]
        self.hard = [[u + 1 for u in sites] for sites in cover.covered_by]
        self.hard += [[u + 1] for u in cover.fixed]
        self.costly = missed if goal.maximises else self.chosen
        if goal.needs_all(cover.demands) and cover.weights is None:
            return
        for clause, excuse in zip(self.hard, excuses, strict=False):
            clause.append(excuse)
        if goal.maximises:
            for group, most in [(range(n), goal.k), *goal.caps]:
                self.at_most([u + 1 for u in group], most)
        else:
            self.at_most(missed, self.total - goal.target)

    def at_most(self, literals: list[int], most: int) -> None:
        if most < len(literals):
            self.hard += CardEnc.atmost(
                literals, most, vpool=self.pool, encoding=EncType.kmtotalizer
            ).clauses

    def vertices(self, assignment: Iterable[int]) -> list[int]:
        return [literal - 1 for literal in assignment if 0 < literal <= self.n]

    def value_at(self, cost: int) -> int:
        return self.total - cost if isinstance(self.goal, MaxCoverage) else cost


def _weighted(hard: Iterable[Sequence[int]], soft: Iterable[Sequence[int]]) -> WCNF:
    formula = WCNF()
    for clause in hard:
        formula.append(list(clause))
    for clause in soft:
        formula.append(list(clause), weight=1)
    return formula


def textbook_wcnf(cover: Cover, goal: Goal) -> WCNF:
    model = _Model(cover, goal)
    return _weighted(model.hard, [[-variable] for variable in model.costly])


def maxsat_updates(cover: Cover, goal: Goal, _deadline: Deadline) -> Iterator[Update]:
    model = _Model(cover, goal)
    with RC2(_weighted(model.hard, [[-variable] for variable in model.costly])) as rc2:
        if (assignment := rc2.compute()) is None:
            raise Inconsistent("RC2 called a satisfiable formula unsatisfiable")
        yield Update(model.vertices(assignment), model.value_at(rc2.cost))


def sat_updates(cover: Cover, goal: Goal, _deadline: Deadline) -> Iterator[Update]:
    """Ask for a better set than the last, until there is none."""
    model = _Model(cover, goal)
    with (
        ITotalizer(model.costly, ubound=len(model.costly), top_id=model.pool.top) as more_than,
        Solver(name=_SAT_SOLVER, bootstrap_with=model.hard + more_than.cnf.clauses) as solver,
    ):
        cost = None
        while cost != 0 and solver.solve():
            chosen = model.vertices(solver.get_model())
            yield Update(chosen)
            cost = cover.total - cover.served_weight(chosen) if goal.maximises else len(chosen)
            if cost:
                solver.add_clause([-more_than.rhs[cost - 1]])
    if cost is None:
        raise Inconsistent("CaDiCaL called a satisfiable formula unsatisfiable")
    yield Update(bound=model.value_at(cost))


def every_set(cover: Cover, size: int, target: int) -> Iterator[tuple[int, ...]]:
    """Every set of `size` vertices that dominates at least `target`."""
    model = _Model(cover, PartialCover(target))
    model.at_most(model.chosen, size)
    model.at_most([-variable for variable in model.chosen], cover.n - size)
    with Solver(name=_SAT_SOLVER, bootstrap_with=model.hard) as solver:
        while solver.solve():
            chosen = model.vertices(solver.get_model())
            yield tuple(chosen)
            if not chosen:
                return
            solver.add_clause([-(u + 1) for u in chosen])
