"""The one record of a problem, which `solve`, `judge`, `certify`, `hunt` and reductions share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from random import Random
from typing import Any, Literal, NamedTuple

from pardom.core.errors import InputError, suggestion
from pardom.core.model.graph import Instance, as_instance
from pardom.problems.kinds import CUSTOM, KINDS, InstanceKind
from pardom.problems.parameters import Parameter


class Clauses(NamedTuple):
    """A MaxSAT model: satisfy all of `hard` and the most of `soft`.

    Variable i says that the i-th item is in the answer, counting from 1.
    """

    hard: list[list[int]]
    soft: list[list[int]]


@dataclass(frozen=True, repr=False)
class Problem:
    """An optimisation or decision problem, given by the plain definition of its answers.

    Parameters
    ----------
    name : str
    instances : "graphs", "sets", "formulas" or function
        What an instance is: a networkx graph, a list of sets, a list of clauses, or whatever a
        function of a `random.Random` and a size returns.
    feasible : function
        `feasible(instance, answer, **parameters)` says whether an answer is allowed.
    value : function, optional
        `value(instance, answer, **parameters)` is the objective. By default it is `len(answer)`.
    goal : "min", "max" or None, default "min"
        None makes a decision problem, which asks only whether some answer is feasible.
    items : function, optional
        An answer is a set of `items(instance)`. By default they are the vertices, the variables,
        or the positions in a list.
    answers : function, optional
        `answers(instance)` lists every answer, where answers are not sets.
    parameters : function, optional
        `parameters(instance)` lists the dicts of parameters to try on an instance.
    shrink : function, optional
        `shrink(instance)` gives smaller instances, for shrinking a counterexample.
    valid : function, optional
        `valid(instance)` says whether an instance of the right kind is one of this problem.
    cover : function, optional
        For a covering problem, `cover(instance)` is a `Cover` whose sites are the items in order.
        The fewest sites must serve all demands, or with a parameter `alpha` that share of them;
        with a parameter `k`, so many sites serve the most. The fast solvers and certificates
        then apply. Without a model, a problem is solved by trying every answer.
    clauses : function, optional
        `clauses(instance)` is a MaxSAT model.
    most : function, optional
        `most(instance)` is the largest value that an answer could have. A reduction from a problem
        with a model is tried at each bound up to this, which by default is the number of items.
    aliases : tuple of str, optional
        Other names of the problem.
    definition : str, optional
        What is asked, in a phrase.
    refuses : function, optional
        `refuses(instance)` gives the reason, if an instance has data that would be ignored.

    Raises
    ------
    InputError
        If `instances` or `goal` is unknown, or `feasible` is not a function.

    Examples
    --------
    >>> def leaves_a_forest(graph, removed):
    ...     return not nx.cycle_basis(graph.subgraph(graph.nodes - removed))
    >>> feedback = pardom.Problem("my-feedback-set", "graphs", leaves_a_forest)
    >>> pardom.solve(feedback, nx.petersen_graph()).value
    3
    """

    name: str
    instances: str | Callable[[Random, int], Any]
    feasible: Callable[..., Any]
    value: Callable[..., Any] | None = None
    goal: Literal["min", "max"] | None = "min"
    _: KW_ONLY
    items: Callable[[Any], Iterable[Hashable]] | None = None
    answers: Callable[[Any], Iterable[Any]] | None = None
    parameters: Callable[[Any], Iterable[Mapping[str, Any]]] | None = None
    shrink: Callable[[Any], Iterable[Any]] | None = None
    valid: Callable[[Any], bool] | None = None
    cover: Callable[[Any], Instance] | None = None
    clauses: Callable[..., Clauses] | None = None
    most: Callable[[Any], int] | None = None
    aliases: tuple[str, ...] = ()
    definition: str = ""
    refuses: Callable[[Any], str | None] | None = None

    def __post_init__(self) -> None:
        if not callable(self.instances) and self.instances not in KINDS:
            raise InputError(f"there are no {self.instances!r}{suggestion(self.instances, KINDS)}")
        if self.goal not in ("min", "max", None):
            raise InputError(f'the goal is "min", "max" or None, not {self.goal!r}')
        if not callable(self.feasible):
            raise InputError(f"feasible must be a function, not {self.feasible!r}")

    def __repr__(self) -> str:
        return f"Problem({self.name!r})"

    @property
    def kind(self) -> InstanceKind:
        return CUSTOM if callable(self.instances) else KINDS[self.instances]

    @property
    def short_name(self) -> str:
        """The name in certificates and in the judge's findings."""
        return self.aliases[0] if self.aliases else self.name

    @property
    def has_model(self) -> bool:
        return bool(self.cover or self.clauses)

    @property
    def is_domination(self) -> bool:
        """Whether its cover is the instance itself, which may then be intervals or shapes too."""
        return self.cover is as_instance

    @property
    def parameter(self) -> Parameter | None:
        """Its one parameter, if that is a standard one."""
        return self.parameters if isinstance(self.parameters, Parameter) else None

    def is_better(self, value: Any, other: Any) -> bool:
        if self.goal is None:
            return False
        return bool(value < other if self.goal == "min" else value > other)

    def meets(self, value: Any, bound: Any) -> bool:
        """Whether an answer of this value shows that the instance is a YES."""
        return not self.is_better(bound, value)

    def checked_parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The parameters as exact numbers. Those of a user's own making are taken as they are."""
        if not self.parameter and (self.parameters or not self.has_model):
            return dict(given)
        wanted = [self.parameter.name] if self.parameter else []
        if list(given) != wanted:
            needs = f"the parameter {wanted[0]}" if wanted else "no parameter"
            raise InputError(f"{self.name} takes {needs}, not {', '.join(given) or 'none'}")
        return {name: self.parameter.checked(given[name]) for name in wanted if self.parameter}
