"""Encodings, compression, standard input and limits."""

import bz2
import gzip
import io
import lzma
import time
import tracemalloc

import pytest

from pardom.core.errors import InputError
from pardom.core.formats import FORMATS, dumps, extension, read_one
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals

SAVES = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "returns": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \r\n\r\n"),
    "no last newline": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)
def test_every_way_of_saving_gives_the_same(files, save):
    intervals = Intervals([0, 1, 2], [1, 2, 3])
    for name in set(FORMATS) - {"cnf", "wcnf", "hgr"}:
        read = files.read(extension(name), save(dumps(intervals, name)))
        assert read.graph.sorted_edges() == [[0, 1], [1, 2]], name


def test_code_pages(files):
    text = "id,start,end\nZoë’s,1,2\nJosé,1,2\n"
    assert files.read(".csv", text.encode("cp1252"), "not UTF-8").names == ["Zoë’s", "José"]
    late = ("source,target\n" + "a,b\n" * 50_000 + "a,Zoë\n").encode("cp1252")
    assert files.read(".csv", late, "not UTF-8").names == ["a", "b", "Zoë"]
    files.refuses(".gr", b"c caf\xe9 \x81\np ds 1 0\n", None, "save it as UTF-8")


def test_xml_declares_its_encoding(files):
    text = '<?xml version="1.0" encoding="{}"?>\n<graphml><graph><node id="Я"/></graph></graphml>'
    for encoding in ("windows-1251", "UTF-16"):
        (graph,), _ = files.read_all(".graphml", text.format(encoding).encode(encoding))
        assert graph.names == ["Я"]
    files.refuses(".graphml", text.format("none").encode("cp1251"), 1, "declared encoding")


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"p ds 2 1\n1 2"))))
    assert repr(read_one("-")) == repr(Graph(2, [[0, 1]]))
    monkeypatch.setattr("sys.stdin", None)
    with pytest.raises(InputError, match="standard input"):
        read_one("-")


@pytest.mark.parametrize("name", FORMATS)
def test_an_empty_file_is_refused(files, name):
    with pytest.raises(InputError):
        files.read_all(extension(name), "")


def test_what_is_no_text(files, tmp_path):
    files.refuses(".csv", b"PK\x03\x04", None, "workbook")
    files.refuses(".gr", b"p ds\0\0", None, "NUL")
    files.refuses(".gr", gzip.compress(b"p ds 1 0\n")[:-6], None, "damaged")
    for path in (tmp_path, tmp_path / "absent.gr"):
        with pytest.raises(InputError, match="cannot read"):
            read_one(path)


ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
PAST_LIMITS = {
    "vertices": (".gr", "p ds 4000000000 0\n", 1, "limit"),
    "edges": (".col", "p edge 2 4000000000\n", 1, "limit"),
    "matrix": (".mtx", "4000000000 4000000000 0\n", 1, "limit"),
    "variables": (".cnf", "p cnf 4000000000 0\n", 1, "limit"),
    "sparse6": (".s6", ":~~~~~~~~\n", 1, "limit"),
    "long count": (".gr", f"p ds {'9' * 99_999} 0\n", 1, "digits"),
    "exponent": (".csv", "start,end\n0,1e999999999\n", 2, "digits"),
    "bed exponent": (".bed", "c\t0\t1e999999999\n", 1, "whole number"),
    "long number": (".csv", f"start,end\n0,{'9' * 99_999}\n", 2, "digits"),
    "gml nesting": (".gml", "a [ " * 9999, 1, "nesting"),
    "xml nesting": (".graphml", "<graphml>" + "<a>" * 9999, 1, "nesting"),
    "entities": (".graphml", f'<!DOCTYPE g [<!ENTITY e0 "x">{ENTITIES}]><g>&e9;</g>', 1, "entit"),
    "4 GiB of lines": (".gr", gzip.compress(b"1 2\n" * (1 << 18)) * 4096, None, "unpacks"),
    "4 GiB in a line": (".g6", gzip.compress(b"?" * (1 << 20)) * 4096, None, "unpacks"),
}


@pytest.mark.parametrize("case", PAST_LIMITS.values(), ids=PAST_LIMITS)
def test_limits_are_refused_quickly_in_little_memory(files, case):
    start = time.process_time()
    tracemalloc.start()
    try:
        files.refuses(*case)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 100 << 20
    assert time.process_time() - start < 5
