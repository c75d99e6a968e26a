"""A plain `pardom hunt` on each row of `conjectures.csv`, from its statement and hypothesis alone.

A false row is tried on five seeds, and a theorem on one. `PARDOM_SEEDS` says how many instead.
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

_SEEDS = int(os.environ.get("PARDOM_SEEDS", 5))
_LIMIT, _SHARE_OF_SEEDS, _ROWS_TO_FALL = 20, 0.8, 27
# The last rows of the table fall to graphs from any textbook.
_TEXTBOOK_ROWS, _TEXTBOOK_SECONDS = 4, 5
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
    texts = [row["conjecture"], row["where"] or "True"]
    for name, meaning in _SPELLED_OUT.items():
        texts = [text.replace(name, meaning) for text in texts]
    return texts


def _false(row: dict[str, str], is_from_a_textbook: bool) -> Row:
    options = ["--time-limit", _LIMIT]
    runs = [hunted(*_statement(row), *options, "--seed", seed) for seed in range(_SEEDS)]
    found = [(result, seconds) for result, seconds in runs if result["verdict"] == "refuted"]
    found = [each for each in found if not is_from_a_textbook or each[1] <= _TEXTBOOK_SECONDS]
    measured = f"{len(found)} of {_SEEDS}"
    if found:
        sizes, times = [result["findings"][0]["n"] for result, _ in found], [x for _, x in found]
        measured += f", on {min(sizes)} to {max(sizes)} vertices"
        measured += f"; median {shown(statistics.median(times))}, slowest {shown(max(times))}"
    limit = _TEXTBOOK_SECONDS if is_from_a_textbook else _LIMIT
    target = f"{_SHARE_OF_SEEDS:.0%} of seeds in {limit} s"
    return Row(row["id"], target, measured, len(found) >= _SHARE_OF_SEEDS * _SEEDS)


def rows() -> Iterator[Row]:
    with (DATA / "conjectures.csv").open(newline="") as table:
        known = list(csv.DictReader(table))
    false, fallen = [row for row in known if row["status"] == "refuted"], 0
    for row in false:
        yield (measured := _false(row, row in known[-_TEXTBOOK_ROWS:]))
        fallen += measured.met
    yield Row(
        "rows that fall", str(_ROWS_TO_FALL), f"{fallen} of {len(false)}", fallen >= _ROWS_TO_FALL
    )
    for row in (row for row in known if row["status"] == "theorem"):
        result, seconds = hunted(*_statement(row), "--time-limit", _LIMIT)
        measured = f"{result['verdict']} in {shown(seconds)}"
        yield Row(row["id"], "not refuted", measured, result["verdict"] != "refuted")
