"""The model of any problem: for MaxSAT if it is made of clauses, and for SCIP if it is linear."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pardom.core.runtime.deadlines import Deadline
from pardom.problems.model import Model
from pardom.solvers.integer_program import Infeasible, Program, Row, by_mip

# The largest sums of coefficients at which SCIP, which works in floats, is exact.
_MOST_IN_A_ROW, _MOST_COST = 10**5, 10**8


class Progress(NamedTuple):
    """The variables that are 1 in the best solution so far, and a proved bound on the cost.

    A bound of ∞ says that there is no solution.
    """

    chosen: list[int] | None = None
    bound: float = -math.inf


NO_SOLUTION = Progress(bound=math.inf)


def by_maxsat(model: Model, _deadline: Deadline) -> Iterator[Progress]:
    """RC2 does not watch the clock, so its process is ended."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    clauses, formula = model.clauses(), WCNF()
    assert clauses is not None
    if not all(clauses):
        yield NO_SOLUTION
        return
    formula.hard, formula.nv = clauses, model.size
    # The tautology makes the solver number its own variables above ours.
    formula.append([model.size + 1, -model.size - 1])
    for variable, cost in model.costs.items():
        formula.append([-(variable + 1) if cost > 0 else variable + 1], weight=abs(cost))
    with RC2(formula, adapt=True, exhaust=True, minz=True) as rc2:
        while (assignment := rc2.compute()) is not None:
            chosen = [x - 1 for x in assignment if 0 < x <= model.size]
            if (clause := model.cut(set(chosen)) if model.cut else None) is None:
                yield Progress(chosen, rc2.cost + model.cost_range[0])
                return
            rc2.add_clause(clause)
    yield NO_SOLUTION


def suits_scip(model: Model) -> bool:
    is_linear = model.size and not (model.subgraphs or model.cut)
    if not is_linear or sum(map(abs, model.costs.values())) > _MOST_COST:
        return False
    return all(
        row.sense != "!=" and sum(map(abs, [row.bound, *row.terms.values()])) <= _MOST_IN_A_ROW
        for row in model.rows
    )


def program_of(model: Model) -> Program:
    rows = [Row(terms, bound) for terms, _, bound in model.rows]
    for terms, sense, bound in model.rows:
        if sense == "==":
            rows.append(Row({variable: -x for variable, x in terms.items()}, -bound))
    return Program(model.size, model.size, False, model.costs, rows)


def by_scip(model: Model, deadline: Deadline) -> Iterator[Progress]:
    try:
        for chosen, least in by_mip(program_of(model), deadline):
            yield Progress(list(chosen or ()), -math.inf if least is None else least)
    except Infeasible:
        yield NO_SOLUTION
