"""A 0/1 linear program as plain data, and the OR-Tools back ends that solve one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, NamedTuple

from pardom.core.errors import Inconsistent
from pardom.core.runtime.deadlines import Deadline
from pardom.solvers.incumbent import Update

# Bounds arrive as inexact floats, such as 130197.99999999999.
_BOUND_TOLERANCE = 1e-3
_INTEGRALITY_TOLERANCE = 1e-9


class Infeasible(Inconsistent):
    """No program of ours is, unless rows have been added to rule sets out."""


class Row(NamedTuple):
    """Σ coefficient · variable ≥ least."""

    terms: dict[int, int]
    least: int


@dataclass
class Program:
    """The first `choices` of the `size` variables are the ones an answer lists."""

    choices: int
    size: int
    maximise: bool
    objective: dict[int, int]
    rows: list[Row] = field(default_factory=list)

    def proved(self, bound: float) -> int | None:
        """The whole number that a solver's float bound proves."""
        if not math.isfinite(bound):
            return None
        if self.maximise:
            return math.floor(bound + _BOUND_TOLERANCE)
        return math.ceil(bound - _BOUND_TOLERANCE)


def mathopt_model(program: Program) -> Any:
    """Filled in bulk: MathOpt's Python expressions take longer than most solves."""
    from ortools.math_opt import model_pb2
    from ortools.math_opt.python import mathopt

    proto = model_pb2.ModelProto()
    proto.variables.ids.extend(range(program.size))
    proto.variables.lower_bounds.extend([0] * program.size)
    proto.variables.upper_bounds.extend([1] * program.size)
    proto.variables.integers.extend([True] * program.size)
    proto.objective.maximize = program.maximise
    costs = proto.objective.linear_coefficients
    costs.ids.extend(sorted(program.objective))
    costs.values.extend(program.objective[variable] for variable in costs.ids)
    rows, matrix = proto.linear_constraints, proto.linear_constraint_matrix
    rows.ids.extend(range(len(program.rows)))
    rows.lower_bounds.extend(row.least for row in program.rows)
    rows.upper_bounds.extend([math.inf] * len(program.rows))
    for number, row in enumerate(program.rows):
        variables = sorted(row.terms)
        matrix.row_ids.extend([number] * len(variables))
        matrix.column_ids.extend(variables)
        matrix.coefficients.extend(row.terms[variable] for variable in variables)
    return mathopt.Model.from_model_proto(proto)


def by_lp_relaxation(program: Program) -> Update | None:
    """The optimum, if GLOP's optimum of the linear relaxation happens to be integral."""
    # Not through MathOpt, whose Python objects take twice as long as a small relaxation does.
    from ortools.linear_solver import linear_solver_pb2, pywraplp

    request = linear_solver_pb2.MPModelRequest(
        solver_type="GLOP_LINEAR_PROGRAMMING", solver_specific_parameters="use_preprocessing: false"
    )
    model = request.model
    model.maximize = program.maximise
    for variable in range(program.size):
        cost = program.objective.get(variable, 0)
        model.variable.add(lower_bound=0, upper_bound=1, objective_coefficient=cost)
    for row in program.rows:
        model.constraint.add(
            var_index=row.terms.keys(), coefficient=row.terms.values(), lower_bound=row.least
        )
    response = linear_solver_pb2.MPSolutionResponse()
    pywraplp.Solver.SolveWithProto(request, response)
    if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
        return None
    values = list(response.variable_value)
    if any(abs(x - round(x)) > _INTEGRALITY_TOLERANCE for x in values):
        return None
    chosen = [v for v in range(program.choices) if values[v] > 0.5]
    return Update(chosen, program.proved(response.objective_value))


def by_mip(
    program: Program, deadline: Deadline, backend: str = "GSCIP", is_small: bool = False
) -> Iterator[Update]:
    """Solve through MathOpt, with SCIP or, as `backend`, "HIGHS".

    A program that `is_small` gets no presolve and no cuts, which take longer than its search.
    """
    from ortools.math_opt.python import mathopt

    model = mathopt_model(program)
    # The default relative gap calls a wrong answer optimal once the objective is large.
    settings = mathopt.SolveParameters(relative_gap_tolerance=0, absolute_gap_tolerance=0)
    if is_small:
        settings.presolve = settings.cuts = mathopt.Emphasis.OFF
        settings.heuristics = mathopt.Emphasis.LOW
        settings.gscip.int_params["misc/usesymmetry"] = 0
        settings.gscip.bool_params["misc/usesmalltables"] = True
    if (seconds := deadline.remaining) is not None:
        settings.time_limit = timedelta(seconds=seconds)
    result = mathopt.solve(model, mathopt.SolverType[backend], params=settings)
    if result.termination.reason == mathopt.TerminationReason.INFEASIBLE:
        raise Infeasible(f"{backend} called a feasible program infeasible")
    if result.has_primal_feasible_solution():
        values = result.variable_values([model.get_variable(v) for v in range(program.choices)])
        chosen = [v for v, value in enumerate(values) if value > 0.5]
        yield Update(chosen, program.proved(result.termination.objective_bounds.dual_bound))


def cpsat_solver(deadline: Deadline, workers: int = 1) -> Any:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.linearization_level = 2  # without it there is no useful bound
    solver.parameters.presolve_inclusion_work_limit = 0  # google/or-tools#5293: a wrong OPTIMAL
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    if (seconds := deadline.remaining) is not None:
        solver.parameters.max_time_in_seconds = seconds
    return solver


def by_cpsat(program: Program, deadline: Deadline, workers: int = 1) -> Iterator[Update]:
    """Solve with CP-SAT. Only one worker gives the same witness every time."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(program.size)]

    def total(terms: dict[int, int]) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], [*terms.values()])

    for row in program.rows:
        model.add(total(row.terms) >= row.least)
    (model.maximize if program.maximise else model.minimize)(total(program.objective))

    solver = cpsat_solver(deadline, workers)
    status = solver.solve(model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        chosen = [v for v in range(program.choices) if solver.value(variables[v])]
        yield Update(chosen, program.proved(solver.best_objective_bound))
    elif status != cp_model.UNKNOWN:
        error = Infeasible if status == cp_model.INFEASIBLE else Inconsistent
        raise error(f"CP-SAT called a feasible program {solver.status_name(status)}")
