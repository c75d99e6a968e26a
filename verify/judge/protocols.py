"""The solver under test: a command that speaks the PACE protocol, or a Python function."""

from __future__ import annotations

import inspect
import math
import operator
import os
import re
import shutil
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice
from numbers import Rational, Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pardom.core import formats
from pardom.core.errors import InputError, OutOfTime, WorkerDied
from pardom.core.formats.solutions import parse_labelling, parse_value
from pardom.core.model.cover import Cover
from pardom.core.model.exact import as_meant, plainest, spelled
from pardom.core.model.graph import Instance
from pardom.core.model.network import Network
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import GRACE_SECONDS, Deadline
from pardom.core.runtime.forks import Fork
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.problems.answers import SUBSETS, Labellings
from pardom.problems.goals import PartialCover
from pardom.problems.instance import MOST_ANSWERS
from pardom.problems.kinds import as_given
from pardom.problems.problem import Problem
from pardom.solvers.any_problem import ProblemSolution
from pardom.solvers.incumbent import Solution
from pardom.verify.engine.cases import Case
from pardom.verify.judge import crashes, subprocesses
from pardom.verify.judge.hitting_sets import takes_hitting_sets

_INTERPRETER = re.compile(r"(python|pypy)[\d.]*|sh|bash|node|perl|ruby|julia|Rscript|sage")
_SCRIPT = re.compile(r"[^-{][^{]*\.\w{1,4}")
_PLACEHOLDER = re.compile(r"\{(file|output|k|alpha|target)\}")
_FLOAT_TOLERANCE = 1e-6
_ENDED_BY_SIGTERM = (-signal.SIGTERM, 128 + signal.SIGTERM)


class OnlyValue(NamedTuple):
    """What a solver says that the optimum is, or whether there is an answer, with no witness."""

    value: int | Fraction | bool

    @classmethod
    def of(cls, number: Any, problem: Problem) -> OnlyValue | None:
        """Return None if it is no value of this problem. A float may be a solver's near miss."""
        is_a_truth = isinstance(number, bool | np.bool_)
        if problem.goal is None:
            return (
                cls(bool(number))
                if isinstance(number, Real | np.bool_) and number in (0, 1)
                else None
            )
        is_a_number = isinstance(number, Real | Decimal) and not is_a_truth
        if not is_a_number or not math.isfinite(number):
            return None
        if not isinstance(number, Rational) and abs(number - round(number)) < _FLOAT_TOLERANCE:
            number = round(number)
        return cls(plainest(as_meant(number, "the value")))


def has_numbered_answers(problem: Problem) -> bool:
    """Whether an answer is a set of vertices or elements from 0 to n − 1, as PACE has them."""
    if problem.kind.is_a_graph:
        is_of_vertices = problem.form is SUBSETS and not (problem.items or problem.answers)
        return problem.goal is not None and is_of_vertices
    return takes_hitting_sets(problem)


def _as_sent(instance: Instance | Network, sends_shapes: bool) -> Instance | Network:
    return instance if sends_shapes or isinstance(instance, Cover | Network) else instance.graph


def _require_runnable(program: str, script: str = "", *_: str) -> None:
    if shutil.which(program) is None:
        cause = "there is no such executable file"
        if Path(program).is_file() and not os.access(program, os.X_OK):
            cause = "it is not executable: use chmod +x, or put its interpreter before it"
        elif Path(program).is_file():
            cause = f"it is not on the PATH: write ./{program}"
        elif len(program.split()) > 1:
            cause = "it is one word: give the program and its arguments without quotes around all"
        raise InputError(f"cannot run {program}: {cause}")
    is_a_script = _INTERPRETER.fullmatch(Path(program).name) and _SCRIPT.fullmatch(script)
    if is_a_script and not Path(script).exists():
        raise InputError(f"cannot run {script}: there is no such file")


@dataclass(frozen=True)
class CommandSolver:
    words: tuple[str, ...]
    seconds: float
    sends_shapes: bool
    stop_after: float | None = None
    prints_a_value: bool = False

    def require_fit(self, problem: Problem) -> None:
        if not self.words:
            raise InputError("no command was given: put the solver's command after --")
        can_be_sent = problem.kind.is_a_graph or takes_hitting_sets(problem)
        if not can_be_sent or (problem.parameters and not problem.parameter):
            raise InputError(
                f"PACE's protocol cannot state {problem.name}: judge a Python function, with "
                "pardom.judge"
            )
        is_a_labelling = isinstance(problem.form, Labellings) and problem.goal
        if not (self.prints_a_value or is_a_labelling or has_numbered_answers(problem)):
            raise InputError(
                f"PACE's protocol cannot state an answer to {problem.name}: give --answer value, "
                "or judge a Python function"
            )
        _require_runnable(*self.words)
        used = {name for word in self.words for name in _PLACEHOLDER.findall(word)}
        used -= {"file", "output"}
        offered = {problem.parameter.name} if problem.parameter else set()
        if problem.is_domination and "k" not in offered:
            offered.add("target")
        if unknown := used - offered:
            raise InputError(f"the problem {problem.short_name} has no {{{min(unknown)}}}")
        if problem.parameter and not used:
            wanted = " or ".join(f"{{{name}}}" for name in sorted(offered))
            raise InputError(f"the command cannot know what to solve: put {wanted} in it")

    def answer(self, case: Case, problem: Problem) -> Any:
        params = case.params
        instance = case.subject if isinstance(case.subject, Network) else case.instance
        format_ = formats.natural_format(_as_sent(instance, self.sends_shapes))
        values = {name: spelled(value) for name, value in params.items()}
        values["target"] = str(
            PartialCover.share(Fraction(params.get("alpha", 1)), instance.n).target
        )
        to_a_file = any("{output}" in word for word in self.words)
        with processes.scratch_folder() as folder:
            given, written = folder / f"case{formats.extension(format_)}", folder / "answer.sol"
            given.write_text(formats.dumps(instance, format_))
            values |= {"file": str(given), "output": str(written)}
            words = [_PLACEHOLDER.sub(lambda m: values[m[1]], word) for word in self.words]
            with given.open("rb") as stdin:
                ended = subprocesses.run(words, stdin, self.seconds, self.stop_after, not to_a_file)
            if to_a_file and written.is_file():
                is_huge = written.stat().st_size > subprocesses.MAX_OUTPUT_BYTES
                changes = {"status": "flood"} if is_huge else {"output": written.read_bytes()}
                ended = ended._replace(**changes)
            elif to_a_file and ended.status == 0:
                stderr = ended.errors.decode(errors="replace")
                raise Misbehaved("malformed", "the solver did not write {output}", stderr=stderr)
        return self._answer_in(ended, case, problem)

    def _parsed(self, text: str, case: Case, problem: Problem) -> Any:
        if self.prints_a_value:
            printed = parse_value(text)
            is_a_decimal = isinstance(printed, Fraction) and "/" not in text and printed % 1 != 0
            number = float(printed) if is_a_decimal else printed
            if (value := OnlyValue.of(number, problem)) is None:
                raise InputError(f"{printed} is no value of {problem.name}")
            return value
        if not isinstance(form := problem.form, Labellings):
            return [vertex - 1 for vertex in formats.parse_solution(text)]
        total, words = parse_labelling(text)
        known = {str(label): label for label in form.labels or range(case.n + 1)}
        labelling = dict.fromkeys(range(case.n), form.unlisted)
        for vertex, word in words.items():
            if word not in known:
                raise InputError(f"vertex {vertex} has {word!r:.40}, which is none of the labels")
            labelling[vertex - 1] = known[word]
        if problem.value and (cost := problem.value(as_given(case.subject), labelling)) != total:
            raise InputError(f"it gives the total {spelled(total)}, and its labels make {cost}")
        return labelling

    def _answer_in(self, ended: subprocesses.Ended, case: Case, problem: Problem) -> Any:
        stdout, stderr = (
            text.decode(errors="replace") for text in (ended.output[:500], ended.errors)
        )
        said = {"stdout": stdout, "stderr": stderr}
        if ended.status == "timeout":
            message = f"no answer came within {self.seconds:g} s"
            if ended.was_asked_to_stop:
                message = (
                    f"the solver ignored SIGTERM, and was still running {self.seconds:g} s later"
                )
            raise Misbehaved("timeout", message, **said)
        if ended.status == "flood":
            limit = subprocesses.MAX_OUTPUT_BYTES >> 20
            raise Misbehaved("malformed", f"the solver printed more than {limit} MB", **said)
        has_obeyed = ended.was_asked_to_stop and ended.status in _ENDED_BY_SIGTERM
        if ended.status and not (has_obeyed and ended.output.strip()):
            how = (
                "ended on SIGTERM with no answer" if has_obeyed else processes.ending(ended.status)
            )
            variety = f"{ended.status} {crashes.signature(stderr)}"
            raise Misbehaved("crash", f"the solver {how}", variety, **said)
        try:
            return self._parsed(ended.output.decode(), case, problem)
        except UnicodeDecodeError:
            raise Misbehaved(
                "malformed", "the solver printed bytes that are not text", **said
            ) from None
        except InputError as error:
            raise Misbehaved("malformed", str(error), **said) from None


@dataclass(frozen=True)
class FunctionSolver:
    """Gets a new instance, with vertices 0 … n − 1, and then the values of the parameters.

    It runs in a `fork`, so that it may end its process, or hang in native code.
    """

    function: Callable[..., Any]
    seconds: float
    sends_shapes: bool
    fork: Fork

    def require_fit(self, problem: Problem) -> None:
        if problem.parameters and not problem.parameter:
            return
        arguments = ["instance", problem.parameter.name] if problem.parameter else ["instance"]
        try:
            inspect.signature(self.function).bind(*arguments)
        except TypeError:
            said = f"a solver for {problem.short_name} must take ({', '.join(arguments)})"
            raise InputError(said) from None
        except ValueError:  # compiled functions have no signature
            return

    def answer(self, case: Case, problem: Problem) -> Any:
        """An `OnlyValue`; or a list if the problem has numbered answers; or what it returned."""
        is_numbered = has_numbered_answers(problem)
        most = case.n + 1 if is_numbered else MOST_ANSWERS
        solver = Guarded(self.function, "the solver", self.seconds, most_items=most)
        call = partial(_answer_of, solver, case, self.sends_shapes, is_numbered)
        try:
            returned = self.fork.run(call, Deadline.after(self.seconds + GRACE_SECONDS))
        except OutOfTime:
            raise solver.timed_out() from None
        except WorkerDied as error:
            how = processes.ending(error.status)
            raise Misbehaved("crash", f"the solver's process {how}", how) from None
        value = None if problem.answers else OnlyValue.of(returned, problem)
        if value is None and is_numbered and not isinstance(returned, list):
            raise solver.malformed(f"returned {returned!r:.100}, not vertices or a number")
        return value or returned


def _answer_of(solver: Guarded, case: Case, sends_shapes: bool, is_numbered: bool) -> Any:
    given = case.subject if sends_shapes else as_given(case.subject)
    returned = solver(given, *case.params.values())
    if isinstance(returned, Solution):
        returned = returned.vertices
    elif isinstance(returned, ProblemSolution):
        returned = returned.answer
    if not is_numbered or isinstance(returned, Real):
        return returned
    # A dict would be read as all of its keys, whatever it says of them.
    with suppress(TypeError):
        returned = list(returned.items()) if isinstance(returned, dict) else returned
        listed = list(islice(returned, solver.most_items))
        if not any(isinstance(vertex, bool) for vertex in listed):
            return [operator.index(vertex) for vertex in listed]
    raise solver.malformed(f"returned {returned!r:.100}, not vertices")
