"""Random instances in every format and dialect, with no extension: read as meant, or asked."""

import re
import shlex
import warnings
from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from pardom.core.errors import InputError
from pardom.core.formats import dumps
from pardom.core.formats.catalogue import RECORDS, Holds
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals

CASES = 40
OFFER = re.compile(r"(?: ?--(?:format|columns|group) (?:'[^']+'|\w+(?:,\w+)*))+")


def lines(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def edges(graph, name=lambda v: v + 1):
    return [(name(u), name(v)) for u, v in graph.edges.tolist()]


def matrix(graph):
    return nx.to_numpy_array(graph.to_networkx(), dtype=int).tolist()


def gene(v):
    return f"G{v}"


def labelled_matrix(graph):
    names = list(map(gene, range(graph.n)))
    return lines([["", *names], *([a, *r] for a, r in zip(names, matrix(graph), strict=True))], ",")


WITH_COUNTS = {
    "n m": lambda g: lines([(g.n, g.m), *edges(g)]),
    "n m, from 0": lambda g: lines([(g.n, g.m), *edges(g, int)]),
    "n m, weights": lambda g: lines([(g.n, g.m), *((u, v, 7) for u, v in edges(g))]),
    "n n m": lambda g: lines([(g.n, g.n, g.m), *edges(g)]),
    "n": lambda g: lines([[g.n], *edges(g)]),
    "n above m": lambda g: lines([[g.n], [g.m], *edges(g)]),
    "SNAP": lambda g: f"# Nodes: {g.n} Edges: {g.m}\n" + lines(edges(g, int), "\t"),
    "matrix, commas": lambda g: lines(matrix(g), ","),
    "matrix, bits": lambda g: lines(matrix(g), ""),
    "matrix under n": lambda g: lines([[g.n], *matrix(g)]),
    "matrix, printed": lambda g: str(matrix(g)),
    "matrix, labelled": labelled_matrix,
    "lists, both ways": lambda g: lines(g.neighbourhoods),
}
WITHOUT_ISOLATED = {
    "from 0": lambda g: lines(edges(g, int)),
    "commas": lambda g: lines(edges(g), ","),
    "weights": lambda g: lines((u, v, (u * v) % 5 + 1) for u, v in edges(g)),
    "networkx": lambda g: lines((u, v, {"weight": 2}) for u, v in edges(g)),
    "names": lambda g: lines(edges(g, gene)),
    "a header of words": lambda g: lines([("geneA", "geneB"), *edges(g, gene)]),
    "a header above numbers": lambda g: lines([("fbus", "tbus"), *edges(g)], ","),
    "a header with weights": lambda g: lines(
        [("a", "b", "score"), *((u, v, 0.5) for u, v in edges(g, gene))], "\t"
    ),
    "triples": lambda g: lines(((u, "knows", v) for u, v in edges(g, gene)), "\t"),
}
OF_INTERVALS = {
    "no header": lambda spans: lines(spans, ","),
    "no header, decimals": lambda spans: lines((a + 0.5, b + 0.5) for a, b in spans),
    "no header, names": lambda spans: lines((gene(i), *x) for i, x in enumerate(spans)),
    "durations": lambda spans: lines([("start", "duration"), *((a, b - a) for a, b in spans)], ";"),
    "other titles": lambda spans: lines([("arrival", "departure"), *spans], ","),
}


def random_graph(random, may_isolate):
    n = random.randint(4, 12)
    if random.random() < 0.3:
        degree = random.choice([2, 3])
        pairs = list(nx.random_regular_graph(degree, n + n % 2, random.getrandbits(9)).edges)
        return Graph.simple(n + n % 2, pairs)
    density = random.choice([0.15, 0.3, 0.6])
    pairs = [pair for pair in combinations(range(n), 2) if random.random() < density]
    graph = Graph.simple(n, [*pairs, (0, 1), (1, 2)])
    return graph if may_isolate else graph.restricted(graph.degrees.nonzero()[0].tolist())


def random_spans(random):
    starts = [random.randint(1, 900) for _ in range(random.randint(3, 12))]
    return [(start, start + random.randint(1, 200)) for start in starts]


def outcome(files, text, meant):
    def is_right(**options):
        (found,), _ = files.read_all("", text, **options)
        return nx.is_isomorphic(found.graph.to_networkx(), meant.graph.to_networkx())

    try:
        assert is_right(), f"misread: {text!r}"
        return "read"
    except InputError as refusal:
        for words in map(shlex.split, OFFER.findall(message := str(refusal))):
            options = {flag[2:]: x for flag, x in zip(words[::2], words[1::2], strict=True)}
            try:
                if is_right(**options):
                    return "asked"
            except InputError:
                continue
    raise AssertionError(f"no option works for {text!r}: {message}")


@pytest.mark.parametrize("name", [*WITH_COUNTS, *WITHOUT_ISOLATED])
def test_a_dialect_of_graphs(files, name):
    random, write = Random(name), (WITH_COUNTS | WITHOUT_ISOLATED)[name]
    graphs = [random_graph(random, name in WITH_COUNTS) for _ in range(CASES)]
    tally = Counter(outcome(files, write(graph), graph) for graph in graphs)
    if name in ("from 0", "commas", "networkx", "names", "a header above numbers"):
        assert tally == {"read": CASES}


@pytest.mark.parametrize("name", OF_INTERVALS)
def test_a_dialect_of_intervals(files, name):
    random = Random(name)
    for spans in (random_spans(random) for _ in range(CASES)):
        outcome(files, OF_INTERVALS[name](spans), Intervals(*zip(*spans, strict=True)))


@pytest.mark.parametrize(
    "record",
    [x for x in RECORDS if x.holds not in (Holds.FORMULA, Holds.COVER)],
    ids=lambda x: x.name,
)
def test_what_pardom_writes(files, record):
    random = Random(record.name)
    for _ in range(CASES):
        if record.holds in (Holds.GRAPH, Holds.GRAPHS):
            meant = random_graph(random, may_isolate=record.name != "edgelist")
        else:
            meant = Intervals(*zip(*random_spans(random), strict=True))
        with warnings.catch_warnings(action="ignore"):
            text = dumps(meant, record.name)
        outcome(files, text, meant)


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("5 4\n0 1\n0 2\n0 3\n3 4\n", 5),
        ("5 4\n1 2\n2 3\n3 4\n4 5\n", 5),
        ("6 6\n1 2\n2 3\n3 4\n4 5\n1 3\n1 4\n", 6),
        ("4\n1 2\n1 3\n", 4),
        ("3\n10 20\n20 30\n30 40\n", 4),
    ],
)
def test_clear_counts_are_read_under_any_name(files, text, n):
    assert files.read(".txt", text).n == files.read(".edges", text).n == n


def test_a_counted_list_that_is_cut_short_is_not_read_as_edges(files):
    text = "5 9\n1 2\n2 3\n3 4\n4 5\n"
    files.refuses(".txt", text, 1, "(--format counted)")
    files.refuses(".txt", text, 1, "cut short", format="counted")
