"""What a newcomer meets first: named graphs, figures, short results, and messages."""

import cmath
import math
import os
import pty
import shutil
import subprocess
import sys
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import pardom
from pardom.generators.named_graphs import graph_named
from pardom.reports.canvas import STYLES


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("kneser(5, 2)", nx.petersen_graph()),
        ("generalized_petersen(5, 2)", nx.petersen_graph()),
        ("IheA@GUAo", nx.petersen_graph()),
        ("cartesian(path(2), path(2), path(2))", nx.cubical_graph()),
        ("hypercube(3)", nx.cubical_graph()),
        ("tensor(complete(4), path(2))", nx.cubical_graph()),
        ("strong(path(2), path(2))", nx.complete_graph(4)),
        ("queen(2)", nx.complete_graph(4)),
        ("torus(4, 4)", nx.hypercube_graph(4)),
        ("grid(2, 2)", nx.cycle_graph(4)),
        ("star(2)", nx.path_graph(3)),
    ],
)
def test_a_named_graph(name, twin):
    assert nx.is_isomorphic(graph_named(name).to_networkx(), twin)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--graph", "cycle(2)", "--gamma"], "needs at least 3"),
        (["--graph", "grid(3)", "--gamma"], "write grid(m, n)"),
        (["--graph", "path(1.5)", "--gamma"], "whole numbers"),
        (["--graph", "petersn", "--gamma"], "did you mean petersen"),
        (["--graph", "exit()", "--gamma"], "there is no graph"),
        (["--graph", "hypercube(99999)", "--gamma"], "too large"),
        (["--graph", "kneser(99999, 50000)", "--gamma"], "too large"),
        (["--graph", "strong(path(999), path(999))", "--gamma"], "too large"),
        (["--graph", "petersen", "g.gr", "--gamma"], "not both"),
        (["--graph", "petersen", "--weight", "w", "--gamma"], "has no columns, weights"),
        (["--gamma"], "give a FILE or --graph"),
        (["--graph", "petersen", "--k", "two"], "--k needs a whole number"),
        (["--graph", "petersen", "--gamma", "--time-limit", "5m"], "a number of seconds"),
        (["--graph", "petersen", "--alpha", "50%"], "such as 0.5 or 1/2"),
    ],
)
def test_a_mistake_gets_one_line(cli, words, said):
    status, _, error = cli("solve", *words)
    assert status == 2 and said in error and error.count("\n") == 1


def test_a_solver_that_cannot_run_is_not_refuted(cli):
    Path("mine.py").write_text("import missing\n")
    for command, said in [
        (["./mine.py"], "not executable"),
        (["python mine.py"], "without quotes"),
        (["python", "other.py"], "other.py: there is no such file"),
    ]:
        status, _, error = cli("judge", "--", *command)
        assert status == 2 and said in error
    error = cli("judge", "--max-n", 2, "--cases", 3, "--jobs", 1, "--", "false")[2]
    assert "its command may be wrong" in error


def test_examples_never_overwrite_a_file(cli):
    assert cli("examples", "own")[0] == cli("examples", "own")[0] == 0
    Path("own/greedy.py").write_text("mine")
    Path("own/disks.csv").unlink()
    assert cli("examples", "own")[0] == 2
    assert Path("own/greedy.py").read_text() == "mine" and not Path("own/disks.csv").exists()


def circles(path, state):
    drawn = ElementTree.parse(path).findall("{*}circle")
    own = [x for x in drawn if x.get("fill") == STYLES[state]["fill"] and not x.get("fill-opacity")]
    return [(float(x.get("cx")), float(x.get("cy"))) for x in own[:-1]]  # the last is the legend's


@pytest.mark.parametrize(
    ("graph", "has_labels"),
    [
        (nx.balanced_tree(4, 2), True),
        (nx.star_graph(22), True),
        (nx.star_graph(39), False),
        (nx.complete_graph(30), True),
        (nx.karate_club_graph(), True),
        (nx.lollipop_graph(12, 15), True),
        (nx.les_miserables_graph(), False),
    ],
)
def test_no_two_vertices_overlap(cli, graph, has_labels):
    nx.write_graph6(graph, "g.g6", header=False)
    cli("solve", "g.g6", "--k", 1, "--plot", "g.svg")
    page = ElementTree.parse("g.svg")
    drawn = [[float(x.get(key)) for key in ("cx", "cy", "r")] for x in page.findall("{*}circle")]
    assert len(drawn) == len(graph) + 3  # the legend has three
    assert all(math.dist(a[:2], b[:2]) > a[2] + b[2] for a, b in combinations(drawn, 2))
    assert len(page.findall("{*}text")) == 3 + has_labels * len(graph)


def test_shapes_at_one_place_share_a_label(cli):
    Path("disks.csv").write_text("x,y,diameter\n0,0,1\n0,0,1\n")
    cli("solve", "disks.csv", "--k", 1, "--plot", "disks.svg")
    assert ">1, 2<" in Path("disks.svg").read_text()


def test_a_long_answer_in_a_terminal_ends_with_its_value(cli, monkeypatch):
    words = ["solve", "--graph", "path(1200)", "--gamma"]
    assert cli(*words)[1].count("gamma = 400") == 1
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda _: True, raising=False)
    assert "gamma = 400" in cli(*words)[1].splitlines()[-2]


def test_sites_are_drawn_on_their_map(cli):
    Path("towns.csv").write_text("x,y\n0,0\n1,0\n2,0\n9,3\n")
    cli("solve", "towns.csv", "--radius", 1, "--k", 1, "--plot", "map.svg")
    ((x, y),), ((far_x, far_y),) = circles("map.svg", "chosen"), circles("map.svg", "missed")
    assert (far_x - x) / (y - far_y) == pytest.approx(8 / 3, 0.01)


def test_a_disc_on_the_globe_holds_just_what_it_serves(cli):
    Path("wide.csv").write_text("lat,lon\n60,0\n0,0\n60,17\n0,9.5\n")
    cli("solve", "wide.csv", "--radius", 10**6, "--k", 2, "--fixed", "1,2", "--plot", "map.svg")
    outlines = [
        [complex(*map(float, point.split(","))) for point in each.get("points").split()]
        for each in ElementTree.parse("map.svg").findall("{*}polyline")
    ]

    def windings(spot):
        steps = (pair for outline in outlines for pair in pairwise(outline))
        return round(sum(cmath.phase((b - spot) / (a - spot)) for a, b in steps) / cmath.tau)

    assert [abs(windings(complex(*x))) for x in circles("map.svg", "dominated")] == [1, 1, 1]
    assert [windings(complex(*x)) for x in circles("map.svg", "missed")] == [0]


def test_total_domination_is_drawn_on_its_graph(cli):
    cli("solve", "--graph", "petersen", "--total", "--k", 1, "--plot", "p.svg")
    assert [len(circles("p.svg", x)) for x in ("chosen", "dominated", "missed")] == [1, 3, 6]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
def test_a_figure_in_tikz_compiles(cli):
    Path("towns.csv").write_text("name,x,y\nA_&%,0,0\nγ#,9,3\n")
    cli("solve", "towns.csv", "--radius", 1, "--k", 2, "--plot", "map.tex")
    cli("solve", "--graph", "path(7)", "--profile", "--plot", "curve.tex")
    body = r"\begin{document}\input{map}\input{curve}\end{document}"
    Path("paper.tex").write_text(r"\documentclass{article}\usepackage{tikz}" + body)
    subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper.tex"], check=True)


def test_results_are_short_and_draw_themselves():
    claim = pardom.Conjecture("gamma <= n/2", max_n=3, name="<b>")
    results = [
        pardom.hunt("gamma <= n/2", max_n=3, jobs=1),
        pardom.judge(list, max_n=3, cases=9),
        pardom.check(claim, jobs=1),
    ]
    for result in results:
        assert len(repr(result)) < 60 and len(str(result)) < 300 and "refuted" in str(result)
        assert "<svg" in result._repr_html_() and "<b>" not in result._repr_html_()
        assert len(result.findings[0].to_networkx()) == result.findings[0].n
    assert "value 3 (optimal)" in pardom.minimum_dominating_set(nx.petersen_graph())._repr_svg_()


def test_a_hunt_takes_graphs(tmp_path):
    graphs = [nx.path_graph(3), nx.petersen_graph()]
    assert pardom.hunt("gamma <= 3", source=iter(graphs), jobs=1, out=tmp_path).cases == 2
    assert pardom.hunt("gamma <= 2", source=graphs, jobs=1).verdict == "refuted"
    assert pardom.hunt("gamma <= 2", source=graphs[1], jobs=1).verdict == "refuted"
    assert pardom.hunt("gamma <= 2", source=[], jobs=1).verdict == "undecided"


@pytest.mark.slow
def test_a_hunt_that_one_vertex_refutes_compiles_nothing(tmp_path):
    command = [sys.executable, "-m", "pardom", "hunt", "gamma <= n/2", "--jobs", "1"]
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run = subprocess.run(command, cwd=tmp_path, env=os.environ | cache, capture_output=True)
    assert run.returncode == 1 and not list(tmp_path.rglob("*.nbc"))


@pytest.mark.slow
def test_a_narrow_terminal_gets_short_lines_and_progress(tmp_path):
    ours, theirs = pty.openpty()
    words = "solve --graph hypercube(9) --gamma --time-limit 3".split()
    environment = os.environ | {"COLUMNS": "60", "TERM": "xterm"}
    with subprocess.Popen(["pardom", *words], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with pytest.raises(OSError):  # which is how a terminal ends
            while chunk := os.read(ours, 4096):
                shown += chunk
    progress, _, answer = shown.decode().partition("gamma is from")
    assert "bound" in progress and "s left" in progress
    assert answer and max(map(len, answer.splitlines())) <= 60


@pytest.mark.slow
def test_a_notebook_shows_drawings():
    import nbclient
    import nbformat

    cells = ["import networkx as nx, pardom", "pardom.hunt('gamma <= 1', max_n=3, jobs=1)"]
    cells.append("pardom.minimum_dominating_set(nx.petersen_graph())")
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.execute(notebook)
    hunt, solution = (cell.outputs[-1].data for cell in notebook.cells[1:])
    assert "<svg" in hunt["text/html"] and "value 3" in solution["image/svg+xml"]


def test_the_share_that_is_done_follows_the_work_and_not_the_count_of_claims():
    shares = []
    pardom.check(
        ["corollary-1", "observation-2"],
        budget="quick",
        progress=lambda claim, _cases, share: shares.append((claim, share)),
    )
    rising = [share for _, share in shares]
    assert rising == sorted(rising) and rising[-1] == 1
    assert len({share for claim, share in shares if claim == "corollary-1"}) > 2
