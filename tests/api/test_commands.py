import gzip
import json
import os
import subprocess
from pathlib import Path

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from startup import heavy_imports
from support import optimum_by_highs

import pardom
from pardom.generators.families import FAMILIES

PATH_OF_FIVE = "p ds 5 4\n1 2\n2 3\n3 4\n4 5\n"


@pytest.fixture(autouse=True)
def files(cli):
    Path("g.gr").write_text(PATH_OF_FIVE)
    Path("three.cnf").write_text("p cnf 3 1\n1 2 3 0\n")
    Path("none.cnf").write_text("p cnf 3 0\n")
    Path("short.gr").write_text("p ds 3 2\n1 2\n")
    Path("one.sol").write_text("1\n1\n")


def test_help_and_import_load_nothing_heavy():
    assert heavy_imports("-m", "pardom", "--help") == heavy_imports("-c", "import pardom") == set()
    assert "numpy" in heavy_imports("-c", "import pardom; pardom.Intervals")


def test_standard_input_and_pace_output():
    run = subprocess.run(
        ["pardom", "solve", "-", "--k", "5", "--pace"],
        input=gzip.compress(PATH_OF_FIVE.encode()),
        capture_output=True,
    )
    assert run.stdout == b"5\n1\n2\n3\n4\n5\n"


def test_each_graph_of_a_file_is_solved(cli):
    cli("generate", "graphs", "--n", 3, "--all", "-o", "all.g6")
    status, output, _ = cli("solve", "all.g6", "--gamma", "--json")
    assert status == 0 and [json.loads(line)["value"] for line in output.splitlines()] == [
        3,
        2,
        1,
        1,
    ]


def test_a_dropped_loop_earns_one_warning(cli):
    Path("loops.edges").write_text("a a\nb b\na b\n")
    status, output, errors = cli("solve", "loops.edges", "--gamma", "--all", "--json")
    assert (status, json.loads(output)["optimal_sets"]) == (0, [["a"], ["b"]])
    assert errors.startswith("warning:") and errors.count("\n") == 1


def test_an_unproved_answer_exits_with_3(cli):
    cli("generate", "cubic", "--n", 200, "-o", "hard.gr")
    status, output, _ = cli(
        "solve", "hard.gr", "--gamma", "--solver", "brute", "--time-limit", 0.1, "--json"
    )
    assert (status, json.loads(output)["status"]) == (3, "feasible")


def test_a_fault_of_ours_does_not_look_like_a_refutation(cli, monkeypatch):
    monkeypatch.setattr("pardom.solvers.solve.solve", None)
    assert cli("solve", "g.gr", "--gamma")[0] == 3


@pytest.mark.parametrize("family", FAMILIES)
def test_what_is_generated_can_be_solved(cli, family):
    assert cli("generate", family, "--n", 4, "-o", "made")[0] == 0
    assert cli("solve", "made", "--profile", "--plot", "p.svg")[1].startswith("profile: 0 ")


def test_max_2_sat_there_and_back(cli):
    cli("generate", "2-cnf", "--n", 6, "--seed", 3, "-o", "f.cnf")
    cli("reduce", "max2sat", "f.cnf", "-o", "gc.gr")
    for style in ("--json", "--pace"):
        Path("best").write_text(cli("solve", "gc.gr", "--k", 6, style)[1])
        lifted = json.loads(cli("reduce", "max2sat", "f.cnf", "--lift", "best", "--json")[1])
        formula = pardom.read("f.cnf")
        assert (
            lifted["satisfied"]
            == formula.satisfied_by(lifted["assignment"])
            == pardom.solve("max-2-sat", formula).value
        )


def test_padding_there_and_back(cli):
    cli("reduce", "pad", "g.gr", "--alpha", "1/2", "-o", "padded.gr")
    Path("some").write_text("3\n2\n9\n10\n")
    assert cli("reduce", "pad", "g.gr", "--alpha", "1/2", "--lift", "some")[1] == "3\n2\n4\n5\n"
    assert cli("solve", "padded.gr", "--alpha", "1/2")[1].startswith("gamma_alpha(0.5) = 2")


@pytest.mark.parametrize(
    ("problem", "value", "cost"), [("--gamma", 2, 2), ("--k 1", 3, 2), ("--alpha 0.6", 1, 1)]
)
def test_other_solvers_can_read_the_models(cli, problem, value, cost):
    for name in ("m.lp", "m.wcnf"):
        assert cli("convert", "g.gr", name, *problem.split())[0] == 0
    with RC2(WCNF(from_file="m.wcnf")) as rc2:
        assert rc2.compute() and rc2.cost == cost
    assert round(optimum_by_highs("m.lp")) == value


@pytest.mark.parametrize(
    "extension", ["col", "g6", "s6", "edges", "adjlist", "mtx", "gml", "graphml.gz"]
)
def test_converting_there_and_back(cli, extension):
    assert cli("convert", "g.gr", "-o", f"g.{extension}")[0] == 0
    assert cli("convert", f"g.{extension}", "--to", "pace")[1] == PATH_OF_FIVE


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve g.gr", "exactly one of"),
        ("solve g.gr --k 6", "k must be from 0 to 5"),
        ("solve g.gr --alpha 1.5", "at most 1"),
        ("solve g.gr --alpha half", "alpha must be"),
        ("solve short.gr --gamma", "short.gr"),
        ("solve missing.gr --gamma", "missing.gr"),
        ("solve g.gr --gamma --certificate g.gr", "is an input"),
        ("solve g.gr --gamma --plot g.png", "SVG"),
        ("certify g.gr g.gr", "not a pardom certificate"),
        ("certify proof.json", "the instance's file first"),
        ("reduce max2sat three.cnf -o out.gr", "3 literals"),
        ("reduce max2sat none.cnf -o out.gr", "no clause"),
        ("reduce pad g.gr --alpha 1/2 -o out.g6", "from 0"),
        ("reduce max2sat g.gr -o out.gr", "no CNF"),
        ("reduce pad g.gr --alpha 1e-12 -o out.gr", "beyond the limit"),
        ("reduce pad g.gr --alpha 1/2 -o g.gr", "is an input"),
        ("reduce pad g.gr --alpha 1/2 --lift one.sol", "are needed"),
        ("generate cubic --n 5", "even number"),
        ("generate graphs --n 9 --all", "only to n = 7"),
        ("convert g.gr out.xyz", "use --to"),
        ("convert g.gr g.gr", "is an input"),
        ("check theorem-9", "no claim"),
        ("check --budget huge", "no budget"),
        ("check --out g.gr", "not a writable folder"),
        ("replay g.gr", "not a finding"),
        ("hunt n>0 --min-n 5 --max-n 4", "max_n"),
    ],
)
def test_bad_input_gets_exit_2_and_one_message(cli, command, cause):
    status, output, errors = cli(*command.split())
    assert (status, output) == (2, "") and cause in errors and errors.count("\n") == 1
    assert Path("g.gr").read_text() == PATH_OF_FIVE and not Path("out.gr").exists()


def test_a_full_disk_is_no_traceback():
    with open("/dev/full", "w") as full:
        run = subprocess.run(
            ["pardom", "solve", "g.gr", "--gamma"], stdout=full, stderr=subprocess.PIPE
        )
    assert (run.returncode, run.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (
            "a.csv",
            "date,start,end\n2024-01-01,08:00,09:00\n2024-01-02,08:00,09:00\n",
            "line 1: the times",
        ),
        ("a.csv", "Day,Start,End\nMon,8:00,9:00\nTue,8:00,9:00\n", "line 1: the times"),
        ("a.edges", "(0, 0) (0, 1)\n(0, 0) (1, 0)\n", "tuple"),
        ("a.edges", "(1, 2)\n(2, 3)\n", "tuple"),
        ("a.edges", "a -> b\nb -> c\n", "arrow"),
        ("a.adjlist", "a -> b c\n", "arrow"),
    ],
)
def test_a_file_that_would_be_misread_is_refused(cli, name, text, cause):
    Path(name).write_text(text)
    status, _, errors = cli("solve", name, "--gamma")
    assert status == 2 and cause in errors


@pytest.mark.parametrize("command", ["solve g.gr --gamma", "convert g.gr --to pace"])
def test_a_reader_that_has_gone_is_no_refutation(command):
    reading, writing = os.pipe()
    os.close(reading)
    run = subprocess.run(["pardom", *command.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (run.returncode, run.stderr) == (141, b"")


@pytest.mark.parametrize(
    "options", ["--gamma", "--gamma --all", "--problem chromatic-number", "--k 1 --fixed x"]
)
def test_no_escape_character_reaches_the_terminal(cli, tmp_path, options):
    (tmp_path / "a\x1b.csv").write_text("source,target\n\x1bca,b\n\x1bca,c\x9b\n")
    _, output, errors = cli("solve", "a\x1b.csv", *options.split())
    assert (output or errors) and (output + errors).replace("\n", "").isprintable()
