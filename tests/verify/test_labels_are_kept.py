"""A user's functions get the user's graphs as they were made, with names and attributes."""

from pathlib import Path

import networkx as nx
import pytest

import pardom
from pardom import Conjecture
from pardom.verify.engine.findings import Finding


def path(t, weight=5):
    """The path v1 … vt of a paper."""
    graph = nx.path_graph(range(1, t + 1))
    nx.set_node_attributes(graph, weight, "weight")
    nx.set_edge_attributes(graph, 2, "weight")
    graph.graph["title"] = "path"
    return graph


def every_third_from(first):
    return lambda graph: nx.is_dominating_set(graph, range(first, len(graph) + 1, 3))


def weight(graph):
    return sum(x for _, x in graph.nodes(data="weight", default=0))


OWN = {
    "weight": weight,
    "length": lambda graph: graph.size("weight"),
    "name_sum": lambda graph: sum(graph),
    "name": lambda graph, v: v,
    "least_name": lambda graph, vertices: min(vertices),
    "is_titled": lambda graph: "title" in graph.graph,
}


@pytest.mark.parametrize(("first", "verdict"), [(1, "refuted"), (2, "holds")])
def test_a_papers_set_is_tested_on_the_papers_vertices(first, verdict):
    claim = every_third_from(first)
    of_a_family = Conjecture(claim, graph=path, parameters={"t": [3, 6]})
    assert pardom.check(of_a_family, jobs=1).verdict == verdict
    assert pardom.hunt(claim, source=[path(3), path(6)], jobs=1).verdict == verdict
    assert pardom.value("f", path(3), define={"f": claim}) is (verdict == "holds")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("weight + length + is_titled", 27),
        ("sum(name(v) * degree(v) for v in V)", 15),
        ("max(least_name(N(v)) for v in V)", 3),
        ("complement(weight + name_sum)", 30),
        ("square(length)", 8),
        ("min(without_vertex(v, name_sum + weight) for v in V)", 21),
        ("sum(without_vertex(v, name_sum) for v in V)", 30),
        ("min(without_edge(u, v, length) for u, v in E)", 4),
        ("min(subdivided(u, v, name_sum + weight) for u, v in E)", 35),
        ("bondage(length > 3)", 2),
        ("line_graph(name_sum + weight)", 3),
    ],
)
def test_both_evaluators_keep_them_in_a_graph_that_is_made_from_it(expression, value):
    assert pardom.value(expression, path(4), define=OWN) == value
    result = pardom.hunt(f"{expression} != {value}", source=[path(4)], define=OWN, jobs=1)
    assert [finding.kind for finding in result.findings] == ["counterexample"]


def test_graphs_that_differ_only_in_their_weights_are_both_tried():
    graphs = [path(3, 1), path(3, 9)]
    result = pardom.hunt("weight < 9", source=graphs, define=OWN, jobs=1)
    assert result.verdict == "refuted" and result.findings[0].n == 3
    for statement, graph in (("weight < 9", lambda f: f), ("F(weight) < 9", lambda f: path(1, 1))):
        claim = Conjecture(statement, graph=graph, parameters={"F": graphs}, define=OWN)
        assert pardom.check(claim, jobs=1).verdict == "refuted"


def test_a_users_problem_reads_them_too():
    marked = pardom.Problem(
        "marked",
        "graphs",
        feasible=lambda graph, chosen: {v for v in graph if v > 2} <= set(chosen),
    )
    assert pardom.value("marked", path(4), define={"marked": marked}) == 2
    result = pardom.hunt("marked < 2", source=[path(4)], define={"marked": marked}, jobs=1)
    assert [finding.kind for finding in result.findings] == ["counterexample"]


def test_no_built_in_problem_reads_them():
    large = nx.relabel_nodes(path(70), lambda v: (v, "x"))
    for name in ("max_cut", "locating_domination", "count(max_cut)"):
        assert pardom.value(name, path(5)) == pardom.value(name, nx.path_graph(5))
    assert pardom.value("total_domination", large) == 36


@pytest.mark.parametrize(
    "where",
    ["source=[path(2, 1), path(3)]", "graph=lambda F: F, parameters={'F': [path(3)]}"],
)
def test_a_finding_is_replayed_with_its_weights(cli, where):
    def write(graphs):
        Path("paper.py").write_text(
            "import networkx as nx, pardom\n"
            "def path(t, w=5):\n"
            "    nx.set_node_attributes(g := nx.path_graph(t), w, 'w')\n    return g\n"
            f"c = pardom.Conjecture(lambda g: g.nodes[0].get('w', 1) == 1, {graphs})\n"
        )

    write(where)
    assert cli("check", "paper.py", "--jobs", 1)[0] == 1
    (finding,) = Path("pardom-out").rglob("c-*.gr")
    assert cli("replay", finding)[0] == 1
    write(where.replace("path(3)", "path(3, 1)"))
    assert cli("replay", finding)[0] == 0
    write(where.replace("path(3)", "path(3, 1), path(3)"))
    status, _, errors = cli("replay", finding)
    assert status == 2 and "2 of the claim's graphs" in errors


def test_a_finding_is_not_replayed_without_its_weights(tmp_path):
    result = pardom.hunt("weight == 0", source=[path(3)], define=OWN, jobs=1, out=tmp_path)
    with pytest.raises(pardom.InputError, match="stores no names"):
        pardom.replay(result.findings[0].path, define=OWN)


def test_neighbours_keep_their_order():
    graph = nx.gnm_random_graph(12, 18, seed=1)
    order = [list(graph[v]) for v in graph]
    assert pardom.hunt(lambda g: [list(g[v]) for v in g] == order, source=[graph], jobs=1)


def test_a_defined_name_sees_the_shapes():
    define = {"is_drawn": lambda graph: "shapes" in graph.graph}
    result = pardom.hunt("not is_drawn", family="intervals", max_n=2, define=define, jobs=1)
    assert [finding.kind for finding in result.findings] == ["counterexample"]


def test_a_defined_name_in_a_hypothesis_sees_the_costs():
    define = {"unit": lambda graph: all(x == 1 for _, x in graph.nodes(data="cost", default=1))}

    def ignoring_costs(graph):
        return pardom.minimum_dominating_set(graph).vertices

    def with_double_costs(graph, bound):
        nx.set_node_attributes(target := graph.copy(), 2, "cost")
        return target, 2 * bound

    algorithm = pardom.Algorithm(
        ignoring_costs, "weighted-domination", where="unit", define=define, max_n=3
    )
    assert pardom.check(algorithm, budget="quick", jobs=1).verdict == "holds"
    reduction = pardom.Reduction(
        "dominating-set", "weighted-domination", with_double_costs, lands_in="unit", define=define
    )
    assert "lands_in" in pardom.check(reduction, budget="quick", jobs=1).findings[0].message


def test_a_solution_without_an_answer_is_false():
    assert pardom.solve("hamiltonian-cycle", nx.cycle_graph(3))
    assert not pardom.solve("hamiltonian-cycle", nx.path_graph(3))


def test_a_finding_keeps_a_graph_that_a_problem_made_itself(tmp_path):
    problem = pardom.Problem(
        "lightest",
        lambda rng, n: path(n, rng.randint(1, 9)),
        items=list,
        goal="min",
        feasible=lambda graph, chosen: bool(chosen),
    )
    (finding,) = pardom.judge(set, problem, max_n=5, cases=20, jobs=1, out=tmp_path).findings
    assert nx.utils.graphs_equal(Finding.load(finding.path).instance.value, finding.instance.value)
    assert "'weight'" in finding.path.read_text()
