"""Section 2.3: on G_C, domination is easy and partial domination is hard."""

import functools
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import compress, pairwise, product
from random import Random

from pardom.core.errors import Inconsistent
from pardom.core.model.cover import as_cover
from pardom.core.model.formula import Formula
from pardom.generators import formulas
from pardom.problems.goals import Cap, MaxCoverage, PartialCover
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import as_given
from pardom.problems.registry import problem_named
from pardom.reductions.paper.equivalences import cover_by_bisection
from pardom.reductions.paper.max2sat import (
    Max2Sat,
    clause_graph,
    max_2_sat_to_k_set,
    two_sat_to_dominating_set,
)
from pardom.solvers.oracles import brute
from pardom.solvers.paper import two_sat
from pardom.solvers.paper.clause_graph import ClauseGraph
from pardom.solvers.solve import proved
from pardom.verify.engine.cases import Case, Seen
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import every, large, sampled, thorough
from pardom.verify.paper import theorems
from pardom.verify.paper.assertions import equal, has_the_gadgets, reduction_check, require
from pardom.verify.reductions.proving import exhibits_of

_KINDS = (
    "satisfiable",
    "unsatisfiable",
    "unit clause",
    "repeated clause",
    "tautological clause",
    "unused variable",
)

lemma_1 = StagedClaim(
    "lemma-1",
    "For a 2-CNF formula $C$ with $n$ variables, $γ(G_C)$ is $n$ if $C$ is satisfiable, and $n +"
    " 1$ if it is not.",
    _KINDS,
    prover=functools.partial(theorems.prove, "lemma-1"),
    exhibits=list(exhibits_of(theorems.SATISFYING.forward)),  # type: ignore[arg-type]
)
lemma_2 = StagedClaim(
    "lemma-2",
    "Let the 2-CNF formula $C$ have $n$ variables and $m$ clauses. For $k ≤ n$, every optimal "
    "$k$-set of $G_C$ is made of literals, at most one for each variable. The most clauses that "
    "an assignment satisfies is $cover(n) − (2n + 2mn + 1)$.",
    branches=(*_KINDS, "k < n", "k = n"),
    notes=("A formula without clauses is outside the paper's hypothesis, and is refused.",),
    prover=functools.partial(theorems.prove, "lemma-2"),
)
theorem_3 = StagedClaim(
    "theorem-3",
    "On the graphs $G_C$, a minimum dominating set can be found in polynomial time, and partial "
    "domination is NP-hard, if $α$ is part of the input.",
    branches=_KINDS,
    cannot_show="NP-hardness itself. Checked is what it rests on: the reduction and its size.",
    notes=(
        "Its steps are Lemma 1, the formula of Lemma 2, and Theorem 2, each of which has a proof "
        "for all instances. That 2-SAT takes polynomial time and that Max-2-SAT is NP-hard is "
        "cited, and not checked.",
        "The reduction asks for $γ_α$ at shares that depend on the formula. It does not show "
        "hardness on these graphs for any fixed $α$.",
    ),
)


def _every_formula(size: int) -> Iterator[Case]:
    """Those in which the larger of n and m is `size`."""
    for n, m in product(range(1, size + 1), repeat=2):
        if max(n, m) == size:
            yield from map(Case, formulas.every_two_cnf(n, m))


def _formula_with(variables: range, vertices: range) -> Callable[[Random], Case]:
    def draw(rng: Random) -> Case:
        while Max2Sat(formula := formulas.two_cnf(rng, rng.choice(variables))).size not in vertices:
            pass
        return Case(formula)

    return draw


def _of_many_variables(rng: Random) -> Case:
    """Few clauses keep G_C small. Half are unsatisfiable: a chain forces x, and ¬x."""
    n = rng.randint(5, 12)
    clauses = list(formulas.two_cnf(rng, n).clauses[: rng.randint(2, 5)])
    if rng.random() < 0.5:
        chain = [i * rng.choice([1, -1]) for i in rng.sample(range(1, n + 1), rng.randint(1, 4))]
        clauses += [(chain[0],), *((-a, b) for a, b in pairwise(chain)), (-chain[-1],)]
    return Case(Formula(n, tuple(rng.sample(clauses, len(clauses)))))


_EVERY = every(
    "every 2-CNF with no more clauses than variables, and some with more", _every_formula, up_to=3
)
_FEW_VARIABLES = _formula_with(range(2, 5), range(20, 50))
_LARGE = large(
    "2-CNFs whose G_C has 200 vertices or more", _formula_with(range(6, 9), range(200, 260))
)
_STAGES = (
    _EVERY,
    thorough("random 2-CNFs", _FEW_VARIABLES, share=0.85),
    thorough("random 2-CNFs of 5 to 12 variables", _of_many_variables, share=0.15, with_sat=False),
    _LARGE,
)


def _max_satisfied(formula: Formula, oracles: Oracles) -> int:
    """From the formula itself, by RC2 and by trying every assignment."""

    assignments = product(*((i, -i) for i in range(1, formula.variable_count + 1)))
    tried = max(map(formula.satisfied_by, assignments))
    given = ProblemInstance(problem_named("max-2-sat"), as_given(formula), {})
    best = oracles.optimum(given, name="maxsat")
    by_rc2 = best and best.value
    if tried != by_rc2:
        raise Inconsistent(f"RC2 satisfies {by_rc2} clauses, and brute force {tried}")
    return tried


def _kinds(formula: Formula, optimum: int) -> Iterator[Seen]:
    clauses = [frozenset(clause) for clause in formula.clauses]
    used = {abs(literal) for clause in clauses for literal in clause}
    is_kind = (
        optimum == len(clauses),
        optimum < len(clauses),
        any(len(clause) == 1 for clause in clauses),
        len(set(clauses)) < len(clauses),
        any(sum(clause) == 0 for clause in clauses),
        len(used) < formula.variable_count,
    )
    is_worth_drawing = len(used) > 1
    for kind in compress(_KINDS, is_kind):
        yield Seen(kind, witness=is_worth_drawing and kind == "unsatisfiable")


@lemma_1.checks(*_STAGES)
def domination_decides_satisfiability(formula: Formula, oracles: Oracles) -> Observations:
    graph, optimum = Max2Sat(formula).forward(), _max_satisfied(formula, oracles)
    gamma = formula.variable_count + (optimum < len(formula.clauses))
    yield from reduction_check(two_sat_to_dominating_set)(formula, oracles)
    yield equal("γ(G_C)", gamma, oracles.gamma(graph))
    chosen = two_sat.minimum_dominating_set(graph)
    yield equal("the size of the set from 2-SAT", gamma, len(set(chosen)))
    yield equal("what the set from 2-SAT dominates", graph.n, graph.coverage(chosen))
    yield from _kinds(formula, optimum)


_AGAINST_THE_GADGETS = (
    every("every small 2-CNF, against the gadgets of the proof", _every_formula, up_to=2),
    sampled("random 2-CNFs, against the gadgets of the proof", _of_many_variables),
)


@lemma_1.checks(*_AGAINST_THE_GADGETS)
@lemma_2.checks(*_AGAINST_THE_GADGETS)
def clause_graph_has_its_gadgets(formula: Formula, _oracles: Oracles) -> Observations:
    clauses = as_given(formula)
    real = Max2Sat(Formula.of(clauses))

    def vertex_of(kind: str, key: int, name: str, twin: int = 0) -> int:
        if kind != "variable":
            return real.size - 1 if kind == "hub" else 2 * real.n + key - 1
        if name == "guard":
            return 2 * real.n + real.m + 2 * real.m * (key - 1) + twin
        return real.vertex_of(key if name == "pos" else -key)

    graph = clause_graph(clauses).to_networkx()
    for reduction, expected in (
        (theorems.SATISFYING, (real.n,)),
        (theorems.COVERING, (real.offset, {"k": real.n})),
    ):
        declared, *question = reduction.forward(clauses, 0)
        yield has_the_gadgets(graph, declared, vertex_of)
        yield equal("the bound that the gadgets give", str(expected), str(tuple(question)))


@lemma_2.checks(*_STAGES)
def coverage_counts_satisfied_clauses(formula: Formula, oracles: Oracles) -> Observations:
    yield from reduction_check(max_2_sat_to_k_set)(formula, oracles)
    reduction, m = Max2Sat(formula), len(formula.clauses)
    yield equal("the offset", 2 * reduction.n + 2 * m * reduction.n + 1, reduction.offset)
    yield from _kinds(formula, _max_satisfied(formula, oracles))


@lemma_2.checks(
    _EVERY._replace(about="every optimal set, on each of those"),
    sampled("optimal sets of random 2-CNFs", _FEW_VARIABLES),
)
def optimal_sets_are_assignments(formula: Formula, oracles: Oracles) -> Observations:
    n, m, graph = formula.variable_count, len(formula.clauses), Max2Sat(formula).forward()
    enumerates = oracles.names == ["brute"]
    for k in range(1, n + 1) if enumerates else {1 + m % n, n}:
        has_exception = (_lists_an_exception if enumerates else _finds_an_exception)(
            graph, oracles, k
        )
        yield require(
            not has_exception, f"an optimal {k}-set is not made of {k} variables' literals"
        )
        yield Seen("k = n" if k == n else "k < n")


def _lists_an_exception(graph: ClauseGraph, oracles: Oracles, k: int) -> bool:
    variable_of = {v: abs(literal) for literal, v in graph.literal_vertices.items()}
    optimal = brute.every_set(as_cover(graph), k, oracles.cover(graph, k))
    return any(len({variable_of[v] for v in chosen if v in variable_of}) < k for chosen in optimal)


def _finds_an_exception(graph: ClauseGraph, oracles: Oracles, k: int) -> bool:
    """An exception has fewer than k literals, or k − 2 vertices besides some x_i and ¬x_i."""
    vertex_of = graph.literal_vertices
    caps = [Cap(tuple(vertex_of.values()), k - 1)]
    for i in range(1, len(vertex_of) // 2 + 1) if k > 1 else ():
        others = set(range(graph.n)) - {vertex_of[i], vertex_of[-i]}
        caps.append(Cap(tuple(others), k - 2))
    return any(
        oracles.best(graph, MaxCoverage(k, (cap,))).value == oracles.cover(graph, k) for cap in caps
    )


@theorem_3.checks(*_STAGES)
def partial_domination_solves_max_2_sat(formula: Formula, oracles: Oracles) -> Observations:
    n, m = formula.variable_count, len(formula.clauses)
    reduction, optimum = Max2Sat(formula), _max_satisfied(formula, oracles)
    graph = reduction.forward()

    def partial(alpha: Fraction) -> list[int]:
        """The black box is the solver `auto`. The oracles judge what comes of it."""
        return list(proved(graph, PartialCover.share(alpha, graph.n)).vertices)

    best = cover_by_bisection(graph, n, partial)
    satisfied = formula.satisfied_by(reduction.lift(best.vertices))
    yield equal("what the assignment from partial domination satisfies", optimum, satisfied)
    yield equal("the optimum read off cover(n)", optimum, best.value - reduction.offset)
    yield equal("cover(n) from partial domination", oracles.cover(graph, n), best.value)
    literals = sum(len(set(clause)) for clause in formula.clauses)
    yield equal("the number of vertices of G_C", 2 * n + m + 2 * m * n + 1, graph.n)
    yield equal("the number of edges of G_C", n + 4 * m * n + 2 + literals + m, graph.m)
    yield from _kinds(formula, optimum)
