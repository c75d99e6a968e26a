"""A family of graphs with parameters, such as the a × b grids."""

import ast
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice, product
from math import prod
from typing import Any

import networkx as nx

from pardom.core.errors import InputError
from pardom.core.model.exact import exact, plainest
from pardom.core.model.graph import Graph, as_instance, has_parallel_edges
from pardom.core.runtime.deadlines import clock
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.verify.engine.cases import Case, Params
from pardom.verify.engine.shards import Shard, batches, run_cases
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.invariants.values import PlainInvariants
from pardom.verify.hunt.language.evaluation import truth_of
from pardom.verify.hunt.language.parsing import Statement, names_in

STAGE = "every value of the parameters"
_MOST_MEMBERS = 100_000
_SHARD_SIZE = 8


def checked_ranges(given: Any) -> dict[str, list[int | Fraction]]:
    """The values of each parameter, as exact numbers."""
    if not isinstance(given, Mapping) or not all(str(name).isidentifier() for name in given):
        raise InputError(f'parameters is a dict such as {{"a": range(3, 9)}}, not {given!r:.60}')
    ranges = {}
    for name, values in given.items():
        if not isinstance(values, Iterable) or isinstance(values, str):
            raise InputError(f"the parameter {name} needs a range or a list, not {values!r:.40}")
        numbers = (exact(x, f"the parameter {name}") for x in islice(values, _MOST_MEMBERS + 1))
        ranges[name] = sorted(set(map(plainest, numbers)))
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


def spelled_out(parameters: Params) -> str:
    return ", ".join(f"{name} = {value}" for name, value in parameters.items())


@dataclass(frozen=True)
class ParametricFamily:
    graph: Callable[..., Any]
    ranges: dict[str, list[int | Fraction]]
    timeout: float

    def member(self, parameters: Params) -> Case:
        guarded = Guarded.in_role("graph", self.graph, seconds=self.timeout)
        at = f", at {spelled_out(parameters)}" if parameters else ""
        try:
            made = guarded(*parameters.values())
            _refuse_if_not_simple(made)
            graph = as_instance(made).graph
        except Misbehaved as error:
            raise InputError(error.message + at) from None
        except InputError as error:
            raise InputError(f"{guarded.who} gave no graph{at}: {error}") from None
        return Case(Graph(graph.n, graph.edges), parameters)

    def members(self, conjecture: ConjectureProperty) -> tuple[list[Case], list[InputError]]:
        """Smallest first; and for each of the others, why it could not be made."""
        every = (dict(zip(self.ranges, x, strict=True)) for x in product(*self.ranges.values()))
        wanted = (parameters for parameters in every if _may_fit(conjecture, parameters))
        cases, errors = [], []
        for parameters in wanted:
            began = clock.now()
            try:
                cases.append(self.member(parameters))
            except InputError as error:
                errors.append(error)
                if clock.now() - began >= self.timeout:  # a hang is not waited for twice
                    errors += [error for _ in wanted]
        if errors and not cases:
            raise errors[0]
        return sorted(cases, key=lambda case: (case.n, case.instance.graph.m)), errors


def shards_of(conjecture: ConjectureProperty, cases: list[Case]) -> Iterator[Shard]:
    """Every member is tried, and every failure is kept."""
    for batch in batches(cases, _SHARD_SIZE):
        yield Shard(STAGE, partial(run_cases, conjecture, STAGE, batch, keep=len(cases)))


def _refuse_if_not_simple(made: Any) -> None:
    """A formula would be tested on another graph than the one that was made."""
    if isinstance(made, nx.Graph):
        if nx.number_of_selfloops(made) or has_parallel_edges(made):
            raise InputError("it has a loop or parallel edges")
        if not len(made):
            raise InputError("it has no vertex")


def _may_fit(conjecture: ConjectureProperty, parameters: Params) -> bool:
    """A condition on the parameters alone comes first, since there may be no graph without it."""
    if not isinstance(where := conjecture.where, Statement):
        return True
    own: list[ast.expr] = [x for x in where.conjuncts() if not names_in(x)]
    no_graph = PlainInvariants(Graph(1))
    return all(truth_of(replace(where, tree=part), no_graph, parameters).holds for part in own)
