"""One instance of a problem, and what the problem's definition says of answers to it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import combinations, islice
from typing import Any, NamedTuple

from pardom.core.errors import InputError, TooLarge
from pardom.core.model.cover import Cover, as_cover, with_names
from pardom.core.model.graph import Instance
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.problems.kinds import FORMULAS, WrongKind, text_of
from pardom.problems.problem import Clauses, Problem
from pardom.problems.satisfiability import ClauseWidth

MOST_ANSWERS = 1 << 16


class Valued(NamedTuple):
    """A feasible answer with its value."""

    value: Any
    answer: Any


class ProblemInstance:
    """`instance` is as the problem's functions see it. One that raises is an `InputError`."""

    def __init__(self, problem: Problem, instance: Any, parameters: Mapping[str, Any]) -> None:
        self.problem, self.instance, self.parameters = problem, instance, parameters
        self._guards: dict[str, Guarded] = {}
        if problem.refuses and (reason := problem.refuses(instance)):
            raise InputError(f"{problem.name} {reason}")

    @classmethod
    def checked(
        cls, problem: Problem, instance: Any, parameters: Mapping[str, Any] | None
    ) -> ProblemInstance:
        """From a user's input, which is refused if it is no instance of the problem."""
        try:
            instance = problem.kind.checked(instance)
        except WrongKind as error:
            given, needed = error.args
            raise InputError(f"{problem.name} needs {needed}, not {given}") from None
        exact = {} if parameters is None else problem.checked_parameters(parameters)
        checked = cls(problem, instance, exact)
        if flaw := checked.why_invalid():
            raise InputError(f"this is no instance of {problem.name}: {flaw}")
        return checked

    def _call(self, field_name: str, *answer: Any, **parameters: Any) -> Any:
        """Call one of the problem's functions."""
        if field_name not in self._guards:
            who = f"`{field_name}` of the problem {self.problem.name}"
            function = getattr(self.problem, field_name)
            self._guards[field_name] = Guarded(function, who, most_items=MOST_ANSWERS + 1)
        try:
            return self._guards[field_name](self.instance, *answer, **parameters)
        except Misbehaved as error:
            raise InputError(f"{error.message} on {text_of(self.instance)}") from None

    def why_invalid(self) -> str | None:
        valid = self.problem.valid
        if valid is None or self._call("valid"):
            return None
        return str(valid) if isinstance(valid, ClauseWidth) else "`valid` is false of it"

    @cached_property
    def items(self) -> list[Any]:
        if self.problem.answers:
            return []
        if self.problem.items:
            return list(self._call("items"))
        return list(self.problem.kind.items(self.instance))

    @cached_property
    def cover(self) -> Cover:
        """Of a covering problem. Site i is item i."""
        made = self._call("cover")
        if not isinstance(made, Instance) or made.n != len(self.items):
            raise InputError(
                f"`cover` of the problem {self.problem.name} must give a Cover with one site for "
                f"each of the {len(self.items)} items, not {made!r:.80}"
            )
        return as_cover(made)

    @property
    def clauses(self) -> Clauses:
        model: Clauses = self._call("clauses", **self.parameters)
        return model

    @property
    def largest_value(self) -> int:
        return int(self._call("most")) if self.problem.most else len(self.items)

    def smaller_instances(self) -> list[Any]:
        return list(self._call("shrink"))

    def evaluate(self, answer: Any) -> Valued | None:
        """By the definition. None if the answer is not feasible."""
        if not self._call("feasible", answer, **self.parameters):
            return None
        if self.problem.goal is None:
            return Valued(0, answer)
        if self.problem.value is None:
            return Valued(len(answer), answer)
        return Valued(self._call("value", answer, **self.parameters), answer)

    def as_answer(self, returned: Any) -> Any:
        """What a user's function returned, as an answer; or `TypeError`."""
        if self.problem.answers:
            return returned
        if not isinstance(returned, Iterable) or isinstance(returned, str | dict):
            raise TypeError
        return set(returned)

    def unknown_items(self, answer: Any) -> set[Any]:
        if self.problem.answers:
            return set()
        unknown: set[Any] = answer.difference(self.items)
        if self.problem.kind is FORMULAS:  # an assignment may set a variable that no clause has
            return {x for x in unknown if type(x) is not int or x < 1}
        return unknown

    def best_first(self, answers: Iterable[Valued | None]) -> list[Valued]:
        feasible = filter(None, answers)
        return sorted(feasible, key=lambda each: each.value, reverse=self.problem.goal == "max")

    @cached_property
    def every_answer(self) -> list[Valued]:
        """All feasible answers, best first; or `TooLarge`."""
        if self.problem.answers:
            answers = list(islice(self._call("answers"), MOST_ANSWERS + 1))
            count = len(answers)
        else:
            count = 2 ** len(self.items)
        if count > MOST_ANSWERS:
            raise TooLarge(
                f"{self.problem.name} has no model, and this instance has more than "
                f"{MOST_ANSWERS:,} answers to try"
            )
        if not self.problem.answers:
            sizes = range(len(self.items) + 1)
            answers = [set(chosen) for size in sizes for chosen in combinations(self.items, size)]
        return self.best_first(map(self.evaluate, answers))


def named_cover(problem: Problem, instance: Any) -> Cover:
    """The cover of a user's instance of a covering problem, with the items as its sites' names."""
    if not problem.cover:
        raise InputError(f"only covering problems have certificates, and {problem.name} is none")
    given = ProblemInstance.checked(problem, instance, None)
    return with_names(given.cover, given.items)
