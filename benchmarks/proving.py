"""Published theorems and false variants of them, beside the prototype of the provers."""

import csv
import runpy
import sys
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import Any

from measuring import DATA, Row, best_seconds, shown

import pardom
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs import checker
from pardom.verify.proofs.certificates import certificate_for
from pardom.verify.proofs.classes import ClassProver, class_named_in
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.slices import slices_of

_COUNT_OF = "len([v for v in V if degree(v) == {}])"


def _table(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(newline="") as file:
        return [row for row in csv.DictReader(file) if row["truth"] != "undecided"]


def _found(row: dict[str, str], define: dict[str, Any]) -> Any:
    """Return a certificate, or None if the statement is false."""
    typed, letters = (row["statement"], row["where"] or None, row["graph"] or None), ["t"]
    statement = statement_of(row["statement"], define, letters).tree
    where = statement_of(row["where"], define, letters).tree if row["where"] else None
    if row["graph"]:
        family = FamilyProver(slices_of(row["graph"]))
        if family.first_failure(statement, where):
            return None
        return certificate_for(*typed, family.sequences, family.proof)
    prover = ClassProver(class_named_in(where), statement, where, lambda: None)
    return (proof := prover.decide().proof) and certificate_for(*typed, prover.terms, proof)


def _ours(row: dict[str, str]) -> None:
    if bool(_found(row, {})) != (row["truth"] == "true"):
        raise AssertionError(row["id"])


def _prototype(row: dict[str, str]) -> None:
    statement = row["statement"]
    for degree in range(5):
        statement = statement.replace(_COUNT_OF.format(degree), f"of_degree({degree})")
    if row["graph"]:
        given = (row["graph"], statement, row["where"] or "t >= 1")
        truth, _ = import_module("strips").prove(*given, seconds=120)
    else:
        truth, _ = import_module("trees").prove(statement, row["where"], seconds=10)
    if truth != (row["truth"] == "true"):
        raise AssertionError(row["id"])


def _whole(row: dict[str, str], define: dict[str, Any]) -> None:
    given = (row["statement"], row["where"] or None)
    result = pardom.prove(*given, graph=row["graph"] or None, define=define)
    found = str(result.findings[0].n) if result.verdict == "refuted" else ""
    if (bool(result), found) != (row["truth"] == "true", row["smallest_counterexample_n"]):
        raise AssertionError(row["id"])


def rows() -> Iterator[Row]:
    sys.path.append(str(DATA.parent / "prototypes/classes"))
    theorems, literature = _table("theorems.csv"), _table("literature.csv")
    for kind, has_a_graph in (("classes", False), ("families", True)):
        own = [row for row in theorems if bool(row["graph"]) == has_a_graph]
        times = [best_seconds(partial(_ours, x), partial(_prototype, x), repeats=2) for x in own]
        ours, theirs = map(sum, zip(*times, strict=True))
        measured = f"{ours / theirs:.2f} times ({shown(ours)}; the prototype {shown(theirs)})"
        yield Row(f"deciding {len(own)} rows on {kind}", "1 time", measured, ours <= theirs)

    declared = runpy.run_path(str(DATA / "parameters.py"))["PARAMETERS"]
    define = {name: pardom.Problem.labelling(name, **given) for name, given in declared.items()}
    both = [*((row, {}) for row in theorems), *((row, define) for row in literature)]
    times = [
        best_seconds(partial(checker.check, _found(*x)), partial(_found, *x), repeats=2)
        for x in both
        if x[0]["graph"] and x[0]["truth"] == "true"
    ]
    (checking, finding), worst = map(sum, zip(*times, strict=True)), max(a / b for a, b in times)
    measured = f"{checking / finding:.1f} times the finding in all, and at worst {worst:.1f} times"
    yield Row(
        f"checking the certificates of {len(times)} families", "5 times", measured, worst <= 5
    )

    seconds = sorted(best_seconds(partial(_whole, *x), repeats=1)[0] for x in both)
    measured = f"{shown(sum(seconds))}; median {shown(seconds[len(both) // 2])}"
    measured += f", longest {shown(seconds[-1])}"
    yield Row(f"`prove` on {len(both)} rows, with the checker and the oracles", "", measured, True)
