"""One weighted, named instance gives one answer, by whichever road it comes in."""

import json
import math
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from scipy import sparse

import pardom
from pardom import Cover, InputError

RADIUS, K = 3, 2


class Towns:
    """Points on a line. Their weights are different powers of 2, and one set of k is best."""

    def __init__(self, seed):
        rng = Random(seed)
        while True:
            self.names = rng.sample(["ash", "bay", "cove", "dale", "elm", "fen", "glen"], 7)
            self.x = dict(zip(self.names, rng.sample(range(22), 7), strict=True))
            self.pop = dict(zip(self.names, rng.sample([2**i for i in range(7)], 7), strict=True))
            ranked = sorted(combinations(self.names, K), key=self.worth, reverse=True)
            if self.worth(ranked[0]) > self.worth(ranked[1]):
                break
        missed = set(self.names) - self.served(ranked[0])
        self.best = self.worth(ranked[0]), set(ranked[0]), missed
        self.frame = pd.DataFrame({"x": self.x, "y": 0, "pop": self.pop}).rename_axis("town")
        self.shuffled = self.frame.sample(frac=1, random_state=seed)
        self.distances = pd.DataFrame(
            {u: {v: abs(self.x[u] - self.x[v]) for v in self.names} for u in self.names}
        )
        self.near = self.distances <= RADIUS
        self.adjacency = self.near & (self.distances > 0)
        self.graph = nx.Graph(nx.from_pandas_adjacency(self.adjacency).edges)
        self.graph.add_nodes_from((v, {"pop": self.pop[v]}) for v in self.names)
        self.points = [(self.x[v], 0) for v in self.names]
        self.weights = [self.pop[v] for v in self.names]

    def served(self, sites):
        return {v for v in self.names for u in sites if abs(self.x[u] - self.x[v]) <= RADIUS}

    def worth(self, sites):
        return sum(map(self.pop.get, self.served(sites)))


def filtered(t):
    extra = pd.DataFrame({"x": [5], "y": [0], "pop": [999]}, index=["zed"])
    whole = pd.concat([extra, t.shuffled])
    return Cover.within(whole.loc[whole["pop"] < 999, ["x", "y"]], RADIUS, weights=whole["pop"])


def renumbered(t):
    """Unnamed integers stay behind as the index, so the vertices are positions."""
    plain = t.frame.reset_index()
    ordered = plain.sort_values("pop")
    cover = Cover.within(ordered[["x", "y"]], RADIUS, weights=plain["pop"])
    return cover, ordered["town"].tolist()


def intervals(t):
    layout = pardom.Intervals(t.shuffled["x"], t.frame["x"] + RADIUS)
    return Cover.of(layout, t.frame["pop"]), t.shuffled.index.tolist()


def of_rustworkx(t):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from([{"pop": weight} for weight in t.weights])
    graph.add_edges_from_no_data([tuple(map(t.names.index, edge)) for edge in t.graph.edges])
    return Cover.of(graph, "pop"), t.names


def of_igraph(t):
    graph = igraph.Graph(vertex_attrs={"name": t.names, "pop": t.weights}, n=7)
    graph.add_edges(t.graph.edges)
    return Cover.of(graph, "pop")


def on_the_equator(t):
    frame = t.shuffled.assign(lon=t.shuffled["x"] / 1000, lat=0)[["lon", "lat"]]
    return Cover.within(frame, 111.2 * RADIUS + 1, weights=t.frame["pop"], geographic=True)


IN_PYTHON = {
    "lists": lambda t: (Cover.within(t.points, RADIUS, weights=t.weights), t.names),
    "arrays": lambda t: (
        Cover.within(np.array(t.points), RADIUS, None, np.array(t.weights)),
        t.names,
    ),
    "dicts": lambda t: Cover({u: t.served([u]) for u in t.names}, t.pop),
    "a frame": lambda t: Cover.within(t.frame[["x", "y"]], RADIUS, weights=t.shuffled["pop"]),
    "shuffled": lambda t: Cover.within(t.shuffled[["y", "x"]], RADIUS, t.frame[["x", "y"]], t.pop),
    "filtered": filtered,
    "renumbered": renumbered,
    "intervals": intervals,
    "geographic": on_the_equator,
    "networkx": lambda t: Cover.of(t.graph, t.shuffled["pop"]),
    "igraph": of_igraph,
    "rustworkx": of_rustworkx,
    "0/1": lambda t: Cover.from_matrix(t.near.loc[t.shuffled.index], weights=t.shuffled["pop"]),
    "sparse": lambda t: (Cover.from_matrix(sparse.csc_array(t.near), weights=t.weights), t.names),
    "distances": lambda t: Cover.from_matrix(
        t.distances[t.shuffled.index], "columns", RADIUS, t.pop
    ),
    "adjacency": lambda t: Cover.of(t.adjacency[t.shuffled.index], t.shuffled["pop"]),
    "sparse adjacency": lambda t: (Cover.of(sparse.coo_array(t.adjacency), t.weights), t.names),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("road", IN_PYTHON)
def test_every_road_in_python(road, seed):
    towns = Towns(seed)
    made = IN_PYTHON[road](towns)
    cover, names = made if isinstance(made, tuple) else (made, None)
    best = pardom.max_dominating_k_set(cover, K)
    named = ({names[v] if names else v for v in some} for some in (best.vertices, best.missed))
    assert (best.value, *named) == towns.best


def metis(t):
    lines = ([t.pop[v], *(t.names.index(u) + 1 for u in t.graph[v])] for v in t.names)
    return f"7 {t.graph.size()} 10\n" + "".join(" ".join(map(str, x)) + "\n" for x in lines)


def dimacs(t):
    lines = [f"n {i} {weight}" for i, weight in enumerate(t.weights, 1)]
    lines += [f"e {t.names.index(u) + 1} {t.names.index(v) + 1}" for u, v in t.graph.edges]
    return "\n".join([f"p edge 7 {t.graph.size()}", *lines])


def long_table(t):
    rows = (f"{u},{v},{t.distances[u][v]},{t.pop[v]}" for u in t.names for v in t.names if u != v)
    return "\n".join(["a,b,km,pop", *rows])


BY_RADIUS = f"--weight pop --radius {RADIUS}"
IN_FILES = {
    "a.gml": (lambda t: "\n".join(nx.generate_gml(t.graph)), "--weight pop"),
    "a.graphml": (lambda t: "\n".join(nx.generate_graphml(t.graph)), "--weight pop"),
    "a.gexf": (lambda t: "\n".join(nx.generate_gexf(t.graph)), "--weight pop"),
    "a.json": (lambda t: json.dumps(nx.node_link_data(t.graph)), "--weight pop"),
    "a.graph": (metis, "--weight weight"),
    "a.col": (dimacs, "--weight weight"),
    "points.csv": (lambda t: t.shuffled.to_csv(), f"{BY_RADIUS} --name town"),
    "disks.tsv": (
        lambda t: t.shuffled.to_csv(sep="\t"),
        f"--weight pop --name town --shape disk --size {RADIUS}",
    ),
    "long.csv": (long_table, f"{BY_RADIUS} --columns a,b,km --places same"),
    "wide.csv": (lambda t: t.distances.assign(pop=t.frame["pop"])[::-1].to_csv(), BY_RADIUS),
    "bits.csv": (
        lambda t: t.near.astype(int).assign(pop=t.frame["pop"]).to_csv(sep=";"),
        "--weight pop --sites-in columns",
    ),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("file", IN_FILES)
def test_every_road_through_a_file(file, seed, cli, tmp_path):
    towns, (text_of, options) = Towns(seed), IN_FILES[file]
    (tmp_path / file).write_text(text_of(towns))
    status, output, errors = cli("solve", file, "--k", K, "--json", *options.split())
    assert (status, errors) == (0, "")
    best = json.loads(output)

    def named(vertices):
        return {towns.names[v - 1] if isinstance(v, int) else v for v in vertices}

    assert (best["value"], named(best["vertices"]), named(best["missed"])) == towns.best
    if file.startswith("a."):
        attribute = options.split()[1]
        for cover in (Cover.of(pardom.read(file), attribute), pardom.read(file, weight=attribute)):
            found = pardom.max_dominating_k_set(cover, K)
            assert (found.value, named(found.vertices), named(found.missed)) == towns.best


SORTED = pd.DataFrame({"x": [0, 1, 9], "y": 0, "pop": [10, 20, 25]}).sort_values("pop")[::-1]
XY, TWICE = SORTED[["x", "y"]], SORTED.set_axis([0, 0, 1])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Cover.within(XY.to_numpy(), 1, weights=SORTED["pop"]), "only positions"),
        (lambda: Cover.within(XY, 1, weights=SORTED["pop"][1:]), "has no row 2"),
        (lambda: Cover.within(XY, 1, weights=TWICE["pop"]), "repeats a label"),
        (lambda: Cover.within(XY, 1, weights=SORTED["pop"].to_dict()), "positions or labels"),
        (lambda: Cover.within([(0, 100), (100, 0)], 1, geographic=True), "latitude"),
        (lambda: Cover([[0], [1]], TWICE["pop"]), "0 is repeated"),
        (lambda: Cover(np.eye(3, dtype=bool)), "from_matrix"),
        (lambda: Cover(np.eye(2)), "from_matrix"),
        (lambda: Cover([[1, 0, 1], [0, 1, 0]]), "from_matrix"),
        (lambda: Cover(np.array([[0, 2, 5], [2, 0, 3], [5, 3, 0]])), "from_matrix"),
        (lambda: Cover(sparse.eye_array(3)), "from_matrix"),
        (lambda: Cover(pd.DataFrame(np.eye(3))), "from_matrix"),
        (lambda: Cover.from_matrix([[0, 2]]), "holds 2"),
        (lambda: Cover.from_matrix([[0, np.nan]], radius=1), "missing"),
        (lambda: Cover.from_matrix([[0, 1], [1]]), "one length"),
        (lambda: Cover.from_matrix(sparse.eye_array(3), radius=1), "0 or out of reach"),
        (lambda: Cover.of(np.array([[0, 1], [0, 0]])), "symmetric"),
        (lambda: Cover.of(np.array([[0, 0, 5], [0, 0, 5], [5, 5, 0]])), "distances"),
        (lambda: pardom.minimum_dominating_set(nx.path_graph(2), fixed=[True, False]), "True or"),
    ],
)
def test_what_cannot_be_known_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_lists_of_demands_are_no_matrix():
    for serves in (np.array([[0, 1], [1, 2], [2, 3]]), [[0, 1], [1, 0], [2, 3]]):
        assert pardom.minimum_dominating_set(Cover(serves)).value == 2


def test_a_distance_is_compared_exactly():
    for distances in ([[0.3, 0.1 + 0.2]], np.array([[0.3, 0.30001]], np.float32), [[0, math.inf]]):
        assert pardom.max_dominating_k_set(Cover.from_matrix(distances, radius=0.3), 1).missed == (
            1,
        )


@pytest.mark.parametrize("seed", range(12))
def test_shares_rank_sets_exactly(seed):
    rng = Random(seed)
    counts = [rng.randint(1, 4) for _ in range(9)]
    shares = [count / sum(counts) for count in counts]
    serves = [rng.sample(range(9), 3) for _ in range(16)] + [[d] for d in range(9)]
    cover, exactly = Cover(serves, shares), [Fraction(repr(share)) for share in shares]
    worth = {
        sites: sum(exactly[d] for d in {d for u in sites for d in serves[u]})
        for k in (1, 2)
        for sites in combinations(range(25), k)
    }
    most = max(worth.values())
    best = pardom.max_dominating_k_set(cover, 2)
    assert (best.value, best.bound, pardom.coverage_profile(cover)[2]) == (most, most, most)
    assert set(pardom.optimal_sets(cover, k=2)) == {x for x in worth if worth[x] == most and x[1:]}
    for extra, size in ((0, 2), (Fraction(1, 10**30), 3)):
        alpha = most / sum(exactly) + extra
        with warnings.catch_warnings(action="ignore"):
            assert pardom.partial_dominating_set(cover, alpha).value == size


def test_tied_shares_are_proved():
    counts = [3, *[1] * 59]
    cover = Cover.within([(x, 0) for x in range(60)], 1, weights=[c / 62 for c in counts])
    assert pardom.max_dominating_k_set(cover, 6, time_limit=30).status == "optimal"


@pytest.mark.parametrize("weights", [[200] * 15, [1009 + i * i for i in range(15)]])
def test_optimal_sets_take_populations(weights):
    graph = nx.cycle_graph(15)
    worth = {
        sites: sum(weights[v] for v in {*sites, *nx.node_boundary(graph, sites)})
        for sites in combinations(graph, 2)
    }
    wanted = {sites for sites in worth if worth[sites] == max(worth.values())}
    assert set(pardom.optimal_sets(Cover.of(graph, weights), k=2)) == wanted


@pytest.mark.parametrize("solver", ["auto", "general"])
@pytest.mark.parametrize("weights", [[6 * 10**17], [6 * 10**17, 1], [2**59 - 1, 1], [10**30, 7]])
def test_huge_weights(weights, solver):
    disks = pardom.Disks([3 * i for i in range(len(weights))], [0] * len(weights))
    assert pardom.max_dominating_k_set(Cover.of(disks, weights), 1, solver).value == weights[0]


def test_a_float_share_means_the_fraction_that_it_rounds():
    for share in (5 / 6, repr(5 / 6), np.float32(5 / 6), 1 - 1 / 6):
        assert pardom.partial_dominating_set(nx.empty_graph(6), share).value == 5
    assert pardom.partial_dominating_set(nx.empty_graph(10), 0.1 * 3).value == 3
    for share in (0.833334, Decimal(repr(5 / 6))):
        assert pardom.partial_dominating_set(nx.empty_graph(6), share).value == 6
    with warnings.catch_warnings(action="error"):
        assert pardom.partial_dominating_set(nx.empty_graph(7), 5 / 6).value == 6
        assert pardom.partial_dominating_set(nx.empty_graph(25), 0.28).value == 7


@pytest.mark.parametrize("titles", ["decimalLongitude decimalLatitude", "POINT_X POINT_Y"])
def test_titles_say_which_column_is_the_latitude(titles):
    frame = pd.DataFrame([[10, 60], [11, 60]], columns=titles.split())
    cover = Cover.within(frame, 60_000, frame.iloc[:, ::-1], geographic=True)
    assert pardom.minimum_dominating_set(cover).value == 1


def test_python_counts_demands_from_0():
    with pytest.raises(InputError, match="no site serves 1,"):
        pardom.minimum_dominating_set(Cover.from_matrix([[1, 0, 1]]))


def test_degrees_are_a_plane_only_when_that_is_said():
    frame = pd.DataFrame({"lat": [60, 60], "lon": [10, 11]})
    with pytest.raises(pardom.InputError, match="geographic=True"):
        pardom.Cover.within(frame, 5)
    covers = (pardom.Cover.within(frame, 5, geographic=said) for said in (True, False))
    assert [pardom.minimum_dominating_set(cover).value for cover in covers] == [2, 1]


def test_a_column_of_weights_is_no_site():
    frame = pd.DataFrame({"north": [1, 9], "south": [9, 1], "weight": [1, 2]})
    with pytest.raises(pardom.InputError, match="weights='weight'"):
        pardom.Cover.from_matrix(frame, "columns", 2)
    cover = pardom.Cover.from_matrix(frame, "columns", 2, weights="weight")
    assert pardom.max_dominating_k_set(cover, 1).vertices == ("south",)
