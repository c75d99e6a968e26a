"""A family of graphs with parameters, such as the a × b grids."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from math import prod
from numbers import Number
from typing import Any

import networkx as nx

from pardom.core.errors import InputError, TooLarge, Undecided, Undefined
from pardom.core.formats.graphs import graph6
from pardom.core.model.exact import as_meant, plainest
from pardom.core.model.graph import Graph, has_parallel_edges
from pardom.core.model.labelled import with_labels
from pardom.core.prose import listed
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.generators.named_graphs import graph_named, letters_in
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.verify.engine.cases import Params, Skip, observe
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.shards import Checkpointer, Shard, is_stuck
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty, as_given
from pardom.verify.language.evaluation import on_order
from pardom.verify.language.tree import Statement
from pardom.verify.language.user_functions import GraphParameter

STAGE = "every value of the parameters"
_MOST_MEMBERS = 100_000
_SHARD_SIZE = 8


def _as_graph6(given: Any) -> str:
    if isinstance(given, str):
        return given if isinstance(given, GraphParameter) else graph6.encode(graph_named(given))
    _refuse_if_not_simple(given)
    graph = with_labels(given).graph
    parameter = GraphParameter(graph6.encode(graph))
    parameter.graph = graph
    return parameter


def _is_a_graph(value: Any) -> bool:
    return value >= "?" if isinstance(value, str) else not isinstance(value, Number)


def checked_ranges(given: Any) -> dict[str, list[Any]]:
    """The values of each parameter: exact numbers in order, or else graphs, as graph6."""
    if not isinstance(given, Mapping) or not all(str(name).isidentifier() for name in given):
        raise InputError(f'parameters is a dict such as {{"a": range(3, 9)}}, not {given!r:.60}')
    ranges: dict[str, list[Any]] = {}
    for name, values in given.items():
        if not isinstance(values, Iterable) or isinstance(values, str | nx.Graph):
            raise InputError(f"the parameter {name} needs a range or a list, not {values!r:.40}")
        # A generator may yield one graph again and again, as it grows.
        values = [_as_graph6(x) if _is_a_graph(x) else x for x in islice(values, _MOST_MEMBERS + 1)]
        if all(map(_is_a_graph, values)):
            ranges[name] = list({(x, getattr(x, "graph", None)): x for x in values}.values())
        else:
            ranges[name] = sorted({plainest(as_meant(x, f"the parameter {name}")) for x in values})
        if not ranges[name]:
            raise InputError(f"the parameter {name} has no value")
    if prod(map(len, ranges.values())) > _MOST_MEMBERS:
        raise InputError(f"the parameters have more than {_MOST_MEMBERS:,} values together")
    return ranges


def refuse_another_order(graph: Callable[..., Any], names: list[str]) -> None:
    """The values are passed in order, which must not belie the function's own names."""
    try:
        own = list(inspect.signature(graph).parameters)
    except (TypeError, ValueError):  # it is built in, and does not say
        return
    for place, name in enumerate(names):
        if name in own and own.index(name) != place:
            raise InputError(
                f"the parameters are {', '.join(names)}, but graph takes {', '.join(own)}: "
                "they are passed in order, so reorder them"
            )


def the_one(graphs: list[Any]) -> Any:
    if len(graphs) != 1:
        raise InputError(
            f"a finding stores no names or attributes, and {len(graphs)} of the claim's graphs "
            "have its edges: run the whole claim again"
        )
    return graphs[0]


def spelled_out(parameters: Params) -> str:
    return ", ".join(f"{name} = {value}" for name, value in parameters.items())


@dataclass(frozen=True)
class ParametricFamily:
    """A family that was named by a `text` may be endless: then `ranges` has its small members."""

    graph: Callable[..., Any]
    ranges: dict[str, list[Any]]
    timeout: float
    text: str | None = None
    is_endless: bool = False

    @classmethod
    def named(cls, text: str, ranges: dict[str, Any], timeout: float) -> "ParametricFamily":
        """Its letters go through their `ranges`. A single letter with none takes every value."""
        letters = letters_in(text)
        is_endless = len(letters) == 1 and not ranges
        if is_endless:
            ranges = {letters[0]: _small_values(text, letters[0])}
        elif set(letters) != ranges.keys():
            raise InputError(
                f"the letters in {text} are {listed(letters) or 'none'}: leave just one free, "
                "or give the values of each as parameters"
            )
        return cls(partial(_named, text, list(ranges)), ranges, timeout, text, is_endless)

    def member(self, parameters: Params) -> Graph:
        """One that cannot be made is `Undefined`, or after a timeout `Undecided`."""
        guarded = Guarded.in_role("graph", self.graph, seconds=self.timeout)
        try:
            made = guarded(*map(as_given, parameters.values()))
            _refuse_if_not_simple(made)
            return with_labels(made).graph
        except Misbehaved as error:
            is_a_refusal = self.text and isinstance(error.__cause__, InputError)
            said = str(error.__cause__) if is_a_refusal else error.message
            raise (Undecided if error.kind == "timeout" else Undefined)(said) from None
        except InputError as error:
            raise Undefined(f"{guarded.who} gave no graph: {error}") from None

    def as_listed(self, stored: Params) -> Params:
        """Return the parameters of a finding, with the user's own graphs among them."""
        is_a_member = stored.keys() == self.ranges.keys() and (
            self.is_endless or all(stored[name] in values for name, values in self.ranges.items())
        )
        if not is_a_member:
            case = spelled_out(stored) or "the finding's graph"
            raise InputError(f"the claim's family does not include {case}")
        if self.is_endless:
            return stored
        return {x: the_one([y for y in self.ranges[x] if y == stored[x]]) for x in self.ranges}

    def gap_below(self, conjecture: ConjectureProperty) -> str | None:
        """Say if the hypothesis names a start of its own, at which there is no member yet.

        One such as `t % 2 == 1`, which negative values meet too, leaves the start to the family.
        """
        letter, values = next(iter(self.ranges.items()))
        for value in range(-MAX_SIZE, min(values, default=0)):
            with suppress(Undefined):
                if may_fit(conjecture, {letter: value}):
                    start = f"{self.text} starts at {letter} = {values[0]}"
                    return f"`where` allows {letter} = {value}, but {start}" if value >= 0 else None
        return None

    def phases(
        self, conjecture: ConjectureProperty, deadline: Deadline, outcome: Outcome
    ) -> Iterator[Phase]:
        yield Phase(self._shards(conjecture), deadline)
        outcome.tally.failures.sort(key=lambda each: (each.case.n, each.case.instance.graph.m))

    def _shards(self, conjecture: ConjectureProperty) -> Iterator[Shard]:
        """Small values come first. The workers make the graphs, so a time limit can stop that."""
        places = sorted(product(*(range(len(x)) for x in self.ranges.values())), key=sum)
        for first in range(0, len(places), _SHARD_SIZE):
            batch = [
                {name: self.ranges[name][i] for name, i in zip(self.ranges, own, strict=True)}
                for own in places[first : first + _SHARD_SIZE]
            ]
            share = (first + len(batch)) / len(places)
            yield Shard(STAGE, partial(self._run, conjecture, batch), share=share, enough=is_stuck)

    def _run(self, conjecture: ConjectureProperty, batch: list[dict[str, Any]]) -> Tally:
        """The report lists every value that fails. So all are kept, and none may be passed over."""
        tally = Tally(keep=_MOST_MEMBERS)
        reached = Checkpointer(tally)
        for position, parameters in enumerate(batch, 1):
            try:
                if may_fit(conjecture, parameters):
                    case = conjecture.case_of(self.member(parameters), parameters)
                    tally.count(case, STAGE, observe(conjecture, case))
            except Skip:
                tally.skipped += 1
            except (Undecided, InputError) as error:
                is_quick = isinstance(error, Undefined | TooLarge | InputError)
                said = f"at {spelled_out(parameters)}, {error}" if parameters else str(error)
                tally.leave_out(STAGE, Undefined(said) if is_quick else Undecided(said))
            if is_stuck(tally):
                break
            reached(position)
        return tally


def _named(text: str, letters: list[str], *values: Any) -> Graph:
    return graph_named(text, dict(zip(letters, values, strict=True)))


def _small_values(text: str, letter: str) -> list[int]:
    """Return the values that give graphs of a few dozen vertices. Some value must give a graph."""
    values, refusal = list[int](), None
    for value in [*range(MAX_SIZE + 2), *(MAX_SIZE << i for i in range(1, 10))]:
        try:
            if graph_named(text, {letter: value}).n > MAX_SIZE:
                return values
            values.append(value)
        except InputError as error:
            refusal = error
    if refusal and not values:
        raise refusal
    return values


def _refuse_if_not_simple(made: Any) -> None:
    """A formula would be tested on another graph than the one that was made."""
    if isinstance(made, nx.Graph):
        if nx.number_of_selfloops(made) or has_parallel_edges(made):
            raise InputError("it has a loop or parallel edges")
        if not len(made):
            raise InputError("it has no vertex")


def may_fit(conjecture: ConjectureProperty, parameters: Params) -> bool:
    """A condition on the parameters alone comes first, since there may be no graph without it."""
    if not isinstance(where := conjecture.where, Statement):
        return True
    return all(on_order(x, parameters=parameters) for x in where.tree.conjuncts() if not x.names)
