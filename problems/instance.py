"""One instance of a problem, and what the problem's definition says of answers to it."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Container, Iterable, Mapping
from functools import cached_property, partial
from itertools import compress, count, islice
from numbers import Rational
from typing import Any, NamedTuple, cast

import numpy as np

from pardom.core.errors import InputError, TooLarge
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.exact import exact, plainest
from pardom.core.model.graph import Instance, require_no_loops
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.problems.answers import Subsets
from pardom.problems.graph_constraints import GraphConstraint
from pardom.problems.kinds import FORMULAS, WrongKind, text_of
from pardom.problems.linear import Linear, NotLinear
from pardom.problems.model import Model, Values, each_constraint
from pardom.problems.problem import Problem
from pardom.problems.satisfiability import ClauseWidth
from pardom.problems.set_problems import Triples

MOST_ANSWERS = 1 << 16


class Valued(NamedTuple):
    """A feasible answer with its value."""

    value: Any
    answer: Any


def _flattened(constraints: Callable[..., Any], /, *arguments: Any, **parameters: Any) -> list[Any]:
    return list(each_constraint(constraints(*arguments, **parameters)))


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
        if problem.kind.is_a_graph and problem.counts_loops:
            require_no_loops(instance, problem.name)
        try:
            instance = problem.checked_instance(instance)
        except WrongKind as error:
            given, needed = error.args
            raise InputError(f"{problem.name} needs {needed}, not {given}") from None
        exact = {} if parameters is None else problem.checked_parameters(parameters)
        checked = cls(problem, instance, exact)
        if flaw := checked.why_invalid():
            raise InputError(f"this is no instance of {problem.name}: {flaw}")
        return checked

    def _who(self, field_name: str) -> str:
        name = getattr(getattr(self.problem, field_name), "__name__", "<lambda>")
        is_named = name not in (field_name, "<lambda>")
        own = f", the function {name}," if is_named else ""
        return f"`{field_name}` of the problem {self.problem.name}{own}"

    def _call(self, field_name: str, *answer: Any, **parameters: Any) -> Any:
        """Call one of the problem's functions."""
        if field_name not in self._guards:
            who, function = self._who(field_name), getattr(self.problem, field_name)
            most_items = MOST_ANSWERS + 1 if field_name in ("answers", "shrink") else sys.maxsize
            if field_name == "constraints":
                function = partial(_flattened, function)
            self._guards[field_name] = Guarded(function, who, most_items=most_items)
        try:
            return self._guards[field_name](self.instance, *answer, **parameters)
        except Misbehaved as error:
            if isinstance(error.__cause__, NotLinear):
                raise InputError(f"{self._who(field_name)} {error.__cause__}") from None
            raise InputError(f"{error.message} on {text_of(self.instance)}") from None

    def _is_true(self, field_name: str, *answer: Any, **parameters: Any) -> bool:
        """Python takes a list of tests, or a pair such as (False, None), for true."""
        said = self._call(field_name, *answer, **parameters)
        if not isinstance(said, bool | np.bool_) and (isinstance(said, np.ndarray) or said):
            raise InputError(f"{self._who(field_name)} returned {said!r:.80}, not True or False")
        return bool(said)

    def why_invalid(self) -> str | None:
        valid = self.problem.valid
        if valid is None or self._is_true("valid"):
            return None
        return str(valid) if isinstance(valid, ClauseWidth | Triples) else "`valid` is false of it"

    @cached_property
    def items(self) -> list[Any]:
        if self.problem.answers:
            return []
        if self.problem.items:
            try:
                return list(dict.fromkeys(self._call("items")))
            except TypeError:
                raise InputError(
                    f"{self._who('items')} must list items that a set can hold"
                ) from None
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

    @cached_property
    def variables(self) -> list[Any]:
        """The keys of `x`."""
        return list(self._call("variables")) if self.problem.variables else self.items

    def _objective(self, x: Values) -> Any:
        if self.problem.objective is None:
            return sum(x.values())
        return self._call("objective", x, **self.parameters)

    def as_variables(self) -> Values:
        return Values((item, Linear(number)) for number, item in enumerate(self.variables))

    @cached_property
    def model(self) -> Model:
        """The constraints and the objective, run on variables."""
        x = self.as_variables()
        model, role = Model(len(x)), "constraints"
        try:
            for constraint in self.constraints_on(x):
                model.require(constraint)
            if self.problem.goal is not None:
                role = "objective"
                model.optimise(self._objective(x), is_maximised=self.problem.goal == "max")
        except NotLinear as error:
            raise InputError(f"{self._who(role)} {error}") from None
        model.cut = self._cut if self.problem.cuts else None
        return model

    def _cut(self, numbers: set[int]) -> list[int] | None:
        """Return a clause that these variables break, or None if they are a feasible answer."""
        answer = {self.variables[number] for number in numbers}
        if self.evaluate(answer):
            return None
        add, drop = map(set, self._call("cuts", answer, **self.parameters))
        if add & answer or drop - answer:
            raise InputError(f"has `cuts` that do not rule out the answer {text_of(answer)}")
        return [
            number if item in add else -number
            for number, item in enumerate(self.variables, 1)
            if item in add or item in drop
        ]

    def constraints_on(self, x: Values) -> list[Any]:
        return list(self._call("constraints", x, **self.parameters))

    def numbers_for(self, chosen: Container[Any]) -> Values:
        return Values((item, int(item in chosen)) for item in self.variables)

    def first_broken(self, x: Values) -> int | None:
        """Return the position of the first constraint that is false of these numbers."""
        for position, constraint in enumerate(self.constraints_on(x)):
            if not (constraint.holds() if isinstance(constraint, GraphConstraint) else constraint):
                return position
        return None

    def by_the_constraints(self, chosen: Container[Any]) -> Any:
        """The objective, run on numbers with these variables at 1; None if a constraint fails."""
        if self.first_broken(x := self.numbers_for(chosen)) is not None:
            return None
        value = 0 if self.problem.goal is None else self._objective(x)
        if isinstance(value, Rational):
            return plainest(exact(value))
        # Python has rounded the sum of floats, which the model has exactly.
        model = self.model
        exactly = model.value_at(model.cost_of(compress(count(), x.values())))
        least, most = model.cost_range
        scale = abs(float(model.unit)) * (most - least) + abs(float(model.offset))
        return exactly if abs(float(value) - exactly) <= 1e-6 * scale else value

    def decoded(self, chosen: set[Any]) -> Any:
        """The answer that these variables stand for."""
        return self._call("decode", chosen) if self.problem.decode else chosen & set(self.items)

    @property
    def _obvious_range(self) -> tuple[Any, Any] | None:
        """Two numbers between which every value lies, if that takes no model."""
        problem = self.problem
        if problem.value is None and (problem.objective is None or problem.variables):
            return 0, len(self.items)
        if rule := problem.rule_for(self.parameters):
            return min(rule.exact_costs) * len(self.items), max(rule.exact_costs) * len(self.items)
        return (0, problem.most(self.instance)) if problem.most else None

    @property
    def value_range(self) -> tuple[int, int]:
        """Of a problem with a model: whole numbers between which every value lies."""
        if self.problem.cover:
            return 0, self.cover.demands if "k" in self.parameters else len(self.items)
        known = self._obvious_range if self.problem.goal else None
        low, high = known or sorted(map(self.model.value_at, self.model.cost_range))
        return min(0, math.floor(low)), math.ceil(high)

    @property
    def obvious_bound(self) -> Any:
        """A bound on the optimum that takes no model, if there is one."""
        if known := self._obvious_range:
            return known[self.problem.goal == "max"]
        return 0 if self.problem.is_built_in and self.problem.goal == "min" else None

    def evaluate(self, answer: Any) -> Valued | None:
        """By the definition. None if the answer is not feasible."""
        problem = self.problem
        if problem.feasible is None:
            value = self.by_the_constraints(answer)
            return None if value is None else Valued(value, answer)
        if not self._is_true("feasible", answer, **self.parameters):
            return None
        if problem.goal is None:
            return Valued(0, answer)
        if problem.value is not None:
            return Valued(self._call("value", answer, **self.parameters), answer)
        if problem.objective and not problem.variables:
            x = Values((item, int(item in answer)) for item in self.items)
            return Valued(self._objective(x), answer)
        return Valued(len(answer), answer)

    def as_answer(self, returned: Any) -> Any:
        """What a user's function returned, as an answer; or `WrongForm`."""
        return returned if self.problem.answers else self.problem.form.read(returned, self.items)

    def unknown_items(self, answer: Any) -> set[Any]:
        if self.problem.answers:
            return set()
        unknown = self.problem.form.unknown(answer, self.items)
        if self.problem.kind is FORMULAS:  # an assignment may set a variable that no clause has
            return {x for x in unknown if type(x) is not int or x < 1}
        return unknown

    @property
    def answer_count(self) -> int:
        """Feasible or not. A problem that lists its own answers is not asked."""
        return 0 if self.problem.answers else self.problem.form.count(self.items)

    @cached_property
    def every_answer(self) -> list[Valued]:
        """All feasible answers, best first; or `TooLarge`."""
        if self.problem.answers:
            answers: Iterable[Any] = list(islice(self._call("answers"), MOST_ANSWERS + 1))
            number = len(cast(list[Any], answers))
        else:
            answers, number = self.problem.form.every(self.items), self.answer_count
        if number > MOST_ANSWERS:
            raise self._too_many()
        return self.best_first(map(self.evaluate, answers))

    def _too_many(self) -> TooLarge:
        advice = "" if self.problem.has_model else ": give the problem `constraints`"
        return TooLarge(
            f"an instance of {self.problem.name} has more than {MOST_ANSWERS:,} answers to try"
            + advice
        )

    @property
    def is_worth_its_size(self) -> bool:
        """Whether an answer is a set, whose value is its size."""
        problem = self.problem
        is_a_size = problem.value is None and (problem.objective is None or problem.variables)
        return bool(is_a_size and isinstance(problem.form, Subsets) and not problem.answers)

    def best_by_trying(self) -> Valued | None:
        """If a set is worth its size, try the best sizes first, and stop at a feasible set."""
        problem, items = self.problem, self.items
        if not self.is_worth_its_size:
            return next(iter(self.every_answer), None)
        for tried, chosen in enumerate(problem.form.every(items)):
            if tried == MOST_ANSWERS:
                raise self._too_many()
            if valued := self.evaluate(set(items) - chosen if problem.goal == "max" else chosen):
                return valued
        return None

    def parameters_to_try(self) -> list[Mapping[str, Any]]:
        return (list(self._call("parameters")) if self.problem.parameters else []) or [{}]

    def smaller_instances(self) -> list[Any]:
        return list(self._call("shrink"))

    def best_first(self, answers: Iterable[Valued | None]) -> list[Valued]:
        feasible = filter(None, answers)
        return sorted(feasible, key=lambda each: each.value, reverse=self.problem.goal == "max")
