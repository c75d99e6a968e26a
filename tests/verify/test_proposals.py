"""Proposed bounds and formulas, and extreme graphs."""

import json
import math
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import pardom
from pardom.verify.proposals.hull import facets_of, planes_through


def test_the_facets_of_a_hull_are_exact():
    half = Fraction(1, 2)
    assert facets_of([(0, 0), (half, 0), (0, 3), (0, 1)]) == {(-1, 0, 0), (0, -1, 0), (6, 1, -3)}
    assert len(facets_of([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)])) == 6
    assert planes_through([(1, 2), (2, 4), (5, 10)]) in ([(-2, 1, 0)], [(2, -1, 0)])


@pytest.mark.parametrize(
    ("quantity", "graph", "statement", "exceptions"),
    [
        ("gamma", "grid(5, t)", "gamma == floor((6*t + 8)/5)", {2: 3, 3: 4, 7: 9}),
        ("gamma", "grid(4, t)", "gamma == t", {1: 2, 2: 3, 3: 4, 5: 6, 6: 7, 9: 10}),
        ("roman_domination", "cycle(t)", "roman_domination == ceil(2*t/3)", {}),
        ("independence", "cycle(t)", "independence == floor(t/2)", {}),
        ("total_domination", "path(t)", None, {1: None}),
    ],
)
def test_a_published_formula_is_found_with_its_exceptions(quantity, graph, statement, exceptions):
    (found,) = pardom.propose(quantity, graph=graph).proposals
    assert {each["t"]: each["value"] for each in found.exceptions} == exceptions
    assert statement in (None, found.statement)
    assert found.proved and pardom.prove(found.statement, found.where, graph=graph)


def test_a_bound_on_trees_is_proved_and_has_tight_graphs(cli):
    status, output, _ = cli("propose", "total_domination", "--where", "tree and n >= 3", "--json")
    proposals = {each["statement"]: each for each in json.loads(output)["proposals"]}
    assert status == 0 and proposals["3*total_domination <= 2*n"]["proved"]
    for statement, proposal in proposals.items():
        equality = statement.replace("<=", "==").replace(">=", "==")
        graphs = [nx.from_graph6_bytes(each.encode()) for each in proposal["tight"]]
        assert graphs and all(pardom.value(f"tree and {equality}", graph) for graph in graphs)
    assert "<circle" in Path("pardom-out/propose.svg").read_text()


def test_quantities_that_a_class_ties_together_are_refused():
    with pytest.raises(pardom.InputError, match="drop or replace it"):
        pardom.propose("gamma", ["n", "m"], "tree")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("where", "published"),
    [
        ("connected and n >= 2", "2*gamma <= n"),
        ("connected and min_degree >= 2 and n >= 8", "5*gamma <= 2*n"),
    ],
)
def test_a_published_bound_is_rediscovered(where, published):
    assert published in [each.statement for each in pardom.propose("gamma", where=where).proposals]


@pytest.mark.parametrize(("way", "best"), [("maximise", Fraction(3, 2)), ("minimise", 1)])
def test_an_extreme_graph_has_the_best_value(way, best):
    ratio = "independent_domination / gamma"
    result = pardom.hunt(where="connected and n >= 2", max_n=6, jobs=1, **{way: ratio})
    assert (result.verdict, result.best) == ("holds", best)
    assert pardom.value(ratio, nx.from_graph6_bytes(result.graph6.encode())) == best


@pytest.mark.parametrize(
    ("asked", "best", "place"),
    [
        ({"maximise": "gamma/n"}, Fraction(1, 3), 1),
        ({"maximise": "gamma"}, 3, 0),
        ({"minimise": "n"}, 6, 1),
    ],
)
def test_an_extreme_graph_of_a_file_is_in_the_file(asked, best, place, tmp_path):
    (source := tmp_path / "two.g6").write_text("IheA@GUAo\nEhEG\n")
    result = pardom.hunt(source=source, jobs=1, **asked)
    assert (result.best, result.graph6) == (best, ["IheA@GUAo", "EhEG"][place])
    assert f"best: {best}" in str(result)


def test_an_irrational_quantity_has_an_extreme():
    result = pardom.hunt(maximise="gamma/log(n)", where="connected and n >= 3", max_n=5, jobs=1)
    assert result.best == pytest.approx(2 / math.log(4))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: pardom.hunt(maximise="m", source="-"), pardom.InputError, "save them first"),
        (lambda: pardom.propose("n - gamma", graph="cycle(t)"), pardom.InputError, "one name"),
        (lambda: pardom.propose("gamma", where=nx.is_tree), pardom.InputError, "must be text"),
        (lambda: pardom.propose("2**(4*n)", where="tree"), pardom.Undecided, "too far apart"),
    ],
)
def test_what_cannot_be_proposed_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_slack_that_is_known_only_roughly_is_not_reported():
    assert pardom.hunt("spectral_radius <= n", max_n=6, jobs=1).least_slack is None


def test_a_hunt_that_finds_nothing_reports_its_least_slack(cli):
    assert pardom.hunt("gamma <= n + 3/2", max_n=4, jobs=1).least_slack == Fraction(3, 2)
    assert "the least slack is about 1.4" in cli("hunt", "gamma <= n + sqrt(2)", "--max-n", "4")[1]
    assert "the least slack is 3/2" in cli("hunt", "gamma <= n + 3/2", "--max-n", "4")[1]
