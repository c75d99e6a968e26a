"""Models of a reduced problem for the back ends that `auto` races. Each runs in a worker."""

from collections import Counter
from collections.abc import Iterator

from pardom.core.errors import Inconsistent, TooWide
from pardom.core.graph import Graph
from pardom.core.limits import Deadline
from pardom.core.problems import Answer, Goal, KSet, Reach
from pardom.solvers.fast.rules import Part
from pardom.solvers.program import Program, Row, by_cpsat, by_mip


def reduced_program(part: Part, goal: Goal) -> Program:
    """An element with one choice needs no variable: its weight goes to that choice."""
    size = len(part.vertices)
    choices = dict.fromkeys(range(size), 1)
    if goal == Reach(sum(part.weights)):
        rows = [Row(dict.fromkeys(covering, 1), 1) for covering in part.covered_by]
        return Program(size, size, False, choices, rows)
    coverage: dict[int, int] = {}
    rows = []
    for covering, weight in zip(part.covered_by, part.weights, strict=True):
        variable = covering[0] if len(covering) == 1 else size + len(rows)
        coverage[variable] = coverage.get(variable, 0) + weight
        if len(covering) > 1:
            rows.append(Row(dict.fromkeys(covering, 1) | {variable: -1}, 0))
    if isinstance(goal, KSet):
        budget = Row(dict.fromkeys(choices, -1), -goal.k)
        return Program(size, size + len(rows), True, coverage, [*rows, budget])
    return Program(size, size + len(rows), False, choices, [*rows, Row(coverage, goal.target)])


def scip(part: Part, goal: Goal, deadline: Deadline) -> Iterator[Answer]:
    return by_mip(reduced_program(part, goal), deadline)


def cpsat(part: Part, goal: Goal, deadline: Deadline) -> Iterator[Answer]:
    return by_cpsat(reduced_program(part, goal), deadline)


def core_guided(part: Part, _goal: Goal, _deadline: Deadline) -> Iterator[Answer]:
    """Cover everything, by RC2 with the settings that did best on the PACE 2025 files."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    size, formula = len(part.vertices), WCNF()
    # Numbering the choices that cover least first was up to six times faster there.
    reach = Counter(u for covering in part.covered_by for u in covering)
    order = sorted(range(size), key=reach.__getitem__)
    variable = {u: number for number, u in enumerate(order, 1)}
    formula.extend([variable[u] for u in covering] for covering in part.covered_by)
    formula.extend([[-(u + 1)] for u in range(size)], weights=[1] * size)
    with RC2(formula, solver="cadical195", adapt=True, exhaust=True, minz=True) as rc2:
        if (assignment := rc2.compute()) is None:
            raise Inconsistent("RC2 found no way to cover everything")
        yield Answer([order[x - 1] for x in assignment if 0 < x <= size], rc2.cost)


def sweep(graph: Graph, goal: Goal, deadline: Deadline) -> Iterator[Answer]:
    """The frontier solver on the whole graph, giving up early if it is not thin after all."""
    from pardom.solvers.fast import frontier

    try:
        yield from frontier.answers(graph, goal, deadline)
    except TooWide:
        return
