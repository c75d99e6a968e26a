"""A reduction: the map of instances, the two maps of answers, and what is claimed of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.exact import as_meant, plainest
from pardom.core.model.graph import Instance
from pardom.core.runtime.user_files import Declaration, declared
from pardom.problems.answers import Subsets
from pardom.problems.definitions import Definitions, definitions_in
from pardom.problems.kinds import WrongKind
from pardom.problems.problem import Problem
from pardom.problems.registry import problem_named
from pardom.reductions.gadgets import Gadget, GadgetMap

Condition: TypeAlias = str | Callable[[Any], Any] | None


class Question(NamedTuple):
    """A YES, if some answer is at least as good as the bound."""

    instance: Any
    bound: Any
    parameters: Mapping[str, Any]

    @classmethod
    def of(cls, returned: Any) -> Question:
        """From what `forward` gives."""
        is_tuple = isinstance(returned, tuple) and len(returned) in (2, 3)
        if not is_tuple or not all(isinstance(third, Mapping) for third in returned[2:]):
            raise InputError(f"{returned!r:.80}, not (instance, bound) or (instance, bound, dict)")
        instance, bound, parameters = (
            returned if len(returned) == 3 else (*returned, dict[str, Any]())
        )
        if isinstance(instance, Instance):
            instance = instance.graph.to_networkx(instance.labels)
        if isinstance(bound, float) and math.isfinite(bound):  # k/3 means a third of k
            bound = plainest(as_meant(bound, "the bound"))
        return cls(instance, bound, parameters)

    def checked_for(self, problem: Problem) -> Question:
        """In the problem's standard form; or an `InputError` that ends the words "forward gave"."""
        is_number = isinstance(self.bound, Real) and not isinstance(self.bound, bool)
        is_nan = is_number and self.bound != self.bound
        if problem.goal is not None and (is_nan or not is_number):
            raise InputError(f"the bound {self.bound!r:.40}, where {problem.name} needs a number")
        try:
            parameters = problem.checked_parameters(self.parameters)
        except InputError as error:
            raise InputError(f"bad parameters after the bound: {error}") from None
        try:
            return Question(problem.checked_instance(self.instance), self.bound, parameters)
        except WrongKind as error:
            given, needed = error.args
            raise InputError(f"{given}, where {problem.name} needs {needed}") from None

    def given_to(self, function: Any, *answer: Any) -> Any:
        return function(self.instance, self.bound, *answer, **self.parameters)


@declared
@dataclass(frozen=True, repr=False)
class Reduction(Declaration):
    """A many-one reduction between two problems, for `pardom.check` to test.

    An instance is a YES when some answer is at least as good as its bound. Each function gets the
    source's instance and bound, and then its parameters by name.

    Parameters
    ----------
    source, target : str or Problem
    forward : function
        `forward(instance, bound)` gives the target's `(instance, bound)`, or with parameters
        `(instance, bound, dict)`.
    lift : function, optional
        `lift(instance, bound, answer)` turns any answer that shows the target's YES into one that
        shows the source's.
    push : function, optional
        `push(instance, bound, answer)` goes the other way.
    size : function, optional
        `size(instance, bound)` is the most vertices, variables or elements that the target has.
    where : str or function, optional
        What the source is assumed to be. A function gets the instance, the bound if it needs a
        second argument, and the parameters that it names.
    lands_in : str or function, optional
        What the target is claimed to be, likewise.
    name : str, optional
        The claim's id. In a file, it is by default the variable's name.
    statement : str, optional
        The claim in words, for the report.
    define : dict or path, optional
        More names, as for `hunt`.

    Raises
    ------
    InputError
        If a problem is unknown, or one of the functions is none.

    Examples
    --------
    >>> def complement(graph, k):
    ...     return nx.complement(graph), k
    >>> reduction = pardom.Reduction("independent-set", "clique", complement, where="n <= 5")
    >>> pardom.check(reduction, budget="quick", jobs=1).verdict
    'holds'
    """

    source: str | Problem
    target: str | Problem
    forward: Callable[..., Any]
    lift: Callable[..., Any] | None = None
    push: Callable[..., Any] | None = None
    size: Callable[..., Any] | None = None
    where: Condition = None
    lands_in: Condition = None
    name: str | None = None
    statement: str | None = None
    define: Definitions = None

    def __post_init__(self) -> None:
        for role in ("forward", "lift", "push", "size"):
            given = getattr(self, role)
            if not callable(given) and (given is not None or role == "forward"):
                raise InputError(f"{role} must be a function, not {given!r:.80}")
        for role, problem in zip(("where", "lands_in"), self.problems, strict=True):
            if isinstance(getattr(self, role), str) and not problem.kind.has_statements:
                raise InputError(f"{problem.name} is not about graphs: give {role} a function")
        if self.problems[0].instances is None:
            raise InputError(
                f"{self.problems[0].name} has no `instances`, so it cannot be a source"
            )
        if isinstance(self.forward, GadgetMap):
            object.__setattr__(self, "forward", self.forward.between(*self.problems))

    @classmethod
    def from_gadgets(
        cls,
        source: str | Problem,
        target: str | Problem,
        *,
        where: Condition = None,
        lands_in: Condition = None,
        parameters: Mapping[str, Any] | None = None,
        name: str | None = None,
        statement: str | None = None,
        define: Definitions = None,
        **gadgets: Gadget,
    ) -> Reduction:
        """Declare a reduction by its gadgets. `pardom.check` tests it, and tries to prove it.

        The target has a copy of a gadget for each part of the source. Its bound is what the copies
        add, plus the source's bound; or minus that, if one problem minimises and one maximises.

        Parameters
        ----------
        source : str or Problem
            A problem on graphs, or "2-sat", "3-sat", "max-2-sat", "x3c" or "set-cover".
        target : str or Problem
            A problem on graphs. A proof needs one that has a local rule.
        **gadgets : Gadget
            `vertex` and `edge`, or `variable` and `clause`, or `element` and `set`. A `hub` is
            there once.
        parameters : dict, optional
            Those of the target, such as {"k": 2} for "k-domination".
        where, lands_in, name, statement, define : optional
            As for `Reduction`.

        Returns
        -------
        Reduction

        Raises
        ------
        InputError
            If a gadget cannot be read, or does not fit the problems.

        Examples
        --------
        >>> triangles = pardom.Reduction.from_gadgets(
        ...     "vertex-cover", "dominating-set", where="min_degree >= 1",
        ...     vertex=pardom.Gadget("x"), edge=pardom.Gadget("A.x - e - B.x - A.x"),
        ... )
        >>> graph, bound = triangles.forward(nx.path_graph(3), 1)
        >>> len(graph), bound
        (5, 1)
        """
        forward = GadgetMap(gadgets, parameters or {})
        return cls(
            source, target, forward, None, None, None, where, lands_in, name, statement, define
        )

    def __repr__(self) -> str:
        return f"Reduction({self.title!r})"

    @cached_property
    def _own_names(self) -> dict[str, Any]:
        return definitions_in(self.define)

    @property
    def names(self) -> Mapping[str, Any]:
        """The user's names that it knows. Those of its file grow as that runs."""
        return {**self.defined, **self._own_names}

    @property
    def problems(self) -> tuple[Problem, Problem]:
        return problem_named(self.source, self.names), problem_named(self.target, self.names)

    @property
    def title(self) -> str:
        return str(self.name or "-to-".join(problem.name for problem in self.problems))

    def then(self, second: Reduction) -> Reduction:
        """Compose two reductions: this one, and then `second`.

        Parameters
        ----------
        second : Reduction
            What it assumes of its source, this one should provide.

        Returns
        -------
        Reduction

        Raises
        ------
        InputError
            If `second` does not start at the problem where this one ends.

        Examples
        --------
        >>> book = pardom.reductions.textbook
        >>> book.dominating_set_to_set_cover.then(book.set_cover_to_split_graphs).lands_in
        'split'
        """
        for part in (self, second):
            if isinstance(part, Declaration) and part.is_refused():
                return part
        if not isinstance(second, Reduction) or second.problems[0] != self.problems[1]:
            raise InputError(
                f"{self.title} ends at {self.problems[1].name}, and {second!r} does not start there"
            )

        def middle(instance: Any, bound: Any, parameters: Mapping[str, Any]) -> Question:
            return Question.of(self.forward(instance, bound, **parameters))

        def forward(instance: Any, bound: Any, **parameters: Any) -> Any:
            return middle(instance, bound, parameters).given_to(second.forward)

        def lift(instance: Any, bound: Any, answer: Any, **parameters: Any) -> Any:
            lifted = middle(instance, bound, parameters).given_to(second.lift, answer)
            return Question(instance, bound, parameters).given_to(self.lift, as_answer(lifted))

        def push(instance: Any, bound: Any, answer: Any, **parameters: Any) -> Any:
            pushed = Question(instance, bound, parameters).given_to(self.push, answer)
            return middle(instance, bound, parameters).given_to(second.push, as_answer(pushed))

        def size(instance: Any, bound: Any, **parameters: Any) -> Any:
            return middle(instance, bound, parameters).given_to(second.size)

        def as_answer(answer: Any) -> Any:
            is_a_set = (
                isinstance(second.problems[0].form, Subsets) and not second.problems[0].answers
            )
            return set(answer) if is_a_set else answer

        return Composition(
            self.problems[0],
            second.problems[1],
            forward,
            lift if self.lift and second.lift else None,
            push if self.push and second.push else None,
            size if second.size else None,
            self.where,
            second.lands_in,
            f"{self.title}-then-{second.title}",
            define=self._own_names | second._own_names,
        )


class Composition(Reduction):
    """What `then` returns. Its targets are larger than those of one reduction."""
