"""The model of any problem, for CP-SAT."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any

from pardom.core.errors import Inconsistent
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.model import LinearRow, Literal01, Model, Subgraph
from pardom.solvers.integer_program import cpsat_solver
from pardom.solvers.oracles.models import NO_SOLUTION, Progress

# Past these coefficients, a row is added digit by digit. CP-SAT is slow on long equations.
_LONG_EQUATION, _LONG_ROW = 10**6, 2**40
_BASE = 1000


def flaw_for_cpsat(model: Model) -> str | None:
    """Its bounds are floats, so larger numbers are refused rather than rounded."""
    if model.cut:
        return "`cuts` go only with constraints that are clauses"
    if sum(map(abs, model.costs.values())) > _LONG_ROW:
        return "its objective has numbers too large or too fine to be exact"
    if any(row.sense == "!=" and _largest(row) > _LONG_ROW for row in model.rows):
        return "a constraint with != has numbers too large to be exact"
    return None


def _largest(row: LinearRow) -> int:
    return max(map(abs, [row.bound, *row.terms.values()]))


class _Program:
    def __init__(self, model: Model) -> None:
        from ortools.sat.python import cp_model

        self.cp = cp_model.CpModel()
        self.weighted_sum = cp_model.LinearExpr.weighted_sum
        self.x = [self.cp.new_bool_var("") for _ in range(model.size)]
        self.true = self.cp.new_bool_var("")
        self.cp.add_bool_or([self.true])
        for row in model.rows:
            self._add_row(row)
        for subgraph in model.subgraphs:
            getattr(self, f"_{subgraph.property.lower()}")(subgraph)
        if model.costs:
            self.cp.minimize(self._total(model.costs))

    def _total(self, terms: dict[int, int]) -> Any:
        return self.weighted_sum([self.x[v] for v in terms], list(terms.values()))

    def _add_row(self, row: LinearRow) -> None:
        if (clause := row.as_clause()) is not None:
            self.cp.add_bool_or([self._literal((abs(x) - 1, x > 0)) for x in clause])
        elif row.sense == "!=":
            self.cp.add(self._total(row.terms) != row.bound)
        elif _largest(row) > (_LONG_EQUATION if row.sense == "==" else _LONG_ROW):
            self._add_by_digits(row)
        elif row.sense == "==":
            self.cp.add(self._total(row.terms) == row.bound)
        else:
            self.cp.add(self._total(row.terms) >= row.bound)

    def _add_by_digits(self, row: LinearRow) -> None:
        """As on paper, with carries. An inequality has a surplus, which has digits too."""

        def digit(number: int, unit: int) -> int:
            return abs(number) // unit % _BASE * (1 if number > 0 else -1)

        carry: Any = 0
        unit, most_carried = 1, len(row.terms) + 2
        while unit <= _largest(row) * most_carried:
            column = self._total({v: digit(x, unit) for v, x in row.terms.items()}) + carry
            surplus = 0 if row.sense == "==" else self.cp.new_int_var(0, _BASE - 1, "")
            carry = self.cp.new_int_var(-most_carried, most_carried, "")
            self.cp.add(column - surplus - digit(row.bound, unit) == _BASE * carry)
            unit *= _BASE
        self.cp.add(carry == 0)

    def _literal(self, literal: Literal01) -> Any:
        variable, is_true = (
            (self.true, literal) if isinstance(literal, bool) else (self.x[literal[0]], literal[1])
        )
        return variable if is_true else ~variable

    def _parents(self, subgraph: Subgraph) -> list[tuple[Any, Any, list[Any]]]:
        """A forest, in which a parent is less deep than its child.

        For each listed edge: that its second end is the first's parent, the reverse, and what
        makes the edge count. `self.parents[v]` lists the choices of v.
        """
        n = len(subgraph.vertices)
        chosen = list(map(self._literal, subgraph.vertices))
        depth = [self.cp.new_int_var(0, n - 1, "") for _ in range(n)]
        self.parents: list[list[Any]] = [[] for _ in range(n)]
        links = []
        for u, v, values in subgraph.edges:
            for value in values or [True]:
                up, down = self.cp.new_bool_var(""), self.cp.new_bool_var("")
                counts = [chosen[u], chosen[v], self._literal(value)]
                for child, parent, is_so in ((u, v, up), (v, u, down)):
                    self.cp.add(depth[parent] < depth[child]).only_enforce_if(is_so)
                    self.parents[child].append(is_so)
                for needed in counts:
                    self.cp.add_at_most_one([up, down, ~needed])
                links.append((up, down, counts))
        return links

    def _connected(self, subgraph: Subgraph) -> None:
        """Each chosen vertex has one parent, but for the first, which is the root."""
        self._parents(subgraph)
        is_one_before = ~self.true
        # The root is the first chosen vertex. Those of high degree are the likeliest to be.
        for v in sorted(range(len(self.parents)), key=lambda v: -len(self.parents[v])):
            is_chosen = self._literal(subgraph.vertices[v])
            is_root, is_one_now = self.cp.new_bool_var(""), self.cp.new_bool_var("")
            self.cp.add_exactly_one([~is_chosen, is_root, *self.parents[v]])
            self.cp.add_exactly_one([is_one_before, is_root, ~is_one_now])
            self.cp.add_implication(is_chosen, is_one_now)
            is_one_before = is_one_now

    def _acyclic(self, subgraph: Subgraph) -> None:
        if not subgraph.is_directed:  # each edge joins a child to its one parent
            for up, down, counts in self._parents(subgraph):
                self.cp.add_bool_or([up, down, *(~needed for needed in counts)])
            for choices in self.parents:
                self.cp.add_at_most_one(choices)
            return
        n = len(subgraph.vertices)
        rank = [self.cp.new_int_var(0, n - 1, "") for _ in range(n)]
        for u, v, values in subgraph.edges:
            counts = list(map(self._literal, [subgraph.vertices[u], subgraph.vertices[v], *values]))
            self.cp.add(rank[u] < rank[v]).only_enforce_if(counts)

    def _tour(self, subgraph: Subgraph) -> None:
        """CP-SAT's circuit skips the vertices that take their loops."""
        chosen = list(map(self._literal, subgraph.vertices))
        arcs = [(v, v, ~is_chosen) for v, is_chosen in enumerate(chosen)]
        for u, v, values in subgraph.edges:
            ways = [(u, v)] if subgraph.is_directed else [(u, v), (v, u)]
            taken = [self.cp.new_bool_var("") for _ in ways] if u != v else []
            self.cp.add(sum(taken) == sum(map(self._literal, values)))
            arcs += [(*way, is_taken) for way, is_taken in zip(ways, taken, strict=False)]
        self.cp.add(sum(chosen) >= (2 if subgraph.is_directed else 3))
        if arcs:
            self.cp.add_circuit(arcs)


def by_cpsat_model(
    model: Model, deadline: Deadline, is_thorough: bool = False, reports: bool = False
) -> Iterator[Progress]:
    """Presolve and symmetry detection cost more than a small search, unless it `is_thorough`.

    If it `reports`, each better solution is handed in at once, so that an ending loses nothing.
    """
    from ortools.sat.python import cp_model

    program, solver = _Program(model), cpsat_solver(deadline)
    if not is_thorough:
        solver.parameters.cp_model_presolve = False
        solver.parameters.symmetry_level = solver.parameters.cp_model_probing_level = 0
        solver.parameters.linearization_level = 2 if model.costs else 0

    def progress_of(state: Any) -> Progress:
        chosen = [v for v, variable in enumerate(program.x) if state.boolean_value(variable)]
        return Progress(chosen, bound_of(state) if model.costs else 0)

    def bound_of(state: Any) -> float:
        bound = state.best_objective_bound
        return math.ceil(bound - 1e-3) if math.isfinite(bound) else -math.inf

    arriving: SimpleQueue[Progress | None] = SimpleQueue()

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            arriving.put(progress_of(self))

    if reports and model.costs:
        with ThreadPoolExecutor(1) as thread:
            solving = thread.submit(solver.solve, program.cp, Reporter())
            solving.add_done_callback(lambda _: arriving.put(None))
            yield from iter(arriving.get, None)
        status = solving.result()
    else:
        status = solver.solve(program.cp)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        yield progress_of(solver)
    elif status == cp_model.INFEASIBLE:
        yield NO_SOLUTION
    elif status != cp_model.UNKNOWN:
        raise Inconsistent(f"CP-SAT called the model {solver.status_name(status)}")
