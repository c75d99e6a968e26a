import pytest

from pardom.core.errors import InputError, InputWarning
from pardom.core.formats import dumps, read_all, read_one, write
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals

EDGE = Graph(2, [[0, 1]])


@pytest.mark.parametrize("name", ["a.gml", "a.col.gz", "a.mtx.xz", "a.s6.bz2", "new/a"])
def test_the_extension_picks_format_and_packing(tmp_path, name):
    write(tmp_path / name, EDGE)
    assert repr(read_one(tmp_path / name)) == repr(EDGE)


def test_a_refused_write_changes_nothing(files, tmp_path):
    path = files.save(".gr", "old")
    for subjects, inputs in ((EDGE, [path]), ([EDGE, EDGE], []), (Formula.of([[1]]), [])):
        with pytest.raises(InputError):
            write(path, subjects, inputs=inputs)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_many_graphs(tmp_path):
    write(tmp_path / "a.g6", iter([EDGE, Graph(3)]))
    assert [graph.n for graph in read_all(tmp_path / "a.g6")] == [2, 3]


def test_standard_output(capsysbinary):
    write("-", Graph(2, [[0, 1]], ["é", "b"]), "edgelist")
    assert capsysbinary.readouterr().out == "é b\n".encode()


def test_names_stay_text():
    names = ["=1+1", '"/><b>&']
    assert "\n'=1+1,0,1\n" in dumps(Intervals([0, 0], [1, 1], names=names), "csv")
    assert "<b>" not in dumps(Graph(2, names=names), "graphml")
    assert dumps(Graph(2, names=names), "gml").count('"') == 4


@pytest.mark.parametrize(
    ("name", "names"),
    [("pace", "ab"), ("edgelist", ["a\n1", "b"]), ("edgelist", ["1.0", "1"]), ("adjlist", "#a")],
)
def test_losing_names_is_said(name, names):
    with pytest.warns(InputWarning, match="numbered from 1"):
        assert dumps(Graph(2, [[0, 1]], names), name) == dumps(EDGE, name)


@pytest.mark.parametrize(
    ("subject", "name"), [(Graph(1), "edgelist"), (EDGE, "csv"), (Intervals([0.5], [1]), "bed")]
)
def test_what_a_format_cannot_hold_is_refused(subject, name):
    with pytest.raises(InputError, match="use "):
        dumps(subject, name)
