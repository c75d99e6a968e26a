"""The faults of `competitor/` against the judge's default cases, on ten seeds.

To take minutes and not hours, each seed's cases are made once and go through one process for each
fault. The first wrong answer is then confirmed by the judge's own marking, over the real protocol.
"""

import subprocess
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measuring import Row, shown

import pardom
from pardom.core.formats import dumps
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.workers import in_order
from pardom.generators.families import instance_family
from pardom.problems.registry import problem_named
from pardom.verify.engine.cases import Fault, observe
from pardom.verify.judge.cases import Schedule
from pardom.verify.judge.claim import AlgorithmClaim
from pardom.verify.judge.known_optima import optimal_set
from pardom.verify.judge.parameters import goal_of

SEEDS, WRITTEN_FIRST, _CHUNK = range(10), 25, 250


def _catches(program: str, fault: str | None, cases: list) -> bool:
    command = [program, *["--fault", fault] * bool(fault)]
    judging = AlgorithmClaim(
        solver=command, problem="gamma", family="graphs", ratio=1, timeout=10, format="pace"
    )
    for first in range(0, len(cases), _CHUNK):
        chunk = cases[first : first + _CHUNK]
        text = "".join(text for _, _, text in chunk)
        run = subprocess.run([*command, "--many"], input=text, capture_output=True, text=True)
        for (case, gamma, _), line in zip(chunk, [*run.stdout.splitlines(), "none"], strict=False):
            chosen = [int(word) - 1 for word in line.split() if word != "none"]
            is_wrong = len(chosen) != gamma or case.instance.coverage(chosen) < case.n
            if is_wrong and any(isinstance(seen, Fault) for seen in observe(judging.check, case)):
                return True
    return False


def _one_seed(program: str, faults: list[str], seed: int) -> list[bool]:
    family, cases = instance_family("graphs"), []
    for stage in Schedule(problem_named("gamma"), family, seed, MAX_VERTICES).groups(None):
        for case in (case for batch in stage.batches for case in batch()):
            best = case.known or optimal_set(case.instance, goal_of(case))
            cases.append((case, len(best), dumps(case.instance, "pace")))
    return [_catches(program, fault, cases) for fault in [*faults, None]]


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        program, source = f"{folder}/competitor", Path(__file__).parent / "competitor/main.cpp"
        subprocess.run(["c++", "-std=c++17", "-O2", "-o", program, source], check=True)
        start, result = time.perf_counter(), pardom.judge([program])
        seconds = time.perf_counter() - start
        measured = f"{result.verdict}: {result.cases:,} cases in {shown(seconds)}"
        yield Row("the default run, no fault on", "30 s", measured, bool(result) and seconds <= 30)
        listed = subprocess.run([program, "--list"], capture_output=True, text=True, check=True)
        faults = [line.split()[0] for line in listed.stdout.splitlines()]
        calls = (partial(_one_seed, program, faults, seed) for seed in SEEDS)
        for seed, (*caught, alarm) in enumerate(in_order(calls, available_cores())):
            missed = ", ".join(f for f, is_so in zip(faults, caught, strict=True) if not is_so)
            measured = f"{sum(caught)}, {sum(caught[WRITTEN_FIRST:])} of the last ten"
            measured += f"; missed {missed}" * bool(missed) + "; A FALSE ALARM" * alarm
            yield Row(
                f"seed {seed}", f"33 of {len(faults)}", measured, sum(caught) >= 33 and not alarm
            )
