"""`pardom hunt`: a conjecture's cases for the driver, and what exactly they covered."""

from __future__ import annotations

import os
import shlex
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, fields, replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs import graph6
from pardom.core.model.exact import whole
from pardom.core.model.graph import Instance, as_instance, has_parallel_edges
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.serialisation import Json, digest
from pardom.core.runtime.deadlines import Deadline
from pardom.generators.families import Family, instance_family
from pardom.verify.engine.cases import Case
from pardom.verify.engine.driver import Driver, Outcome, Verification
from pardom.verify.engine.execution import Execution
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.journal import Journal
from pardom.verify.engine.results import Evidence, HuntResult, doubts_of, verdict_of
from pardom.verify.engine.shards import Shard
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.engine.tally import Failure
from pardom.verify.hunt.cases import SAMPLED, SearchSpace, to_the_first_failure
from pardom.verify.hunt.conjecture import TIGHT, ConjectureProperty, as_test, label_of
from pardom.verify.hunt.explaining import drawings_of
from pardom.verify.hunt.invariants.user_functions import Definitions, Predicate, functions_in
from pardom.verify.hunt.language.parsing import Statement
from pardom.verify.hunt.planning import PlainPlan
from pardom.verify.hunt.search import walks
from pardom.verify.hunt.summary import covered

MAX_FINDINGS = 100
_EXHAUSTED_TO, _SEARCHED_TO, _SAMPLED = 7, 12, 3_000
_MAX_DRAWN = 100_000
_GRAPH6_SIZE = 500


@dataclass(frozen=True)
class HuntOptions:
    """The command's options. All of them are part of what a journal is about."""

    family: str = "graphs"
    min_n: int | None = None
    max_n: int | None = None
    source: str | None = None
    format: str | None = None
    search: int | None = None
    cases: int | None = None
    all: bool = False
    seed: int = 0
    # Graphs from Python, for which `source` is only a name.
    graphs: tuple[Instance, ...] | None = None

    def as_typed(self) -> Json:
        return {x.name: getattr(self, x.name) for x in fields(self) if x.name != "graphs"}

    def sizes(self) -> range:
        least = 1 if self.min_n is None else whole(self.min_n, "min_n", 1, _MAX_DRAWN)
        if self.source is not None:
            most = MAX_VERTICES if self.max_n is None else whole(self.max_n, "max_n", least)
            least = self.min_n or 0  # no graph of a file is passed over unasked
        elif self.max_n is None:
            most = max(least, _EXHAUSTED_TO if self.search is None else _SEARCHED_TO)
        else:
            most = whole(self.max_n, "max_n", least, _MAX_DRAWN)
        return range(least, most + 1)

    def applied_to(self, conjecture: ConjectureProperty) -> ConjectureProperty:
        return replace(conjecture, sizes=self.sizes(), family=instance_family(self.family).name)

    def shards(self, conjecture: ConjectureProperty, begun: frozenset[str]) -> Iterator[Shard]:
        shards = self._all_shards(conjecture, instance_family(self.family), begun)
        return shards if self.all else to_the_first_failure(shards)

    def _all_shards(
        self, conjecture: ConjectureProperty, family: Family, begun: frozenset[str]
    ) -> Iterator[Shard]:
        if self.source is not None and (self.search is not None or family.name != "graphs"):
            raise InputError("--from takes its graphs from the file: drop --search and --family")
        if self.search is not None and self.min_n is None:  # small sizes are better exhausted
            conjecture = replace(conjecture, sizes=conjecture.sizes[len(conjecture.sizes) // 2 :])
        space = SearchSpace(conjecture, family, MAX_FINDINGS if self.all else 1, self.seed, begun)
        if self.graphs is not None:
            return space.among(self.graphs, str(self.source))
        if self.source is not None:
            return space.in_file(self.source, self.format)
        if self.search is None:
            return space.in_family(
                _SAMPLED if self.cases is None else whole(self.cases, "cases", 1)
            )
        if self.all or family.step is None:
            raise InputError(f"--search cannot be used with {'--all' if self.all else family.name}")
        return space.by_search(whole(self.search, "the number of steps", 1))

    def flags(self) -> str:
        words = []
        for name, value in self.as_typed().items():
            if value != getattr(HuntOptions, name):
                flag = "--from" if name == "source" else f"--{name.replace('_', '-')}"
                words += [flag] if value is True else [flag, str(value)]
        return shlex.join(words)


def where_from(source: Any) -> Json:
    """The options for a file, or for graphs that are given."""
    if source is None or isinstance(source, str | os.PathLike):
        return {"source": None if source is None else os.fspath(source)}
    given = source if isinstance(source, Iterable) and not hasattr(source, "adj") else [source]
    graphs = list(given)
    for each in graphs:
        if hasattr(each, "adj") and has_parallel_edges(each):
            raise InputError("a graph has parallel edges, and a hunt is about simple graphs")
    return {"source": "the list that was given", "graphs": tuple(map(as_instance, graphs))}


def source_of(conjecture: ConjectureProperty, define: Definitions) -> Json:
    """It is `typed` if a file can hold all that is needed to run it again."""
    where = conjecture.where and label_of(conjecture.where)
    is_a_file = isinstance(define, str | os.PathLike)
    is_typed = conjecture.names is not None and (is_a_file or not define)
    source = {"by": "hunt", "conjecture": label_of(conjecture.test), "where": where}
    return source | {"typed": is_typed} | ({"file": str(define)} if is_a_file else {})


def property_for(
    test: str | Predicate,
    where: str | Predicate | None,
    define: Definitions,
    parameters: Collection[str] = (),
) -> ConjectureProperty:
    defined = functions_in(define)
    tests = (
        as_test(test, defined, parameters),
        None if where is None else as_test(where, defined, parameters),
    )
    return ConjectureProperty(*tests, defined=defined)


def conjecture_from(source: Json, parameters: Collection[str]) -> ConjectureProperty:
    if not source["typed"]:
        raise InputError("this finding is about a Python function, which a file cannot hold")
    return property_for(source["conjecture"], source["where"], source.get("file"), parameters)


def _journal_subject(source: Json, options: HuntOptions, is_planned: bool) -> Json:
    about = source | options.as_typed()
    if is_planned:
        about["plan"] = True
    if "file" in source:
        about["definitions"] = digest(Path(source["file"]).read_bytes().hex())
    return about


def _command(source: Json, options: HuntOptions, planned_seconds: float | None) -> str:
    if not source["typed"] or options.graphs is not None:
        return ""
    words = ["pardom", "hunt", source["conjecture"]]
    if source["where"] is not None:
        words += ["--where", source["where"]]
    if "file" in source:
        words += ["--define", source["file"]]
    if planned_seconds:
        words += ["--time-limit", f"{planned_seconds:g}"]
    return f"{shlex.join(words)} {options.flags()}".strip()


def doubts_about(
    outcome: Outcome, is_a_search: bool = False, has_journal: bool = False
) -> list[str]:
    doubts = doubts_of(outcome.tally, searches=[walks.STAGE])
    resumes = "; the same command resumes" if has_journal else ""
    if outcome.cut_short:
        return [*(doubts if outcome.tally.undecided else []), outcome.cut_short + resumes]
    if outcome.unconfirmed:
        count = outcome.unconfirmed
        doubts.append(f"the run ended before {count} found could be confirmed{resumes}")
    elif is_a_search and not outcome.findings:
        doubts.append("the search ran out of steps, which rules nothing out")
    return doubts


def caveats_of(conjecture: ConjectureProperty, findings: list[Finding]) -> list[str]:
    """What a reader of `holds` might wrongly assume."""
    test = conjecture.test
    if not findings and isinstance(test, Statement) and test.is_a_disjunction:
        return [
            "One side of the “or” may have settled every case, leaving the other untested. "
            "Give a hypothesis as “where”, and only the graphs that meet it are counted."
        ]
    return []


def hunt(
    test: str | Predicate,
    where: str | Predicate | None,
    options: HuntOptions,
    execution: Execution,
    time_limit: float | None,
    cancel: Event | None,
    out: Path | None,
    define: Definitions = None,
    is_planned: bool = False,
) -> HuntResult:
    """The command. With `out`, a hunt that can be typed keeps a journal there."""
    conjecture = property_for(test, where, define)
    source, deadline = source_of(conjecture, define), Deadline.after(time_limit, cancel)
    if not is_planned:  # bad options are refused before a journal is made
        options.shards(options.applied_to(conjecture), frozenset())
    if not source["typed"] or define:
        execution = execution.suited_to(conjecture, deadline)
    with ExitStack() as stack:
        journal = None
        if out and source["typed"] and options.graphs is None:
            about = _journal_subject(source, options, is_planned)
            journal = stack.enter_context(closing(Journal(out, about)))
        driver = Driver(execution, deadline, out and out / "findings", journal)
        plan = PlainPlan(deadline) if is_planned else None
        result = hunt_with(driver, conjecture, source, options, plan)
    return replace(result, command=_command(source, options, time_limit if is_planned else None))


def hunt_with(
    driver: Driver,
    conjecture: ConjectureProperty,
    source: Json,
    options: HuntOptions,
    plan: PlainPlan | None,
) -> HuntResult:
    """With a `plan`, the options say nothing of where to look."""
    family, journal = instance_family(options.family), driver.journal
    conjecture = conjecture if plan else options.applied_to(conjecture)
    begun = journal.shards if journal else frozenset()
    space = SearchSpace(conjecture, family, 1, options.seed, begun)
    verification = Verification(
        conjecture,
        partial(plan.phases, space) if plan else options.shards(conjecture, begun),
        source,
        shrinks=not options.all,
        allowed=family.contains,
        seconds_to_shrink=plan.seconds_to_shrink if plan else SHRINK_SECONDS,
        confirm=partial(confirmed, conjecture),
    )
    (outcome,) = driver.run([verification])
    if journal and not (outcome.cut_short or outcome.unconfirmed):
        journal.finish()

    tally, findings = outcome.tally, outcome.findings
    doubts = doubts_about(outcome, options.search is not None, has_journal=journal is not None)
    evidence = Evidence.of(tally, tally.sizes.keys() - {SAMPLED, walks.STAGE, outcome.stopped_in})
    has_listed = any(each.exhaustive for each in evidence)
    if plan and not (has_listed or tally.failures or tally.undecided or outcome.cut_short):
        doubts.append("no graph that meets the condition was small enough to be listed")
    return HuntResult(
        verdict=verdict_of(findings, doubts),
        cases=tally.cases,
        findings=findings,
        evidence=evidence,
        doubts=doubts,
        command="",
        conjecture=source["conjecture"],
        where=source["where"],
        counterexamples=_count_counterexamples(outcome, options.all),
        covered=covered(
            evidence,
            family,
            source["where"],
            conjecture.sizes,
            is_from_file=options.source is not None,
            is_finished=outcome.stopped_in is None,
            exhausted_to=plan.exhausted_to if plan else 0,
        ),
        tight=tally.seen[TIGHT],
        tight_example=tally.witnesses.get(TIGHT),
        journal=journal.path if journal else None,
        is_plain=plan is not None,
        notes=caveats_of(conjecture, findings),
    )


def _count_counterexamples(outcome: Outcome, counts_all: bool) -> int:
    """A find that the oracle did not confirm is no counterexample."""
    disputed = sum(finding.kind == "oracle" for finding in outcome.findings)
    if disputed == len(outcome.findings):
        return 0
    return (outcome.tally.faults.total() if counts_all else len(outcome.findings)) - disputed


def graph6_of(case: Case) -> str | None:
    return graph6.encode(case.instance.graph) if case.n <= _GRAPH6_SIZE else None


def confirmed(conjecture: ConjectureProperty, failure: Failure, finding: Finding) -> Finding:
    details = finding.details | {
        "graph6": graph6_of(finding.case),
        "found_as": graph6_of(failure.case),
    }
    if not conjecture.is_refuted_by(finding):
        message = f"an independent oracle did not confirm this: {finding.message}"
        return replace(finding, kind="oracle", message=message, details=details)
    if drawn := drawings_of(finding, conjecture.defined):
        details["drawings"] = drawn
    return replace(finding, details=details)
