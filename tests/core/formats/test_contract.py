"""What every format promises. A new one needs no line here."""

import re
from pathlib import Path

import pytest

from pardom.core.errors import InputError
from pardom.core.formats import detect, dumps, extension, format_named, format_of, read_one
from pardom.core.formats.catalogue import RECORDS, Holds
from pardom.core.model.cover import cover_of_sets
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals

KITE = Graph(5, [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [3, 4]])
SAMPLES = {
    Holds.GRAPH: KITE,
    Holds.GRAPHS: KITE,
    Holds.INTERVALS: Intervals([0, 4, 6], [4, 5, 9]),
    Holds.SHAPES: Intervals([0, 4, 6], [4, 5.5, 9]),
    Holds.COVER: cover_of_sets(4, [[0, 1], [1, 2], [2]]),
    Holds.FORMULA: Formula.of([[1, -2], [2, 3], [-1]]),
}
WITH_A_BANNER = "mtx konect graphml gexf json pajek gff wcnf cnf hgr dimacs pace gml".split()
DOCS = Path(__file__).parents[3] / "docs" / "formats.md"


def over(records):
    return pytest.mark.parametrize("record", records, ids=lambda record: record.name)


def essence(subject):
    return (subject.n, subject.sorted_edges()) if isinstance(subject, Graph) else repr(subject)


@over(RECORDS)
def test_what_is_written_is_read_back(files, record):
    sample = SAMPLES[record.holds]
    for ending in record.extensions.split():
        assert essence(files.read(f".{ending}", dumps(sample, record.name))) == essence(sample)


@over([x for x in RECORDS if x.name not in ("adjlist", "counted", "matrix")])
def test_the_content_is_recognised_with_the_extension_hidden(files, record):
    sample = SAMPLES[record.holds]
    assert essence(files.read(".txt", dumps(sample, record.name))) == essence(sample)
    assert detect(files.save(".txt", dumps(sample, record.name))) == record.name


@over([record for record in RECORDS if record.name in WITH_A_BANNER])
def test_a_banner_beats_the_extension(files, record):
    for ending in (".graph", ".net", ".edgelist", ".csv"):
        assert detect(files.save(ending, dumps(SAMPLES[record.holds], record.name))) == record.name


@over(RECORDS)
def test_a_fault_names_its_line(files, record):
    lines = dumps(SAMPLES[record.holds], record.name).splitlines()
    path = files.save(extension(record.name), "\n".join([*lines, "] (\n"]))
    with pytest.raises(InputError, match=re.escape(f"{path}, line {len(lines) + 1}: ")):
        read_one(path)


@over(RECORDS)
def test_names_and_extensions_are_its_own_and_documented(record):
    rows = [row for row in DOCS.read_text().splitlines() if row.startswith("| `")]
    row = next(row for row in rows if f"`{record.name}`" in row.split("|")[1])
    assert format_named(record.name) == record.name
    for ending in record.extensions.split():
        assert format_of(f"a.{ending}.gz") == record.name
        assert f"`.{ending}`" in row
