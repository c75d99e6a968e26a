"""Each long command, ended in each way."""

import json
import os
import resource
import shutil
import signal
import subprocess
import threading
import time
from pathlib import Path

import networkx as nx
import pytest
from support import needs_geng, processes_in, wait_until

import pardom
from pardom.core import formats
from pardom.core.model.graph import Graph

SOLVER = "echo >> log; sleep 0.02; read p ds n m; echo $n; seq $n"
REDUCTION = """
import time, pardom
def slowly(graph, bound):
    print(file=open("log", "a"))
    time.sleep(0.02)
    return graph, bound
same = pardom.Reduction("clique", "clique", slowly)
"""
# Each command, and its option for a file to write.
COMMANDS = {
    "check": ("check slow.py --budget deep --jobs 2", "--out"),
    "solve": ("solve cube.g6 --gamma", "--plot"),
    "certify": ("certify cube.g6 --answer set --gamma", None),
    "judge": ("judge --ratio 999 --jobs 2", "--junit"),
    "hunt": ("hunt gamma<=9 --family cubic --min-n 24 --max-n 24 --jobs 2", "--out"),
}
# Each fault, its exit status, and words of its message.
FAULTS = {
    "limit": (3, ""),
    "SIGINT": (130, "interrupted by SIGINT"),
    "SIGTERM": (143, "interrupted by SIGTERM"),
    "SIGKILL": (-9, ""),
    "dead worker": (143, "worker"),
    "unwritable": (2, "cannot write"),
    "full": (3, "cannot write"),
    "broken cache": (3, ""),
}


def prepare(folder):
    """The 8-cube, where γ is 32 (OEIS A000983), and such a set from Hamming's code."""
    cube = nx.empty_graph(256)
    cube.add_edges_from((v, v ^ 1 << i) for v in range(256) for i in range(8))
    nx.write_graph6(cube, folder / "cube.g6")
    code = [v for v in cube if not any((v & row).bit_count() % 2 for row in (85, 102, 120))]
    (folder / "set").write_text(json.dumps({"vertices": code}))
    (folder / "slow.py").write_text(REDUCTION)
    (folder / "tmp").mkdir()


def workers_in(folder):
    def is_a_worker(pid):
        try:
            return b"serve" in Path(f"/proc/{pid}/cmdline").read_bytes()
        except OSError:
            return False

    return list(filter(is_a_worker, processes_in(folder)))


def has_done_work(command, folder):
    if command in ("solve", "certify"):
        return bool(workers_in(folder))
    records = [*folder.glob("log"), *folder.glob("*/journal-*")]
    return sum(path.read_bytes().count(b"\n") for path in records) > (
        2 if command == "hunt" else 90
    )


def broken_cache(folder):
    """A copy of the compile cache, which other tests are using, with two small files cut short."""
    from numba.core.caching import _CacheLocator

    from pardom.solvers.fast.local_search_kernels import sums
    from pardom.verify.hunt.search.sieve_kernels import slot_of

    for root, _, names in os.walk(Path(pardom.__file__).parent, followlinks=True):
        copy = folder / _CacheLocator.get_suitable_cache_subpath(root)
        for name in names:
            if name.endswith((".nbi", ".nbc")):
                copy.mkdir(parents=True, exist_ok=True)
                shutil.copy(Path(root, name), copy)
    for kernel in (sums, slot_of):
        (index,) = folder.glob(
            f"*/*.{kernel.__name__}-{kernel.py_func.__code__.co_firstlineno}.*.nbi"
        )
        index.write_bytes(index.read_bytes()[:40])
    return {"NUMBA_CACHE_DIR": str(folder)}


def no_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


@pytest.mark.slow
@needs_geng
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("command", COMMANDS)
def test_an_ending(command, fault, tmp_path, tmp_path_factory):
    (line, output), (status, words) = COMMANDS[command], FAULTS[fault]
    given, stdout = [*line.split(), "--json"], subprocess.PIPE
    prepare(tmp_path)
    if fault in ("limit", "unwritable", "full", "broken cache"):
        given += ["--time-limit", "2" if fault == "limit" else "0.5"]
    if fault in ("unwritable", "full") and output:
        given += [output, "set/below.svg" if fault == "unwritable" else "out.svg"]
    elif fault in ("unwritable", "full"):
        stdout, status = os.open("/dev/full", os.O_WRONLY if fault == "full" else os.O_RDONLY), 2
    settings = {"TMPDIR": str(tmp_path / "tmp"), "PYTHONDONTWRITEBYTECODE": "1"}
    if fault == "broken cache":
        settings |= broken_cache(tmp_path_factory.mktemp("cache"))
    with subprocess.Popen(
        ["pardom", *given, *["--", "sh", "-c", SOLVER] * (command == "judge")],
        cwd=tmp_path,
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | settings,
        preexec_fn=no_room if fault == "full" else None,
    ) as run:
        try:
            if is_signalled := "--time-limit" not in given:
                wait_until(lambda: has_done_work(command, tmp_path))
                if fault == "dead worker":
                    os.kill(victim := workers_in(tmp_path)[0], signal.SIGKILL)
                    wait_until(lambda: not Path(f"/proc/{victim}").exists())
                    time.sleep(0.2)
                run.send_signal(getattr(signal, fault, signal.SIGTERM))
            printed, errors = run.communicate(timeout=60)
        finally:
            run.kill()

    assert run.returncode == status and words in errors and "Traceback" not in errors, errors
    wait_until(lambda: not processes_in(tmp_path) and not any((tmp_path / "tmp").iterdir()), 10)
    for path in tmp_path.rglob("*"):
        assert not path.name.startswith(".") and path.suffix != ".tmp"
        if path.suffix in (".html", ".svg") and path.is_file():
            assert path.read_text().rstrip().endswith(("</html>", "</svg>", "</testsuites>"))
    if fault == "SIGKILL" or status == 2:
        assert fault != "SIGKILL" or command != "hunt" or has_done_work(command, tmp_path)
    elif command == "solve":
        assert json.loads(printed)["bound"] <= 32 <= json.loads(printed)["value"] < 256
    else:
        said = json.loads(printed)
        assert said["verdict"] == "undecided"
        if command == "certify":
            assert said["value"] == 32
            return
        (run,) = said.get("claims", [said])
        assert ("interrupted" if is_signalled else "time limit") in run["doubts"][-1]
        assert run["cases"] == sum(stage["cases"] for stage in run["evidence"])
        if is_signalled:
            assert run["cases"] > 0


def test_workers_outlive_the_thread_that_started_them():
    made = []
    thread = threading.Thread(
        target=lambda: made.append((sets := pardom.optimal_sets(nx.cycle_graph(31)), next(sets)))
    )
    thread.start()
    thread.join()
    assert 1 + len(list(made[0][0])) == 31 * 36 // 6  # n(n + 5)/6 for n ≡ 1 mod 3


def test_a_solver_in_a_test_under_importlib_mode(tmp_path):
    (tmp_path / "test_it.py").write_text(
        "def everything(graph): return list(graph)\n"
        "def test_it(pardom_judge): pardom_judge(everything, ratio=4, max_n=4, jobs=2)\n"
    )
    command = ["pytest", "-q", "--import-mode=importlib", "-W", "error"]
    assert b"1 passed" in subprocess.run(command, cwd=tmp_path, capture_output=True).stdout


DENSE_CUT = """
import networkx as nx, pardom
def with_a_clique(graph, bound):
    print(file=open("log", "a"))
    return nx.disjoint_union(graph, nx.complete_graph(30)), bound + 225
dense = pardom.Reduction("max-cut", "max-cut", with_a_clique)
"""
SLOW_INSTANCES = """
import time, pardom
def draw(rng, size):
    time.sleep(0.4)
    return [rng.random() for _ in range(size)]
pick = pardom.Problem("pick", draw, lambda items, answer: True)
same = pardom.Reduction(pick, pick, lambda items, bound: (items, bound))
"""
# Commands that spend their time in one call: of a native solver, of a user's code, or of ours.
STUCK = {
    "a dense oracle": "hunt chromatic<=n --from dense.g6",
    "a dense cut": "check cut.py",
    "slow instances": "check instances.py",
    "a wide distance": "solve grid.gr --distance 10 --gamma",
}


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["limit", "SIGINT", "SIGTERM"])
@pytest.mark.parametrize("command", STUCK)
def test_a_long_call_is_ended(command, ending, tmp_path):
    nx.write_graph6(nx.gnp_random_graph(120, 0.5, seed=1), tmp_path / "dense.g6")
    (tmp_path / "cut.py").write_text(DENSE_CUT)
    (tmp_path / "instances.py").write_text(SLOW_INSTANCES)
    if "grid" in STUCK[command]:
        formats.write(
            tmp_path / "grid.gr",
            Graph.from_networkx(nx.grid_2d_graph(300, 300)).restricted(range(90_000)),
        )
    given = [*STUCK[command].split(), *(["--time-limit", "2"] if ending == "limit" else [])]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(["pardom", *given], cwd=tmp_path, **pipes) as run:
        try:
            if ending != "limit":
                wait_until(lambda: handles_sigterm(run.pid))
                time.sleep(3)
                run.send_signal(getattr(signal, ending))
            printed, errors = run.communicate(timeout=60)
        finally:
            run.kill()
    # A command that had not stopped by itself 4 s after a signal would have printed no result.
    assert run.returncode == FAULTS[ending][0] and "Traceback" not in errors, errors
    assert "undecided" in printed + errors or "feasible" in printed
    wait_until(lambda: not processes_in(tmp_path), 10)


def handles_sigterm(pid):
    caught = Path(f"/proc/{pid}/status").read_text().split("SigCgt:")[1].split()[0]
    return int(caught, 16) >> signal.SIGTERM - 1 & 1


@pytest.mark.slow
def test_a_function_that_hangs_does_not_block_a_dask_worker():
    from distributed import LocalCluster

    def stuck(graph, bound):
        time.sleep(600)

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    local["scheduler_kwargs"] = {"dashboard": False}
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        options = {"budget": "quick", "scheduler": cluster.scheduler_address, "timeout": 0.3}
        result = pardom.check(
            pardom.Reduction("clique", "clique", stuck, where="n == 1"), **options
        )
        assert result.findings[0].kind == "timeout"
        assert pardom.hunt("m >= 0", max_n=3, scheduler=cluster.scheduler_address, time_limit=60)
