"""Wrong reductions are refuted on small instances, and the catalogue holds."""

import os
from dataclasses import replace
from itertools import islice

import networkx as nx
import pytest
from support import ROOT

import pardom
from pardom import Reduction
from pardom.reductions import textbook as book

SEEDS = range(int(os.environ.get("PARDOM_SEEDS", 1)))
SAT, CUT = book.three_sat_to_dominating_set, book.max_cut_to_max_2_sat
HUB = book.set_cover_to_bipartite_graphs


def a_triangle_on_each_edge(graph, bound):
    larger = nx.Graph((("vertex", u), ("vertex", v)) for u, v in graph.edges)
    larger.add_edges_from((("edge", *edge), ("vertex", v)) for edge in graph.edges for v in edge)
    return larger, bound


COVER = Reduction(
    "vertex-cover",
    "dominating-set",
    a_triangle_on_each_edge,
    lift=lambda graph, bound, chosen: {vertex[1] for vertex in chosen},
    push=lambda graph, bound, cover: {("vertex", v) for v in cover if graph[v]},
    size=lambda graph, bound: len(graph) + graph.size(),
)


def bare(reduction, change):
    """With its target changed, and only YES and NO to give it away."""
    return Reduction(
        reduction.source,
        reduction.target,
        lambda *given: change(*reduction.forward(*given)),
        where=reduction.where,
    )


def without(graph, is_dropped):
    smaller = graph.copy()
    smaller.remove_edges_from([edge for edge in graph.edges if is_dropped(*edge)])
    return smaller


def is_a_second_side(*ends):
    return any(v[0] == "edge" and ("vertex", v[2]) in ends for v in ends)


def same(graph, bound):
    return graph, bound


def lifts_only_optima(graph, bound, chosen):
    lifted = COVER.lift(graph, bound, chosen)
    return {v for v in lifted if {*graph[v]} - lifted}


def takes_the_least_edges(graph, bound):
    return [{u, v} for u, v in islice(graph.edges, 8)], bound


def splits_once(clauses, _):
    halves = [[[*c[:2], y], [-y, *c[2:]]] if len(c) > 3 else [c] for y, c in enumerate(clauses, 99)]
    return [half for pair in halves for half in pair], None


WRONG = {
    "a bound one too large": (bare(COVER, lambda g, b: (g, b + 1)), "NO goes to YES"),
    "a bound one too small": (bare(HUB, lambda g, b: (g, b - 1)), "YES goes to NO"),
    "a gadget's edge missing": (
        bare(COVER, lambda g, b: (without(g, is_a_second_side), b)),
        "YES goes to NO",
    ),
    "no guards": (
        bare(SAT, lambda g, b: (g.subgraph(v for v in g if v[2] != "guard").copy(), b)),
        "NO goes to YES",
    ),
    "always YES": (bare(SAT, lambda g, b: (g, len(g))), "NO goes to YES"),
    "always NO": (bare(SAT, lambda g, b: (g, 0)), "YES goes to NO"),
    "the last clause lost": (bare(CUT, lambda clauses, b: (clauses[:-1], b - 1)), "NO goes to YES"),
    "no complement": (Reduction("independent-set", "clique", same), "YES goes to NO"),
    "the bound not turned round": (Reduction("vertex-cover", "independent-set", same), "goes to"),
    "open neighbourhoods": (
        Reduction(
            "dominating-set",
            "hitting-set",
            lambda graph, bound: ([{*graph[v]} for v in graph], bound),
            where="min_degree >= 1",
        ),
        "YES goes to NO",
    ),
    "only eight edges": (
        Reduction("vertex-cover", "hitting-set", takes_the_least_edges),
        "NO goes to YES",
    ),
    "one component": (
        Reduction(
            "dominating-set",
            "dominating-set",
            lambda g, bound: (g.subgraph(nx.node_connected_component(g, 0)).copy(), bound),
        ),
        "NO goes to YES",
    ),
    "a lift that assumes an optimum": (replace(COVER, lift=lifts_only_optima), "lift"),
    "a lift that forgets the gadgets": (
        replace(COVER, lift=lambda g, b, chosen: {v[1] for v in chosen if v[0] == "vertex"}),
        "lift",
    ),
    "a lift that is too large": (replace(COVER, lift=lambda g, b, chosen: set(g)), "lift"),
    "a push without the hub": (
        replace(HUB, push=lambda sets, b, places: {("set", i, "s") for i in places}),
        "push",
    ),
    "a push of an isolated vertex": (
        replace(COVER, push=lambda g, b, cover: {("vertex", v) for v in cover}),
        "push",
    ),
    "a wrong size": (replace(COVER, size=lambda graph, bound: 2 * len(graph)), "size"),
    "a wrong class": (replace(HUB, lands_in="planar and forest"), "class"),
    "clauses split only once": (Reduction("sat", "3-sat", splits_once), "class"),
    "long clauses lost": (
        Reduction("sat", "3-sat", lambda clauses, _: ([c for c in clauses if len(c) < 4], None)),
        "NO goes to YES",
    ),
    "long sets cut": (
        Reduction("hitting-set", "hitting-set", lambda s, b: ([sorted(x)[:4] for x in s], b)),
        "YES goes to NO",
    ),
}


def checked(reduction, **options):
    return pardom.check(reduction, budget="quick", **{"jobs": 1} | options)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", WRONG)
@pytest.mark.slow
def test_a_wrong_reduction_is_refuted(name, seed):
    reduction, direction = WRONG[name]
    result = checked(reduction, seed=seed)
    assert result.verdict == "refuted"
    assert min(f.n for f in result.findings if direction in f.details["direction"]) <= 6


@pytest.mark.parametrize("name", book.CATALOGUE)
@pytest.mark.slow
def test_the_catalogue_holds(name):
    assert checked(name).verdict == "holds"


@pytest.mark.slow
def test_the_reduction_that_is_spoilt_above_is_right():
    assert checked(COVER).verdict == "holds"


def test_a_run_with_no_yes_is_undecided():
    impossible = pardom.Problem("impossible", "graphs", lambda graph, answer: False)
    assert checked(Reduction(impossible, impossible, same, where="n <= 4")).verdict == "undecided"


def hangs(graph, bound):
    while graph.size():
        pass
    return graph, bound


def changes(graph, bound):
    graph.add_node("new")
    return graph, bound + 1


def raises(graph, bound):
    return graph, bound // (len(graph) != 3)


def forgets(graph, bound):
    return graph


@pytest.mark.parametrize(
    ("forward", "kind", "n"),
    [
        (hangs, "timeout", 2),
        (changes, "malformed", 1),
        (raises, "crash", 3),
        (forgets, "malformed", 1),
    ],
)
def test_a_misbehaving_function_is_named(forward, kind, n):
    reduction = Reduction("clique", "clique", forward, where="n <= 4")
    (finding,) = pardom.check(reduction, budget="quick", jobs=1, timeout=0.3).findings
    assert (finding.kind, finding.n) == (kind, n) and forward.__name__ in finding.message


def test_a_file_is_checked_drawn_and_replayed(cli, tmp_path):
    (tmp_path / "none.py").write_text("x = 1\n")
    assert cli("check", "none.py")[0] == 2
    assert cli("check", ROOT / "examples/triangles.py", "--budget", "quick", "--jobs", 1)[0] == 1
    assert "the target: dominating-set" in (tmp_path / "pardom-out/check.html").read_text()
    (saved,) = tmp_path.glob("pardom-out/findings/*.json")
    assert cli("replay", saved)[0] == 1
