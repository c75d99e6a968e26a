"""The property of a reduction: on one instance, for every bound, all that it claims is so."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

from pardom.core.errors import InputError, OutOfTime, TooLarge, Undecided, Undefined
from pardom.core.formats import printed
from pardom.core.model.formula import Formula
from pardom.core.model.serialisation import Subject
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.guard import USUAL_TIMEOUT, Guarded, Misbehaved, differ, snapshot
from pardom.problems.answers import WrongForm
from pardom.problems.instance import MOST_ANSWERS, ProblemInstance, Valued
from pardom.problems.kinds import FORMULAS, as_given, text_of
from pardom.problems.problem import Problem
from pardom.reductions.gadgets import GadgetMap
from pardom.reductions.reduction import Question, Reduction
from pardom.verify.engine import drawings
from pardom.verify.engine.cases import Fault, Observation, Seen, Skip
from pardom.verify.engine.numbering import Renamed, without_tuples
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.results import shown
from pardom.verify.engine.staged import Observations
from pardom.verify.language.hypotheses import Hypothesis
from pardom.verify.reductions.sampling import Answers, Effort

YES, NO = "YES", "NO"
# A case has so many times the timeout, which is also what stops a problem's own functions.
_CALLS_A_CASE = 30
_MOST_BOUNDS = 60


def _guarded(role: str, function: Callable[..., Any], seconds: float) -> Guarded:
    return Guarded.in_role(
        role, function, seconds=seconds, may_change_input=False, most_items=MOST_ANSWERS
    )


def _bounds(source: Answers, is_by_gadgets: bool) -> list[Any]:
    """Every bound that a value can reach. Of a wide range, those nearest to the optimum."""
    problem = source.problem
    if problem.goal is None:
        return [None]
    if problem.has_model:
        least, most = source.given.value_range
        optimum = source.best.value if source.best else least
        if least == most and is_by_gadgets:  # they take any bound, and only this one is a NO
            return [optimum, optimum + (1 if problem.goal == "max" else -1)]
        near = math.floor(optimum)
        nearest = range(
            max(least, near - _MOST_BOUNDS // 2), min(most, near + _MOST_BOUNDS // 2) + 1
        )
        return sorted({least, *nearest, optimum, most})
    values = {valued.value for valued in source.varied}
    low = math.floor(min(values, default=0))
    high = math.ceil(max(values, default=len(source.given.items)))
    # Reach one past the values, on the side of the NOs.
    low = min(low - 1, 0) if low else 0
    if problem.goal == "max":
        high += 1
    bounds = set(range(low, high + 1)) if high - low < _MOST_BOUNDS else {low, high}
    bounds |= {x for value in values for x in (value - 1, value, value + 1) if low <= x <= high}
    best = source.best.value if source.best else 0
    return sorted(sorted(bounds, key=lambda bound: abs(bound - best))[:_MOST_BOUNDS])


@dataclass(frozen=True)
class ReductionCheck:
    """`notice` says which branches an answer takes that is about to be lifted.

    A reduction that `is_trusted` not to hang or change its input is spared the guard's cost.
    """

    reduction: Reduction
    notice: Callable[[Valued, Answers], Iterator[Seen]] | None = None
    effort: Effort = field(default_factory=Effort)
    is_trusted: bool = False
    timeout: float = USUAL_TIMEOUT

    @cached_property
    def where(self) -> Hypothesis | None:
        reduction = self.reduction
        return Hypothesis.of(
            reduction.where, reduction.problems[0], "where", self.timeout, reduction.names
        )

    @cached_property
    def lands_in(self) -> Hypothesis | None:
        reduction = self.reduction
        return Hypothesis.of(
            reduction.lands_in, reduction.problems[1], "lands_in", self.timeout, reduction.names
        )

    def __call__(self, subject: Subject, oracles: Oracles) -> Iterable[Observation]:
        if self.is_trusted:
            return self._observations(subject, oracles)
        seconds = _CALLS_A_CASE * self.timeout
        try:
            with alarm(Deadline.after(seconds)):
                return list(self._observations(subject, oracles))
        except OutOfTime:
            raise Undecided(
                f"one case took more than {seconds:g} s: does a function of "
                f"{' or '.join(dict.fromkeys(x.name for x in self.reduction.problems))} hang?"
            ) from None

    def _observations(self, subject: Subject, oracles: Oracles) -> Observations:
        source = self.reduction.problems[0]
        given = ProblemInstance(source, as_given(subject), {})
        if given.why_invalid():
            raise Skip
        checks = [_InstanceCheck(self, subject, x, oracles) for x in given.parameters_to_try()]
        has_a_fault = False
        for check in checks:
            for observation in check.run():
                has_a_fault |= isinstance(observation, Fault)
                yield observation
        # A fault at one bound stands, though another could not be decided.
        doubts = [doubt for check in checks for doubt in check.doubts]
        if doubts and not has_a_fault:
            raise min(doubts, key=lambda doubt: isinstance(doubt, TooLarge))
        if not any(check.has_begun for check in checks):
            raise Skip


class _InstanceCheck:
    """One source instance with one choice of its parameters."""

    def __init__(
        self,
        check: ReductionCheck,
        subject: Subject,
        parameters: Mapping[str, Any],
        oracles: Oracles,
    ) -> None:
        self.check, self.reduction, self.oracles = check, check.reduction, oracles
        source, self.target_problem = self.reduction.problems
        self.source = self._side(source, as_given(subject), parameters)
        self.subject, self.parameters = subject, parameters
        self.instance = as_given(subject)  # the functions' own, so that ours stays as it is
        self.targets: list[tuple[Any, Answers]] = []
        self.tried: set[int] = set()
        self.has_begun = False
        self.doubts: list[TooLarge | Undefined] = []
        # The last target that was too large, which is not tried again for other bounds.
        self.undecidable: Answers | None = None

    def _side(self, problem: Problem, instance: Any, parameters: Mapping[str, Any]) -> Answers:
        given = ProblemInstance(problem, instance, parameters)
        return Answers(given, self.oracles, self.check.effort)

    def run(self) -> Observations:
        where = self.check.where
        is_by_bound = where is not None and where.takes_the_bound(self.parameters)
        if not (is_by_bound or self._is_assumed(None)):
            return
        for bound in _bounds(self.source, isinstance(self.reduction.forward, GadgetMap)):
            if is_by_bound and not self._is_assumed(bound):
                continue
            self.bound, self.has_begun = bound, True
            try:
                yield from self._one_bound()
            except TooLarge as error:
                self.doubts.append(error)
                self.undecidable = self.target if self.targets else None
            except Misbehaved as error:
                error.details["bound"] = _bound_text(self.bound, self.parameters)
                raise

    def _is_assumed(self, bound: Any) -> bool:
        where = self.check.where
        try:
            return where is None or where.holds(self.subject, self.parameters, bound)
        except Undefined as error:
            self.doubts.append(error)
            return False

    def _call(self, role: str, *answer: Any) -> Any:
        function = getattr(self.reduction, role)
        if not self.check.is_trusted:
            function = _guarded(role, function, self.check.timeout)
        return function(self.instance, self.bound, *answer, **self.parameters)

    def _malformed(self, role: str, what_it_did: str) -> Misbehaved:
        return Guarded.in_role(role, getattr(self.reduction, role)).malformed(what_it_did)

    def _one_bound(self) -> Observations:
        returned = self._call("forward")
        try:
            self.question = Question.of(returned).checked_for(self.target_problem)
        except InputError as error:
            raise self._malformed("forward", f"gave {error}") from None
        is_new = self._aim_at(self.question)
        if is_new and (flaw := self.target.given.why_invalid()):
            yield self._fault("class", f"the target is not {self.target_problem.name}: {flaw}")
        if (lands_in := self.check.lands_in) and (is_new or lands_in.needs_more_than_the_instance):
            yield self._class_fault(lands_in)
        if self.reduction.size:
            yield self._size_fault()
        source, target, bound = self.source, self.target, self.question.bound
        if target is self.undecidable:
            return
        is_yes = source.shows_yes(source.best, self.bound)
        yield Seen(YES if is_yes else NO)
        if is_yes != target.shows_yes(target.best, bound):
            without_an_answer = target if is_yes else source
            self.oracles.confirm(without_an_answer.given, without_an_answer.best)
            yield self._answer_fault(is_yes)
            return
        if is_yes and self.reduction.lift:
            yield from self._carry("lift", target, bound, source, self.bound)
        if is_yes and self.reduction.push:
            yield from self._carry("push", source, self.bound, target, bound)

    def _aim_at(self, question: Question) -> bool:
        """Say whether the target is new. Most reductions make one for all bounds."""
        state = snapshot(question.instance), dict(question.parameters)
        for earlier, target in self.targets:
            if not differ(earlier, state):
                self.target = target
                return False
        self.target = self._side(self.target_problem, question.instance, question.parameters)
        self.targets.append((state, self.target))
        return True

    def _class_fault(self, lands_in: Hypothesis) -> Fault | None:
        instance, bound, parameters = self.question
        is_empty = not callable(lands_in.test) and not len(instance)
        try:
            if is_empty or lands_in.holds(instance, parameters, bound):
                return None
        except Undefined as error:
            cause = str(error).partition(": add ")[0]  # that advice is for a `where`
            self.doubts.append(Undefined(f"lands_in cannot be evaluated on a target: {cause}"))
            return None
        return self._fault("class", f"the target does not meet lands_in, which is {lands_in}")

    def _size_fault(self) -> Fault | None:
        most = self._call("size")
        if not isinstance(most, Real):
            raise self._malformed("size", f"gave {most!r:.80}, no number")
        size = self.target_problem.kind.size(self.question.instance)
        if size <= float(most):
            return None
        return self._fault("size", f"the target has size {size}, and size says {most}")

    def _answer_fault(self, source_is_yes: bool) -> Fault:
        if source_is_yes:
            said = "the source has an answer within its bound, and the target has none"
            return self._fault("YES goes to NO", said, source=self.source.best)
        said = "the target has an answer within its bound, and the source has none"
        return self._fault("NO goes to YES", said, target=self.target.best)

    def _answers_to_carry(self, side: Answers, bound: Any) -> list[Valued]:
        """Some that have not yet been tried, from all ranks; and the best and the worst."""
        effort = self.check.effort
        within = [valued for valued in side.varied if side.shows_yes(valued, bound)]
        fresh = [valued for valued in within if id(valued) not in self.tried]
        picked = fresh[:: math.ceil(len(fresh) / effort.answers_a_bound) or 1]
        self.tried.update(map(id, picked))
        if effort.maps_use_the_bound:
            return [*within[:1], *picked, *within[-1:]]
        return [*picked, *(valued for valued in within[-1:] if valued.value == bound)]

    def _carry(
        self, role: str, start: Answers, bound: Any, end: Answers, end_bound: Any
    ) -> Observations:
        for valued in self._answers_to_carry(start, bound):
            if self.check.notice and role == "lift":
                yield from self.check.notice(valued, start)
            returned = self._call(role, snapshot(valued.answer))
            try:
                carried = Valued(None, end.given.as_answer(returned))
            except WrongForm as flaw:
                raise self._malformed(role, f"gave {returned!r:.80}, {flaw}") from None
            unknown = end.given.unknown_items(carried.answer)
            if unknown or not end.shows_yes(end.given.evaluate(carried.answer), end_bound):
                before, after = self._renamed() if role == "push" else self._renamed()[::-1]
                why = _flaw(end, after, carried.answer, end_bound)
                said = f"{before.text(valued.answer)} becomes {after.text(carried.answer)}"
                source, target = (valued, carried) if role == "push" else (carried, valued)
                yield self._fault(role, f"{said}, which {why}", source, target)
                return

    def _renamed(self) -> tuple[Renamed, Renamed]:
        """Return the source and the target as a finding shows them. Only a graph is renumbered."""
        source, target = self.source.given, self.target.given
        if not source.problem.kind.is_a_graph:
            return Renamed(source, {}), Renamed(target, {})
        shown = Renamed.from_one(source)
        names = self._own_names(shown.given.instance) if target.problem.kind.is_a_graph else None
        return shown, Renamed(target, without_tuples(names)) if names else Renamed.from_one(target)

    def _own_names(self, renumbered: Any) -> dict[Any, Any] | None:
        """What `forward` calls the target's vertices when those of the source count from 1.

        It may rely on their counting from 0, and is followed only if it makes the same graph.
        """
        forward, target = (
            _guarded("forward", self.reduction.forward, self.check.timeout),
            self.question.instance,
        )
        with suppress(Misbehaved, InputError, ValueError):
            question = Question.of(forward(renumbered.copy(), self.bound, **self.parameters))
            other = question.checked_for(self.target_problem).instance
            names = dict(zip(target, other, strict=True))
            is_same = all(other.has_edge(names[u], names[v]) for u, v in target.edges)
            if is_same and other.size() == target.size() and 0 not in other:
                return names
        return None

    def _fault(
        self, direction: str, said: str, source: Valued | None = None, target: Valued | None = None
    ) -> Fault:
        first, second = self._renamed()
        answers = first.answer(source and source.answer), second.answer(target and target.answer)
        details: dict[str, Any] = {
            "direction": direction,
            "bound": _bound_text(self.bound, self.parameters),
            "target": _target_text(self.target_problem, second.given.instance),
            "its bound": _bound_text(self.question.bound, self.question.parameters),
            "drawings": [
                drawings.of(first.given, answers[0], "the source", first.first_position),
                drawings.of(second.given, answers[1], "the target", second.first_position),
            ],
        }
        if bool(source) != bool(target):
            details["witness"] = text_of(answers[0] if source else answers[1])
        return Fault("counterexample", f"{direction}: {said}", variety=direction, details=details)


def _target_text(problem: Problem, instance: Any) -> str:
    """As a list of lists, a formula could not be told from a matrix when it is read back."""
    return printed.one_line(Formula.of(instance)) if problem.kind is FORMULAS else text_of(instance)


def _bound_text(bound: Any, parameters: Mapping[str, Any]) -> str:
    return ", ".join([shown(bound), *(f"{name} = {shown(x)}" for name, x in parameters.items())])


def _flaw(side: Answers, renamed: Renamed, answer: Any, bound: Any) -> str:
    if unknown := side.given.unknown_items(answer):
        return f"holds {renamed.text(unknown)}, unknown to {side.problem.name}"
    if (valued := side.given.evaluate(answer)) is None:
        return f"is not feasible for {side.problem.name}: {renamed.flaw_in(answer)}"
    return f"has the value {shown(valued.value)}, where the bound is {shown(bound)}"
