"""The one record of a problem, which `solve`, `judge`, `certify`, `hunt` and reductions share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from random import Random
from typing import Any, Literal

from pardom.core.errors import InputError, suggestion
from pardom.core.model.graph import Instance, as_instance
from pardom.core.model.other_libraries import as_networkx
from pardom.problems.answers import SUBSETS, AnswerForm
from pardom.problems.kinds import CUSTOM, DIGRAPHS, KINDS, InstanceKind
from pardom.problems.parameters import Parameter


@dataclass(frozen=True, repr=False)
class Problem:
    """An optimisation or decision problem, for `solve`, `judge` and reductions.

    Give its `constraints`, which both check an answer and serve as a solver's model. A problem with
    only a `feasible` function is solved by trying every answer.

    Parameters
    ----------
    name : str
    instances : "graphs", "digraphs", "sets", "formulas", "numbers", function or None
        What an instance is: a networkx graph or digraph, a list of sets, of clauses or of positive
        integers, or whatever a function of a `random.Random` and a size returns. A problem with
        None can be solved and reduced to, but has no instances to start from.
    feasible : function, optional
        `feasible(instance, answer, **parameters)` says whether an answer is allowed.
    value : function, optional
        `value(instance, answer, **parameters)` is what it is worth: by default, its size.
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
    constraints : function, optional
        `constraints(instance, x, **parameters)` lists linear comparisons, `Connected`, `Acyclic`
        and `Tour`. `x[item]` is 0 or 1 when an answer is checked, and else a variable.
    objective : function, optional
        `objective(instance, x, **parameters)` is linear too. By default it is the sum of `x`.
    valid : function, optional
        `valid(instance)` says whether an instance of the right kind is one of this problem.
    cover : function, optional
        For a covering problem, `cover(instance)` is a `Cover` whose sites are the items in order.
        The fewest sites must serve all demands, or with a parameter `alpha` that share of them;
        with a parameter `k`, so many sites serve the most. Such a problem has certificates.
    aliases : tuple of str, optional
        Other names of the problem.
    definition : str, optional
        What is asked, in a phrase.

    Raises
    ------
    InputError
        If `instances` or `goal` is unknown, or there is neither `constraints` nor `feasible`.

    Examples
    --------
    >>> def constraints(graph, x):
    ...     dominated = [x[v] + sum(x[u] for u in graph[v]) >= 1 for v in graph]
    ...     return [*dominated, pardom.Connected(graph, x)]
    >>> mine = pardom.Problem("my-connected-domination", "graphs", constraints=constraints)
    >>> pardom.solve(mine, nx.petersen_graph()).value
    4
    """

    name: str
    instances: str | Callable[[Random, int], Any] | None
    feasible: Callable[..., Any] | None = None
    value: Callable[..., Any] | None = None
    goal: Literal["min", "max"] | None = "min"
    _: KW_ONLY
    items: Callable[[Any], Iterable[Hashable]] | None = None
    answers: Callable[[Any], Iterable[Any]] | None = None
    parameters: Callable[[Any], Iterable[Mapping[str, Any]]] | None = None
    shrink: Callable[[Any], Iterable[Any]] | None = None
    constraints: Callable[..., Any] | None = None
    objective: Callable[..., Any] | None = None
    valid: Callable[[Any], bool] | None = None
    cover: Callable[[Any], Instance] | None = None
    aliases: tuple[str, ...] = ()
    definition: str = ""

    def __post_init__(self) -> None:
        if not (self.instances is None or callable(self.instances) or self.instances in KINDS):
            raise InputError(f"there are no {self.instances!r}{suggestion(self.instances, KINDS)}")
        if self.goal not in ("min", "max", None):
            raise InputError(f'the goal is "min", "max" or None, not {self.goal!r}')
        if self.feasible is None and self.constraints is None:
            raise InputError(f"{self.name} needs constraints, or feasible must be a function")
        for role in ("feasible", "constraints", "objective", "valid"):
            if not callable(given := getattr(self, role)) and given is not None:
                raise InputError(f"{role} must be a function, not {given!r}")
        if self.constraints and self.answers:
            raise InputError("with constraints, an answer is a set of `items`: drop `answers`")
        if self.constraints and self.value and not self.objective:
            raise InputError("with constraints, a solver needs the value as a linear `objective`")
        if self.objective and not self.constraints:
            raise InputError("an `objective` goes with constraints: without them, give a `value`")

    @property
    def form(self) -> AnswerForm:
        """Of its answers, unless it lists them itself."""
        return SUBSETS

    def checked_instance(self, given: Any) -> Any:
        """In its standard form; or `WrongKind`."""
        return self.kind.checked(given)

    def __repr__(self) -> str:
        return f"Problem({self.name!r})"

    @property
    def kind(self) -> InstanceKind:
        return KINDS[self.instances] if isinstance(self.instances, str) else CUSTOM

    @property
    def short_name(self) -> str:
        """The name in certificates and in the judge's findings."""
        return self.aliases[0] if self.aliases else self.name

    @property
    def explained(self) -> str:
        return f"The problem {self.name} asks for {self.definition}."

    @property
    def has_model(self) -> bool:
        return bool(self.cover or self.constraints)

    @property
    def is_domination(self) -> bool:
        """Whether its cover is the instance itself, which may then be intervals or shapes too."""
        return self.cover is as_instance

    @property
    def counts_loops(self) -> bool:
        return not (self.is_domination or getattr(self, "ignores_loops", False))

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
        if not self.parameter and (
            self.parameters or not (self.cover or isinstance(self, BuiltIn))
        ):
            return dict(given)
        wanted = [self.parameter.name] if self.parameter else []
        if list(given) != wanted:
            needs = f"the parameter {wanted[0]}" if wanted else "no parameter"
            instead = f", not {', '.join(given)}" if given else ", and none is given"
            raise InputError(f"{self.name} takes {needs}{instead}")
        return {name: self.parameter.checked(given[name]) for name in wanted if self.parameter}


@dataclass(frozen=True, repr=False, kw_only=True)
class BuiltIn(Problem):
    """Its plain definition, `feasible` and `value`, shares nothing with its constraints.

    So these may be over other `variables` than its items, from which `decode` makes the answer.
    """

    answer_form: AnswerForm = SUBSETS
    variables: Callable[[Any], Iterable[Hashable]] | None = None
    decode: Callable[[Any, set[Any]], Any] | None = None
    takes_digraphs_too: bool = False
    # Whether a parallel edge would change its optimum, and whether a loop could not.
    counts_edges: bool = False
    ignores_loops: bool = False
    # Gives the reason, if an instance has data that would be ignored.
    refuses: Callable[[Any], str | None] | None = None
    # The largest value that is worth asking about, where the objective's is far larger.
    most: Callable[[Any], int] | None = None

    @property
    def form(self) -> AnswerForm:
        return self.answer_form

    def checked_instance(self, given: Any) -> Any:
        given = as_networkx(given)
        if self.takes_digraphs_too and hasattr(given, "succ"):
            return DIGRAPHS.checked(given)
        return self.kind.checked(given)
