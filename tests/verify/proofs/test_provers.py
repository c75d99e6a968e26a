"""What is proved is true, and a counterexample is the smallest."""

import random
import time
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from random_theorems import members, random_bound

import pardom
from pardom.generators.named_graphs import graph_named
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs import checker, transfer
from pardom.verify.proofs.certificates import replayed_optima
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.operations import CLASSES
from pardom.verify.proofs.powers import first_values
from pardom.verify.proofs.slices import slices_of
from pardom.verify.proofs.terms import term_of

TWO = "len([v for v in V if degree(v) == 2])"


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("gamma >= (n + 2 - leaves)/3", "tree and n >= 2"),  # Lemańska
        ("independent_domination <= (n + leaves)/3", "tree and n >= 2"),  # Favaron, by averaging
        ("γ == packing", "forest"),  # Meir and Moon
        ("matching + independence == n and m == n - 1", "tree"),
        ("paired_domination <= (n + 2*supports - 1)/2", "tree and n > 2"),
        ("upper_domination == independence", "tree"),
        ("locating_domination > n/3", "tree"),  # Slater
        ("gamma ≤ floor(n/2)  # Ore", "connected and unicyclic"),
        ("matching >= ceil((n - 1)/3)", "tree and max_degree <= 3"),
        ("gamma < n // 2 + 1", "forest and min_degree > 0"),
        ("roman_domination >= gamma + 2", "tree and diameter >= 5"),
        (f"gamma <= (n + {TWO})/4", "maximal_outerplanar and n >= 4"),
        ("gamma <= 2", "maximal_outerplanar and diameter <= 2"),
    ],
)
def test_a_theorem_about_a_class_is_proved(statement, where):
    result = pardom.prove(statement, where)
    assert (result.verdict, result.doubts) == ("proved", [])
    assert (result.certificate["statement"], result.certificate["where"]) == (statement, where)
    assert pardom.certify(result.certificate)


@pytest.mark.parametrize(
    ("statement", "where", "order"),
    [
        ("total_domination <= 0.66*n + 10", "tree and n >= 3", 1503),
        ("independent_domination <= (n + supports)/3 + 3", "tree and n >= 2", 24),
        ("gamma <= floor(0.48*n) + 1", "tree and n >= 2", 52),
        ("gamma <= ceil(0.48*n)", "tree and n >= 2", 50),
        ("gamma < ceil(n/2)", "tree and n >= 5", 6),
        ("gamma <= n/2 and gamma <= 0.4*n + 1", "tree and n >= 2", 12),
        ("roman_domination >= gamma + 2", "tree and diameter >= 4", 6),
        ("total_domination <= 2*n/5", "maximal_outerplanar and n >= 5", 12),
        ("gamma <= n/3", "maximal_outerplanar", 1),
        ("independence >= n/2", "unicyclic and n > 9", 11),
        ("m >= n - 9", "forest and min_degree >= 1", 20),
    ],
)
def test_a_false_bound_gets_its_smallest_counterexample(statement, where, order):
    result = pardom.prove(statement, where)
    assert (result.verdict, result.certificate, bool(result)) == ("refuted", None, False)
    assert [(each.kind, each.n) for each in result.findings] == [("counterexample", order)]


@pytest.mark.parametrize(
    ("statement", "where", "graph", "fails_at"),
    [
        ("gamma == floor((6*t + 8)/5)", "t >= 8", "grid(t, 5)", None),
        ("gamma == floor((6*t + 8)/5)", "t >= 5", "grid(5, t)", 7),
        ("gamma <= 1.199*t + 2", None, "grid(5, t)", 402),
        ("gamma == ceil(3*t/5) and m == 3*t", None, "generalized_petersen(t, 2)", None),
        ("gamma == ceil(t/2) + (t % 4 == 2)", None, "cartesian(cycle(t), 'A_')", None),
        ("total_domination == 2*ceil(t/4) or t == 1 or t % 4 == 1", None, "path(t)", None),
        ("matching == t // 2 and supports == min(t, 2) - (t == 3)", "t > 1", "path(t)", None),
        ("gamma == ceil(k/5)", None, "circulant(k, [1, 2])", None),
        ("roman_domination <= 30", None, "torus(3, t)", 21),
        ("gamma == ceil(t/3)", "t > 10**7", "path(t)", None),
        ("gamma <= 30", "connected and t != 40", "grid(3, t)", 41),
        ("gamma <= t", "planar", "grid(3, t)", None),
        ("gamma_alpha(1/2) == ceil(t/4)", None, "grid(2, t)", None),
        ("gamma_alpha(0.75) == ceil(t/4)", None, "cycle(t)", None),
        ("gamma_alpha(3/4) == ceil(3*n/20)", None, "grid(3, t)", 2),
    ],
)
def test_a_formula_is_decided_for_every_length(statement, where, graph, fails_at):
    result = pardom.prove(statement, where, graph=graph)
    assert result.verdict == ("refuted" if fails_at else "proved")
    found = [(each.kind, *each.params.values()) for each in result.findings]
    assert found == ([("counterexample", fails_at)] if fails_at else [])


@pytest.mark.parametrize(
    ("statement", "where", "graph", "reason"),
    [
        ("connected_domination <= n", "tree", None, "connected_domination has no local rule"),
        ("locating_domination <= n", "unicyclic", None, "locating_domination has no local rule"),
        ("gamma * gamma <= n * n", "tree", None, "gamma * gamma is not linear"),
        ("gamma <= 2*floor(n/3) + 1", "tree", None, "it may round one side"),
        ("gamma <= n or n > 2", "tree", None, "neither a bound nor an equality"),
        ("gamma <= n/2", "connected and n >= 2", None, "a class in --where"),
        ("gamma == 99", "tree and min_degree >= 2", None, "none of the trees meets"),
        ("gamma <= n", "tree and cubic", None, "no graph was found that meets"),
        ("gamma <= 3", "tree and packing <= 3", None, "cannot use packing <= 3"),
        ("total_domination >= gamma", "tree", None, "at n = 1, total_domination is undefined"),
        ("total_domination <= n", "tree", None, "total_domination is undefined"),
        ("0 * total_domination <= n", "tree", None, "total_domination is undefined"),
        ("total_domination >= 0", None, "path(t)", "at t = 1, total_domination is undefined"),
        ("gamma == 99", "t % 2 == 0 and t % 4 == 1", "path(t)", "no member of the family meets"),
        ("gamma <= t", "cubic", "path(t)", "no graph was found that meets"),
        ("gamma <= t", None, "circulant(t, [1, 100])", "too wide"),
        ("gamma <= t * t", None, "path(t)", "t * t is not linear"),
        ("gamma >= 1", None, "complete(t)", "does not grow by repeating one slice"),
        ("gamma >= 1", None, "grid(70, t)", "too wide"),
        ("gamma <= 1000000", None, "path(t)", "fails at t = 3000001, and that graph is too large"),
    ],
)
def test_what_is_out_of_reach_is_undecided_with_the_reason(statement, where, graph, reason):
    result = pardom.prove(statement, where, graph=graph)
    assert (result.verdict, result.certificate) == ("undecided", None)
    assert reason in " ".join(result.doubts)


def test_a_value_that_is_undefined_only_on_large_members_does_not_pass():
    few = pardom.Problem.labelling("few", (0, 1), lambda own, near: sum(near) < 9, counts_to=9)
    result = pardom.prove("few >= 0", "tree", define={"few": few})
    assert result.verdict == "undecided"
    assert "at n = 10, few is undefined" in result.doubts[0]


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 240), marks=pytest.mark.slow)], ids=str
)
def test_random_tight_bounds_agree_with_the_listing_of_small_members(seeds):
    outcomes = Counter()
    for seed in seeds:
        bound = random_bound(random.Random(seed))
        found = bound.decided() if bound.sides else None
        outcomes[type(found)] += 1
        if isinstance(found, dict):
            assert bound.first_failure is None, seed
            assert checker.check(found)[0].startswith(bound.statement)
        elif found:
            assert bound.first_failure == (found if found <= bound.sides[-1][0] else None), seed
    assert min(outcomes[dict], outcomes[int]) >= len(seeds) / 8 > outcomes[type(None)]


@pytest.mark.parametrize("family", ["grid(3, t)", "cartesian(path(2), cycle(t))", "cycle(t)"])
@pytest.mark.parametrize("is_efficient", [False, True])
def test_entries_may_grow_at_different_rates_or_die_out(family, is_efficient):
    """Perfect domination has several slopes, and efficient domination often has no answer."""
    mine = pardom.Problem.labelling(
        "mine",
        (0, 1),
        lambda own, near: own + near[1] == 1 or (own and not is_efficient),
        counts_to=2,
    )
    term, prover = (
        term_of(statement_of("mine", {"mine": mine}, sort="number").tree),
        FamilyProver(slices_of(family)),
    )
    prover.sequence(term)
    for t in (3, 4, 5, 6, 12, 13):
        expected = pardom.solve(mine, graph_named(family, {"t": t}).to_networkx()).value
        assert prover.optima_at(t) == replayed_optima(family, prover, t) == {term: expected}
    by_slices = first_values(
        transfer.transfer_for(prover.slices, mine.rule, prover.tick), (0, 1), 999, prover.tick
    )
    for t in range(992, 1000):
        assert prover.optima_at(t) == replayed_optima(family, prover, t) == {term: by_slices[t]}


@pytest.mark.parametrize("name", CLASSES)
def test_the_operations_build_exactly_the_class(name):
    """Up to 7 vertices, by our operations and by the checker's."""
    ours = [(x.sort, x.terminals, x.operands, x.edges) for x in CLASSES[name].operations]
    theirs = [
        (sort, terminals, tuple(operands), tuple(map(tuple, edges)))
        for sort, terminals, operands, edges in checker.CLASSES[name]
    ]
    assert ours == theirs[: len(ours)]
    assert tuple(operands[0][0] for _, _, operands, _ in theirs[len(ours) :]) == CLASSES[name].whole
    pieces, before = {}, -1
    while before < len(pieces):
        before = len(pieces)
        for sort, terminals, operands, edges in ours:
            choices = [[]]
            for own_sort, letters in operands:
                fitting = [x for (kind, _), x in pieces.items() if kind == own_sort]
                choices = [
                    [*chosen, (x, letters)]
                    for chosen in choices
                    for x in fitting
                    if len(x) + sum(len(y) for y, _ in chosen) <= 7 + (sort == "polygon")
                ]
            for chosen in choices:
                graph = nx.empty_graph(terminals)
                for side, (piece, letters) in enumerate(chosen):
                    names = {v: (side, v) for v in piece} | dict(enumerate(letters))
                    graph.update(nx.relabel_nodes(piece, names))
                graph.add_edges_from(edges)
                order = [*terminals, *(v for v in graph if v not in list(terminals))]
                graph = nx.relabel_nodes(graph, {v: i for i, v in enumerate(order)})
                pieces.setdefault((sort, _key(graph, len(terminals))), graph)
    built = {_key(x) for (sort, _), x in pieces.items() if sort in CLASSES[name].whole}
    assert built == {_key(graph) for graph in members(name) if len(graph) <= 7}


def _spectrum(graph):
    """A test of isomorphism takes minutes on such symmetric graphs."""
    return np.linalg.eigvalsh(nx.to_numpy_array(graph)) + len(graph)


def _key(graph, terminals=0):
    marked = nx.Graph(graph.edges)
    marked.add_nodes_from(graph)
    nx.set_node_attributes(marked, {v: str(min(v, terminals)) for v in graph}, "mark")
    return nx.weisfeiler_lehman_graph_hash(marked, node_attr="mark", iterations=4)


@pytest.mark.parametrize(
    "family",
    [
        "torus(t, 3)",
        "generalized_petersen(t, 3)",
        "circulant(t, [2, 3])",
        "strong(cycle(t), star(2))",
        "tensor(complete(3), path(t))",
        "cartesian(path(2), path(t), kneser(4, 2))",
        "cartesian(petersen, cycle(t))",
        "strong(hypercube(2), path(t))",
        "tensor(queen(3), cycle(t))",
        "cartesian('DQc', generalized_petersen(t, 1))",
        "cartesian(circulant(7, [1, 2]), grid(2, t))",
    ],
)
def test_both_readings_of_a_family_have_the_spectrum_of_the_named_graph(family):
    ours, theirs = slices_of(family), checker.graph_of(checker.parsed(family), set())
    with pytest.raises(pardom.InputError):
        graph_named(family, {"t": ours.least - 1})
    for slices in (ours, type(ours)(*theirs)):
        assert slices.least == ours.least
        for t in (ours.least, ours.least + 1):
            named = graph_named(family, {"t": t}).to_networkx()
            assert _spectrum(slices.member(t).to_networkx()) == pytest.approx(_spectrum(named))


@pytest.mark.parametrize("family", ["path(t)", "cycle(t)", "grid(3, t)"])
@pytest.mark.parametrize("share", ["1/3", "2/3", "4/5", "1"])
def test_partial_domination_has_the_solvers_values(family, share):
    term = term_of(statement_of(f"gamma_alpha({share})", sort="number").tree)
    sequence = FamilyProver(slices_of(family)).sequence(term)
    for t in (*range(3, 12), 37):
        graph = graph_named(family, {"t": t})
        assert sequence.at(t) == pardom.partial_dominating_set(graph, Fraction(share)).value


def test_a_table_stops_at_its_stated_size(monkeypatch):
    monkeypatch.setattr(transfer, "MOST_MOVES", 10_000)
    result = pardom.prove("gamma >= t", "t > 99", graph="grid(25, t)")
    assert "more than 10,000 moves" in result.doubts[0]


@pytest.mark.parametrize(
    ("statement", "where", "graph"),
    [("gamma >= t", "t > 99", "grid(15, t)"), ("gamma <= 0.49999*n + 9", "tree", None)],
)
def test_the_time_limit_is_kept_and_progress_is_told(statement, where, graph):
    began, told = time.monotonic(), []
    result = pardom.prove(
        statement, where, graph=graph, time_limit=1, progress=lambda *x: told.append(x[0])
    )
    assert (result.verdict, result.doubts) == ("undecided", ["the time limit ran out"])
    assert "tables" in told and time.monotonic() - began < 20
