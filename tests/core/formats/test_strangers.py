"""Files as other people write them: each is read as it was meant, or refused."""

import pytest

from pardom.core.errors import InputError

PATH = "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n"
CONTACTS = "".join(f"{1000 + 20 * t} {t % 7} {(t + 2) % 7}\n" for t in range(20))


@pytest.mark.parametrize(
    ("ending", "text", "n", "m"),
    [
        (".txt", "4 3\n" + PATH, 4, 3),
        (".edges", PATH, 4, 3),
        (".csv", ("0 1 2 3\n" + PATH).replace(" ", ","), 4, 3),
        (".txt", "3\n1: 2\n2: 1 3\n3: 2\n", 3, 2),
        (".txt", "3 2\n1: 2\n2: 1 3\n3: 2\n", 3, 2),
        (".csv", "ref,start,end\nchr1,1,5\nchr2,1,5\n", 2, 0),
        (".csv", "Chromosome/scaffold name,start,end\n1,1,5\n2,1,5\n", 2, 0),
    ],
)
def test_it_is_read(files, ending, text, n, m):
    graph = files.read(ending, text).graph
    assert (graph.n, graph.m) == (n, m)


@pytest.mark.parametrize(
    ("ending", "text", "options", "cause"),
    [
        (".txt", "4 3\nA B\nB C\nC D\n", {}, "--format counted"),
        (".adj", "4\n0 1\n1 0 2\n2 1 3\n3 2\n", {}, "may count the vertices"),
        (".txt", CONTACTS, {}, "--columns 2,3"),
        (".txt", "4\n10 25\n20 35\n50 64\n60 90\n", {}, "intervals .--format csv"),
        (".txt", "nodes 7\nedges 2\n1 2\n2 3\n", {}, "among numbers"),
        (".csv", "Gene start (bp),Gene end (bp)\n1,50\n20,70\n", {}, "--columns 1,2"),
        (".csv", "start_ms,duration_s\n1,5\n20,7\n", {"columns": "1,2", "format": "csv"}, "unit"),
    ],
)
def test_it_is_asked_about(files, ending, text, options, cause):
    with pytest.raises(InputError, match=cause):
        files.read_all(ending, text, **options)


def test_intervals_under_their_count(files):
    (found,), _ = files.read_all(".txt", "3\n10 25\n20 35\n50 64\n", format="csv", columns="1,2")
    assert (found.n, found.graph.m) == (3, 1)
