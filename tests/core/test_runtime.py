"""Deadlines, the guard around users' functions, and the compile cache."""

import ctypes
import subprocess
import sys
import threading
import time
from functools import partial
from threading import Event
from types import ModuleType
from typing import NamedTuple

import pytest

import pardom
from pardom.core.errors import OutOfTime
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.core.runtime.pickling import is_the_users
from pardom.core.runtime.workers import in_order


def spin():
    while True:
        pass


def test_an_alarm_ends_only_its_own_block():
    with alarm(Deadline.after(30)):
        with pytest.raises(OutOfTime), alarm(Deadline.after(0.05)):
            spin()
        time.sleep(0.2)
    with pytest.raises(OutOfTime), alarm(Deadline.after(0.05)):
        Guarded(spin, "it", seconds=30)()


def test_a_cancellation_ends_only_the_run_that_was_given_it():
    cancel = Event()
    threading.Timer(0.3, cancel.set).start()
    result = pardom.hunt("n > 0", family="trees", max_n=20, jobs=1, cancel=cancel)
    assert (result.verdict, result.doubts) == ("undecided", ["the run was interrupted"])
    NEVER.enforce()
    assert pardom.hunt("n > 0", max_n=3, jobs=1).verdict == "holds"


def test_an_alarm_that_ctypes_turns_into_its_own_error_is_still_an_alarm():
    class Slow:
        _as_parameter_ = property(lambda self: spin())

    with pytest.raises(OutOfTime), alarm(Deadline.after(0.05)):
        ctypes.CDLL(None).abs(Slow())


def test_an_alarm_waits_for_z3():
    import z3

    ended = []

    class Slow(list):
        def __len__(self):
            time.sleep(0.2 * (not ended))
            ended.append(True)
            return 0

    with pytest.raises(OutOfTime), alarm(Deadline.after(0.05)):
        z3.Sum(Slow())
        spin()
    assert ended


def test_an_alarm_waits_for_a_finaliser():
    ended = []

    class Slow:
        def __del__(self):
            time.sleep(0.2)
            ended.append(True)

    with pytest.raises(OutOfTime), alarm(Deadline.after(0.05)):
        Slow()
        spin()
    assert ended


def test_an_alarm_waits_for_an_import(tmp_path, monkeypatch):
    (tmp_path / "slow_to_import.py").write_text("import time\ntime.sleep(0.3)\nis_whole = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(Misbehaved, match="did not return"):
        Guarded(lambda: (__import__("slow_to_import"), spin()), "it", seconds=0.05)()
    assert sys.modules["slow_to_import"].is_whole


@pytest.mark.parametrize(
    ("function", "kind"),
    [
        (lambda given: spin(), "timeout"),
        (lambda given: sys.exit(0), "crash"),
        (lambda given: (1 / x for x in given), "crash"),
        (lambda given: given.append(1), "malformed"),
    ],
)
def test_the_guard_names_what_went_wrong(function, kind):
    with pytest.raises(Misbehaved) as caught:
        Guarded(function, "it", seconds=0.1, may_change_input=False, most_items=9)([0])
    assert caught.value.kind == kind


class Measured(NamedTuple):
    value: int


def test_an_object_of_the_users_own_class_comes_back_from_a_worker():
    (result,) = in_order([partial(Measured, 3)], jobs=1)
    assert (type(result), result.value) == (Measured, 3)


def test_a_warm_cache_does_not_outlive_a_change_to_a_callee(tmp_path):
    header = "from pardom.core.runtime.compiled import compiled\n"
    (tmp_path / "caller.py").write_text(
        f"{header}from callee import STEP, inner\n@compiled\ndef outer(): return inner() + STEP\n"
    )

    def value(inner, step):
        text = f"{header}STEP = {step}\n@compiled\ndef inner(): return {inner}\n"
        (tmp_path / "callee.py").write_text(text)
        command = [sys.executable, "-Bc", "import caller; print(caller.outer())"]
        return int(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)

    assert value(1, 10) == 11
    assert list(tmp_path.glob("__pycache__/caller.outer*.nbc"))
    (old_code,) = tmp_path.glob("__pycache__/caller.outer*.nbc")
    kept = old_code.read_bytes()
    assert value(2, 20) == 22
    (new_code,) = tmp_path.glob("__pycache__/caller.outer*.nbc")
    new_code.unlink()  # as if the disk had filled between the index and the code
    old_code.write_bytes(kept)
    assert value(2, 20) == 22
    for index in tmp_path.glob("__pycache__/*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert value(2, 20) == 22


def test_a_library_is_known_wherever_it_is_installed(tmp_path):
    def module_at(path):
        module = ModuleType("anything")
        module.__file__ = str(tmp_path / path)
        return module

    (tmp_path / "target/lib-1.dist-info").mkdir(parents=True)
    (tmp_path / "target/lib-1.dist-info/RECORD").write_text("lib/__init__.py,,\nlib/a/b.py,,\n")
    for path in ("target/lib/__init__.py", "target/lib/a/b.py", "python3/dist-packages/lib.py"):
        assert not is_the_users(module_at(path))
    assert is_the_users(module_at("target/mine.py")) and is_the_users(module_at("lib/__init__.py"))
