"""A plain `pardom hunt` on each row of `conjectures.csv`, from its statement and hypothesis alone.

A false row is tried on ten seeds, and a theorem on one. `PARDOM_SEEDS` says how many instead.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from measuring import DATA, Row, shown

_SEEDS = int(os.environ.get("PARDOM_SEEDS", 10))
# For some rows: the time limit, of which None is the usual 10 s, and the share of seeds.
_TARGETS = {"reed": (None, 0.9), "baste": (120, 0.9), "gt-3": (120, 0.9)}
# The table uses these two names, which the language can spell out.
_SPELLED_OUT = {
    "harmonic_index": "sum(2 / (degree(u) + degree(v)) for u, v in E)",
    "diamond_free": "all(len(N(u) & N(v) - N[w]) == 0 for u, v in E for w in N(u) & N(v))",
}


def hunted(conjecture: str, where: str, *options: object) -> tuple[dict, float]:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "pardom", "hunt", conjecture, "--where", where, "--json"]
        start = time.perf_counter()
        said = subprocess.run([*command, "--out", out, *map(str, options)], capture_output=True)
    return json.loads(said.stdout), time.perf_counter() - start


def _statement(row: dict[str, str]) -> list[str]:
    texts = [row["conjecture"], row["where"]]
    for name, meaning in _SPELLED_OUT.items():
        texts = [text.replace(name, meaning) for text in texts]
    return texts


def _false(row: dict[str, str]) -> Row:
    limit, share = _TARGETS.get(row["id"], (60, 0.8))
    options = ["--time-limit", limit] if limit else []
    runs = [hunted(*_statement(row), *options, "--seed", seed) for seed in range(_SEEDS)]
    found = [(result, seconds) for result, seconds in runs if result["verdict"] == "refuted"]
    found = [(result, seconds) for result, seconds in found if limit is None or seconds <= limit]
    measured = f"{len(found)} of {_SEEDS}"
    if found:
        sizes, times = [result["findings"][0]["n"] for result, _ in found], [x for _, x in found]
        measured += f", on {min(sizes)} to {max(sizes)} vertices"
        measured += f"; median {shown(statistics.median(times))}, slowest {shown(max(times))}"
    target = f"{share:.0%} of seeds in {limit or 10} s"
    return Row(row["id"], target, measured, len(found) >= share * _SEEDS)


def rows() -> Iterator[Row]:
    with (DATA / "conjectures.csv").open(newline="") as table:
        known = list(csv.DictReader(table))
    yield from (_false(row) for row in known if row["status"] == "refuted")
    for row in (row for row in known if row["status"] == "theorem"):
        result, seconds = hunted(*_statement(row))
        measured = f"{result['verdict']} in {shown(seconds)}"
        yield Row(row["id"], "not refuted", measured, result["verdict"] != "refuted")
