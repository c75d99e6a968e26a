"""Run `pardom solve` on each file in a folder's answers.csv. --all includes the exact_* ones."""

import csv
import json
import subprocess
import sys
from pathlib import Path

from pardom.core.formats import read_one


def solved(path: Path, *problem: str) -> int:
    command = [sys.executable, "-m", "pardom", "solve", str(path), *problem, "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["value"]


def main(folder: Path, everything: bool) -> int:
    wrong = 0
    with (folder / "answers.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if everything or "exact_" not in row["file"]]
    for row in rows:
        path = folder / row["file"]
        graph = read_one(path).graph
        found = {"vertices": graph.n, "edges": graph.m, "gamma": solved(path, "--gamma")}
        if row["k"]:
            found["cover"] = solved(path, "--k", row["k"])
        is_right = all(value == int(row[name]) for name, value in found.items())
        print("ok   " if is_right else "WRONG", row["file"], found, flush=True)
        wrong += not is_right
    return 1 if wrong or not rows else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), "--all" in sys.argv))
