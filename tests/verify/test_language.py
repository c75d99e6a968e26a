import networkx as nx
import pytest

import pardom
from pardom.core.model.graph import Graph
from pardom.verify.hunt.conjecture import as_test
from pardom.verify.hunt.invariants.record import Undefined
from pardom.verify.hunt.invariants.values import Invariants, OracleInvariants
from pardom.verify.hunt.language.evaluation import truth_of

PETERSEN = Graph.from_networkx(nx.petersen_graph())


@pytest.mark.parametrize("invariants", [Invariants, OracleInvariants])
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
    ],
)
def test_true_of_the_petersen_graph(text, invariants):
    assert truth_of(as_test(text), invariants(PETERSEN)).holds
    assert not truth_of(as_test(f"not ({text})"), invariants(PETERSEN)).holds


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
    ],
)
def test_undefined_on_two_isolated_vertices(text):
    with pytest.raises(Undefined):
        truth_of(as_test(text), Invariants(Graph(2)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gama <= n", "did you mean gamma"),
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
        ("all(n > 0 for n in range(3))", "loop variable"),
        ("-" * 100 + "n < 0", "nested"),
        ("box_load < 3", "squares or disks"),
    ],
)
def test_refused(text, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.hunt(text, jobs=1)
