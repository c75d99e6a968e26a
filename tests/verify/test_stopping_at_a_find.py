"""After a find, work that is no longer wanted stops, and no work is done twice."""

import os
import time
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from types import SimpleNamespace

import pytest
from support import needs_geng

import pardom
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import GRACE_SECONDS, NEVER, Deadline, clock
from pardom.core.runtime.workers import in_order, stop_if_requested
from pardom.generators.families import FAMILIES
from pardom.verify.engine.cases import Case, Fault
from pardom.verify.engine.driver import Driver, Verification, _deadline_to_conclude
from pardom.verify.engine.execution import Execution
from pardom.verify.engine.shards import Shard, has_failed, run_cases
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt import planning
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.schedule import Searches
from pardom.verify.language.statements import as_test


def for_ever(step, pid_file):
    pid_file.with_suffix(".part").write_text(str(os.getpid()))
    pid_file.with_suffix(".part").rename(pid_file)
    while True:
        step()


def until_it_exists(path):
    while not path.exists():
        time.sleep(0.01)


def its_pid_once_both_have_begun(folder):
    (folder / str(os.getpid())).touch()
    while len(list(folder.iterdir())) < 2:
        stop_if_requested()
    return os.getpid()


def pid_of_a_call_left_running(step, folder):
    pid_file = folder / "pid"
    calls = [partial(until_it_exists, pid_file), partial(for_ever, step, pid_file)]
    with closing(in_order(calls, jobs=2)) as results:
        next(results)
    return int(pid_file.read_text())


def test_a_worker_that_stops_on_request_does_the_next_call(tmp_path, monkeypatch):
    monkeypatch.setattr("pardom.core.runtime.workers._SECONDS_TO_STOP", 60)
    pid = pid_of_a_call_left_running(stop_if_requested, tmp_path)
    (tmp_path / "begun").mkdir()
    assert pid in list(in_order([partial(its_pid_once_both_have_begun, tmp_path / "begun")] * 2, 2))


def test_a_worker_that_does_not_stop_is_ended(tmp_path):
    pid = pid_of_a_call_left_running(int, tmp_path)
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


@pytest.mark.filterwarnings("error")  # a worker that died of it would be replaced, with a warning
def test_a_stop_request_that_comes_too_late_does_not_stop_the_next_call(tmp_path, monkeypatch):
    monkeypatch.setattr("pardom.core.runtime.workers._SECONDS_TO_STOP", 60)
    with closing(in_order([int, partial(time.sleep, 1)], jobs=2)) as results:
        next(results)
    calls = [partial(its_pid_once_both_have_begun, tmp_path)] * 2
    assert len(set(in_order(calls, 2, Deadline.after(60)))) == 2


def fails_after(seconds, case):
    time.sleep(seconds)
    yield Fault("counterexample", f"on {case.n} vertices")


@pytest.mark.parametrize(("may_overtake", "seconds", "n"), [(True, 100, 2), (False, 2, 1)])
def test_only_a_shard_that_may_overtake_is_found_before_a_slower_one(may_overtake, seconds, n):
    def shard(size, delay):
        cases = partial(iter, [Case(Graph(size))])
        run = partial(run_cases, partial(fails_after, delay), "search", cases)
        return Shard("search", run, f"on {size}", enough=has_failed)

    shards = [replace(x, may_overtake=may_overtake) for x in (shard(1, seconds), shard(2, 0))]
    verification = Verification(partial(fails_after, 0), shards, {}, shrinks=False)
    (outcome,) = Driver(Execution(jobs=2)).run([verification])
    assert [finding.n for finding in outcome.findings] == [n]
    assert (outcome.stopping_shard_key, outcome.cut_short) == (f"on {n}", None)


def test_the_search_below_a_find_goes_on_from_the_shard_that_found_it():
    conjecture = ConjectureProperty(as_test("gamma <= n / 2"), as_test("connected"))
    searches = Searches(SearchSpace(conjecture, FAMILIES["graphs"], keep=1, seed=0), 7, Tally())
    assert "blocks part 2" in [shard.key for shard in islice(searches.shards, 40)]
    keys = [shard.key for shard in islice(searches.below(15, found_by="blocks part 2"), 40)]
    assert keys[0] == "below 15 blocks part 2"
    assert not {"below 15 blocks part 0", "below 15 blocks part 1"} & set(keys)
    assert max(int(key.split()[-1]) for key in keys if "walk" in key) < 15


@needs_geng
@pytest.mark.parametrize(("conjecture", "found_n"), [("n < 8", 8), ("n < 20", 20)])
def test_a_large_find_is_kept_unless_the_next_size_has_one(conjecture, found_n, monkeypatch):
    def nothing_then_8_vertices(plan, _outcome, _planned, deadline, _below):
        turns.append(plan)
        return [plan._every_graph(8, deadline)] if len(turns) == 2 else []

    def only_20_vertices(space, _exhausted, _tally):
        shards = to_the_first_failure(space.among([Graph(20)], "search"))
        return SimpleNamespace(shards=shards, began=clock.now(), below=lambda *_: [])

    turns = []
    monkeypatch.setattr(planning.PlainPlan, "_size_by_size", nothing_then_8_vertices)
    monkeypatch.setattr(planning.PlainPlan, "_known_graphs", lambda *_: [])
    monkeypatch.setattr(planning, "Searches", only_20_vertices)
    monkeypatch.setattr(planning.PlainPlan, "_may_fail_on_a_tree", lambda _: False)
    result = pardom.hunt(conjecture, time_limit=600, jobs=1)
    assert (result.verdict, len(turns)) == ("refuted", 2)
    assert [finding.found_n for finding in result.findings] == [found_n]


@pytest.mark.parametrize(
    ("left", "confirms", "given"),
    [(3, False, 3), (0, False, GRACE_SECONDS), (3, True, 3 + GRACE_SECONDS)],
)
def test_only_confirming_and_late_shrinking_run_over_the_limit(left, confirms, given, monkeypatch):
    monkeypatch.setattr(type(clock), "now", lambda _clock: 100.0)
    assert _deadline_to_conclude(Deadline(100.0 + left), confirms).at == pytest.approx(100 + given)
    assert _deadline_to_conclude(NEVER, confirms) == NEVER
