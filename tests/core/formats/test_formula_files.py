import pytest

from pardom.core.errors import InputError
from pardom.core.formats import read_solution
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        (".cnf", "c x\np cnf 3 2\n1 -2 0\n2 3 0"),
        (".cnf", "p cnf 3  2 \n 1 -2 0 2\n3 0\n%\n0\n\n"),
        (".wcnf", "p wcnf 3 2 9\n1 1 -2 0\n1 2 3 0\n"),
        (".wcnf", "p wcnf 3 2\n1 1 -2 0\n1 2 3 0\n"),
        (".wcnf", "c the 2022 form\n1 1 -2 0\n1 2 3 0\n"),
    ],
)
def test_each_form_gives_the_formula(files, extension, text):
    for ending in (extension, ""):
        assert files.read(ending, text) == Formula(3, ((1, -2), (2, 3)))


@pytest.mark.parametrize(
    ("extension", "text", "line", "cause"),
    [
        (".cnf", "p cnf 2 2\n1 2 0\n", 1, "promises 2 clauses"),
        (".cnf", "p cnf 2 1\n1 3 0\n", 2, "variable 3 is beyond"),
        (".cnf", "p cnf 2 1\n1 2\n", 2, "does not end with 0"),
        (".cnf", "p cnf 2 1\n1 0\n%\n2 0\n", 4, "after the closing"),
        (".wcnf", "1 1 0\n5 1 2 0\n", 2, "weight 5"),
        (".wcnf", "h 1 2 0\n", 1, "hard clause"),
        (".wcnf", "p wcnf 2 1 9\n9 1 2 0\n", 2, "hard clause"),
    ],
)
def test_refusals(files, extension, text, line, cause):
    files.refuses(extension, text, line, cause)


@pytest.mark.parametrize("text", ["c found\n2\n3\n1\n", '{"n": 3, "vertices": [3, 1]}'])
def test_solutions(files, text):
    assert read_solution(files.save("", text), Graph(3)) == [2, 0]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "2\n1\n",
        "1\nx\n",
        "{",
        "{}",
        "1\n4\n",
        "2\n1\n1\n",
        '{"n": 4, "vertices": []}',
        '{"dominated": 2, "vertices": [1]}',
        '{"vertices": [true]}',
        '{"a":' * 9999,
    ],
)
def test_bad_solutions(files, text):
    with pytest.raises(InputError):
        read_solution(files.save("", text), Graph(3))
