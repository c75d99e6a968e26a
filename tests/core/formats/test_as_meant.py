"""Files that were once read as another instance than the one that was meant."""

import json

import networkx as nx
import numpy as np
import pytest

import pardom
from pardom.core.errors import InputError, InputWarning
from pardom.core.formats import printed
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import to_json
from pardom.generators.families import FAMILIES, seeded
from pardom.problems.kinds import text_of


@pytest.fixture
def solve(cli, tmp_path):
    """Each answer as JSON, or the refusal."""

    def run(name, text, options="--gamma"):
        (tmp_path / name).write_text(text)
        status, output, errors = cli("solve", name, "--json", *options.split())
        assert status in (0, 2)
        return errors if status else list(map(json.loads, output.splitlines()))

    return run


KEY = '<key id="w" for="node" attr.name="w" attr.type="int"><default>4</default></key>'
TWO_GRAPHS = (
    f'<graphml>{KEY}<graph><node id="a"><data key="w">9</data></node><node id="b"/></graph>'
    '<graph><node id="a"><data key="w">1</data></node><node id="b"/></graph></graphml>'
)
NESTED = (
    '<gexf><graph><attributes class="node"><attribute id="0" title="w" type="float"/></attributes>'
    '<nodes><node id="a"><nodes><node id="b"><attvalues><attvalue for="0" value="2"/></attvalues>'
    '</node></nodes><attvalues><attvalue for="0" value="7"/></attvalues></node><node id="c">'
    '<attvalues><attvalue for="0" value="3"/></attvalues></node></nodes>'
    '<edges><edge source="a" target="c"/></edges></graph></gexf>'
)
MIXED = (
    '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/>'
    '<edge source="a" target="b" directed="false"/><edge source="b" target="c"/></graph></graphml>'
)
PATH, TRIANGLE = "0 1 0\n1 0 1\n0 1 0\n", "0 0 0\n0 0 0\n0 0 0\n"
ONCE = "from,to,km\nA,B,1\nC,B,1\nA,C,Inf\n"
BY_KM = "--gamma --radius 1 --columns from,to,km"
WIDE = "--gamma --radius 2 --sites-in columns"
SHORT_YEARS = "start,end\n21-03-01,21-03-20\n21-04-13,21-04-25\n"
BY_POSITION = '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}'
STORES = "store,x,y\n2,0,0\n3,8,0\n1,9,0\n"


@pytest.mark.parametrize(
    ("name", "text", "options", "values"),
    [
        ("a.graphml", TWO_GRAPHS, "--k 1 --weight w", [9, 4]),
        ("a.gexf", NESTED, "--k 1 --weight w", [10]),
        ("a.graphml", MIXED, "--gamma --directed", [1]),
        ("a.net", "*Vertices 3\n*Edges\n% x\n1 2\n*Arcs\n2 3\n", "--gamma --directed", [1]),
        ("a.net", "My network\n*Vertices 2\n*Edges\n1 2\n", "--gamma", [1]),
        ("a.mat", f"{PATH}\n{TRIANGLE}\n", "--gamma", [1, 3]),
        ("a.txt", f"3\n{PATH}3\n{TRIANGLE}", "--gamma", [1, 3]),
        ("a.txt", f"{PATH}\n{TRIANGLE}".replace(" ", ""), "--gamma", [1, 3]),
        ("a.txt", PATH.replace("\n", "\n\n"), "--gamma", [1]),
        ("a.txt", "1 1 1\n0 1 0\n", "--gamma --sites-in rows", [1]),
        ("a.txt", "0 1\n1 0\n\n" + TRIANGLE, "--gamma", [1, 3]),
        ("a.csv", "0,1\na,b\na,c\n", "--gamma --format edgelist", [1]),
        ("a.adjlist", "New York\tBoston\nBoston\nSan Jose\n", "--gamma", [2]),
        (
            "a.csv",
            "Source,Target,Type\nb,a,Undirected\nc,a,Undirected\n",
            "--gamma --directed",
            [1],
        ),
        ("a.csv", "B,L\n60,10\n60,11\n", "--gamma --radius 60000 --columns B,L --geographic", [1]),
        ("a.csv", "B,L\n60,10\n60,11\n", "--gamma --radius 50000 --columns B,L --geographic", [2]),
        ("a.csv", 'id,x,y\n"Ayr,UK",0,0\nb,1,0\n', "--k 1 --radius 1 --fixed Ayr,UK", [2]),
        ("a.csv", "town,note,S,T\nA,old,1,9\nB,old,9,1\n", WIDE, [2]),
        ("a.csv", ",C,A,B\nA,9,0,1\nB,1,1,0\nC,0,9,1\n", "--gamma --radius 1", [1]),
        ("a.csv", ",C,A,B\nA,0,0,1\nB,1,1,0\nC,0,0,1\n", "--gamma", [1]),
        ("a.csv", "B,A,\n9,0,A\n0,9,B\n", "--gamma --radius 1", [2]),
        ("a.csv", 'start,end\n"1,000.5","2,000"\n', "--gamma", [1]),
        ("a.counted", "6 3\n1 2\n2 1\n1 3\n3 1\n2 3\n3 2\n", "--gamma", [4]),
        ("a.txt", "# id source target\n1 5 6\n2 6 7\n3 7 8\n", "--gamma", [2]),
        ("a.csv", ",0,1\n0,5,6\n1,5,7\n", "--gamma --format edgelist --columns 2,3", [1]),
        ("a.csv", '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', "--gamma", [1]),
        ("a.csv", "stop_lat,pickup_lng\n51,0\n52,0\n", "--gamma --radius 500", [2]),
        ("a.edges", "1 a\n2 a\n3 a\n", "--gamma", [1]),
        ("a.s6", ":An~~\n", "--gamma", [1]),
        ("a.csv", ONCE, f"{BY_KM} --places same", [1]),
        ("a.csv", "from,to,km\nS,e\u0301,5\nT,\u00e9,1\n", BY_KM, [1]),
        ("a.csv", "from,to,km\n1,1,3\n1,2,1\n2,1,1\n2,2,4\n", BY_KM, [2]),
        ("a.csv", ",A,B,C\nA,-,,\nB,1,-,\nC,9,1,-\n", "--gamma --radius 1", [1]),
        ("a.tsv", "\t7\t8\n7\t0\t5\n8\t5\t0\n", "--gamma --radius 1", [2]),
        ("a.txt", "0 1 4\n1 0 3\n4 3 0\n", "--gamma --radius 1", [2]),
        (
            "a.csv",
            "id;S;T\n1;0,5;2\n2;1;2\n3;1;Inf\n",
            "--gamma --radius 1 --sites-in columns",
            [1],
        ),
        ("a.csv", STORES, "--k 1 --radius 1 --fixed 1 --name store", [2]),
        ("a.csv", STORES, "--k 1 --radius 1 --fixed 1 --name row-number", [1]),
        ("a.csv", "x,y,pop\n0,0,5\n8,0,5\n", "--k 1 --radius 1 --fixed 1", [1]),
    ],
)
def test_it_is_read_as_meant(solve, name, text, options, values):
    assert [answer["value"] for answer in solve(name, text, options)] == values


@pytest.mark.parametrize(
    ("name", "text", "options", "cause"),
    [
        ("a.txt", "1 0 1\n1 1 0\n0 1 1\n0 1 0\n1 0 0\n", "--gamma", "--sites-in"),
        ("a.txt", "1 1 5\n2 2 7\n3 3 1\n1 2 9\n", "--gamma", "loops"),
        ("a.edges", "1 2 3 4 5 6\n2 7 4 5 6 9\n", "--gamma", "only two would be read"),
        ("a.txt", "digraph G {\n a -> b\n}\n", "--gamma", "DOT"),
        (
            "a.txt",
            "NAME: t\nTYPE: TSP\nNODE_COORD_SECTION\n1 0 0\n",
            "--gamma --radius 1",
            "TSPLIB",
        ),
        ("a.csv", "person,friend\nAnn,Bob\nAnn,Cy\n", "--gamma", "--columns person,friend"),
        ("a.txt", '"V1" "V2"\n"1" "a" "b"\n"2" "a" "c"\n', "--gamma", "row.names"),
        ("a.csv", ",N,S,Total\nA,1,0,1\nB,0,1,1\n", "--gamma --sites-in columns", "'Total'"),
        ("a.txt", "1 a\n2 b\n#\n1 2 x\n", "--gamma", "TGF"),
        ("a.txt", "# a\nb\nc\n# b\nc\n", "--gamma", "LGL"),
        ("a.txt", "# a\nb 2\nc 1\n# b\nc 3\n", "--gamma", "LGL"),
        ("a.txt", "DL n=2\nformat = edgelist1\ndata:\n1 2\n", "--gamma", "DL"),
        ("a.txt", "2 3\n1 1 1\n2\n1 2\n1\n3\n", "--gamma", "OR-Library"),
        ("a.json", '{"type": "FeatureCollection", "features": []}', "--gamma", "GeoJSON"),
        ("a.csv", ONCE, BY_KM, "--places same"),
        ("a.csv", ",S,T\nA,1,2\nB,1,2\n", "--gamma --radius 1", "--sites-in"),
        ("a.csv", ",S,T\nA,1,\nB,1,2\n", "--gamma --radius 1 --sites-in rows", "no entry for"),
        ("a.csv", STORES, "--k 1 --radius 1 --fixed 1", "column 'store'"),
        ("a.csv", "city,start,end\nRome,0,1\nOslo,5,6\n", "--k 1 --fixed 1", "column 'city'"),
        ("a.csv", "id,x,y\n2,0,0\n2,5,0\n", "--k 1 --radius 1 --fixed 1", "column 'id'"),
        ("a.csv", "id,x,y\n2,0,0\n2,5,0\n", "--k 1 --radius 1 --name id", "repeated"),
        ("a.bed", "chr1\t0\t5\t2\nchr1\t9\t12\t2\n", "--k 1 --fixed 2", "features' names"),
        ("a.txt", "chr1 1 5\nchr1 x 9\nchr2 3 7\n", "--gamma", "start must be a whole number"),
        ("a.csv", "source,target\nab\0c,d\n", "--gamma", "NUL"),
        ("a.csv", ",A,B\n", WIDE, "no entries"),
        ("a.txt", '"from" "to"\n"1" 1 2\n"2" 1 3\n', "--gamma", "start with its number"),
        ("a.tsv", "source\ttarget\n1\t5\t6\n2\t6\t7\n", "--gamma", "start with its number"),
        ("a.csv", '"","V1","V2"\n"1",1,2\n"2",2,3\n"3",1,4\n', "--gamma", "--columns 2,3"),
        ("a.matrix", "0 1 inf\n1 0 1\ninf 1 0\n", "--gamma", "not 'inf'"),
        ("a.edges", "0,0 0,1\n0,1 1,1\n", "--gamma", "may be a name"),
        ("a.csv", "town,S,lat,lon\nA,1,51,0.1\nB,9,52,0.4\n", WIDE, "'lat' may be no place"),
        ("a.txt", "40 vertices, 90 edges\n", "--gamma", "0 of the 90"),
        ("a.gml", "graph [ node [ id 1 pop 2 ] ]", "--k 1 --weight pops", "did you mean pop?"),
    ],
)
def test_it_is_refused_with_its_cause(solve, name, text, options, cause):
    assert cause in solve(name, text, options)


def test_no_option_is_offered_that_gives_nonsense(solve):
    refusal = solve("a.txt", "int main() {\n  x = 1;\n}\n")
    assert "no format" in refusal and "--format" not in refusal


@pytest.mark.parametrize("style", [[], ["--json"], ["--pace"]])
def test_row_numbers_are_announced(cli, tmp_path, style):
    (tmp_path / "a.csv").write_text(STORES)
    for naming, is_said in (([], True), (["--name", "store"], False)):
        _, output, errors = cli("solve", "a.csv", "--gamma", "--radius", 1, *style, *naming)
        assert ("named by row number" in output + errors) == is_said


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(4))
def test_what_is_printed_is_read_back(files, family, seed):
    subject = FAMILIES[family].draw(seeded(seed), 6)
    line = printed.one_line(subject)
    for text in (line, f"    case        {line}; k = 2"):
        assert to_json(files.read(".txt", text)) == to_json(subject)


@pytest.mark.parametrize(
    "subject",
    [Graph(1), Graph(4, [[0, 2]]), cover_of_sets(3, [[0, 1], [1]]), Formula.of([[1, -2]], 4)],
    ids=repr,
)
def test_other_printed_forms_are_read_back(files, subject):
    texts = [printed.one_line(subject)]
    if isinstance(subject, Graph):
        texts += [texts[0].replace("1-3", "0-2"), repr(subject), text_of(subject.to_networkx())]
    for text in texts:
        assert to_json(files.read(".txt", text)) == to_json(subject)


def test_a_printed_gadget_keeps_its_labels(files):
    graph = nx.Graph([(("edge", 0, -1), "a b"), ("a b", -3)])
    assert files.read(".txt", text_of(graph)).names == ["('edge', 0, -1)", "a b", "-3"]
    assert files.read(".txt", text_of([{1, "x"}, {1}])).covered_by == [[0, 1], [1]]


@pytest.mark.parametrize(
    ("ending", "text"),
    [
        (".edges", "1 2 5\n2 3 0.5\n"),
        (".edges", "1 2 {'weight': 5}\n2 3 {'c': 1, 'weight': 0.5}\n"),
        (".csv", "weight,source,target\n5,1,2\n0.5,2,3\n"),
        (".gr", "p edge 3 2\ne 1 2 5\ne 2 3 0.5\n"),
        (".graph", "3 2 1\n2 5\n1 5 3 0.5\n2 0.5\n"),
        (".net", "*Vertices 3\n*Edges\n1 2 5\n*Edges\n2 3 0.5\n"),
        (".konect", "% sym weighted\n1 2 5\n2 3 0.5\n"),
        (".matrix", "0 5 0\n5 0 0.5\n0 0.5 0\n"),
        (".mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 0.5\n"),
    ],
)
def test_read_keeps_the_weights_of_edges(files, ending, text, recwarn):
    graph = pardom.read(files.save(ending, text))
    assert list(graph.edges(data="weight")) == [(1, 2, 5), (2, 3, 0.5)] and not recwarn


def test_an_edge_with_two_weights_keeps_none(files):
    with pytest.warns(InputWarning, match="weights were ignored"):
        graph = pardom.read(files.save(".edges", "1 2 5\n2 1 6\n2 3 1\n"))
    assert not nx.get_edge_attributes(graph, "weight")


def test_read_keeps_directions_when_asked(files):
    graph = pardom.read(files.save(".graphml", MIXED), directed=True)
    assert sorted(graph.edges) == [("a", "b"), ("b", "a"), ("b", "c")]
    with pytest.raises(InputError, match="this file has no arcs"):
        pardom.read(files.save(".gr", "p ds 2 1\n1 2\n"), directed=True)


@pytest.mark.parametrize(
    ("name", "text", "options", "settling", "value"),
    [
        ("a.csv", "from,to,km\nS,Bath,1\nT,BATH.,1\n", BY_KM, "--as-is", 2),
        ("a.csv", "source,target\nAl,Bo\nal,Cy\n", "--gamma", "--as-is", 2),
        ("a.csv", "source,target\nAl,Bo\nAl.,Cy\n", "--gamma --format edgelist", "--as-is", 2),
        ("a.edges", "8 9\n9 l0\n10 11\n", "--gamma", "--as-is", 2),
        ("a.edges", "v9 v1O\nv10 v11\n", "--gamma", "--as-is", 2),
        ("a.edges", "ZA NA\nZA BW\n", "--gamma", "--as-is", 1),
        ("a.edges", "Al Bo\n#tag Al\n", "--gamma", "--as-is", 1),
        ("a.lst", "1: 2\n2: 1 3\n", "--gamma", "--as-is", 1),
        ("a.adjlist", "1 2 3\n2 1 4\n", "--gamma", "--as-is", 2),
        ("a.sif", "4\n1 pp 2\n", "--gamma", "--as-is", 2),
        ("a.mtx", "3 3 2\n2 1 5\n3 1 0.0\n", "--gamma", "--as-is", 2),
        ("a.json", BY_POSITION, "--gamma", "--as-is", 1),
        ("a.csv", "g,start,end\nA,0,1\na,0,1\n", "--gamma --group g", "--as-is", 2),
        ("a.edges", "1 1\n1 2\n2 3\n", "--problem vertex-cover", "--drop-loops", 1),
        ("a.gr", "p ds 2 2\n1 1\n1 2\n", "--problem independent-set", "--drop-loops", 1),
        ("a.col", "p edge 2 2\ne 1 1\ne 1 2\n", "--problem max-cut", "--drop-loops", 1),
        ("a.edges", "1 1\n1 2\n", "--gamma --total", "--drop-loops", 2),
        ("a.csv", SHORT_YEARS, "--gamma", "--dates ymd", 2),
        ("a.csv", SHORT_YEARS, "--gamma", "--dates dmy", 1),
        ("a.csv", "start,end\n1/2/2024,1/3/2024\n2/2/2024,2/2/2024\n", "--gamma", "--dates mdy", 2),
    ],
)
def test_a_doubt_is_refused_with_an_option_that_works(solve, name, text, options, settling, value):
    assert settling in solve(name, text, options)
    assert [answer["value"] for answer in solve(name, text, f"{options} {settling}")] == [value]


def test_a_loop_is_dropped_where_it_cannot_matter(solve):
    for options in ("--gamma", "--problem roman-domination", "--problem connected-domination"):
        assert solve("a.edges", "1 1\n1 2\n", options)[0]["status"] == "optimal"


def test_python_remembers_that_a_file_had_loops(files):
    path = files.save(".edges", "1 1\n1 2\n2 3\n")
    with pytest.warns(InputWarning, match="self-loops"):
        graph = pardom.read(path)
    assert pardom.minimum_dominating_set(graph).value == 1
    for ask in (lambda: pardom.solve("vertex-cover", graph), lambda: Cover.of(graph, total=True)):
        with pytest.raises(InputError, match="drop_loops=True"):
            ask()
    assert pardom.solve("vertex-cover", pardom.read(path, drop_loops=True)).value == 1
    with pytest.raises(InputError, match="diagonal"):
        pardom.solve("vertex-cover", np.ones((2, 2)))


def test_a_command_without_options_of_reading_says_how_to_settle_a_doubt(cli, tmp_path):
    (tmp_path / "a.edges").write_text("Al Bo\nal Bo\n")
    status, _, errors = cli("hunt", "n > 0", "--from", "a.edges")
    assert status == 2 and "--as-is with `pardom convert`" in errors
    assert cli("convert", "a.edges", "a.gml", "--as-is")[0] == 0
    assert cli("hunt", "n == 3", "--from", "a.gml")[0] == 0


@pytest.mark.parametrize("text", [",S,T\nA,1,NA\nB,1,2\n", "from,to,km\nS,A,NA\n"])
def test_a_missing_distance_says_what_to_write(solve, text):
    assert "write Inf" in solve("a.csv", text, BY_KM if "km" in text else WIDE)
