"""`pardom judge`: a solver's cases and property, for the driver."""

from __future__ import annotations

import os
import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any, TypeAlias

from pardom.core.errors import InputError, suggestion
from pardom.core.model.exact import Number, exact, spelled, whole
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.serialisation import Json
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import Deadline, checked_timeout
from pardom.core.text import counted
from pardom.generators.families import Family, instance_family
from pardom.problems.kinds import GRAPHS
from pardom.problems.problem import Problem
from pardom.problems.registry import plain_name, problem_named
from pardom.verify.engine.cases import Case, Property, RetriedAlone
from pardom.verify.engine.driver import Driver, Verification
from pardom.verify.engine.findings import SUFFIX, Finding
from pardom.verify.engine.results import FEWEST_CASES, Evidence, JudgeResult, doubts_of, verdict_of
from pardom.verify.engine.shards import Shard, has_failed, has_timed_out, never, run_cases
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.hunt.conjecture import as_test, label_of
from pardom.verify.hunt.invariants.user_functions import Predicate
from pardom.verify.hunt.language.parsing import Statement
from pardom.verify.judge import user_cases
from pardom.verify.judge.cases import LATER, Batch, CaseGroup, Schedule
from pardom.verify.judge.property import RATIO, UNBOUNDED, SolverProperty
from pardom.verify.judge.protocols import CommandSolver, FunctionSolver

SolverUnderTest: TypeAlias = Callable[..., Any] | Sequence[str | os.PathLike[str]]

CORPUS, OWN = "the saved corpus", "your instances"
# A heuristic uses all of its time on each case, so it gets about two minutes' worth of them.
_HEURISTIC_SECONDS, _FEWEST_HEURISTIC_CASES, _MOST_HEURISTIC_CASES = 120, 40, 2000
_TIMEOUTS_WHILE_SHRINKING = 6
_SENDS_SHAPES = {"graph": False, "pace": False, "shapes": True, "csv": True}


def _solver_of(
    given: SolverUnderTest, timeout: float, sends_shapes: bool, stop_after: float | None
) -> CommandSolver | FunctionSolver:
    checked_timeout(timeout)
    if Deadline.after(stop_after).has_limit and callable(given):
        raise InputError("stop_after sends a signal, so it needs a command, not a function")
    if callable(given):
        return FunctionSolver(given, timeout, sends_shapes)
    if isinstance(given, list | tuple):
        return CommandSolver(tuple(map(os.fspath, given)), timeout, sends_shapes, stop_after)
    hint = f", such as {given.split()!r:.80}" if isinstance(given, str) else ""
    raise InputError(f"a solver is a function, or a command as a list of arguments{hint}")


@dataclass(frozen=True)
class Judging:
    """Who is judged, on what, and how strictly. `problem_name` is the one that the user gave."""

    problem_name: str
    family: Family
    property: SolverProperty
    # For one of a paper's claims, what tells a replay which.
    claim: Json = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        solver: SolverUnderTest,
        problem: str | Problem,
        family: str,
        ratio: Number,
        timeout: float,
        format: str,
        where: str | Predicate | None = None,
        stop_after: float | None = None,
    ) -> Judging:
        name = problem.name if isinstance(problem, Problem) else plain_name(problem)
        problem, members = problem_named(problem), instance_family(family)
        if format not in _SENDS_SHAPES:
            raise InputError(
                f"a solver cannot be sent {format!r}{suggestion(format, _SENDS_SHAPES)}"
            )
        if _SENDS_SHAPES[format] and not members.is_geometric:
            raise InputError(f"the family {members.name} has no shapes to send as {format}")
        if problem.kind is not GRAPHS and (where is not None or members.name != "graphs"):
            raise InputError(f"{name} is not about plain graphs: drop --family and --where")
        allowed = exact(ratio, "the ratio")
        if allowed < 1:
            raise InputError(f"the ratio must be at least 1, not {spelled(allowed)}")
        judged = _solver_of(solver, timeout, _SENDS_SHAPES[format], stop_after)
        judged.require_fit(problem)
        condition = None if where is None else as_test(where)
        return cls(name, members, SolverProperty(problem, judged, allowed, condition))

    @classmethod
    def from_source(cls, source: Json, solver: SolverUnderTest | None) -> Judging:
        settings = dict(source["settings"])
        stored = settings.pop("command")
        solver = solver or stored
        if solver is None:
            raise InputError("this finding is about a Python function: give the solver to replay")
        return cls.of(solver, source["problem"], source["family"], **settings)

    def solver_name(self) -> str:
        solver = self.property.solver
        return (
            shlex.join(solver.words)
            if isinstance(solver, CommandSolver)
            else label_of(solver.function)
        )

    def source(self) -> Json:
        solver = self.property.solver
        settings = {
            "command": list(solver.words) if isinstance(solver, CommandSolver) else None,
            "ratio": spelled(self.property.ratio),
            "timeout": solver.seconds,
            "format": "csv" if solver.sends_shapes else "pace",
        }
        if isinstance(self.property.where, Statement):
            settings["where"] = self.property.where.text
        if isinstance(solver, CommandSolver) and solver.stop_after:
            settings["stop_after"] = solver.stop_after
        return {
            "by": "judge",
            "problem": self.property.problem.short_name,
            "family": self.family.name,
            "settings": settings,
            **self.claim,
        }

    def command(self, files: list[Path], **options: int | None) -> str:
        """The call that repeats the run."""
        settings = self.source()["settings"]
        words = settings.pop("command")
        given = {"problem": self.problem_name, "family": self.family.name, **settings, **options}
        given = {name: value for name, value in given.items() if value is not None}
        if words is None:
            given |= {"source": list(map(str, files))} if files else {}
            return f"pardom.judge(solver, {', '.join(f'{k}={v!r}' for k, v in given.items())})"
        pairs = [*given.items(), *(("from", path) for path in files)]
        flags = " ".join(f"--{k.replace('_', '-')} {shlex.quote(str(v))}" for k, v in pairs)
        return f"pardom judge {flags} -- {shlex.join(words)}"


def _saved_findings(corpus: Path | None, judging: Judging, max_n: int) -> list[Finding]:
    wanted = {key: judging.source()[key] for key in ("by", "problem", "family")}
    saved = map(Finding.load, sorted(corpus.glob(f"*{SUFFIX}"))) if corpus else ()
    fitting = [f for f in saved if wanted.items() <= f.source.items() and f.n <= max_n]
    return sorted(fitting, key=lambda finding: finding.n)


def _case_count(solver: CommandSolver | FunctionSolver, cases: int | None) -> int | None:
    if cases is not None:
        return whole(cases, "the number of cases", 1, 10**8)
    if isinstance(solver, CommandSolver) and solver.stop_after:
        affordable = int(_HEURISTIC_SECONDS / solver.stop_after)
        return min(_MOST_HEURISTIC_CASES, max(_FEWEST_HEURISTIC_CASES, affordable))
    return None


def _one_by_one(about: str, cases: Iterable[Case]) -> CaseGroup:
    return CaseGroup(about, [partial(iter, [case]) for case in cases])


def _interleaved(groups: list[CaseGroup]) -> Iterator[tuple[CaseGroup, Batch]]:
    """Under a time limit: the user's cases, and then the stages by turns, at all their sizes."""
    turns = []
    for group in groups:
        if group.about in (CORPUS, OWN):
            yield from ((group, batch) for batch in group.batches)
        else:
            # In the order of their bits reversed, the first few places spread over the whole.
            places = sorted(range(len(group.batches)), key=lambda i: f"{i:032b}"[::-1])
            turns.append([(group, group.batches[place]) for place in places])
    yield from filter(None, chain(*zip_longest(*turns)))


def _shards(
    check: Property, groups: list[CaseGroup], has_limit: bool, keeps_going: bool
) -> Iterator[Shard]:
    """The small cases all run, to show every fault. Among large ones, the first ends the run."""
    pairs = [(group, batch) for group in groups for batch in group.batches]
    if has_limit:
        pairs = list(_interleaved(groups))
    for done, (group, batch) in enumerate(pairs, 1):
        is_before_large = done < len(pairs) and pairs[done][0].about in LATER
        within, after = has_timed_out, has_failed if is_before_large else has_timed_out
        if keeps_going:
            within = after = never
        keep = len(group.batches) if group.about == CORPUS else 1
        run = partial(run_cases, check, group.about, batch, within, keep)
        yield Shard(group.about, run, share=done / len(pairs), enough=after)


def judge(
    judging: Judging,
    driver: Driver,
    cases: int | None,
    max_n: int | None,
    seed: int,
    corpus: Path | None,
    files: list[Path],
    keeps_going: bool,
) -> JudgeResult:
    check = judging.property
    problem, solver = check.problem, check.solver
    most = MAX_VERTICES if max_n is None else whole(max_n, "max_n", 1)
    total, saved = _case_count(solver, cases), _saved_findings(corpus, judging, most)
    plain_files = user_cases.plain_files(None if solver.sends_shapes else corpus, problem)
    own_files = [*user_cases.files_in(files), *plain_files]
    groups = [
        _one_by_one(CORPUS, (finding.case for finding in saved)),
        _one_by_one(OWN, user_cases.cases_in(own_files, problem, most, solver.sends_shapes)),
    ]
    if is_generated := cases is not None or not files:
        groups += Schedule(problem, judging.family, seed, most).groups(total)
    if isinstance(solver, FunctionSolver) or callable(check.where):
        driver = replace(driver, execution=driver.execution.suited_to(check, driver.deadline))

    with processes.scratch_folder() as lock_folder:
        verification = Verification(
            check,
            _shards(
                RetriedAlone(check, lock_folder), groups, driver.deadline.has_limit, keeps_going
            ),
            judging.source(),
            allowed=judging.family.contains,
            problem=problem,
            seconds_for_timeouts=min(SHRINK_SECONDS, _TIMEOUTS_WHILE_SHRINKING * solver.seconds),
            corpus=saved,
            saves_graph=not solver.sends_shapes,
        )
        (outcome,) = driver.run([verification])

    tally = outcome.tally
    doubts = [outcome.cut_short] if outcome.cut_short else doubts_of(tally)
    if is_generated and not doubts and tally.cases < min(FEWEST_CASES, tally.skipped):
        doubts.append(
            f"only {counted(tally.cases, 'case')} met the condition: ask for more cases, "
            "or for a family that meets it"
        )
    exhausted = [
        about
        for about, _, listed in groups
        if listed
        and (not outcome.stopped_in or tally.sizes.get(about, Counter()).total() == listed)
    ]
    is_bounded = RATIO in tally.largest and not tally.seen[UNBOUNDED]
    return JudgeResult(
        verdict=verdict_of(outcome.findings, doubts),
        cases=tally.cases,
        findings=outcome.findings,
        evidence=Evidence.of(tally, exhausted),
        doubts=doubts,
        command=judging.command(files, cases=cases, max_n=max_n, seed=seed),
        problem=judging.problem_name,
        family=judging.family.name,
        ratio=check.ratio,
        worst_ratio=Fraction(tally.largest[RATIO][0]) if is_bounded else None,
        failures=tally.faults.total(),
        is_on_graphs=problem.kind is GRAPHS,
        solver=judging.solver_name(),
        skipped=tally.skipped,
    )
