"""The rules that each format's own specification sets, and files that only look as if they obey."""

import io
import json
from random import Random

import networkx as nx
import numpy as np
import pytest

from pardom.core.formats import detect, dumps
from pardom.core.formats.tables.features import side_by_side
from pardom.core.model.graph import Graph

BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"
NODES = '<node id="1"/><node id="2"/><node id="3"/><node id="4"/>'
EDGES = '<edge source="1" target="2"/><edge source="2" target="3"/>'
DOCTYPE = '<?xml version="1.0"?>\n<!-- a > b -->\n<!DOCTYPE g\nSYSTEM "absent.dtd">\n'


def gexf(nodes=NODES, edges=EDGES):
    return f"<gexf>\n<graph>\n<nodes>{nodes}</nodes>\n<edges>{edges}</edges></graph></gexf>"


def node_link(nodes, *pairs, key="links", **others):
    nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    links = [{"source": u, "target": v} for u, v in pairs]
    return json.dumps({**others, "nodes": nodes, key: links}).replace('{"source', '\n{"source')


def gff(*features):
    row = "{}\t.\tgene\t{}\t{}\t.\t+\t.\t{}\n"
    return "".join(row.format(*feature, ".") for feature in features)


PREFIXED = gexf().replace("<", "<g:").replace("<g:/", "</g:")
# Each is the path 1, 2, 3 beside a vertex with no edge.
UNMARKED = [
    (".graph", "4 2\n2\n1 3\n2\n\n", None),
    (".graph", "% a\n4 2 000\n2\n% b\n3 1\n2\n", None),
    (".graph", "4 2 10\n\n1 2\n\n1 1 3\n\n1 2\n\n1\n", "weights"),
    (".graph", "4 2 1\n2 7\n1 7 3 9\n2 9\n\n\n", "weights"),
    (".graph", "4 2 1\n2 .5\n1 .5 3 1234567890\n2 1234567890\n\n", "weights"),
    (".graph", "4 2 10 2\n4 4 2\n0 4 1 3\n4 4 2\n1 1\n", "weights"),
    (".graph", "4 2 111\n3 4 2 4\n3 4 1 4 3 4\n3 4 2 4\n1 1\n", "weights"),
    (".graph", "4 2 % vertices, edges\n2\n1 3\n2\n\n", None),
    (".metis", "4 2 100\n3 2\n4 1 3\n1 2\n1\n", "weights"),
    (".sif", "1 likes 2\n3 hates 2\n4\n", None),
    (".sif", '# made by R\n"2"\t"is near"\t"1"\t"3"\t\n"4"\t\t\n', None),
]
MARKED = [
    (".sif", "2 pp 1 3\n4\n", None),
    (".net", "*Vertices 4\n*Edges\n1 2\n2 3\n", None),
    (".net", '% a\n*Network a b\n*VERTICES 4\n2 "2" 0.5 0.5\n*arcs\n*edgeslist\n2 1 3\n4', None),
    (".net", "*Vertices 4\n*Arcs\n1 2 2.5 c Blue\n*Arcslist\n3 2\n", "directions and weights"),
    (".net", '*Vertices 4\n1 "a"\n2 "a"\n*Edges\n1 2\n2 3\n', "labels are repeated"),
    (".net", "*Vertices 4\n*Matrix\n0 1 0 0\n1 0 1 0\n0 1 0.0 0\n0 0 0 0\n", None),
    (".net", '*Vertices 4\n*Edges :1 "a"\n1 2\n*Edges\n2: 2 3 1 [1-4]\n', "times"),
    (".paj", "*Partition p\n*Vertices 4\n1\n1\n2\n2\n*Network n\n*Vertices 4\n*Edges\n1 2\n2 3\n"
     "*Vector v\n*Vertices 4\n.5\n1\n2\n3\n", None),
    (".gexf", gexf(), None),
    (".gexf", DOCTYPE + gexf(), None),
    (".gexf", "<!DOCTYPE gexf [ <!-- nothing --> ]>" + gexf(), None),
    (".gexf", PREFIXED.replace("gexf>", 'gexf xmlns:g="g">', 1), None),
    (".gexf", gexf(NODES.replace('"3"/>', '"3"><nodes>') + "</nodes></node>"), "holds others"),
    (".gexf", gexf(edges=EDGES.replace("/>", ' type="directed" end="3"/>')), "times were"),
    (".graphml", f"{DOCTYPE}<graphml><graph>{NODES}{EDGES}</graph></graphml>", None),
    (".json", node_link([1, 2, 3, 4], (1, 2), (2, 3)), "by id, not by position"),
    (".json", node_link([1, 2, 3, 4], (1, 2), (2, 3), key="edges", multigraph=False), None),
    (".json", node_link([1, 2, 3, 4], ("1", "2"), ({"id": 2}, "3"), directed=True), "directions"),
    (".json", node_link([{"name": "a"}] * 4, (0, 1), (1, 2)), None),
    (".konect", "% sym unweighted\n% 2 4 4\n1 2\n2\t3 \n", None),
    (".konect", "% asym positive\n% 2 4 4\n1 2 5 1000\n2 3 1 2000\n", "directions and weights"),
    (".col", "p edge 4 4\ne 1 2\ne 2 3\n", "twice the edges"),
    (".mtx", BANNER + "%4 4 2\n2 1\n3 2\n", None),
    (".mtx", BANNER + "%9 9 3\n4 4 2\n2 1\n3 2\n", None),
]  # fmt: skip


def is_the_path(graph):
    return (graph.n, graph.sorted_edges(), graph.names) == (4, [[0, 1], [1, 2]], None)


@pytest.mark.parametrize(("extension", "text", "warning"), UNMARKED + MARKED)
def test_each_dialect_gives_the_same_graph(files, extension, text, warning):
    assert is_the_path(files.read(extension, text, warning))


@pytest.mark.parametrize(("extension", "text", "warning"), MARKED)
def test_a_marked_file_needs_no_extension_and_a_banner_beats_one(files, extension, text, warning):
    for ending in [".txt"] if extension == ".sif" else [".txt", ".graph", ".edgelist", ".csv"]:
        assert is_the_path(files.read(ending, text, warning))


@pytest.mark.parametrize(
    ("extension", "text", "line", "cause"),
    [
        (".graph", "3 2\n2\n% a\n1 3\n\n", 4, "2 lists 3, but 3 does not list 2"),
        (".graph", "3 3\n2\n1 3\n2\n", 1, "promises 3 edges, but the file has 2"),
        (".graph", "3 2\n1\n0 2\n1\n", 3, "outside"),
        (".graph", "3 2\n2\n1 x\n2\n", 3, "whole number"),
        (".graph", "2 1\n1 2\n1\n", 2, "itself"),
        (".graph", "2 1\n2\n1 1\n", 3, "twice"),
        (".graph", "2 1\n2\n1\n1\n", 4, "beyond the header's 2 vertices"),
        (".graph", "4 4\n2 4\n1 3\n2 4\n", 1, "cut short"),
        (".graph", "2 1 1\n2 5\n1\n", 3, "lacks a weight"),
        (".graph", "4 5\n2 4\n1 3\n2 4\n1 3\n", 1, "promises 5 edges, but the file has 4"),
        (".graph", "3 2 2\n2\n1 3\n2\n", 1, "[FMT [NCON]]"),
        (".graph", "2 1 0 2\n2\n1\n", 1, "format code"),
        (".graph", "4000000000 0\n", 1, "limit"),
        (".net", "*Vertices 4000000000\n*Edges\n", 1, "limit"),
        (".net", "*Vertices 2\n1\n2\n", 1, "no *Edges"),
        (".net", '*Vertices 2\n1 "a\n*Edges\n', 2, "quote"),
        (".net", "*Vertices 2\n1 a\n1 b\n*Edges\n", 3, "has a line already"),
        (".net", "*Vertices 2\n\n*Edges\n0 1\n", 4, "outside"),
        (".net", "*Vertices 4\n*Edges\n1 2 3 4\n", 3, "*Edgeslist"),
        (".net", "*Vertices 2\n*Matrix\n0 1\n", 2, "promises 4 entries"),
        (".net", "*Vertices 2\n*Edges\n*Events\n", 3, "is not read"),
        (".sif", "a pp b\nb c\n", 2, "--format edgelist"),
        (".sif", "a\tpp\tb\nb pp c\n", 2, "separate all lines alike"),
        (".sif", "a,pp,b\n", 1, "separate all lines alike"),
        (".sif", "a interacts with b\n", 1, "part of the kind"),
        (".sif", "source\tinteraction\ttarget\na\tpp\tb\n", 1, "header"),
        (".sif", "Our network\t\t\na\tpp\tb\n", 1, "may be a title"),
        (".sif", "```\na pp b\n```\n", 1, "may be a title"),
        (".sif", "a pp b\n#made by me\n", 2, "may start a comment"),
        (".sif", "a pp b 0.5\n", 1, "weight"),
        (".sif", "a b 1\nb c 1\n", 1, "a node elsewhere"),
        (".gexf", gexf(NODES * 2), 3, "repeated"),
        (".gexf", DOCTYPE + gexf('<node id="a&b;"/>'), 7, "undefined entity"),
        (".gexf", '<!DOCTYPE g [<!ENTITY a "b">]>' + gexf(), 1, "entities"),
        (".gexf", "<gexf>" + "<a>" * 9999, 1, "nesting"),
        (".json", node_link([2, 0, 1], (0, 1)), None, "an id or a position"),
        (".json", node_link(["a", "b"], ("a", "b"), ("a", "c")), None, "in link 2, no node has"),
        (".json", node_link([0, 1], (0, True)), None, "link 1 needs a source and a target"),
        (".json", '{"links": [], "nodes": [{"id": 1},\n{"id": 1}]}', None, "node 2"),
        (".json", '{"links": [], "nodes": [\n{"id": 1, "id": 2}]}', None, "key 'id' is repeated"),
        (".json", '{"links": [], "nodes": ["\\ud800"]}', None, "half of a character"),
        (".json", '{"elements": []}', None, '"nodes"'),
        (".json", "\n" + "[" * 9999, None, "nesting"),
        (".json", f"[{'9' * 9999}]", None, "digits"),
        (".konect", "% sym unweighted\n% 3 3 3\n1 2\n", 2, "cut short"),
        (".konect", "% sym unweighted\n% 1 3 3\n1 9\n", 2, "from 1 to 9"),
        (".konect", "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", 3, "removes an edge"),
        (".gr", "p ds 3 2\n1 2\n", 1, "cut short"),
        (".gff", gff(("c", 0, 5)), 1, "first base"),
        (".gff", gff(("c", 6, 5)), 1, "before its start"),
        (".gff", gff(("c", 1, 9, "Is_circular=true"), ("c", 8, 11)), 2, "wraps"),
        (".gff", "##FASTA\n>c\nACGT\n" + gff(("c", 1, 2)), 4, "after the sequences"),
        (".gff", gff(("c", 1, 10**15)), None, "limit"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_name_line_and_cause(files, extension, text, line, cause):
    files.refuses(extension, text, line, cause)


@pytest.mark.parametrize("text", ["a pp 12 13\n", "a pp to b\n", "a b\nc\tpp\td\n", "#1 pp a b\n"])
def test_a_doubt_about_sif_is_asked(files, text):
    files.refuses(".sif", text, 1, "--as-is")
    assert files.read(".sif", text, "as it stands", as_is=True).n == 3


def test_only_a_consistent_text_is_taken_for_metis(files):
    assert detect(files.save(".txt", "3 1\n\n3\n2\n")) == "metis"
    for text in ("5 5\n1 2\n2 3\n1 3\n3 4\n4 5\n", "1 3\n2 3\n1 3\n1 2\n", "a b\n"):
        assert detect(files.save(".txt", text)) != "metis"


def test_metis_counts_vertices_whose_empty_lines_were_trimmed(files):
    assert files.read(".graph", "5 1\n2\n1\n", "the last 3 vertices have no line").n == 5


def test_other_lists_share_an_extension(files):
    assert detect(files.save(".graph", "4 3\n2 3\n1 3\n1 2\n\n")) == "metis"
    for extension in (".graph", ".net", ".konect"):
        assert files.read(extension, "1 2\n2 3\n3 4\n").m == 3
        assert files.read(extension, "1 2\n2 3 # a remark\n3 4\n").m == 3
    assert files.read(".edges", BANNER + "2 1\n3 2\n").m == 2
    assert files.read(".graph", "1 2\n").m == 1
    assert files.read(".graph", "2 1 1\n3 1 1\n3 2 1\n", "weights").m == 3
    assert files.read(".edges", "% sym unweighted\n1 2\n2 x\n", "among numbers", as_is=True).m == 2
    assert files.read(".edges", "% sym-metric\n% 2019\n1 2\n").m == 1


@pytest.mark.parametrize("attributes", ["{'a': 1, 'b': 2}", '{"a": 1, "b": 2}', "{0: 1, 2: 3}"])
def test_the_attributes_of_an_edge_are_no_vertices(files, attributes):
    for extension in (".edgelist", ".txt"):
        graph = files.read(extension, f"a b {attributes}\nb c {{}}\n")
        assert (graph.names, graph.m) == (["a", "b", "c"], 2)


def test_two_sides_are_different_vertices(files):
    graph = files.read(".txt", "% bip unweighted\n% 2 1 3\n1 1\n1 2\n")
    assert (graph.names, graph.sorted_edges()) == (["L1", "R1", "R2", "R3"], [[0, 1], [0, 2]])
    assert files.read(".edges", "% bip unweighted\n1,1\n1,2\n", format="konect").n == 3
    assert files.read(".net", "*Vertices 3 1\n*Matrix\n0 1\n").sorted_edges() == [[0, 2]]


def test_names(files):
    assert files.read(".json", node_link([1, "1"], (1, "1"))).names == ["1", '"1"']
    assert files.read(".sif", "a b\tis near\tc\n").names == ["a b", "c"]
    text = '*Vertices 3\n1 "a b" 0.1\n2 c box\n*Edges\n'
    assert files.read(".net", text).names == ["a b", "c", "3"]


def test_a_project_gives_each_network(files):
    network = "*Network a\n*Vertices {}\n*Edges\n"
    graphs, _ = files.read_all(".paj", network.format(2) + network.format(3))
    assert [graph.n for graph in graphs] == [2, 3]
    graphs, _ = files.read_all(".paj", network.format(2) + "*Cluster c\n1\n*Vertices 3\n*Edges\n")
    assert [graph.n for graph in graphs] == [2, 3]


def test_features_are_closed_and_chromosomes_never_meet(files):
    text = gff(
        ("a", 1, 5, "ID=x%3B"), ("a", 5, 7, "ID=y"), ("a", 8, 9, "ID=z"), ("b", 1, 9, "ID=w")
    )
    for extension in (".gtf", ".txt"):
        read = files.read(extension, text + "###\n##FASTA\n>a\nACGT\n")
        assert (read.names, read.graph.sorted_edges()) == (["x;", "y", "z", "w"], [[0, 1]])
    assert dumps(files.read(".gff", gff(("c", 4, 6))), "bed") == "chr1\t3\t6\n"


def test_groups_of_negative_intervals_never_meet():
    groups, starts, ends = np.array([[0, 1, 2], [-5, -9, 0], [5, -1, 3]])
    shifts = side_by_side(groups, starts, ends, "rooms")
    assert shifts[0] == 0 and ((ends + shifts)[:-1] < (starts + shifts)[1:]).all()


@pytest.mark.parametrize("seed", range(5))
def test_files_that_networkx_writes(files, seed):
    graph = nx.Graph(Random(seed).sample(list(nx.complete_graph(8).edges), 20))
    graph.add_edge(0, 1, weight=2, note="a, b # c")
    expected = set(map(frozenset, graph.edges))

    def write_json(graph, file):
        file.write(json.dumps(nx.node_link_data(graph, edges="links")).encode())

    for writer in (nx.write_pajek, nx.write_gexf, nx.write_edgelist, write_json):
        writer(graph, file := io.BytesIO())
        (read,), _ = files.read_all("", file.getvalue())
        assert isinstance(read, Graph)
        assert {frozenset(map(read.name_of, edge)) for edge in read.sorted_edges()} == expected
