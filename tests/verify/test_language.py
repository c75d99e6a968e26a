import math

import networkx as nx
import numpy as np
import pytest
from support import atlas

import pardom
from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.solvers.kernels.bitsets import words_of
from pardom.solvers.kernels.calls import new_stack
from pardom.verify.language import operators
from pardom.verify.language.evaluation import in_detail, truth_of
from pardom.verify.language.programs import Program
from pardom.verify.language.restrictions import Restrictions
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.statements import as_test
from pardom.verify.language.values import Values

PETERSEN = Graph.from_networkx(nx.petersen_graph())


@pytest.mark.parametrize("is_compiled", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "n == 10 and m == 15 and gamma == 3 == min_degree == max_degree",
        "cover(2) == 7 and gamma_alpha(0.7) == 2 and defect(1) == 3",
        "diameter == 2 and girth == 5 and independence == 4 and matching == 5",
        "connected and not (tree or forest or bipartite or planar or chordal or interval)",
        "ceil(0.28 * 25) == 7 and 1 // 0.1 == 10 and 0.1 + 0.2 == 0.3 and 2**-1 == 1/2",
        "floor(-1/2) == -1 and abs(-n) % 3 == 1 and min(n, m, 3) < max(1, 4)",
        "sum(cover(k) for k in range(3) if k > 0) == 11 and sum(range(n)) == 45",
        "any(i * j == 6 for i in range(4) for j in [1, 2]) and max([n, m]) == m",
        "(1 if connected else 0) + connected == 2",
        "cover(11) > 0 or n == 10",
        "not (cover(11) > 0 and n == 9)",
        "len(V) == 10 and len(E) == 15 and sum(degree(v) for v in V) == 30",
        "all(len(N(u) & N(v)) == 1 for u in V for v in V - N[u])",
        "all(distance(u, v) == 1 and v in N(u) for u, v in E)",
        "all(eccentricity(u) == eccentricity(v) == 2 for u, v in E)",
        "all(induced(V - N[v], girth) == 6 and induced(N(v), m) == 0 for v in V)",
        "square(clique) == 10 and line_graph(n) == 15 and line_graph(chromatic) == 4",
        "sum(1 / sqrt(degree(u) * degree(v)) for u, v in E) == 5",
        "induced([v for v in V if degree(v) > 3], independence + n) == 0",
        "traceable and not hamiltonian and induced_forest == 7 and induced_path == 5",
        "spectral_radius == 3 and degrees[0] == degrees[-1] == 3",
        "2.302 < log(n) < 2.303 and log(8, 2) == 3 and log(1) == 0 and floor(log(n)) == 2",
        "γ ≤ domination_number ≠ gamma_t ≥ gamma_c and Δ == δ == Delta == delta",
        "sum(V + log + hamiltonian for V in [1] for log in [3] for hamiltonian in [4]) == 8",
    ],
)
def test_true_of_the_petersen_graph(text, is_compiled):
    assert truth_of(as_test(text).tree, Values(PETERSEN, is_compiled)).holds
    assert not truth_of(as_test(f"not ({text})").tree, Values(PETERSEN, is_compiled)).holds
    assert SecondOpinion(PETERSEN).holds(as_test(text).tree)
    assert not SecondOpinion(PETERSEN).holds(as_test(f"not ({text})").tree)


@pytest.mark.parametrize(
    "text",
    [
        "diameter > 0",
        "girth > 0",
        "cover(3) > 0",
        "cover(1/2) > 0",
        "defect(3) > 0",
        "gamma_alpha(2) > 0",
        "n / m > 0",
        "not (diameter > 0 and n == 2)",
        "min(k for k in range(0)) > 0",
        "all(eccentricity(v) > 0 for v in V)",
        "all(induced(N(v), min_degree) >= 0 for v in V)",
        "all(induced(N(v), degree(v)) >= 0 for v in V)",
        "log(m) < 5",
        "degrees[2] == 0",
    ],
)
def test_undefined_on_two_isolated_vertices(text):
    with pytest.raises(Undefined):
        truth_of(as_test(text).tree, Values(Graph(2)))
    with pytest.raises(Undefined):
        SecondOpinion(Graph(2)).holds(as_test(text).tree)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gama <= n", "did you mean gamma"),
        ("alpha <= n", "did you mean independence"),
        ("V <= n", "len"),
        ("all(v > 0 for v in V)", "is a vertex, not a number"),
        ("all(degree(e) > 0 for e in E)", "for u, v in E"),
        ("all(line_graph(degree(v)) > 0 for v in V)", "line graph"),
        ("induced([u for v in V for u in N(v)], n) > 0", "twice"),
        ("n.real > 0", "not allowed"),
        ("__import__('os') > 0", "unknown name"),
        ("(lambda: 1)() > 0", "not allowed"),
        ("n == 'n'", "not allowed"),
        ("n > 0 or 9**9**9 > 0", "bits"),
        ("n < 1e999999999", "digits"),
        ("n**n**n**n > 0", "bits"),
        ("sum(range(10**30)) > 0", "steps"),
        ("gamma <= n**(1/2)", "square both sides"),
        ("gamma <= n^2", r"\*\* for a power"),
        ("gamma = 1", "== for equality"),
        ("gamma", "not true or false"),
        ("gamma and connected", "not true or false"),
        ("cover <= n", "is a function"),
        ("cover(1, 2) <= n", "not how cover is used"),
        ("all(n > 0 for n[0] in range(3))", "loop variable"),
        ("-" * 100 + "n < 0", "nested"),
        ("box_load < 3", "squares or disks"),
    ],
)
def test_refused(text, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.hunt(text, jobs=1)


ABOUT_VERTICES = [
    "max(induced(N(v), independence) for v in V) <= 2",
    "min(induced(N[v], gamma_alpha(2/3) + cover(1)) for v in V) < 4",
    "sum(2 / (degree(u) + degree(v)) for u, v in E) >= n / 2",
    "sum(1 / sqrt(degree(u) * degree(v)) for u, v in E) > sqrt(n - 1)",
    "all(distance(u, v) % 2 == 1 or degree(u) > 1 or not v not in N[u] for u in V for v in V)",
    "any(eccentricity(v) >= degree(v) // 2 + 2 for v in V)",
    "any(N(u) == N(v) for u in V for v in V if u != v)",
    "len({w for v in V if degree(v) == 1 for w in N(v)} | [v for v in V if degree(v) > 3]) >= 2",
    "square(gamma) + line_graph(matching) <= 3",
    "line_graph(sum(-degree(u) - degree(v) for u, v in E)) > -60",
    "complement(sum(induced(V - [v], triangles) for v in V)) > 2 * m",
    "all(sum(degree(v) >= k for v in V) >= k or k > 3 for k in range(n))",
    "sum(len([k for k in range(1, degree(v)) if k**2 < n]) for v in V) > n",
    "sum(ceil(degree(v) / 3) - abs(-degrees[1]) + max(d for d in degrees) for v in V) > n",
    "max(log(1 + degree(v)) if degree(v) > 1 else 0.1 for v in V) > 1.2",
    "max(induced(V - {v}, spectral_radius) for v in V) >= 2",
    "spectral_radius + matching > sqrt(n - 1) + 1",
]


def outcome(evaluate, *arguments):
    try:
        found = evaluate(*arguments)
    except Undefined:
        return None
    return getattr(found, "holds", found)


@pytest.mark.parametrize("text", ABOUT_VERTICES)
def test_compiled_code_python_and_the_second_opinion_agree(text):
    statement, outcomes, compiled = as_test(text).tree, set(), 0
    sample = atlas()[3::9]
    for graph in sample:
        invariants = Values(graph)
        found = outcome(truth_of, statement, invariants)
        assert found == outcome(in_detail, statement, Values(graph), {}), graph.edges
        assert found == outcome(SecondOpinion(graph).holds, statement, {}), graph.edges
        outcomes.add(found)
        compiled += all(asked.call is not None for asked in invariants.asked)
    assert {True, False} <= outcomes and compiled > len(sample) / 2


@pytest.mark.parametrize("text", ABOUT_VERTICES[:4] + ABOUT_VERTICES[-1:])
def test_the_sieve_counts_as_python_does(text, tmp_path):
    with (tmp_path / "all.g6").open("wb") as file:
        file.writelines(nx.to_graph6_bytes(x.to_networkx(), header=False) for x in atlas()[:208])
    sifted = pardom.hunt(text, source=tmp_path / "all.g6", all=True, jobs=1)
    listed = pardom.hunt(text, max_n=6, all=True, jobs=1)
    assert (sifted.counterexamples, sifted.tight) == (listed.counterexamples, listed.tight)
    assert {finding.kind for finding in sifted.findings} == {"counterexample"}


def test_a_tie_of_irrationals_is_exact_or_undecided_and_never_refutes():
    assert pardom.hunt("spectral_radius >= sqrt(max_degree)", max_n=7, jobs=1).verdict == "holds"
    (finding,) = pardom.hunt("spectral_radius > sqrt(max_degree)", "m >= 2", jobs=1).findings
    assert (finding.kind, finding.n, finding.actual) == ("counterexample", 3, "sqrt(2)")
    for sign in ("<", "<=", "=="):
        tied = pardom.hunt(f"log(n * n) {sign} 2 * log(n)", "n > 1", max_n=4, jobs=1)
        assert tied.verdict == "undecided" and "too close" in tied.doubts[0]


@pytest.mark.parametrize(
    ("text", "where", "own"),
    [
        ("gamma == n and domination_number <= n and defect(0) == 0", None, {"gamma": len}),
        ("m > 0", "connected", {"connected": lambda graph: graph.size() == 1}),
        ("gamma >= 1", "n <= 0", {"n": lambda graph: 0}),
        ("sum(n for n in range(4)) == 6 and min(1) == 9", None, {"min": lambda graph, x: 9}),
    ],
)
def test_a_users_name_hides_ours_and_nothing_else(text, where, own):
    result = pardom.hunt(text, where, define=own, max_n=4)
    assert (result.verdict, result.evidence[-1].max_n) == ("holds", 4)
    known = Restrictions.of(where and as_test(where, own), 4)
    assert (known.flags, known.largest_order) == (set(), math.inf)


def test_a_users_own_meaning_of_a_name_wins():
    own = {"hamiltonian": len, "degree": len, "log": lambda graph, k: k, "V": len, "Delta": len}
    text = "hamiltonian == degree == log(n) == V == Delta == n"
    assert pardom.hunt(text, define=own, max_n=4).verdict == "holds"
    (finding,) = pardom.hunt("hamiltonian + V < 6", define=own).findings
    assert (finding.kind, finding.details["values"]) == (
        "counterexample",
        {"hamiltonian": 3, "V": 3},
    )


def test_a_counterexample_names_its_vertex():
    (finding,) = pardom.hunt("all(degree(v) <= 2 for v in V)", jobs=1).findings
    centre = int(finding.instance.degrees.argmax()) + 1
    assert finding.message.startswith(f"at v = {centre}, degree(v) = 3")


def test_a_fault_in_the_evaluator_refutes_nothing(monkeypatch):
    faulty = operators.OPERATORS["ceil"]._replace(exact=math.floor)
    monkeypatch.setitem(operators.OPERATORS, "ceil", faulty)
    result = pardom.hunt("gamma <= ceil(n/2)", "connected", jobs=1)
    assert result.verdict == "undecided" and result.findings[0].kind == "oracle"


def test_a_statement_may_not_depend_on_the_direction_of_edges():
    for text in (
        "sum(degree(u) for u, v in E) > 0",
        "sum(degree(u) - degree(v) > 6 for u, v in E) == 0",
        "len([1 for u, v in E if degree(u) == 4 and degree(v) == 5]) == 0",
    ):
        with pytest.raises(pardom.InputError, match="which end of an edge"):
            pardom.hunt(text, max_n=3)
    symmetric = "sum(abs(degree(u) - degree(v)) + log(degree(u) * degree(v)) for u, v in E) >= 0"
    assert pardom.hunt(symmetric, max_n=3, jobs=1).verdict == "holds"


@pytest.mark.parametrize(("u", "v"), ["uv", "vu"])
@pytest.mark.parametrize(
    "text",
    [
        "all(degree(u) - degree(v) <= 2 for {} in E)",
        "not any(degree(u) > 3 for {} in E)",
        "m == 0 or max(x for x in (degree(u) for {} in E if degree(v) == 1)) < 4",
        "n < 5 or len({{u for {} in E}}) < n",
    ],
)
def test_what_is_said_of_every_edge_is_said_of_both_its_directions(text, u, v):
    result = pardom.hunt(text.format(f"{u}, {v}"), "tree", max_n=5, jobs=1)
    assert result.verdict == "refuted" and result.findings[0].n == 5


def test_compiled_code_is_charged_for_its_rounds_and_not_for_its_choices():
    """Searches share out their time by this count."""
    tree = as_test("sum(n if degree(v) > 2 else m for v in V) > 0").tree
    call, fuel = Program(tree).call({}, 1), np.array([1000])
    call.kernel(np.array(words_of(PETERSEN)), 10, call.argument, new_stack(), fuel)
    assert fuel[0] == 1000 - 10
