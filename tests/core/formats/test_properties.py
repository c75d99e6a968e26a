"""Seeded: writing then reading loses nothing, and damage never gives a traceback."""

import gzip
import warnings
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from pardom.core.errors import InputError
from pardom.core.formats import FORMATS, dumps, extension
from pardom.core.model.cover import cover_of_sets
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Disks, Rectangles, Squares

CASES = 60
# fmt: off
WORDS = [
    "a", "Zoë", "名", "7", "-7", "007", "1.0", "1e3", "source", "target", "from", "to", "NaN", "c",
    "a b", "a,b", "a;b", "a|b", 'a"b', '"', "'", "=1", "'=1", "#", "%", "<&>", "&amp;", "{}", "a:",
    "[", "total", "track", "\\", "a\nb", " a", "",
]
SPLINTERS = [
    *(bytes([byte]) for byte in b"\n\n\r\t ,,;|\"\"#%-+.019e:/[]<>&{}~\0\xff\xa0"),
    b"NaN", b"inf", b"1e999", b"9" * 20, b"\xef\xbb\xbf", "²".encode(), "\u2028".encode(), b"12:00",
]
# fmt: on


def number(random):
    return random.choice(
        [
            random.randint(1, 2000),
            Fraction(random.randint(1, 10**6), 1000),
            Fraction(repr(random.random() * 10 ** random.randint(-6, 18))),
            Fraction(random.randint(1, 10**20), random.choice([3, 10**9])),
        ]
    )


def subject(random, name):
    n = random.randint(2, 9)
    names = random.choice([None, random.sample(WORDS, n), random.sample(WORDS[:14], n)])
    if name in ("cnf", "wcnf"):
        literals = [*range(-n, 0), *range(1, n + 1)]
        return Formula.of([random.sample(literals, random.randint(0, 3)) for _ in range(n)], n + 1)
    if name == "hgr":
        return cover_of_sets(n, [random.sample(range(n), random.randint(1, n)) for _ in range(n)])
    if name in ("bed", "gff"):
        starts = [random.randint(0, 20) for _ in range(n)]
        return Intervals(starts, [x + random.randint(0, 9) for x in starts], names=names)
    if name in ("csv", "tsv"):
        x, y, sizes = ([number(random) for _ in range(n)] for _ in range(3))
        x = [value * random.choice([1, -1]) for value in x]
        ends = [a + b for a, b in zip(x, sizes, strict=True)]
        return random.choice(
            [
                Intervals(x, ends, names=names),
                Disks(x, y, sizes, names=names),
                Squares(x, y, sizes[0], names=names),
                Rectangles(x, ends, y, sizes[0], names=names),
            ]
        )
    pairs = [pair for pair in combinations(range(n), 2) if random.random() < 0.3]
    if name == "edgelist":
        pairs += [(v, (v + 1) % n) for v in range(n)]
    return Graph.simple(n, pairs, names)


def written(random, name):
    """A subject, its text, and whether the writer warned that names are lost."""
    made = subject(random, name)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return made, dumps(made, name), bool(caught)


def content(made, first=None):
    """All that a file should keep; with `first`, the vertices are numbered from there."""
    if isinstance(made, Formula):
        return made
    names = [str(made.name_of(v) if first is None else first + v) for v in range(made.n)]
    if isinstance(made, Graph):
        return set(names), {frozenset((names[u], names[v])) for u, v in made.sorted_edges()}
    return names, repr(made)


def damaged(random, data):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(data) + 1)
        put = random.choice([b"", random.choice(SPLINTERS), random.choice(SPLINTERS), data[-at:]])
        data = data[:at] + put + data[at + random.choice([0, 0, 0, 1, 1, 5, 999]) :]
    return data


def outcome(files, ending, data):
    try:
        return [content(each) for each in files.read_all(ending, data, as_is=True)[0]]
    except InputError:
        return "refused"


@pytest.mark.parametrize("name", FORMATS)
def test_writing_then_reading_loses_nothing(files, name):
    random = Random(name)
    for _ in range(CASES):
        made, text, lost_names = written(random, name)
        first = 0 if name in ("graph6", "sparse6") else 1 if lost_names else None
        assert outcome(files, extension(name), text) == [content(made, first)], text


@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_a_result_or_a_refusal(files, name):
    random = Random(name)
    for _ in range(CASES):
        data = written(random, name)[1].encode()
        outcome(files, extension(name), damaged(random, data))
        outcome(files, "", damaged(random, random.choice([data, data, gzip.compress(data)])))


TABLES = [
    (".csv", "start,end\n1,20\n-3,400\n50,6000\n"),
    (".csv", "id,start,end,note\na,1.5,20.25,x\nb,-3.125,400.5,y\nc,5.5,60.5,z\n"),
    (".csv", 'id;x;y;radius\n"a";1,5;2;1\n"b";3;4,25;2\n'),
    (".csv", "start,end\n2024-01-01 08:00,2024-01-13 09:30\n2024-02-01 08:00,2024-03-13 09:30\n"),
    (".edges", "source target\n01 2\n2 30\n30 4.0\n"),
    (".csv", "id,start,end\n007,1,2\n1.50,3,4\nTrue,5,6\n"),
    (".csv", "id,start,end\n007,1,2\n1.50,3,4\n"),
    (".tsv", "id\tstart\tend\na\t1\t20.5\nb\t3\t400.5\n"),
    (".bed", "chr1\t1\t200\ta\t0\nchr2\t3\t400\tb\t0\nchr1\t5\t600\tc\t0\n"),
]


@pytest.mark.parametrize(("ending", "text"), TABLES)
def test_large_and_small_tables_are_read_alike(files, read_in_bulk, ending, text):
    random = Random(text)
    header, body = text.encode().split(b"\n", 1)
    tables = [header + b"\n" + damaged(random, body) for _ in range(CASES)]
    by_row = [outcome(files, ending, table) for table in tables]
    read_in_bulk()
    for table, expected in zip(tables, by_row, strict=True):
        assert outcome(files, ending, table) == expected, table


def test_short_decimals_are_exact_in_bulk(files, read_in_bulk):
    random = Random(0)
    cells = [f"{random.randrange(10**14):014}" for _ in range(8 * CASES)]
    cells = [f"{cell[: (at := random.randint(0, 14))]}.{cell[at:]}" for cell in cells]
    read_in_bulk()
    read = files.read(".csv", "start,end\n" + "".join(f"0,{cell}\n" for cell in cells))
    assert list(read.ends) == list(map(Fraction, cells))


def test_a_float_stands_only_for_the_decimal_that_it_prints_as(files):
    random = Random(0)
    floats = [random.random() * 10 ** random.randint(0, 15) for _ in range(CASES)]
    for form in ("{!r}", "{:.17g}", "{:.16g}"):
        cells = list(map(form.format, floats))
        read = files.read(".csv", "start,end\n" + "".join(f"0,{cell}\n" for cell in cells))
        assert list(read.ends) == list(map(Fraction, cells))
