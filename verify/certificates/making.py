"""Finding certificates: weights where the LP bound is tight, else a DRAT proof."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from pardom.core.errors import Inconsistent, Undecided
from pardom.core.graph import Graph, Instance
from pardom.core.intervals import Intervals
from pardom.core.limits import Deadline, require_within
from pardom.core.problems import KSet
from pardom.core.records import Json, digest, header
from pardom.core.workers import streamed
from pardom.solvers.fast.ordering import sweep_order
from pardom.solvers.oracles.integer import textbook_program
from pardom.solvers.program import mathopt_model
from pardom.solvers.solve import proved
from pardom.verify.certificates.checking import Rejected, check_bound, weight_bound
from pardom.verify.certificates.refutation import Counterclaim
from pardom.verify.certificates.statement import VERSION, Fact, fingerprint, statement_of

DEFAULT_SECONDS = 60
MAX_WEIGHTS = 30_000_000
_MAX_CLAUSES = 5_000_000
_DENOMINATOR = 10**9


def certificate_for(
    instance: Instance,
    problem: Json,
    value: Any,
    sets: Sequence[Sequence[int]],
    deadline: Deadline,
) -> Json:
    """A certificate whose bounds have been checked. `sets` are optimal ones already at hand."""
    statement = statement_of(instance.n, problem, value)
    require_within(len(statement.bounds) * instance.n, MAX_WEIGHTS, "weights in a certificate")
    of_size = {len(vertices): vertices for vertices in sets}
    witnesses = [
        of_size[k] if k in of_size else proved(instance, KSet(k), "auto", deadline).vertices
        for k, _ in statement.witnesses
    ]
    if any(
        instance.coverage(vertices) < fact.dominated
        for vertices, fact in zip(witnesses, statement.witnesses, strict=True)
    ):
        raise Inconsistent(f"no set was found that shows {statement.says}")
    certificate = header("certificate", VERSION) | {
        "instance": fingerprint(instance),
        "problem": problem,
        "value": value,
        "witnesses": [{"vertices": [v + 1 for v in vertices]} for vertices in witnesses],
        "bounds": [bound_for(instance, fact, deadline) for fact in statement.bounds],
    }
    return certificate | {"checksum": digest(certificate)}


def bound_for(instance: Instance, fact: Fact, deadline: Deadline) -> Json:
    """A checked proof that no `fact.k` vertices dominate more than `fact.dominated`."""
    if fact.k == 0 or fact.dominated == instance.n:
        bound: Json = {"denominator": 1, "weights": [int(fact.k == 0)] * instance.n}
    elif isinstance(instance, Intervals):
        from pardom.solvers.fast.intervals import tight_weights

        bound = {"denominator": 1, "weights": tight_weights(instance, fact.k).astype(int).tolist()}
    else:
        order = sweep_order(instance).tolist()
        for found in list(streamed([partial(_search, instance.graph, fact, order)], deadline)):
            return found
        raise Undecided(f"no certificate of cover({fact.k}) ≤ {fact.dominated} was found in time")
    return _checked(instance, fact, bound)


def _checked(instance: Instance, fact: Fact, bound: Json) -> Json:
    try:
        check_bound(instance, fact, bound)
    except Rejected as reason:
        raise Inconsistent(f"our own certificate was rejected: {reason}") from None
    return bound


def _search(graph: Graph, fact: Fact, order: list[int]) -> Iterator[Json]:
    weights = _lp_weights(graph, fact.k)
    if weight_bound(graph, fact.k, weights) <= fact.dominated:
        yield weights
    else:
        yield _checked(graph, fact, _refutation(graph, fact, order))


def _lp_weights(graph: Graph, k: int) -> Json:
    """The duals of the relaxed textbook program's rows, rounded."""
    from ortools.math_opt.python import mathopt

    model = mathopt_model(textbook_program(graph, KSet(k)), integral=False)
    for u in range(graph.n):
        model.get_variable(u).upper_bound = math.inf  # or its dual would take from the rows'
    result = mathopt.solve(model, mathopt.SolverType.HIGHS)
    duals = result.dual_values([model.get_linear_constraint(v) for v in range(graph.n)])
    weights = [min(_DENOMINATOR, round(abs(dual) * _DENOMINATOR)) for dual in duals]
    common = math.gcd(_DENOMINATOR, *weights)
    return {"denominator": _DENOMINATOR // common, "weights": [w // common for w in weights]}


def _refutation(graph: Graph, fact: Fact, order: list[int]) -> Json:
    from pysat.solvers import Solver

    if graph.n * (fact.k + graph.n - fact.dominated) > _MAX_CLAUSES:
        raise Undecided(
            f"the LP bound on cover({fact.k}) is not tight, and the graph is too large for a DRAT "
            "proof"
        )
    clauses = Counterclaim(graph, *fact, order).clauses
    with Solver(name="cadical153", bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            raise Inconsistent(
                f"CaDiCaL found {fact.k} vertices that dominate over {fact.dominated}"
            )
        proof = "\n".join([*solver.get_proof(), "0", ""])
    return {"order": [v + 1 for v in order], "proof": proof}
