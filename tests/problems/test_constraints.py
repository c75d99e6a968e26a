"""A problem that is declared by its constraints: what is solved, and what is refused."""

import json
import operator
from fractions import Fraction
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

import pardom
from pardom import Acyclic, Connected, Problem, Tour

PATH, PETERSEN = nx.path_graph(3), nx.petersen_graph()


def declared(constraints, instances="graphs", **options):
    return Problem("mine", instances, constraints=constraints, **options)


def my_rules(graph, x):
    return [x[0] * x[1] >= 1]


@pytest.mark.parametrize(
    ("constraints", "advice"),
    [
        (my_rules, r"the function my_rules, multiplies two variables.*x\[y\] >= x\[a\]"),
        (lambda g, x: [x[0] >= 1 and x[1] >= 1], "`and`.*one by one"),
        (lambda g, x: [x[1] >= 1 if x[0] else True], "`if`.*if a, then b"),
        (lambda g, x: [1 <= x[0] + x[1] <= 1], "chain"),
        (lambda g, x: [max(x[0], x[1]) >= 1], "`max`"),
        (lambda g, x: [any(x[v] for v in g)], "`any`"),
        (lambda g, x: [x[0] | x[1]], "a or b"),
        (lambda g, x: [sum(x[v] == 1 for v in g) >= 1], "counts or compares comparisons"),
        (lambda g, x: [abs(x[0] - x[1]) >= 1], "abs"),
        (lambda g, x: [x[7] >= 1], r"x\[7\], which is no item. The items are 0, 1, 2"),
        (lambda g, x: [x[0] + x[1]], "a sum, which is no constraint"),
        (lambda g, x: None, "None, which is no constraint"),
        (lambda g, x: [0.1 * x[0] + 0.2 * x[1] <= 0.3], "Fractions"),
        (lambda g, x: [x[0] + 0.2 <= 1.2], "Fractions"),
        (lambda g, x: [10 * (x[0] + 0.1) <= 11], "Fractions"),
        (lambda g, x: [Tour(g, x)], "no values for the edges"),
        (lambda g, x: [Connected(g, {0: x[0]})], "mine"),
    ],
)
def test_what_is_not_linear_is_named_with_what_to_write(constraints, advice):
    with pytest.raises(pardom.InputError, match=advice) as refusal:
        pardom.solve(declared(constraints), PATH)
    assert "`constraints` of the problem mine" in str(refusal.value)


def test_constraints_that_tell_numbers_from_variables_give_no_answer():
    two_faced = declared(lambda graph, x: [x[0] >= isinstance(x[0], int)])
    with pytest.raises(pardom.Undecided, match="differ on numbers and on variables"):
        pardom.solve(two_faced, PATH)


def of_vertices_and_edges(graph):
    return [*graph, *graph.edges]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("constraint", "items"),
    [
        *product([Connected, Acyclic], [list]),
        *product([Connected, Acyclic, Tour], [nx.edges, of_vertices_and_edges]),
    ],
)
def test_a_graph_constraint_says_the_same_of_numbers_and_variables(constraint, items, directed):
    for seed in range(6):
        rng = Random(seed)
        graph = nx.gnm_random_graph(4, rng.randint(2, 5), seed, directed=directed)
        worth = {item: rng.randint(-5, 5) for item in items(graph)}
        problem = declared(
            lambda graph, x: [constraint(graph, x)],
            "digraphs" if directed else "graphs",
            items=items,
            objective=lambda graph, x, worth=worth: sum(worth[item] * x[item] for item in x),
        )
        found, expected = (pardom.solve(problem, graph, solver=s) for s in ("auto", "brute"))
        assert (found.status, found.value) == (expected.status, expected.value)


def test_random_linear_constraints_agree_with_brute_force():
    for seed in range(60):
        rng = Random(seed)
        scale = rng.choice([1, Fraction(1, 3), 10**7, 10**30])
        rows = [[rng.randint(-3, 3) * scale + rng.randint(0, 1) for _ in range(6)] for _ in "ab"]
        sense = rng.choice([operator.le, operator.lt, operator.ge, operator.gt, operator.eq])

        def constraints(graph, x, rows=rows, sense=sense):
            sums = [sum(a * x[v] for v, a in enumerate(row[1:])) - row[0] for row in rows]
            return [sense(sums[0], 0), sums[1] >= 0]

        problem = declared(constraints, goal=rng.choice(["min", "max"]))
        found, expected = (
            pardom.solve(problem, nx.empty_graph(5), solver=s) for s in ("auto", "brute")
        )
        assert (found.status, found.value) == (expected.status, expected.value), seed


def test_long_numbers_are_exact():
    numbers = [10**40 + 2**i for i in range(12)]
    found = pardom.solve("subset-sum", numbers, target=3 * 10**40 + 1 + 4 + 64)
    assert found.answer == {0, 2, 6}
    assert pardom.solve("subset-sum", numbers, target=3 * 10**40 + 3).status == "infeasible"
    assert pardom.solve("partition", [2**64, 2**64 + 1, 2]).status == "infeasible"

    nx.set_node_attributes(
        star := nx.star_graph(2), {0: 2 * 10**30 + 1, 1: 10**30, 2: 10**30}, "cost"
    )
    assert pardom.solve("weighted-domination", star).value == 2 * 10**30


def test_an_objective_that_would_be_rounded_is_refused():
    graph = nx.Graph([(0, 1, {"weight": 10**30}), (1, 2, {"weight": 1})])
    problem = declared(
        lambda graph, x: [Connected(graph, x)], objective=lambda graph, x: 10**30 * x[0] - x[1]
    )
    with pytest.raises(pardom.InputError, match="too large or too fine to be exact"):
        pardom.solve(problem, graph)


def test_a_time_limit_gives_the_best_answer_and_a_true_bound():
    grid = nx.grid_2d_graph(16, 16)
    found = pardom.solve("roman-domination", grid, time_limit=3)
    assert found.status == "feasible" and sum(found.answer.values()) == found.value
    # γ = 60 on this grid, and γ ≤ γ_R ≤ 2γ.
    assert found.bound <= 120 and found.value >= 60 and found.bound < found.value


def test_a_fast_solver_runs_where_the_constraints_make_a_cover():
    covering = declared(lambda graph, x: [x[u] + x[v] >= 1 for u, v in graph.edges])
    found = pardom.solve(covering, nx.path_graph(5001))
    assert (found.value, found.solver) == (2500, "general")


@pytest.mark.parametrize(
    ("name", "instance", "cause"),
    [
        ("x3c", [{1, 2, 3}, {1, 2}], "no instance of x3c: each set must have three"),
        ("sat", [[10**9]], "variables is beyond the limit"),
        ("partition", [1, -2], "partition needs a list of positive integers"),
        ("weighted-domination", PATH, "weighted-domination needs a cost"),
        ("weighted-max-cut", PATH, "weighted-max-cut needs a number"),
        ("steiner-tree", PATH, "steiner-tree needs the node attribute terminal"),
        ("feedback-arc-set", PATH, "feedback-arc-set needs an nx.DiGraph"),
        ("colouring", nx.DiGraph(PATH), "colouring needs an nx.Graph"),
        (declared(lambda g, x: [], valid=nx.is_tree), PETERSEN, "no instance of mine"),
    ],
)
def test_an_instance_that_is_not_valid_is_refused_by_name(name, instance, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.solve(name, instance)


@pytest.mark.parametrize(
    ("name", "file", "text", "options", "value"),
    [
        ("connected-domination", "g.txt", "1 2\n2 3\n3 4\n4 5\n", [], 3),
        ("k-domination", "g.txt", "1 2\n2 3\n3 4\n4 5\n", ["--k", 2], 3),
        ("roman-domination", "g.txt", "1 2\n2 3\n3 4\n4 5\n", [], 4),
        ("edge-domination", "g.txt", "1 2\n2 3\n3 4\n4 5\n", [], 2),
        ("feedback-arc-set", "g.csv", "source,target\na,b\nb,a\nb,c\nc,a\n", [], 1),
        ("weighted-max-cut", "g.csv", "source,target,weight\na,b,5\nb,c,2\nc,a,1\n", [], 7),
        ("subset-sum", "n.txt", "3 5 9\n", ["--target", 12], None),
        ("nae-sat", "f.cnf", "p cnf 2 1\n1 2 0\n", [], None),
    ],
)
def test_the_command_solves_a_file(name, file, text, options, value, cli, tmp_path):
    (tmp_path / file).write_text(text)
    status, said = cli("solve", file, "--problem", name, *options, "--json")[:2]
    assert status == 0
    assert (json.loads(said)["status"], json.loads(said)["value"]) == ("optimal", value)


def test_the_judge_takes_a_problem_of_ones_own():
    def triangles(graph):
        return (c for c in combinations(graph, 3) if graph.subgraph(c).size() == 3)

    def one_of_each(graph):
        return {min(triangle) for triangle in triangles(graph)}

    problem = declared(lambda g, x: [sum(x[v] for v in each) >= 1 for each in triangles(g)])
    (finding,) = pardom.judge(one_of_each, problem, max_n=5).findings
    assert (finding.kind, finding.n) == ("suboptimal", 4)


def test_a_float_that_no_sum_comes_near_is_taken():
    third = declared(lambda graph, x: [sum(x.values()) >= len(graph) / 3])
    assert pardom.solve(third, PETERSEN).value == 4


@pytest.mark.parametrize(
    ("name", "value"), [("feedback-vertex-set", 1), ("connected-domination", 1)]
)
def test_a_vertex_may_be_labelled_as_an_edge_is(name, value):
    assert pardom.solve(name, nx.cycle_graph([0, 1, (0, 1)])).value == value


@pytest.mark.parametrize(
    ("name", "file", "text", "cause"),
    [
        ("weighted-max-cut", "g.csv", "source,target,weight\na,b,5\na,b,5\n", "listed 2 times"),
        ("weighted-max-cut", "g.csv", "source,target,weight\na,b,5\nb,a,3\n", "two different"),
        ("feedback-vertex-set", "g.gr", "p ds 2 2\n1 2\n1 2\n", "listed 2 times"),
        ("feedback-arc-set", "g.txt", "1 1\n1 2\n2 3\n", "has a loop"),
    ],
)
def test_a_multigraph_is_refused_where_it_matters(name, file, text, cause, cli, tmp_path):
    (tmp_path / file).write_text(text)
    status, _, said = cli("solve", file, "--problem", name)
    assert status == 2 and cause in said


@pytest.mark.parametrize("name", ["weighted-domination", "weighted-max-cut"])
def test_the_judge_reads_its_own_findings(name, tmp_path):
    (finding,) = pardom.judge(list, name, max_n=3, out=tmp_path).findings
    again = pardom.judge(list, name, source=finding.path)
    assert (again.cases, again.findings[0].instance) == (1, finding.instance)
