"""The records in which a user states a paper's claims."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.exact import Number
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.core.runtime.user_files import Declaration, declared
from pardom.problems.definitions import Definitions, definitions_in
from pardom.problems.problem import Problem
from pardom.verify.engine.claims import Claim
from pardom.verify.hunt.claim import ConjectureClaim, property_for, with_timeouts
from pardom.verify.hunt.existence import ExistenceClaim, for_each_choice, for_equality
from pardom.verify.hunt.options import HuntOptions, where_from
from pardom.verify.hunt.parametric import ParametricFamily, checked_ranges, refuse_another_order
from pardom.verify.judge.claim import AlgorithmClaim, SolverUnderTest
from pardom.verify.language.statements import label_of
from pardom.verify.language.user_functions import Predicate


@declared
@dataclass(frozen=True, repr=False)
class Conjecture(Declaration):
    """A bound or a formula, for `pardom.check` to prove or to refute.

    It is about all graphs, or with `graph` about a family such as the grids. Unless it says how
    far to look, a proof is tried first. Of a family with `parameters`, every member is tried,
    smallest first, and the report lists each value that fails.

    Parameters
    ----------
    conjecture : str or function
        A statement in the language of `pardom hunt`, or a predicate on networkx graphs. A predicate
        gets the parameters that it names, and finds all in the dict `graph.graph`.
    where : str or function, optional
        The hypothesis.
    graph : str or function, optional
        A name such as "grid(3, t)", whose one letter takes every value unless it is among the
        parameters. Or a function that gives a member for the parameters' values, in order.
    parameters : dict, optional
        For each name, its values: numbers, or graphs. If F is a graph, `F(x)` is the value of x
        on it. A name cannot be that of an invariant, such as `m` or `n`.
    name : str, optional
        The claim's id. In a file, it is by default the variable's name.
    statement : str, optional
        The claim in words, for the report.
    sharp : bool, default False
        Also claim that some graph gives equality, in each inequality of the statement.
    min_n, max_n, family, search, cases, source, format, define : optional
        As for `hunt`. Without `max_n`, `search` or `source`, it looks where a plain hunt does.

    Raises
    ------
    InputError
        If the statement cannot be read, or a parameter has the name of an invariant.

    Examples
    --------
    >>> paths = pardom.Conjecture("gamma == k/3", graph=nx.path_graph, parameters={"k": [3, 4, 6]})
    >>> [finding.params for finding in pardom.check(paths, jobs=1).findings]
    [{'k': 4}]
    """

    conjecture: str | Predicate
    where: str | Predicate | None = None
    _: KW_ONLY
    graph: str | Callable[..., Any] | None = None
    parameters: Mapping[str, Iterable[Any]] | None = None
    name: str | None = None
    statement: str | None = None
    sharp: bool = False
    min_n: int | None = None
    max_n: int | None = None
    family: str = "graphs"
    search: int | None = None
    cases: int | None = None
    source: str | os.PathLike[str] | Iterable[Any] | None = None
    format: str | None = None
    define: Definitions = None

    def __post_init__(self) -> None:
        if self.parameters is not None:  # a generator of values can be read only once
            object.__setattr__(self, "parameters", checked_ranges(self.parameters))
        if graphs := where_from(self.source).get("graphs"):  # which the caller may yet change
            object.__setattr__(self, "source", graphs)
        elif isinstance(self.source, Iterator):
            object.__setattr__(self, "source", ())
        self._require_a_family()
        self.as_claim("", USUAL_TIMEOUT, None)

    def _require_a_family(self) -> None:
        if callable(self.graph):
            refuse_another_order(self.graph, list(self.parameters or ()))
        elif self.graph is None and self.parameters:
            raise InputError("parameters need a graph: for all graphs, make a claim for each value")
        elif not isinstance(self.graph, str | None):
            raise InputError("graph must be a function that makes a graph, or a name")
        if self.graph and self._options() != HuntOptions():
            raise InputError("graph and parameters say where to look: drop the other options")

    def _options(self) -> HuntOptions:
        return HuntOptions(
            family=self.family,
            min_n=self.min_n,
            max_n=self.max_n,
            **where_from(self.source),
            format=self.format,
            search=self.search,
            cases=self.cases,
        )

    def as_claim(self, id_: str, timeout: float, file: str | None) -> Claim:
        claim, names = self._as_typed(id_, timeout, file)
        return ExistenceClaim(claim, for_equality(claim, names), {}, True) if self.sharp else claim

    def _as_typed(
        self, id_: str, timeout: float, file: str | None
    ) -> tuple[ConjectureClaim, dict[str, Any]]:
        """Return the claim that the statement holds, and the user's names."""
        ranges, family = checked_ranges(self.parameters or {}), None
        if isinstance(self.graph, str):
            family = ParametricFamily.named(self.graph, ranges, timeout)
        elif self.graph:
            family = ParametricFamily(self.graph, ranges, timeout)
        names = {**self.defined, **definitions_in(self.define)}
        claim = ConjectureClaim(
            property_for(
                self.conjecture, self.where, names, family.ranges if family else ranges, timeout
            ),
            self._options(),
            dict(names) if self.defined else self.define,
            family,
            id=id_,
            file=file,
            statement=self.statement,
        )
        return claim, with_timeouts(names, timeout)

    @property
    def title(self) -> str:
        given = self.conjecture
        return self.name or (given if isinstance(given, str) else label_of(given))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.title!r})"


class Exists(Conjecture):
    """The claim that some graph has a property, for `pardom.check` to find a witness.

    It holds if a witness is found for every choice of the parameters that meets `where`. It is
    refuted if a proof rules one out, or if `where` bounds n and every graph has been tried.

    Parameters
    ----------
    conjecture : str or function
        What is true of the witness.
    where : str or function, optional
        The class that it is in, and any condition on the parameters.
    parameters : dict, optional
        For each name, its values, which are numbers.
    name, statement, min_n, max_n, family, search, cases, source, format, define : optional
        As for `Conjecture`.
    graph, sharp : optional
        These belong to a `Conjecture`, and are refused here.

    Raises
    ------
    InputError
        If the statement cannot be read, or no choice of the parameters meets `where`.

    Examples
    --------
    >>> ratios = pardom.Exists("total_domination == 2*gamma == k", "tree", parameters={"k": [2, 4]})
    >>> list(pardom.check(ratios, jobs=1).claims[0].witnesses)
    ['k = 2', 'k = 4']
    """

    def _require_a_family(self) -> None:
        has_graphs = any(
            isinstance(x[0], str) for x in checked_ranges(self.parameters or {}).values()
        )
        if self.graph is not None or self.sharp or has_graphs:
            raise InputError(
                "Exists takes no `graph` and no `sharp`, and its parameters are numbers"
            )

    def as_claim(self, id_: str, timeout: float, file: str | None) -> Claim:
        claim, names = self._as_typed(id_, timeout, file)
        ranges = checked_ranges(self.parameters or {})
        return ExistenceClaim(claim, for_each_choice(claim, ranges, names), ranges)


@declared
@dataclass(frozen=True, repr=False)
class Algorithm(Declaration):
    """The claim that an algorithm solves a problem, for `pardom.check` to judge.

    Parameters
    ----------
    solver : function or list of str
        As for `judge`.
    problem : str or Problem, default "gamma"
    name : str, optional
        The claim's id. In a file, it is by default the variable's name.
    statement : str, optional
        The claim in words, for the report.
    family, where, ratio, max_n, cases, format, source, define, min_n, answer : optional
        As for `judge`. Without `cases`, the budget of the check says how many are run.

    Raises
    ------
    InputError
        If the problem or the family is unknown, or the solver does not fit the problem.

    Examples
    --------
    >>> greedy = pardom.Algorithm(nx.dominating_set, "gamma", family="trees")
    >>> pardom.check(greedy, budget="quick", jobs=1).verdict
    'refuted'
    """

    solver: SolverUnderTest
    problem: str | Problem = "gamma"
    _: KW_ONLY
    name: str | None = None
    statement: str | None = None
    family: str = "graphs"
    where: str | Predicate | None = None
    ratio: Number | None = 1
    max_n: int | None = None
    cases: int | None = None
    format: str = "graph"
    source: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = ()
    min_n: int | None = None
    answer: str = "solution"
    define: Definitions = None

    def __post_init__(self) -> None:
        if isinstance(self.source, Iterator):
            object.__setattr__(self, "source", list(self.source))
        self.as_claim("", USUAL_TIMEOUT, None)

    def as_claim(self, id_: str, timeout: float, file: str | None) -> AlgorithmClaim:
        given = {x.name: getattr(self, x.name) for x in fields(Algorithm) if x.name != "name"}
        if self.defined:
            given["define"] = {**self.defined, **definitions_in(self.define)}
        return AlgorithmClaim(**given, timeout=timeout, id=id_, file=file)

    @property
    def title(self) -> str:
        return self.name or self.as_claim("", USUAL_TIMEOUT, None).solver_name

    def __repr__(self) -> str:
        return f"Algorithm({self.title!r})"
