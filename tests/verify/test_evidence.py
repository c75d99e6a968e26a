"""`holds` has to be earned, by every kind of claim alike."""

import ctypes
import os
import subprocess
import sys
import threading
import time

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import needs_geng
from wrong_solvers import exact

import pardom
from pardom import Algorithm, Conjecture, Reduction
from pardom.generators.families import FAMILIES
from pardom.verify.hunt.cases import SearchSpace
from pardom.verify.hunt.claim import property_for
from pardom.verify.hunt.gluing import search as gluing
from pardom.verify.hunt.search import annealing, blow_ups, walks

ONE_GRAPH = "regular and connected and triangle_free and chordal and n != 2"


def same(instance, bound):
    return instance, bound


def checked(claim, **options):
    return pardom.check(claim, **{"budget": "quick", "jobs": 1} | options).claims[0]


def each_kind(where):
    return [
        Conjecture("gamma >= 1", where),
        Algorithm(exact, where=where, cases=30),
        Reduction("clique", "clique", lambda graph, k: (graph, k - 1 + (k >= 0)), where=where),
    ]


@pytest.mark.parametrize("kind", range(3))
def test_a_handful_of_cases_is_undecided(kind):
    result = checked(each_kind(ONE_GRAPH)[kind])
    assert result.verdict == "undecided" and "only 1 different case" in result.doubts[0]


@pytest.mark.parametrize("kind", range(3))
def test_an_undefined_hypothesis_is_undecided(kind):
    result = checked(each_kind("n <= 4 and diameter >= 2")[kind])
    assert result.verdict == "undecided" and "diameter is undefined" in result.doubts[0]


@pytest.mark.parametrize("kind", range(3))
def test_a_finite_domain_that_was_named_and_exhausted_is_enough(kind):
    where = "n <= 2"
    claims = [*each_kind(where)[:2], Reduction("vertex-cover", "vertex-cover", same, where=where)]
    assert checked(claims[kind]).verdict == "holds"


def test_a_few_drawn_cases_are_no_domain():
    assert pardom.judge(exact, cases=3).verdict == "undecided"
    assert pardom.hunt("n > 0", family="disks", max_n=3, cases=3, jobs=1).verdict == "undecided"
    assert pardom.hunt("n > 0", "cubic", plan=False, jobs=1).verdict == "undecided"


@needs_geng
@pytest.mark.parametrize(
    ("text", "options", "n"),
    [
        ("gamma <= 2", {"where": "connected and cubic"}, 8),
        ("gamma <= 2", {"family": "cubic", "where": "connected"}, 8),
        ("gamma <= 3", {"family": "trees"}, 8),
        ("gamma <= 3", {"family": "trees", "min_n": 3}, 8),
        ("gamma <= 3", {"family": "trees", "all": True}, 8),
        ("n < 40", {"family": "grids"}, 40),
        ("n < 9", {"family": "unit-disks", "cases": 20}, 9),
    ],
)
def test_a_class_is_no_reach(text, options, n):
    (finding,) = pardom.hunt(text, **options).findings
    assert finding.n >= n and FAMILIES[options.get("family", "graphs")].contains(finding.instance)


def test_a_search_stays_in_its_family():
    result = pardom.hunt("forest", family="trees", min_n=24, max_n=40, search=60_000, jobs=1)
    assert result.verdict == "undecided" and not result.findings


@pytest.mark.parametrize(
    ("text", "untested"),
    [
        ("n < 50 or gamma == 99", "`gamma == 99`"),
        ("not (n > 50 and gamma != 99)", "`gamma != 99`"),
        ("not 50 < n < gamma", "`n < gamma`"),
        ("gamma == 99 if n > 50 else gamma >= 1", "`gamma == 99`"),
        ("gamma <= (n if n < 50 else 0)", "`0`"),
        ("all(gamma < 0 for v in V if degree(v) >= 20)", "`gamma < 0`"),
        ("not any(gamma > 0 for k in range(n - 50))", "`gamma > 0`"),
        ("all(degree(v) < 20 or gamma < 0 for v in V)", "`gamma < 0`"),
        ("any([n < 50, gamma == 99])", "`gamma == 99`"),
        ("n > 0 and complement(n < 50 or gamma == 99)", "`gamma == 99`"),
        ("(n > 50) == (gamma == 99)", "`n > 50` is true"),
        ("(n > 50) <= (gamma == 99)", "`n > 50` is true"),
        ("gamma <= 100 * (n < 50)", "`n < 50` is false"),
        ("min_degree == 0 or gamma <= n/2", None),
        ("not (min_degree >= 1 and gamma > n/2)", None),
        ("not connected or diameter < n", None),
        ("gamma <= n/2 if min_degree >= 1 else gamma <= n", None),
        ("gamma <= n/2 if min_degree >= 1 else True", None),
        ("(gamma == 1) == (max_degree == n - 1)", None),
        ("all(degree(u) > 0 for v in V for u in N(v))", None),
        ("sum(degree(v) >= n for v in V) == 0 and 1 <= gamma <= n", None),
    ],
)
@pytest.mark.parametrize("is_sifted", [False, True])
def test_a_vacuous_pass_is_undecided(text, untested, is_sifted, tmp_path):
    graphs = [nx.to_graph6_bytes(graph, header=False) for graph in nx.graph_atlas_g()[1:53]]
    (tmp_path / "all.g6").write_bytes(b"".join(graphs))
    reach = {"source": tmp_path / "all.g6"} if is_sifted else {"max_n": 5}
    result = pardom.hunt(text, jobs=1, **reach)
    assert (result.verdict, result.cases) == ("undecided" if untested else "holds", 52)
    assert not untested or any(untested in doubt for doubt in result.doubts)


def test_the_sieve_does_not_take_the_one_graph_that_tests_a_part_for_another(tmp_path):
    # All have an isolated vertex, which settles the statement. Only the last has gamma > n/2.
    graphs = [nx.star_graph(3), nx.complete_graph(4), nx.empty_graph(4)]
    with_one_more = [nx.disjoint_union(graph, nx.empty_graph(1)) for graph in graphs]
    lines = [nx.to_graph6_bytes(x, header=False) for x in [nx.path_graph(2), *with_one_more]]
    for count, verdict in ((3, "undecided"), (4, "holds")):
        (tmp_path / "some.g6").write_bytes(b"".join(lines[:count]))
        hunted = pardom.hunt("min_degree == 0 or gamma <= n/2", source=tmp_path / "some.g6", jobs=1)
        assert hunted.verdict == verdict


def test_a_guard_protects_a_users_function_from_the_mutants():
    own = {"width": nx.diameter}
    assert pardom.hunt("not connected or width < n", define=own, max_n=4).verdict == "holds"


@pytest.mark.parametrize(
    ("where", "cases"),
    [("m == 0", 30), ("connected and bipartite", 150), ("cubic", 30), ("n == 15", 20)],
)
def test_the_judge_counts_only_cases_that_meet_the_condition(where, cases):
    result = pardom.judge(exact, where=where, cases=cases, max_n=20)
    assert (result.verdict, result.cases) == ("holds", cases)


@pytest.mark.parametrize(
    ("problem", "where", "is_claimed"),
    [
        ("steiner-tree", "connected", nx.is_connected),
        ("weighted-domination", "min_degree >= 1", lambda graph: not nx.number_of_isolates(graph)),
        ("weighted-domination", None, lambda graph: graph.nodes[0]["cost"] > 1),
        ("hitting-set", "min_size >= 2 and m > 1", lambda s: min(map(len, s)) > 1 < len(s)),
        ("hitting-set", None, lambda sets: len(sets) > 2),
    ],
)
def test_a_solver_of_any_problem_gets_only_what_it_claims(problem, where, is_claimed):
    def picky(instance):
        assert is_claimed(instance)
        return pardom.solve(problem, instance, solver="brute")

    options = {"cases": 25, "max_n": 4 if problem == "steiner-tree" else 6}
    assert pardom.judge(picky, problem, where=where or is_claimed, **options).verdict == "holds"
    assert pardom.judge(picky, problem, **options).verdict == "refuted"


def exits(*_):
    ctypes.CDLL(None).exit(0)


def unpicklable(function, lock=threading.Lock()):  # noqa: B008
    return lambda instance, *rest: lock and function(instance, *rest)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("ending", "said"),
    [
        (exits, "exited with status 0"),
        (unpicklable(lambda _: os._exit(0)), "exited with status 0"),
        (lambda _: os.kill(os.getpid(), 9), "died of signal 9"),
    ],
)
@pytest.mark.filterwarnings("ignore:a function cannot be sent")
def test_a_solver_that_ends_its_process_has_crashed(ending, said, jobs):
    result = pardom.judge(lambda g: ending(g) if g.size() else list(g), max_n=3, cases=9, jobs=jobs)
    (finding,) = result.findings
    assert (finding.kind, finding.n) == ("crash", 2) and said in finding.message


@pytest.mark.parametrize(
    "claim",
    [
        lambda: Conjecture(unpicklable(exits), max_n=2),
        lambda: Conjecture("mine > 0", define={"mine": exits}, max_n=2),
        lambda: Conjecture("n > 0", graph=unpicklable(exits), parameters={"k": [1]}),
        lambda: Algorithm(unpicklable(exact), where=exits, max_n=2),
        lambda: Reduction("clique", "clique", unpicklable(exits)),
        lambda: Reduction("clique", "clique", same, where=unpicklable(exits)),
    ],
)
@pytest.mark.filterwarnings("ignore:a worker process")
def test_any_other_function_that_ends_its_process_is_undecided(claim):
    result = checked(claim())
    assert result.verdict == "undecided" and "exited with status 0" in result.doubts[-1]


def test_a_hang_in_native_code_is_a_timeout():
    def spins(graph):
        return sum(range(10**13)) if len(graph) == 2 else list(graph)

    result = pardom.judge(spins, where="m == 0 and n == 2", timeout=0.05)
    assert [finding.kind for finding in result.findings] == ["timeout"]


@pytest.mark.parametrize("time_limit", [None, 600])
def test_a_timeout_hides_no_crash(time_limit):
    def hangs_and_crashes(graph):
        time.sleep(60 * (len(graph) == 1))
        return exact(graph) if (len(graph), graph.size()) != (5, 9) else 1 / 0

    result = pardom.judge(hangs_and_crashes, max_n=5, timeout=0.5, time_limit=time_limit)
    assert [(x.kind, x.n) for x in result.findings] == [("timeout", 1), ("crash", 5)]


ATOMS = ["n", "m", "gamma", "independence", "max_degree", "girth", "spectral_radius", "2", "0.5"]
ATOMS += ["cover(2)", "complement(gamma)", "sum(sqrt(degree(v)) for v in V)", "degrees[1]"]
FORMS = ["({} + {})", "({} - {})", "{} * {}", "{} / {}", "{} // {}", "({} % {})", "min({}, {})"]
FORMS += ["sqrt({})", "log({})", "ceil({})", "abs({})", "({})**2", "({} if connected else {})"]
NUMBERS = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=4,
)
SIGNS = st.sampled_from(["<=", "<", ">=", "==", "!="])
COMPARISONS = st.builds("{} {} {} + 9".format, NUMBERS, SIGNS, NUMBERS)
JOINS = st.sampled_from(["{}", "{}", "{} or {}", "not ({} and {})", "({}) == ({})"])


def run_every_search(text, where):
    conjecture = property_for(text, where, {}).with_mutants()
    space = SearchSpace(conjecture, FAMILIES["graphs"], 1, 0)
    tallies = [
        walks.compiled_walk(conjecture, 9, 15, 1e5, 0),
        walks.walk(conjecture, space.family, 8, 4, 0),
        walks.walk(conjecture, FAMILIES["unit-disks"], 6, 3, 0),
        annealing.constructions(conjecture, "search", range(1)),
        blow_ups.anneal(conjecture, "search", 4, 0, start=22),
        *(gluing.glue(conjecture, "search", x, 12) for x in gluing.attempts_at(conjecture)[:1]),
    ]
    for failure in (failure for tally in tallies for failure in tally.failures):
        assert failure.fault.kind == "counterexample", failure.fault.message


def test_an_irrational_gap_guides_a_search():
    run_every_search("gamma <= n + 1 - sqrt(1 + 2*m)", "connected")


@settings(max_examples=int(os.environ.get("PARDOM_STATEMENTS", 40)))
@given(st.builds(str.format, JOINS, COMPARISONS, COMPARISONS), st.none() | COMPARISONS)
def test_every_search_takes_any_statement(text, where):
    try:
        run_every_search(text, where)
    except pardom.InputError as error:  # the language has stated limits on its numbers
        assert "moderate size" in str(error) or "bits" in str(error)


@pytest.mark.slow
def test_starting_a_worker_does_not_use_up_a_short_plan(tmp_path):
    path = tmp_path / "claims.py"
    path.write_text("import pardom\nsmall = pardom.Conjecture('gamma <= 3', family='trees')\n")
    words = ["check", path, "--budget", "quick", "--jobs", "1", "--out", tmp_path]
    assert subprocess.run([sys.executable, "-m", "pardom", *words]).returncode == 1
