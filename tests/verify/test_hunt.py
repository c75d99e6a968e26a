import json
import signal
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from support import ROOT, atlas, naive_covers, needs_geng, processes_in, wait_until

import pardom
from pardom.core.errors import Undefined
from pardom.core.formats.graphs import graph6
from pardom.generators import shapes
from pardom.generators.families import seeded
from pardom.solvers.kernels.calls import Call
from pardom.verify.hunt.search import geng
from pardom.verify.language.evaluation import truth_of
from pardom.verify.language.names import listing
from pardom.verify.language.restrictions import Restrictions
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.statements import as_test
from pardom.verify.language.values import Values

CONCAVE = "all(cover(k+1) - cover(k) <= cover(k) - cover(k-1) for k in range(1, n))"
LONG = [
    "hunt",
    "gamma <= 2*n/5",
    "--where",
    "min_degree >= 2 and max_degree <= 5",
    "--max-n",
    "10",
    "--all",
    "--json",
]


@needs_geng
def test_ores_bound_holds_to_9_vertices():
    result = pardom.hunt("gamma <= n/2", "min_degree >= 1", max_n=9)
    assert (result.verdict, result.cases) == ("holds", 274_667)


@needs_geng
def test_two_fifths_has_seven_exceptions_to_9_vertices():
    result = pardom.hunt("gamma <= 2*n/5", "connected and min_degree >= 2", max_n=9, all=True)
    assert result.counterexamples == 7 and [f.n for f in result.findings] == [4] + [7] * 6


@needs_geng
def test_the_graphs_on_8_vertices_by_gamma():
    counts = [
        pardom.hunt("n > 0", f"gamma == {gamma}", min_n=8, max_n=8, jobs=1).cases
        for gamma in range(1, 9)
    ]
    assert counts == [1044, 9384, 1724, 166, 21, 5, 1, 1]  # OEIS A263284


@needs_geng
def test_what_was_covered_is_said():
    result = pardom.hunt("gamma_alpha(1/2) <= ceil(gamma/2)", "connected", max_n=9)
    assert result.covered == "all 273,193 connected graphs to 9 vertices"
    assert pardom.hunt("n > 0", "connected", family="cubic", min_n=14, max_n=14).cases == 509
    assert pardom.hunt("n > 0", family="regular", min_n=8, max_n=9).cases == 22 + 26  # OEIS A005176


@needs_geng
def test_all_keeps_a_hundred_and_counts_the_rest():
    result = pardom.hunt("gamma > 1", min_n=8, max_n=8, all=True)
    assert result.counterexamples == 1044
    assert len({finding.details["graph6"] for finding in result.findings}) == 100


def test_a_grid_is_counted_once():
    result = pardom.hunt("bipartite", family="grids", max_n=30, jobs=1)
    assert result.covered == "all 30 squarest grids to 30 vertices"


def test_concavity_fails_first_at_7_vertices_on_one_graph():
    result = pardom.hunt(CONCAVE, all=True)
    assert result.counterexamples == 1
    assert naive_covers(result.findings[0].instance)[:4] == [0, 4, 5, 7]


@pytest.mark.slow
def test_search_finds_disks_on_a_line_that_are_not_concave():
    (finding,) = pardom.hunt(CONCAVE, family="unit-disks", search=100_000, seed=2, jobs=1).findings
    gains = np.diff(pardom.coverage_profile(finding.instance, "brute"))
    assert shapes.is_on_its_line(finding.instance) and (np.diff(gains) > 0).any()


def test_search_meets_a_condition_that_fixes_the_degrees():
    where = "connected and min_degree == max_degree == 3"
    (finding,) = pardom.hunt(
        "gamma <= 4", where, min_n=14, max_n=14, search=40_000, jobs=1
    ).findings
    assert set(finding.instance.degrees) == {3} and naive_covers(finding.instance).index(14) == 5


def test_box_load_by_enumeration_is_box_load_by_caps():
    layouts = [shapes.squares(seeded(seed), 8, shapes.GENTLE, 2) for seed in range(40)]
    loads = [Values(layout).named("box_load") for layout in layouts]
    assert loads == [x.named(x.graph, "box_load") for x in map(SecondOpinion, layouts)]
    assert {1, 2} <= set(loads)


@pytest.mark.parametrize(
    "options",
    [
        {"conjecture": "n > 0", "where": "n > 9"},
        {"conjecture": "diameter < n"},
        {"conjecture": "n > 0", "where": "girth > 3"},
        {"conjecture": "n > 0", "search": 50},
        {"conjecture": "n > 0", "family": "trees", "max_n": 20, "time_limit": 0.5},
    ],
)
def test_an_empty_or_unfinished_hunt_never_holds(options):
    result = pardom.hunt(**{"max_n": 7} | options, jobs=1)
    assert result.verdict == "undecided" and result.doubts and not result


def test_a_counterexample_that_the_oracle_denies_refutes_nothing(monkeypatch):
    monkeypatch.setattr(Call, "on", lambda call, *_: 1 + 9 * (call.kernel.__name__ == "gamma"))
    result = pardom.hunt("gamma <= n", jobs=1)
    assert result.verdict == "undecided" and result.findings[0].kind == "oracle"
    assert result.counterexamples == 0 and "no confirmed counterexample" in str(result)


def test_a_predicate_must_answer():
    with pytest.raises(pardom.InputError, match="not True or False"):
        pardom.hunt(lambda graph: None)


def test_without_geng_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert pardom.hunt("n > 0", max_n=7, jobs=1).cases == 1252
    with pytest.raises(pardom.InputError, match="apt install nauty"):
        pardom.hunt("n > 0", max_n=8)


@needs_geng
@pytest.mark.parametrize(
    "where",
    [
        "connected",
        "tree",
        "forest",
        "bipartite and min_degree > 1",
        "m == 0",
        "m < 0",
        "m >= 2*n",
        "2 <= min_degree <= max_degree < 4",
        "min_degree == max_degree == 3",
        "min_degree >= n/2",
        "girth >= 5",
        "girth > 3 and connected",
        "connected and max_degree <= 1",
        "connected and m < n - 1",
        "max_degree == 0",
        "3 > min_degree != 1",
        "bipartite and m > 11",
    ],
)
def test_geng_is_told_nothing_that_loses_a_graph(where):
    def meets(graph):
        try:
            return truth_of(as_test(where).tree, Values(graph)).holds
        except Undefined:
            return False

    for n in (5, 7):
        known = Restrictions.of(as_test(where), n)
        call = geng.arguments_for(n, known, known.degrees)
        lines = b"".join(geng.blocks(call)).split() if call else []
        assert sum(meets(graph6.decode(line)) for line in lines) == sum(
            meets(g) for g in atlas() if g.n == n
        )


def test_a_stream_may_mix_formats_and_a_bad_line_is_named(cli):
    lines = (
        nx.to_graph6_bytes(nx.path_graph(30))
        + nx.to_sparse6_bytes(nx.cycle_graph(5), header=False)
        + b"A_\n"
    )
    Path("mixed.g6").write_bytes(lines)
    status, output, _ = cli("hunt", "gamma == ceil(n/3)", "--from", "mixed.g6", "--jobs", 1)
    assert status == 0 and "all 3 graphs in mixed.g6" in output
    Path("mixed.g6").write_bytes(lines + b"C\n")
    status, _, errors = cli("hunt", "n > 0", "--from", "mixed.g6", "--jobs", 1)
    assert status == 2 and "mixed.g6, line 4" in errors


def test_graphs_of_a_file_that_were_left_out_are_owned_up_to(tmp_path):
    (path := tmp_path / "f.g6").write_text("?\nA_\nBw\nC~\n")
    assert pardom.hunt("n > 0", source=path, jobs=1).verdict == "undecided"
    result = pardom.hunt("n < 4", "m > 0 or tree", source=path, min_n=1, max_n=3, jobs=1)
    assert result.covered == f"all 2 graphs in {path}, where n >= 1 and n <= 3 and (m > 0 or tree)"


@pytest.mark.parametrize("text", ["p ds 2 1\n1 2\n", "a b\n", "A_\n"])
def test_a_file_without_an_extension_is_known_by_its_content(tmp_path, text):
    (path := tmp_path / "graphs").write_text(text)
    assert pardom.hunt("n == 2 and m == 1", source=path, jobs=1).verdict == "holds"


def test_the_time_limit_ends_a_wait_for_input(tmp_path):
    command = ["pardom", "hunt", "n > 0", "--from", "-", "--time-limit", "0.3"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as run:
        assert run.wait(30) == 3 and b"time limit" in run.stdout.read()


def essentials(output):
    result = json.loads(output)
    return [
        result[key]
        for key in ("verdict", "cases", "counterexamples", "tight", "covered", "findings")
    ]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    run = subprocess.run(
        ["pardom", *LONG], cwd=tmp_path_factory.mktemp("hunt"), capture_output=True
    )
    return essentials(run.stdout)


def journal_lines(folder):
    return sum(path.read_bytes().count(b"\n") for path in folder.glob("pardom-out/journal-*"))


@needs_geng
@pytest.mark.slow
def test_a_hunt_resumes_after_any_ending(tmp_path, undisturbed):
    for ending, lines in ((signal.SIGINT, 8), (signal.SIGKILL, 20)):
        with subprocess.Popen(["pardom", *LONG], cwd=tmp_path, stdout=subprocess.DEVNULL) as run:
            wait_until(lambda lines=lines: journal_lines(tmp_path) >= lines)
            run.send_signal(ending)
        assert run.returncode in (130, -signal.SIGKILL)
        wait_until(lambda: not processes_in(tmp_path), 20)
    (journal,) = tmp_path.glob("pardom-out/journal-*")
    kept = journal.read_bytes()[:-40]  # a torn last line
    journal.write_bytes(kept)
    resumed = subprocess.run(["pardom", *LONG, "--jobs", "3"], cwd=tmp_path, capture_output=True)
    assert essentials(resumed.stdout) == undisturbed
    assert journal.read_bytes().startswith(kept[: kept.rindex(b"\n")])


@needs_geng
@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_result(tmp_path, undisturbed):
    quiet = {"cwd": tmp_path, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "s.json",
    ]
    started = [subprocess.Popen(["dask", "scheduler", "--port", "0", *local], **quiet)]
    try:
        wait_until(
            lambda: (
                (tmp_path / "s.json").exists() and (tmp_path / "s.json").read_text().endswith("}")
            )
        )
        address = json.loads((tmp_path / "s.json").read_text())["address"]
        started += [
            subprocess.Popen(["dask", "worker", "--nthreads", "1", "--no-nanny", *local], **quiet)
            for _ in range(2)
        ]
        from distributed import Client

        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        started.append(
            hunt := subprocess.Popen(
                ["pardom", *LONG, "--scheduler", address], cwd=tmp_path, stdout=subprocess.PIPE
            )
        )
        wait_until(lambda: journal_lines(tmp_path) >= 14)
        started[1].kill()
        assert essentials(hunt.communicate(timeout=120)[0]) == undisturbed
        assert pardom.check("remark-1", budget="quick", scheduler=address).verdict == "repaired"
    finally:
        for process in started:
            process.kill()
            process.wait()


@needs_geng
@pytest.mark.slow
def test_a_scheduler_that_goes_away_leaves_a_journal_to_resume(tmp_path, undisturbed):
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, silence_logs=50, **local) as cluster:
        command = ["pardom", *LONG, "--scheduler", cluster.scheduler_address]
        hunt = subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE)
        wait_until(lambda: journal_lines(tmp_path) >= 3)
    said = json.loads(hunt.communicate(timeout=60)[0])
    assert "scheduler" in said["doubts"][-1] and "resumes" in said["doubts"][-1]
    resumed = subprocess.run(["pardom", *LONG], cwd=tmp_path, capture_output=True)
    assert essentials(resumed.stdout) == undisturbed


@pytest.mark.slow
def test_the_plan_goes_past_enumeration_and_says_how_far_that_went():
    where = "connected and min_degree >= 2 and n >= 20"
    found = pardom.hunt("5*gamma < 2*n", where, time_limit=60, jobs=1)
    assert found.verdict == "refuted" and found.findings[0].n >= 20
    held = pardom.hunt("gamma <= n", time_limit=3, jobs=1)
    assert (
        held.verdict == "holds" and "graphs to " in held.covered and "a search met" in held.covered
    )


def test_a_users_function_that_raises_names_itself_and_the_graph():
    with pytest.raises(pardom.InputError, match=r"ratio raised ZeroDivisionError.* the graph @"):
        pardom.hunt("ratio > 0", define={"ratio": lambda g: 1 / g.size()}, jobs=1)


@pytest.mark.parametrize(
    ("conjecture", "verdict"),
    [
        ("sqrt(2*n) == sqrt(2)*sqrt(n)", "holds"),
        ("sqrt(n) * sqrt(n) < n", "refuted"),
        ("clique == complement(independence)", "holds"),
        ("sum(degrees) == 2*m", "holds"),
        ("total_domination >= gamma", "undecided"),
    ],
)
def test_roots_complements_and_undefined_values(conjecture, verdict):
    assert pardom.hunt(conjecture, max_n=5, jobs=1).verdict == verdict


def test_the_manual_lists_every_name():
    page = (ROOT / "docs/hunting.md").read_text()
    assert [name for name, said in listing({}).items() if f"`{name}` | {said} |" not in page] == []


def test_a_tiny_float_is_not_taken_for_zero():
    assert pardom.hunt("x <= 0", define={"x": lambda _: 1e-12}, jobs=1).verdict == "undecided"
