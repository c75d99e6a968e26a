"""The one record of a problem, which `solve`, `judge`, `certify`, `hunt` and reductions share."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from random import Random
from typing import Any, Literal

from pardom.core.errors import InputError, suggestion
from pardom.core.model.graph import Instance, as_instance
from pardom.core.model.other_libraries import as_networkx
from pardom.core.prose import as_a_phrase
from pardom.core.runtime.snapshots import Snapshot
from pardom.core.runtime.user_files import note_definition
from pardom.problems.answers import SUBSETS, AnswerForm, Labellings
from pardom.problems.defining import Flawless
from pardom.problems.kinds import CUSTOM, DIGRAPHS, KINDS, InstanceKind
from pardom.problems.local import Rule
from pardom.problems.parameters import Parameter
from pardom.problems.rule_model import RuleModel


@dataclass(frozen=True, repr=False)
class Problem:
    """An optimisation or decision problem, for `solve`, `judge`, statements and reductions.

    If a vertex need only look at its neighbours, `Problem.labelling` is the shortest and the
    quickest way. Otherwise give `constraints`, which both check an answer and serve as a solver's
    model. A problem with only a `feasible` function is solved by trying answers, small ones first.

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
    symbol : str, optional
        For reports, in plain text. `_` starts a subscript, and `^` a superscript.
    variables : function, optional
        `variables(instance)` lists the keys of `x`, if the constraints need more than the items.
    decode : function, optional
        `decode(instance, chosen)` makes the answer from the variables that are 1.
    cuts : function, optional
        For constraints that are too many to list. If an answer is not feasible,
        `cuts(instance, answer)` gives `(add, drop)`, such that each feasible answer has an item of
        `add` or lacks one of `drop`.
    form, rule, in_statements : optional
    takes_digraphs_too, counts_edges, ignores_loops, refuses, most : optional
        Details of the built-in problems, which the source describes. They may change.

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
    symbol: str = ""
    variables: Callable[[Any], Iterable[Hashable]] | None = None
    decode: Callable[[Any, set[Any]], Any] | None = None
    cuts: Callable[[Any, set[Any]], tuple[Iterable[Any], Iterable[Any]]] | None = None
    form: AnswerForm = SUBSETS
    # Or a function of the parameters that gives one. If the problem has a `feasible` of its own,
    # an answer is the vertices whose labels cost something, or the edges that pair them.
    rule: Rule | Callable[..., Rule | None] | None = None
    # Its name in statements, if that is not its own name with `_` for `-`.
    in_statements: str = ""
    takes_digraphs_too: bool = False
    # Whether a parallel edge would change its optimum, and whether a loop could not.
    counts_edges: bool = False
    ignores_loops: bool = False
    # Gives the reason, if an instance has data that would be ignored.
    refuses: Callable[[Any], str | None] | None = None
    # The largest value that is worth asking about, where the objective's is far larger.
    most: Callable[[Any], int] | None = None
    # The registry sets it. Such a problem has been tested, and may have an accelerator.
    is_built_in: bool = field(default=False, init=False)

    @classmethod
    def labelling(
        cls,
        name: str,
        costs: Sequence[Any] | Mapping[Any, Any],
        rule: Callable[[Any, Any], Any],
        *,
        counts_to: int = 1,
        goal: Literal["min", "max"] = "min",
        symbol: str = "",
        definition: str = "",
    ) -> Problem:
        """Declare a parameter of graphs by a local rule.

        Each vertex takes a label, and the rule must be true at every vertex. The parameter is the
        least, or the greatest, total cost. An answer is a dict from vertices to labels.

        Parameters
        ----------
        name : str
            In statements, it has `_` for `-`.
        costs : tuple or dict
            The costs of the labels 0, 1, …, or a dict from labels to costs. They may be equal,
            negative or fractions.
        rule : function
            `rule(own, near)` gets a vertex's label. `near[l]` is the number of its neighbours that
            have the label l, or `counts_to` if that is less.
        counts_to : int, default 1
        goal : "min" or "max", default "min"
        symbol, definition : str, optional
            For reports. In the symbol, `_` starts a subscript, and `^` a superscript.

        Returns
        -------
        Problem

        Raises
        ------
        InputError
            If the rule raises, or would answer differently beyond `counts_to`.

        Examples
        --------
        >>> def rule(own, near):
        ...     return own > 0 or near[1] + 2 * near[2] >= 2
        >>> italian = pardom.Problem.labelling("italian", (0, 1, 2), rule, counts_to=2)
        >>> pardom.solve(italian, nx.petersen_graph()).value
        4
        """
        if goal not in ("min", "max"):
            raise InputError(f'the goal of a labelling is "min" or "max", not {goal!r}')
        checked = Rule.checked(costs, rule, counts_to)
        return cls(name, "graphs", goal=goal, rule=checked, symbol=symbol, definition=definition)

    def _derive_from(self, rule: Rule) -> None:
        """Fill in what the declaration leaves out: the check of an answer, and the model."""
        derived, model = vars(self), RuleModel(rule)
        if self.feasible is None:
            derived.update(
                form=Labellings(rule.labels), feasible=Flawless(rule.flaws), value=rule.cost_of
            )
        if not self.has_model:
            derived.update(
                variables=model.variables,
                constraints=model.constraints,
                objective=model.objective,
                decode=partial(_decoded, model, self.form),
            )

    def __post_init__(self) -> None:
        for role in ("name", "definition", "symbol"):
            if not isinstance(text := getattr(self, role), str):
                raise InputError(f"a problem's {role} is text, not {text!r:.60}")
        if isinstance(self.rule, Rule):
            self._derive_from(self.rule)
        if self.cuts and not self.constraints:
            vars(self)["constraints"] = lambda *_, **__: []
        if not (self.instances is None or callable(self.instances) or self.instances in KINDS):
            raise InputError(f"there are no {self.instances!r}{suggestion(self.instances, KINDS)}")
        if self.goal not in ("min", "max", None):
            raise InputError(f'the goal is "min", "max" or None, not {self.goal!r}')
        if (self.variables or self.cuts) and not self.feasible:
            raise InputError("with `variables` or `cuts`, only `feasible` can check an answer")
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
        vars(self)["snapshot"] = Snapshot(vars(self))
        note_definition(self, [self.name, *self.aliases])

    def unchanged(self, with_contents: bool = False) -> Problem:
        """Return it, unless what its functions read has changed since it was made."""
        vars(self)["snapshot"].require_unchanged(f"the problem {self.name}", with_contents)
        return self

    def checked_instance(self, given: Any) -> Any:
        """In its standard form; or `WrongKind`."""
        if self.takes_digraphs_too and hasattr(as_networkx(given), "succ"):
            return DIGRAPHS.checked(given)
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
        return f"The problem {self.name} asks for {as_a_phrase(self.definition)}."

    def rule_for(self, parameters: Mapping[str, Any]) -> Rule | None:
        return self.rule(**parameters) if callable(self.rule) else self.rule

    @property
    def has_model(self) -> bool:
        return bool(self.cover or self.constraints)

    @property
    def is_domination(self) -> bool:
        """Whether its cover is the instance itself, which may then be intervals or shapes too."""
        return self.cover is as_instance

    @property
    def counts_loops(self) -> bool:
        return not (self.is_domination or self.ignores_loops)

    @property
    def parameter(self) -> Parameter | None:
        """Its one parameter, if that is a standard one."""
        return self.parameters if isinstance(self.parameters, Parameter) else None

    @property
    def parameter_names(self) -> list[str]:
        """In the order in which a statement gives their values."""
        if self.parameter or self.rule or self.is_built_in:
            return [self.parameter.name] if self.parameter else []
        function: Any = self.feasible or self.constraints
        named = list(inspect.signature(function).parameters.values())[2:]
        return [
            x.name
            for x in named
            if x.default is x.empty
            and x.kind is not x.VAR_KEYWORD
            and x.kind is not x.VAR_POSITIONAL
        ]

    def is_better(self, value: Any, other: Any) -> bool:
        if self.goal is None:
            return False
        return bool(value < other if self.goal == "min" else value > other)

    def meets(self, value: Any, bound: Any) -> bool:
        """Whether an answer of this value shows that the instance is a YES."""
        return not self.is_better(bound, value)

    def checked_parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The parameters as exact numbers. Those of a user's own making are taken as they are."""
        takes_none = self.cover or self.rule or self.is_built_in
        if not self.parameter and (self.parameters or not takes_none):
            return dict(given)
        wanted = [self.parameter.name] if self.parameter else []
        if list(given) != wanted:
            needs = f"the parameter {wanted[0]}" if wanted else "no parameter"
            instead = f", not {', '.join(given)}" if given else ", and none is given"
            raise InputError(f"{self.name} takes {needs}{instead}")
        return {name: self.parameter.checked(given[name]) for name in wanted if self.parameter}


def answer_with(rule: Rule, form: AnswerForm, graph: Any, places: Sequence[int]) -> Any:
    """Return the labelling, or the set of vertices, in which each vertex has the label there."""
    if isinstance(form, Labellings):
        return {v: rule.labels[place] for v, place in zip(graph, places, strict=True)}
    return {v for v, place in zip(graph, places, strict=True) if rule.exact_costs[place]}


def _decoded(model: RuleModel, form: AnswerForm, graph: Any, chosen: set[Any]) -> Any:
    return answer_with(model.rule, form, graph, model.places(graph, chosen))
