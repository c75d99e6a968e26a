"""Run `pardom solve` on each file in a folder's tables of answers. --all includes the exact_* ones.

A row that may "read or ask" is also right if it is refused with an option that then gives its
answer.
"""

import csv
import json
import re
import runpy
import shlex
import subprocess
import sys
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

from pardom import Problem, prove, solve
from pardom.core.errors import InputError, Undefined
from pardom.core.formats import read_one
from pardom.core.formats.graphs import graph6
from pardom.generators.graphs import every_graph
from pardom.solvers.local.half_edges import half_edge_rule
from pardom.verify.hunt.gluing.pieces import IMPOSSIBLE, Piece, table_of
from pardom.verify.language.quantities import BUILT_IN, Quantity
from pardom.verify.language.values import Values

OFFERED_OPTION = re.compile(r"(?: ?--(?:format|columns|group) (?:'[^']+'|\w+(?:,\w+)*))+")
BAD_INPUT = 2
NAMES = {"domination_number": "gamma", "min_maximal_matching_number": "edge_domination"}

Row = dict[str, str]
Verdict = tuple[bool, object]  # whether the row is right, and what was found


def solved(path: Path, *options: str) -> dict[str, int]:
    (answer,) = each_solved(path, *options)
    return answer


def each_solved(path: Path, *options: str) -> list[dict[str, int]]:
    command = [sys.executable, "-m", "pardom", "solve", path.name, *options, "--json"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=path.parent)
    if run.returncode == BAD_INPUT:
        raise InputError(" ".join(run.stderr.split()))
    run.check_returncode()
    return list(map(json.loads, run.stdout.splitlines()))


def compared(found: dict[str, int], row: Row) -> Verdict:
    return all(value == int(row[name]) for name, value in found.items()), found


def check_real(path: Path, row: Row) -> Verdict:
    graph = read_one(path).graph
    found = {"vertices": graph.n, "edges": graph.m, "gamma": solved(path, "--gamma")["value"]}
    if row.get("k"):
        found["cover"] = solved(path, "--k", row["k"])["value"]
    return compared(found, row)


def check_awkward(path: Path, row: Row) -> Verdict:
    def read_with(option: str) -> Verdict:
        answer = solved(path, "--gamma", *shlex.split(f"{row['options']} {option}"))
        return compared({"n": answer["n"], "gamma": answer["value"]}, row)

    try:
        return read_with("")
    except InputError as refusal:
        if row["must"] == "read or ask":
            for option in OFFERED_OPTION.findall(str(refusal)):
                if verdict(read_with, option)[0]:
                    return True, f"asks, and {option} settles it"
        raise


def check_sites(path: Path, row: Row) -> Verdict:
    return compared({"value": solved(path, *shlex.split(row["options"]))["value"]}, row)


def check_misread(path: Path, row: Row) -> Verdict:
    try:
        values = [answer["value"] for answer in each_solved(path, *shlex.split(row["options"]))]
    except InputError as refusal:
        return "refuse" in row["must"], refusal
    return row["must"] != "refuse" and values == list(map(int, row["values"].split())), values


def _values(known: Values, name: str) -> set[int]:
    """By the kernel, and by a solver if it is an optimum."""
    problem, value = Quantity(name).problem, known.named(name)
    return {value, solve(problem, known.graph).value if problem else value}


def check_invariants(table: Path) -> int:
    """How many of the table's values a hunt or `solve` would get wrong."""
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file))
    wrong = not rows
    for row in rows:
        known = Values(graph6.decode(row.pop("graph6").encode()))
        for column, value in row.items():
            name = NAMES.get(column, column.removesuffix("_number"))
            if value and name in BUILT_IN and _values(known, name) != {int(value)}:
                print("WRONG", name, known.graph.sorted_edges())
                wrong += 1
    print("WRONG" if wrong else "ok   ", table.name, len(rows), "graphs")
    return wrong


def _by_brute_force(graph: Any, costs: Any, rule: Any, goal: str, **_: Any) -> int | None:
    def is_right(labels: tuple[int, ...], v: int) -> bool:
        near = [0] * len(costs)
        for u in graph[v]:
            near[labels[u]] += 1
        return rule(labels[v], near)

    every = product(range(len(costs)), repeat=len(graph))
    totals = (sum(costs[x] for x in own) for own in every if all(is_right(own, v) for v in graph))
    return (min if goal == "min" else max)(totals, default=None)


def check_parameters(path: Path) -> int:
    """Each rule on all graphs to 6 vertices: in the kernel, the model, and both kinds of table."""
    parameters, wrong = runpy.run_path(str(path))["PARAMETERS"], 0
    for name, declared in parameters.items():
        problem = Problem.labelling(name, **declared)
        ends = half_edge_rule(problem.rule, problem.goal)
        for graph in (each for n in range(1, 7) for each in every_graph(n)):
            plain = graph.to_networkx()
            found = {solve(problem, plain, solver=x).value for x in ("auto", "cpsat")}
            try:
                found.add(Values(graph).of(Quantity(name, True, problem)))
            except Undefined:
                found.add(None)
            if (table := table_of(Piece(graph, ()), ends)) is not None:
                found.add(None if table[0] == IMPOSSIBLE else int(table[0]) * ends.unit)
            if found != {_by_brute_force(plain, **declared)}:
                print("WRONG", name, graph.sorted_edges(), found)
                wrong += 1
    print("WRONG" if wrong else "ok   ", path.name, len(parameters), "rules")
    return wrong


def check_theorems(path: Path, parameters: Path | None = None) -> int:
    """Each row that has a known truth is proved, or gets its smallest counterexample."""
    declared, wrong = runpy.run_path(str(parameters))["PARAMETERS"] if parameters else {}, 0
    define = {name: Problem.labelling(name, **given) for name, given in declared.items()}
    with path.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["truth"] != "undecided"]
    for row in rows:
        given = (row["statement"], row["where"] or None)
        result = prove(*given, graph=row["graph"] or None, define=define)
        order = str(result.findings[0].n) if result.verdict == "refuted" else ""
        if (bool(result), order) != (row["truth"] == "true", row["smallest_counterexample_n"]):
            print("WRONG", row["id"], result)
            wrong += 1
    print("WRONG" if wrong or not rows else "ok   ", path.name, len(rows), "statements")
    return wrong + (not rows)


def verdict(check: Callable[..., Verdict], *arguments: object) -> Verdict:
    """One bad row must not hide those after it."""
    try:
        return check(*arguments)
    except InputError as refusal:
        return False, f"refused: {refusal}"
    except subprocess.CalledProcessError as failure:
        return False, f"exit {failure.returncode}: {failure.stderr}"


TABLES = {
    "answers.csv": check_real,
    "formats/answers.csv": check_real,
    "awkward/expected.csv": check_awkward,
    "sites/answers.csv": check_sites,
    "misread/expected.csv": check_misread,
    "doubtful/expected.csv": check_misread,
}


def main(folder: Path, everything: bool) -> int:
    wrong = check_invariants(folder / "invariants.csv") + check_parameters(folder / "parameters.py")
    wrong += check_theorems(folder / "theorems.csv")
    wrong += check_theorems(folder / "literature.csv", folder / "parameters.py")
    for name, check in TABLES.items():
        table = folder / name
        with table.open(newline="") as file:
            rows = [r for r in csv.DictReader(file) if everything or "exact_" not in r["file"]]
        if not rows:
            print("WRONG", name, "has no rows")
            wrong += 1
        for row in rows:
            path = table.parent / row["file"]
            is_right, found = verdict(check, path, row)
            print("ok   " if is_right else "WRONG", path.relative_to(folder), found, flush=True)
            wrong += not is_right
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), "--all" in sys.argv))
