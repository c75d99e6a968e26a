"""The claim that a solver solves a problem, which `judge` and an `Algorithm` make."""

from __future__ import annotations

import os
import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from pardom.core.errors import InputError, suggestion
from pardom.core.model.exact import Number, whole
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.serialisation import Json
from pardom.core.runtime.deadlines import Deadline, checked_timeout
from pardom.core.runtime.forks import Fork
from pardom.generators.families import instance_family
from pardom.problems.definitions import Definitions, definitions_in
from pardom.problems.kinds import GRAPHS
from pardom.problems.problem import Problem
from pardom.problems.registry import plain_name, problem_named
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.claims import Claim, Run, verify
from pardom.verify.engine.driver import Driver, Outcome, Verification
from pardom.verify.engine.findings import SUFFIX, Finding
from pardom.verify.engine.results import Judged, Presentation, Result
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.engine.verdicts import Coverage
from pardom.verify.judge import user_cases
from pardom.verify.judge.cases import CaseGroup, Schedule
from pardom.verify.judge.conditioned import Conditioned
from pardom.verify.judge.planning import CORPUS, OWN, JudgePlan
from pardom.verify.judge.property import ONLY_A_VALUE, RATIO, UNBOUNDED, SolverProperty
from pardom.verify.judge.protocols import CommandSolver, FunctionSolver
from pardom.verify.judge.ratios import Ratio
from pardom.verify.language.hypotheses import Hypothesis
from pardom.verify.language.statements import label_of
from pardom.verify.language.tree import Statement

SolverUnderTest: TypeAlias = Callable[..., Any] | Sequence[str | os.PathLike[str]]

Location: TypeAlias = str | os.PathLike[str]

# A budget that is not listed buys the usual number.
_CASES = {"quick": 300, "deep": 50_000}
# A heuristic uses all of its time on each case, so it gets about two minutes' worth of them.
_HEURISTIC_SECONDS, _FEWEST_HEURISTIC_CASES, _MOST_HEURISTIC_CASES = 120, 40, 2000
_TIMEOUTS_WHILE_SHRINKING = 6
_ANSWERS = ("solution", "value")
_SENDS_SHAPES = {"graph": False, "pace": False, "shapes": True, "csv": True}


def _solver_of(
    given: SolverUnderTest,
    timeout: float,
    sends_shapes: bool,
    stop_after: float | None,
    answer: str,
) -> CommandSolver | FunctionSolver:
    checked_timeout(timeout)
    if answer not in _ANSWERS:
        raise InputError(f"a solver cannot answer with {answer!r}{suggestion(answer, _ANSWERS)}")
    if Deadline.after(stop_after).has_limit and callable(given):
        raise InputError("stop_after sends a signal, so it needs a command, not a function")
    if callable(given):
        return FunctionSolver(given, timeout, sends_shapes, Fork(given))
    if isinstance(given, list | tuple):
        words = tuple(map(os.fspath, given))
        return CommandSolver(words, timeout, sends_shapes, stop_after, answer == "value")
    hint = f", such as {given.split()!r:.80}" if isinstance(given, str) else ""
    raise InputError(f"a solver is a function, or a command as a list of arguments{hint}")


def _one_by_one(about: str, cases: Sequence[Case]) -> CaseGroup:
    return CaseGroup(about, [partial(iter, [case]) for case in cases])


@dataclass(kw_only=True)
class AlgorithmClaim(Claim):
    """Its fields up to `keep_going` are the arguments of `pardom.judge`, as the user gave them."""

    solver: SolverUnderTest
    problem: str | Problem
    family: str
    ratio: Number | None
    timeout: float
    format: str
    where: str | Callable[..., Any] | None = None
    cases: int | None = None
    max_n: int | None = None
    source: Location | Iterable[Location] | None = ()
    stop_after: float | None = None
    corpus: Path | None = None
    min_n: int | None = None
    answer: str = "solution"
    define: Definitions = None
    keep_going: bool = False
    id: str = ""
    file: str | None = None
    statement: str | None = None

    def __post_init__(self) -> None:
        given, source = self.problem, self.source
        self.problem_name = given.name if isinstance(given, Problem) else plain_name(given)
        defined = definitions_in(self.define)
        if isinstance(self.define, str | os.PathLike):
            self.define_file = os.fspath(self.define)
        problem, self.members = problem_named(given, defined), instance_family(self.family)
        if self.format not in _SENDS_SHAPES:
            hint = suggestion(self.format, _SENDS_SHAPES)
            raise InputError(f"a solver cannot be sent {self.format!r}{hint}")
        if _SENDS_SHAPES[self.format] and not self.members.is_geometric:
            raise InputError(f"the family {self.family} has no shapes to send as {self.format}")
        if problem.kind is not GRAPHS and self.members.name != "graphs":
            raise InputError(f"{self.problem_name} takes no --family: name its class in --where")
        ratio = Ratio.of(self.ratio, problem, defined)
        solver = _solver_of(
            self.solver, self.timeout, _SENDS_SHAPES[self.format], self.stop_after, self.answer
        )
        solver.require_fit(problem)
        where = Hypothesis.of(self.where, problem, "where", self.timeout, defined)
        self.largest = MAX_VERTICES if self.max_n is None else whole(self.max_n, "max_n", 1)
        least = 0 if self.min_n is None else whole(self.min_n, "min_n", 0, self.largest)
        if self.min_n == 0 and (problem.kind is not GRAPHS or self.members.is_geometric):
            raise InputError("min_n 0 sends the graph with no vertex, and so is for plain graphs")
        self.check = SolverProperty(problem, solver, ratio, where, least)
        files = [source] if isinstance(source, str | os.PathLike) else list(source or ())
        if not all(isinstance(each, str | os.PathLike) for each in files):
            raise InputError("the source of a solver's cases is files or folders, not graphs")
        self.files = list(map(Path, files))
        if self.cases is not None:
            self.cases = whole(self.cases, "the number of cases", 1, 10**8)
        self._groups: list[CaseGroup] = []

    @classmethod
    def of_finding(
        cls, finding: Finding, solver: SolverUnderTest | None, define: Definitions
    ) -> AlgorithmClaim:
        source, settings = finding.source, dict(finding.source["settings"])
        stored = settings.pop("command")
        if not (solver := solver or stored):
            raise InputError("this finding is about a Python function: give the solver to replay")
        if source.get("needs_define") and not define:
            raise InputError("this finding is about names of your own: give their file to --define")
        settings |= {"problem": source["problem"], "family": source["family"], "define": define}
        return cls(solver=solver, **settings)

    @property
    def users_code(self) -> Sequence[object]:
        problem, where = self.check.problem, self.check.where
        tests = filter(None, (where, self.check.ratio.reaches))
        own = [*filter(callable, [self.solver]), *(x for test in tests for x in test.users_code)]
        return own if problem.is_built_in else [*own, problem]

    @property
    def solver_name(self) -> str:
        solver = self.check.solver
        if isinstance(solver, CommandSolver):
            return shlex.join(solver.words)
        return label_of(solver.function)

    @property
    def _formally(self) -> str:
        check = self.check
        ways = {1: "exactly", None: "validly, with no claim of quality"}
        how = ways.get(check.ratio.given, f"within a factor of {check.ratio}")  # type: ignore[arg-type]
        said = f"The algorithm {self.solver_name} solves {check.problem.name} {how}"
        if self.members.name != "graphs":
            said += f" on {self.members.members}"
        return f"{said}, where {check.where}." if check.where else f"{said}."

    @property
    def in_plain_words(self) -> str:
        return self.statement or self._formally

    def presentation(self, result: Result) -> Presentation:
        problem = self.check.problem
        statement = " ".join(dict.fromkeys([self.in_plain_words, self._formally]))
        notation = [[problem.explained]] if problem.definition else []
        return Presentation(self.id, [statement], notation=notation)

    @property
    def _subject(self) -> Json:
        """What a finding of the corpus must share with this claim."""
        return {
            "by": "judge",
            "problem": self.check.problem.short_name,
            "family": self.members.name,
        }

    @property
    def _settings(self) -> Json:
        solver, where = self.check.solver, self.check.where
        settings = {
            "command": list(solver.words) if isinstance(solver, CommandSolver) else None,
            "ratio": str(self.check.ratio),
            "timeout": solver.seconds,
            "format": "csv" if solver.sends_shapes else "pace",
        }
        if where and isinstance(where.test, Statement):
            settings["where"] = where.test.text
        if self.answer == "value":
            settings["answer"] = self.answer
        return settings | ({"stop_after": self.stop_after} if self.stop_after else {})

    def _case_count(self, budget: str | None) -> int | None:
        """None is the judge's usual number."""
        if self.cases is None and self.stop_after:
            affordable = int(_HEURISTIC_SECONDS / self.stop_after)
            return min(_MOST_HEURISTIC_CASES, max(_FEWEST_HEURISTIC_CASES, affordable))
        return self.cases or _CASES.get(budget or "")

    def _saved_findings(self) -> list[Finding]:
        saved = map(Finding.load, sorted(self.corpus.glob(f"*{SUFFIX}"))) if self.corpus else ()
        fitting = [f for f in saved if self._subject.items() <= f.source.items()]
        return sorted((f for f in fitting if f.n <= self.largest), key=lambda finding: finding.n)

    @property
    def _is_generated(self) -> bool:
        return self.cases is not None or not self.files

    def verifications(self, run: Run) -> list[Verification]:
        check, saved = self.check, self._saved_findings()
        problem, sends_shapes = check.problem, check.solver.sends_shapes
        files = [
            *user_cases.files_in(self.files),
            *user_cases.plain_files(None if sends_shapes else self.corpus, problem),
        ]
        self._groups = [
            _one_by_one(CORPUS, [finding.case for finding in saved]),
            _one_by_one(OWN, user_cases.cases_in(files, problem, self.largest, sends_shapes)),
        ]
        total, conditioned = self._case_count(run.budget), None
        if self._is_generated:
            least = 1 if self.min_n is None else self.min_n
            schedule = Schedule(problem, self.members, run.seed, self._largest_allowed, least)
            self._groups += schedule.groups(total)
            conditioned = Conditioned(schedule, check.where) if check.where else None
        plan = JudgePlan(check, self._groups, run, self.keep_going, total, conditioned)
        is_typed = check.where and isinstance(check.where.test, Statement)
        has_names = not problem.is_built_in or (is_typed and check.where and check.where.users_code)
        own_names = {"needs_define": True} if has_names else {}
        verification = Verification(
            check,
            plan.phases,
            self._subject | {"settings": self._settings} | own_names | self.in_a_finding,
            allowed=self.members.contains,
            problem=problem,
            seconds_for_timeouts=min(SHRINK_SECONDS, _TIMEOUTS_WHILE_SHRINKING * self.timeout),
            corpus=saved,
            saves_graph=not sends_shapes,
        )
        return [verification]

    @property
    def _largest_allowed(self) -> int:
        where = self.check.where
        return int(max(1, min(self.largest, where.largest_order if where else self.largest)))

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        (outcome,) = outcomes
        is_finished, sizes = outcome.stopped_in is None, outcome.tally.sizes
        exhausted = [
            group
            for group in self._groups
            if group.listed
            and (is_finished or sizes.get(group.about, Counter()).total() == group.listed)
        ]
        is_whole_domain = any(self._largest_allowed <= group.listed_to for group in exhausted)
        is_whole_domain |= is_finished and not self._is_generated
        return Coverage([group.about for group in exhausted], is_whole_domain)

    def replayed(self, finding: Finding) -> tuple[Property, Case]:
        return self.check, finding.case

    def command(self, seed: int) -> str:
        """Return the call that repeats the run."""
        given = {"problem": self.problem_name, "family": self.members.name, **self._settings}
        words = given.pop("command")
        given |= {"cases": self.cases, "min_n": self.min_n, "max_n": self.max_n, "seed": seed}
        given["define"] = self.define_file
        given = {name: value for name, value in given.items() if value is not None}
        if words is None:
            given |= {"source": list(map(str, self.files))} if self.files else {}
            return f"pardom.judge(solver, {', '.join(f'{k}={v!r}' for k, v in given.items())})"
        pairs = [*given.items(), *(("from", path) for path in self.files)]
        flags = " ".join(f"--{k.replace('_', '-')} {shlex.quote(str(v))}" for k, v in pairs)
        return f"pardom judge {flags} -- {shlex.join(words)}"


def judge(claim: AlgorithmClaim, driver: Driver, seed: int) -> Result:
    ((result, outcome, _),) = verify([claim], driver, seed)
    tally = outcome.tally
    is_bounded = RATIO in tally.largest and not tally.seen[UNBOUNDED]
    summary = Judged(
        problem=claim.problem_name,
        family=claim.members.name,
        ratio=claim.check.ratio.given,
        worst_ratio=Fraction(tally.largest[RATIO][0]) if is_bounded else None,
        failures=tally.faults.total(),
        is_on_graphs=claim.check.problem.kind is GRAPHS,
        solver=claim.solver_name,
        skipped=tally.skipped,
        only_values=tally.seen[ONLY_A_VALUE],
    )
    return replace(result, command=claim.command(seed), summary=summary)
