import json
import os
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given, settings
from support import ROOT, naive_covers

import pardom
from pardom.core import formats
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import NEVER
from pardom.generators import intervals, shapes, strategies
from pardom.generators.families import seeded
from pardom.verify.certificates import checker, making
from pardom.verify.certificates.checking import check_certificate
from pardom.verify.certificates.making import certificate_for
from pardom.verify.certificates.models import model_of
from pardom.verify.certificates.provers import lemmas, sat_refutation

# Two squares: the linear program dominates each with 4/3 of a vertex, so its bound is not tight.
NOT_TIGHT = Graph.from_networkx(nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(4)))
INSTANCES = {
    "intervals.csv": intervals.intervals(seeded(0), 60),
    "disks.csv": shapes.unit_disks(seeded(0), 40, per_unit=3),
    "graph.gr": Graph(8, NOT_TIGHT.edges),
}


@pytest.mark.parametrize("name", INSTANCES)
@pytest.mark.parametrize(
    "problem", ["--k 3", "--k 0", "--gamma", "--alpha 7/8", "--defect 1", "--profile"]
)
def test_certify_accepts_what_solve_writes(cli, name, problem):
    formats.write(name, INSTANCES[name])
    assert cli("solve", name, *problem.split(), "--certificate", "c.json")[0] == 0
    status, output, _ = cli("certify", name, "c.json")
    assert status == 0 and output.startswith("proved")


@given(strategies.intervals(1, 30))
def test_weights_always_suffice_for_intervals(layout):
    profile = list(pardom.coverage_profile(layout))
    certificate = certificate_for(layout, {"name": "profile"}, profile, [], NEVER)
    assert all(bound["tree"][0]["denominator"] == 1 for bound in certificate["bounds"])
    assert check_certificate(layout, certificate)


@given(strategies.graphs(1, 9))
@settings(max_examples=15)
def test_every_value_of_a_small_graph_is_certified(graph):
    covers = naive_covers(Graph.from_networkx(graph))
    certificate = json.loads(json.dumps(pardom.make_certificate(graph, profile=True)))
    assert certificate["value"] == covers[: covers.index(len(graph)) + 1]
    assert pardom.certify(graph, certificate)


def test_many_components_are_certified_apart():
    graph = nx.disjoint_union_all([nx.petersen_graph()] * 40)
    assert pardom.certify(graph, pardom.make_certificate(graph)).message == "proved: γ = 120"


@pytest.mark.parametrize("conflicts", [1, 10**9], ids=["restarted", "at once"])
@pytest.mark.parametrize(("n", "seed", "gamma"), [(62, 14, 17), (56, 91, 15), (50, 141, 14)])
def test_a_lemma_may_rest_on_a_core_that_was_given_to_the_solver(
    n, seed, gamma, conflicts, monkeypatch
):
    """Their proofs follow only if each core stands where it was given, and not at the end."""
    monkeypatch.setattr(sat_refutation, "_CONFLICTS_AT_FIRST", conflicts)
    model = model_of(Graph.from_networkx(nx.random_regular_graph(3, n, seed)), lists_pairs=True)
    fact = checker.Fact(gamma - 1, n - 1, model.weights)
    bound = making._by_cores(model, fact)
    checker.check_bound(model, fact, bound)
    assert bound["lemmas"]


def test_a_way_that_gives_up_does_not_end_the_race():
    def give_up(_model, _fact):
        raise lemmas.DoesNotFollow

    model = model_of(NOT_TIGHT, lists_pairs=True)
    assert list(making._attempt(give_up, model, checker.Fact(3, 7, model.weights))) == []


def test_no_proof_in_time_is_undecided(cli, tmp_path):
    formats.write("g.gr", Graph.from_networkx(nx.grid_2d_graph(6, 400)))
    status, output, errors = cli(
        "solve", "g.gr", "--gamma", "--json", "--time-limit", 6, "--certificate", "c"
    )
    assert status == 3 and json.loads(output)["dominated"] == 2400 and "no certificate" in errors
    assert not (tmp_path / "c").exists()


def test_checking_imports_no_solver():
    code = "import sys, pardom.verify.certificates.checking; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ortools", "pysat", "numba", "pardom.solvers"} & set(loaded)


def of_version_1(**changes):
    """Without the checksum, so that the proof itself must catch an edit."""
    old = json.loads((ROOT / "tests/stored/certificate-1-drat.json").read_text())
    del old["checksum"]
    return pardom.certify(pardom.read(ROOT / "tests/stored/certificate-2.gr"), old | changes)


def test_a_drat_proof_of_version_1_is_converted():
    assert of_version_1().message == "proved: γ = 7"
    assert not of_version_1(value=8)


DEFINITIONS = [f"{a} 0\n{a + 1} -{a} 0\nd {a + 1} -{a} 0\n-{a + 1} 0\n0\n" for a in (1, 70, 9999)]


@pytest.mark.parametrize("proof", ["", "0\n", "1 0\n0\n", "nonsense", "1 2", *DEFINITIONS])
def test_a_drat_step_that_does_not_follow_is_rejected(proof):
    ruling = of_version_1(bounds=[{"order": list(range(1, 33)), "proof": proof}])
    assert ruling.verdict == "refuted"


@pytest.mark.parametrize(
    ("answer", "problem", "status", "says"),
    [
        ("2\n2\n5\n", "--gamma", 0, "valid and optimal, proved: γ = 2"),
        ("b e", "--gamma", 0, "valid and optimal"),
        ('{"vertices": ["b", "e"]}', "--gamma", 0, "valid and optimal"),
        ("a c e", "--gamma", 1, "better: b e"),
        ("b d", "--gamma", 1, "it misses 'f'"),
        ("b e e", "--gamma", 1, "listed twice"),
        ("b z", "--gamma", 1, "z is no vertex"),
        ("2\n2\n7\n", "--gamma", 1, "7 is no vertex"),
        ("3\n2\n5\n", "--gamma", 1, "no vertex"),
        ("c", "--k 1", 0, "cover(1) = 3"),
        ("a", "--k 1", 1, "another set reaches 3"),
        ("b e", "--k 1", 1, "k is 1"),
        ("d", "--alpha 1/2", 0, "γ_α = 1"),
        ("a", "--alpha 1/2", 1, "dominates 2, not 3"),
        ("", "--gamma", 2, "empty"),
        ("b e", "", 2, "exactly one of"),
    ],
)
def test_anyones_answer_is_ruled_on(cli, tmp_path, answer, problem, status, says):
    formats.write("path.graphml", Graph.from_networkx(nx.path_graph("abcdef")))
    (tmp_path / "answer").write_text(answer)
    ended, output, errors = cli("certify", "path.graphml", "--answer", "answer", *problem.split())
    assert ended == status and says in output + errors


def test_a_valid_answer_with_no_proof_is_undecided():
    graph = nx.random_regular_graph(5, 400, seed=0)
    found = pardom.minimum_dominating_set(graph, time_limit=2).vertices
    ruling = pardom.certify(graph, answer=found, time_limit=0.01)
    assert (ruling.verdict, ruling.value, bool(ruling)) == ("undecided", len(found), False)


@pytest.mark.parametrize("heaviest", [3, 1000, 10**30])
def test_weighted_intervals_need_one_leaf(heaviest):
    rng = seeded(heaviest)
    for _ in range(20):
        layout = intervals.intervals(rng, rng.randint(2, 60))
        cover = pardom.Cover.of(layout, [rng.randint(0, heaviest) for _ in range(layout.n)])
        certificate = pardom.make_certificate(cover, k=rng.randint(1, 1 + layout.n // 6))
        assert pardom.certify(cover, certificate)
        assert all(bound.keys() == {"tree"} for bound in certificate["bounds"])
        assert [len(bound["tree"]) for bound in certificate["bounds"]] == [1]


def test_an_abandoned_proof_does_not_leak_into_the_next():
    with sat_refutation._solver() as sat:
        sat.append_formula([[1, 2], [1, -2], [-1, 2], [-1, -2]])
        assert not sat.solve()
    with sat_refutation._solver() as sat:
        assert sat_refutation._Proof(sat).numbers().tolist() == []


def test_reading_a_proof_flushes_no_other_stream():
    with sat_refutation._solver() as earlier, sat_refutation._solver() as sat:
        for each in (earlier, sat):
            each.append_formula([[1, 2], [1, -2], [-1, 2], [-1, -2]])
            assert not each.solve()
        assert len(sat_refutation._Proof(sat).numbers()) > 0
        assert os.fstat(earlier.prfile.fileno()).st_size == 0
