"""A cluster's tasks end with their client, and its compiling is outside the time limit."""

import threading
import time
from functools import partial

import pytest

from pardom.core.runtime.deadlines import Deadline, clock
from pardom.verify.engine.cluster import on_cluster

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def address():
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, silence_logs=50, **local) as cluster:
        assert list(on_cluster([int], cluster.scheduler_address, Deadline(), None)) == [0]
        yield cluster.scheduler_address


def test_an_interrupted_run_frees_the_cluster(address):
    cancel = threading.Event()
    threading.Timer(2, cancel.set).start()
    calls = [partial(time.sleep, 3600)] * 3
    assert list(on_cluster(calls, address, Deadline(cancel=cancel), None)) == []
    assert list(on_cluster([int], address, Deadline.after(60), None)) == [0]


def test_compiling_on_a_cluster_is_announced_and_takes_no_time(address, monkeypatch):
    def compiling():
        from pardom.core.runtime.deadlines import clock

        with clock.paused():
            time.sleep(12)
        return "done"

    heard = []
    monkeypatch.setattr(clock, "on_pause", heard.append)
    assert list(on_cluster([compiling], address, Deadline.after(10), None)) == ["done"]
    assert heard[0] is True
