import io

import networkx as nx
import numpy as np
import pytest

from pardom.core.errors import InputError
from pardom.core.formats import read_one
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph

MTX = "%%MatrixMarket matrix coordinate "
NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
EDGES = "edge [ source 1 target 2 ] edge [ source 2 target 3 ]"
XML_NODES = '<node id="1"/><node id="2"/><node id="3"/>\n'
XML_EDGES = '<edge source="1" target="2"/><edge source="2" target="3"/>'


def graphml(body, default="undirected"):
    return f'<graphml>\n<graph edgedefault="{default}">\n{body}</graph></graphml>'


PATHS = [
    (".gr", "c a path\np ds 3 2\n1 2\nc between\n\n2 3", None),
    (".gr", "c\nc\nc\nP DS 3 2\n 1  2 \n2\t3\n", None),
    (".col", "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", None),
    (".col", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", None),
    (".col", "p edge 3 3\ne 1 2\ne 2 2\ne 2 3\n", "self-loops were ignored"),
    (".clq", "p edge 3 2\nn 1 7\nn 3 9\ne 1 2\ne 2 3\n", "weights were ignored"),
    (".gr", "p sp 3 3\na 1 2 5\na 3 2 5\na 1 1 0\n", "directions and self-loops and weights"),
    (".mtx", "%MatrixMarket matrix coordinate pattern symmetric\n% x\n3 3 2\n2 1\n3 2\n", None),
    (".mtx", MTX + "pattern general\n3 3 4\n2 1\n1 2\n3 2\n2 3\n", None),
    (".mtx", MTX + "pattern general\n3 3 2\n2 1\n3 2\n", "directions"),
    (".mtx", MTX + "real symmetric\n3 3 2\n2 1 .5\n3 2 1\n", "weights"),
    (".edges", "# one\n% two\n1 2\n2 3 # three", None),
    (".edges", "1,2,0.5\n2,3,7\n", "weights"),
    (".edges", "1 2 {}\n2 3 {'weight': 2, 'c': 1}\n", "weights"),
    (".edges", "1.0\t2.0\n2.0\t3.0\n", None),
    (".edges", "1E+00 2\n2E+00 3\n", "read as one vertex"),
    (".edges", "this that\n1 2\n2 3\n", "line 1 was read as a header"),
    (".edges", "# Directed graph\n1 2\n2 3\n", "directions"),
    (".edges", "1 2\n\ufeff2 3\n", None),
    (".csv", '"Source";"Target"\n1;2\n;\n"2";"3"\n', None),
    (".csv", "sep=,\nOur network\n\nweight,target,source\n9,2,1\n9,3,2\n", "weights"),
    (".csv", "Flights from Oslo to Rome\nsource,target\n1,2\n2,3\n", None),
    (".edges", "Our big network\nsource target\n1 2\n2 3\n", None),
    (".lst", "1: 2\n2: 1 3\n3: 2\n", None),
    (".gml", f"graph\n[\nx\n1\n{NODES} {EDGES} ]", None),
    (".gml", f'Creator "me"\ngraph [ directed 1 {NODES} {EDGES} {EDGES} ]', "directions"),
    (".graphml", graphml(XML_EDGES + XML_NODES), None),
    (".graphml", graphml(XML_NODES + XML_EDGES, "directed"), "directions"),
]


@pytest.mark.parametrize(("extension", "text", "warning"), PATHS)
def test_quirks_give_the_path_with_or_without_the_extension(files, extension, text, warning):
    for ending in (extension, ".txt"):
        graph = files.read(ending, text, warning)
        assert (graph.n, graph.sorted_edges(), graph.names) == (3, [[0, 1], [1, 2]], None)


@pytest.mark.parametrize(
    ("extension", "text", "line", "cause"),
    [
        (".gr", "p ds 3 1\n1 4\n", 2, "vertex 4 is outside"),
        (".gr", "p ds 3 1\n0 1\n", 2, "vertex 0 is outside"),
        (".gr", "c\np ds 3 2\n1 2\n", 2, "promises 2 edges, but the file has 1"),
        (".gr", "p ds 3 1\n\n", 1, "the file has 0"),
        (".gr", "p ds 3 1\n1 2\n2 3\n", 1, "the file has 2"),
        (".gr", "p ds 3 1\n1 x\n", 2, "whole number"),
        (".gr", "p flow 3 1\n1 2\n", 1, "expected 'p ds"),
        (".mtx", MTX + "pattern general\n30 30 1\n1 2O\n", 3, "a row, a column"),
        (".mtx", MTX + "pattern general\n% x\n3 3 1\n1 4\n", 4, "out of bounds"),
        (".mtx", MTX + "pattern general\n2 3 1\n1 2\n", 2, "square"),
        (".mtx", MTX + "pattern general\n3 3 2\n1 2\n", 2, "cut short"),
        (".mtx", "%%MatrixMarket matrix array real general\n1 1\n0\n", 1, "dense"),
        (".edges", "1 2\n3\n", 2, "two vertices"),
        (".edges", "1 2\n2 NA\n", 2, "missing value"),
        (".edges", "a b\nb NaN\n", 2, "missing value"),
        (".edges", "1,2\n#DIV/0!,3\n", 2, "missing value"),
        (".edges", "1 2\n1 3 4 5\n", 2, "--format adjlist"),
        (".edges", "Rome Oslo\nNew York Oslo\n", 2, "quote names"),
        (".edges", "Rome\tOslo\nNew York\t\n", 2, "two vertices"),
        (".edges", "% bip unweighted\na a\n", 1, "bipartite"),
        (".tsv", "source\ttarget\tweight\n1\t2\t3\n\t2\t3\n", 3, "two vertices"),
        (".lst", "1: 2\n2: 1\n2: 3\n", 3, "has a line already"),
        (".lst", "1: 2\n2: NaN\n", 2, "missing value"),
        (".gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "repeated"),
        (".gml", f"graph [ {NODES}\nedge [ source 1 target 9 ] ]", 2, "no node has the id '9'"),
        (".gml", f"graph [ {NODES}", 1, "never closed"),
        (".gml", f"graph [ graph [\n{NODES} ] ]", 2, "not directly inside"),
        (".graphml", graphml(XML_NODES * 2), 4, "repeated"),
        (".graphml", graphml("<hyperedge/>"), 3, "hyperedges"),
        (".graphml", graphml(XML_NODES)[:-5], 4, "malformed"),
        (".g6", "A_\n\nD?\n", 3, "2 characters of edges, not 1"),
        (".g6", "A!\n", 1, "cannot occur"),
        (".g6", "&AG\n", 1, "digraph6"),
        (".txt", "1 2 0\n2 3 0\n", 1, "--format"),
        (".txt", "a 1 5\nb 2 7\n", 1, "(--format bed), or"),
    ],
)
def test_refusals_name_file_line_and_cause(files, extension, text, line, cause):
    files.refuses(extension, text, line, cause)


@pytest.mark.parametrize(
    ("text", "names", "warning"),
    [
        ("70 5\n5 -1\n", [-1, 5, 70], None),
        ("007 008\n008 009\n", ["007", "008", "009"], None),
        ("Room #1,Hall {a}\nHall {a},=1+1\n", ["Room #1", "Hall {a}", "=1+1"], None),
        ('"New York" "a #b"\n"a #b" Oslo\n', ["New York", "a #b", "Oslo"], None),
        ("é a\ne\u0301 a\n", ["é", "a"], None),
    ],
)
def test_names_in_an_edge_list(files, text, names, warning):
    assert files.read(".edges", text, warning).names == names


@pytest.mark.parametrize(
    ("text", "names", "cause"),
    [
        ("# Nodes: 4 Edges: 2\n1 2\n2 3\n", None, "promises more than the 3 vertices"),
        ("# Nodes: 3 Edges: 9\n1 2\n2 3\n", None, "cut short"),
        ("1 2\n2 1.300\n", ["1", "2", "1.300"], "'1.300' may be a name"),
        ("Net,work\nsource,target\n", ["Net", "work", "source", "target"], "under a title"),
        ("we go\nfrom to\n", ["we", "go", "from", "to"], "under a title"),
        ("01 1\n1 2\n", ["01", "1", "2"], "spelled twice"),
        ("Ann Bob 0,5\n", ["Ann Bob 0", "5"], "decimal point"),
        ("who whom\na b\nb c\n", ["who", "whom", "a", "b", "c"], "may be a header"),
    ],
)
def test_a_doubt_about_an_edge_list_is_asked(files, text, names, cause):
    assert files.asks(".edges", text, cause, "edgelist").names == names


def test_vertices_may_be_called_as_the_columns_of_shapes(files):
    assert files.read(".csv", "source,target\nx,y\ny,z1\n").m == 2
    assert files.read(".txt", "start end\nend a\n").m == 2
    both = "source,target,start,end\na,b,1,2\n"
    files.refuses(".csv", both, 1, "(--format edgelist), or intervals")
    assert files.read(".csv", both, format="csv").kind == "intervals"


def test_the_header_alone_knows_isolated_vertices(files):
    assert files.read(".gr", "p ds 5 1\n1 2\n").n == 5
    assert files.read(".gr", "p ds 5 0\n").n == 5


def test_format_overrides_the_extension(files):
    assert files.read(".gr", "1 2 3\n", format="adjlist").m == 2
    with pytest.raises(InputError, match="did you mean adjlist"):
        files.read(".gr", "", format="adjlst")


def test_many_graphs_in_one_file(files):
    text = ">>graph6<<A_\nBw\n\n:Bc"
    graphs, said = files.read_all("", text)
    assert ([(graph.n, graph.m) for graph in graphs], said) == ([(2, 1), (3, 3), (3, 2)], [])
    with pytest.raises(InputError, match="several graphs"):
        read_one(files.save(".g6", text))
    assert list(graph6.blocks(files.save(".g6", text), 9)) == [(1, b"A_\nBw\n"), (4, b":Bc\n")]
    assert len(files.read_all(".lst", "1: 2\n2: 1\n\n1:\n")[0]) == 2


def test_each_loss_is_said_once_for_many_graphs(files):
    directed = f"graph [ directed 1 {NODES} {EDGES} ]\n"
    looped = f"graph [ {NODES} edge [ source 1 target 1 ] ]\n"
    _, said = files.read_all(".gml", directed * 2 + looped * 2)
    assert [each.split()[-3] for each in said] == ["directions", "self-loops"]


@pytest.mark.parametrize("n", [2, 4, 8, 16, 17, 63, 70])
def test_files_that_networkx_and_numpy_write(files, n):
    graph = nx.gnp_random_graph(n, 0.3, seed=n)
    nx.add_path(graph, range(n))
    writers = {
        ".g6": nx.write_graph6,
        ".s6": nx.write_sparse6,
        ".gml": nx.write_gml,
        ".graphml": nx.write_graphml,
        ".adjlist": nx.write_adjlist,
        ".edges": nx.write_edgelist,
        ".el": lambda graph, file: np.savetxt(file, list(graph.edges)),
    }
    expected = Graph.from_networkx(graph)
    for extension, writer in writers.items():
        writer(graph, file := io.BytesIO())
        assert files.read(extension, file.getvalue()).sorted_edges() == expected.sorted_edges()
    assert graph6.encode(expected).encode() == nx.to_graph6_bytes(graph, header=False).strip()
