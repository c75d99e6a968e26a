"""The whole PACE sample at 20 s each, cover(k) at 10 s, and what weights cost."""

import csv
import statistics
import time
from collections.abc import Iterator

import numpy as np
from measuring import DATA, Row, best_seconds, shown

import pardom
from pardom.core.formats import read_one

_SPARSE = {"026": 2575, "066": 2250, "094": 1581, "098": 2258}  # each with about its γ
_WIDE = ("012", "026", "066")


def _pace() -> Iterator[Row]:
    with (DATA / "pace-sample/answers.csv").open(newline="") as table:
        known, proved, quick = list(csv.DictReader(table)), 0, []
    for row in known:
        graph, start = read_one(DATA / "pace-sample" / row["file"]), time.perf_counter()
        best = pardom.minimum_dominating_set(graph, time_limit=20)
        proved += (is_proved := best.status == "optimal")
        seconds = time.perf_counter() - start
        if 1_000 < graph.n < 20_000 and not any(number in row["file"] for number in _WIDE):
            quick.append(seconds)
        measured = (
            f"{best.value} in {shown(seconds)}" if is_proved else f"{best.bound} to {best.value}"
        )
        yield Row(row["file"], f"at most {row['found']}", measured, best.value <= int(row["found"]))
    yield Row("proved", "26", f"{proved} of {len(known)}", proved >= 26)
    median = statistics.median(quick)
    yield Row(
        f"the {len(quick)} narrow roads and vertex covers",
        "2 s",
        f"a median of {shown(median)}",
        median <= 2,
    )


def _gap(work: str, instance: object, k: int, seconds: int = 10, most: float = 0.01) -> Row:
    best = pardom.max_dominating_k_set(instance, k, time_limit=seconds)
    gap = 1 - best.value / best.bound
    measured = f"{gap:.2%} ({best.value} to {best.bound})"
    return Row(f"cover({k}) of {work}", f"{most:.1%} in {seconds} s", measured, gap <= most)


def _weighted(work: str, make: object, k: int) -> Row:
    weights = np.random.default_rng(0).integers(1, 1000, make().n)
    plain, weighted = best_seconds(
        lambda: pardom.max_dominating_k_set(make(), k),
        lambda: pardom.max_dominating_k_set(pardom.Cover.of(make(), weights), k),
    )
    measured = f"{weighted / plain:.1f} times ({shown(weighted)})"
    return Row(f"weights on {work}", "3 times", measured, weighted <= 3 * plain)


def weights() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    starts, x, y = rng.random(10**6) * 2e5, rng.random(10**5) * 2e4, rng.random(10**5) - 0.5
    ends = starts + rng.random(10**6) * 2
    yield _weighted("10⁶ intervals", lambda: pardom.Intervals(starts, ends), 25_000)
    yield _weighted("10⁵ disks on a line", lambda: pardom.Disks(x, y), 8_000)


def cover_k() -> Iterator[Row]:
    disks = read_one(DATA / "sites/PCB3038.csv", shape="disk", size=400)
    yield _gap("PCB3038", disks, 20)
    for number, gamma in _SPARSE.items():
        graph = read_one(DATA / f"pace-sample/private_exact_{number}.gr.xz")
        yield _gap(number, graph, gamma // 2)
        yield _gap(number, graph, gamma * 4 // 5, 20, 0.005 if number in _WIDE else 0.002)


def rows() -> Iterator[Row]:
    yield from weights()
    yield from cover_k()
    yield from _pace()
