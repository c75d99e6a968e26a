"""A counterexample, shown with the sets behind its values and worked through for a reader."""

import ast
import math
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

import networkx as nx

from pardom.core.errors import InputError, Undecided
from pardom.core.model.exact import plainest
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json, to_json
from pardom.core.prose import Math, Prose, listed, typeset
from pardom.core.runtime.deadlines import Deadline
from pardom.core.text import counted
from pardom.problems.goals import MaxCoverage
from pardom.problems.instance import ProblemInstance
from pardom.problems.registry import problem_named
from pardom.solvers.any_problem import solve_problem
from pardom.solvers.solve import proved
from pardom.verify.engine import drawings
from pardom.verify.engine.cases import Params
from pardom.verify.engine.findings import Finding
from pardom.verify.hunt.conjecture import ConjectureProperty, sides_of
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.language.evaluation import Reason, in_detail
from pardom.verify.hunt.language.parsing import Statement
from pardom.verify.hunt.language.typesetting import formula, symbol_of

_SECONDS = 1
_MOST_VERTICES, _MOST_LISTED, _MOST_DRAWN = 150, 30, 2


def _name_and_argument(key: str) -> tuple[str, str]:
    name, _, argument = key.removesuffix(")").partition("(")
    return name, argument


def _witnesses(
    finding: Finding, defined: Container[str]
) -> Iterator[tuple[str, ProblemInstance, Any]]:
    """For each value that is a problem's optimum, an answer with it. Vertices are from 1."""
    graph = finding.instance
    if not isinstance(graph, Graph) or graph.n > _MOST_VERTICES:
        return
    from_one = nx.convert_node_labels_to_integers(graph.to_networkx(), first_label=1)
    for key, value in finding.details.get("values", {}).items():
        name, argument = _name_and_argument(key)
        if (
            name in INVARIANTS
            and name not in defined
            and (problem_name := INVARIANTS[name].problem)
        ):
            problem, parameters = problem_named(problem_name), {}
            if problem.parameter:
                parameters[problem.parameter.name] = plainest(Fraction(argument))
            given = ProblemInstance(problem, from_one, parameters)
            with suppress(Undecided):
                found = solve_problem(given, "auto", Deadline.after(_SECONDS))
                if found.value == value:
                    yield key, given, found.answer


def _in_pieces(graph: Graph, pieces: list[list[int]]) -> Json:
    """`pieces` has the first and the last vertex of each, from 1."""
    piece_of = [
        number for number, (first, last) in enumerate(pieces) for _ in range(first, last + 1)
    ]
    return {
        "graph": to_json(graph),
        "names": [str(v + 1) for v in range(graph.n)],
        "chosen": [],
        "marked": [[u, v] for u, v in graph.edges.tolist() if piece_of[u] != piece_of[v]],
        "caption": f"The thick edges join its {len(pieces)} pieces",
        "shows": "pieces",
    }


def drawings_of(finding: Finding, defined: Container[str]) -> list[Json]:
    stored = []
    if pieces := finding.details.get("pieces"):
        stored.append(_in_pieces(finding.case.instance.graph, pieces))
    for key, given, answer in _witnesses(finding, defined):
        if drawing := drawings.of(given, answer, ""):
            meaning = INVARIANTS[_name_and_argument(key)[0]].definition.partition(":")[0]
            caption = f"An answer that attains {meaning}"
            more = {"caption": caption, "dominates": given.problem.is_domination, "shows": key}
            stored.append(drawing | more)
        if len(stored) == _MOST_DRAWN:
            break
    return stored


def worked_through(conjecture: ConjectureProperty, finding: Finding) -> list[Prose]:
    """Each step is a paragraph."""
    graph, parameters = finding.case.instance.graph, finding.params
    size = f"{counted(graph.n, 'vertex', 'vertices')} and {counted(graph.m, 'edge')}"
    at = listed([f"${symbol_of(name)} = {value}$" for name, value in parameters.items()])
    steps: list[Prose] = [
        typeset(f"For {at}, the graph has {size}." if at else f"The graph has {size}.")
    ]
    values = finding.details.get("values", {})
    shown = {each["shows"]: each for each in finding.details.get("drawings", ())}
    for key, value in values.items():
        if key not in ("n", "m") and not isinstance(value, bool):
            is_ours = _name_and_argument(key)[0] not in conjecture.defined
            steps.append(_value_step(graph, key, value, shown.get(key), is_ours))
    reasons: tuple[Reason, ...] = ()
    if isinstance(conjecture.test, Statement):
        with suppress(Undecided, InputError):  # the counterexample is confirmed already
            invariants = conjecture.invariants_of(finding.case.instance)
            reasons = in_detail(conjecture.test, invariants, parameters).reasons
    numbers = values | dict(parameters)
    steps += [_reason_step(each, numbers, parameters, len(reasons) == 1) for each in reasons]
    return steps if len(reasons) == 1 else [*steps, ["So the statement is false of this graph."]]


def _reason_step(
    reason: Reason, numbers: dict[str, Any], parameters: Params, is_alone: bool
) -> Prose:
    own = [f"${symbol_of(x)} = {y!s}$" for x, y in reason.scope.items() if x not in parameters]
    start = f"At {listed(own)}, the" if own else "So the" if is_alone else "The"
    said = f"statement ${formula(reason.part)}$ is {str(reason.holds).lower()}"
    if sides := [_side(side, numbers, value) for side, value in sides_of(reason)]:
        both = f"left side is ${sides[0]}$, and the right side is ${sides[1]}$"
        said = both if is_alone and not reason.holds else f"{said}: the {both}"
    return typeset(f"{start} {said}.")


def _side(node: ast.expr, values: dict[str, Any], result: Any) -> Math:
    """As it is written, with the numbers put in, and worked out."""
    if isinstance(result, bool):
        return Math(rf"\text{{{str(result).lower()}}}")
    forms = [formula(node), re.sub(r"sqrt\((\d+)\)", r"√\1", str(result)).replace("*", "·")]
    own_values = {
        "complement",
        "induced",
        "square",
        "line_graph",
        "sum",
        "min",
        "max",
        "all",
        "any",
    }
    if not any(isinstance(x, ast.Name) and x.id in own_values for x in ast.walk(node)):
        forms.insert(1, formula(node, values))
    return Math(" = ".join(dict.fromkeys(forms)))


def _value_step(graph: Graph, key: str, value: Any, drawing: Json | None, is_ours: bool) -> Prose:
    name, argument = _name_and_argument(key)
    said = f"${symbol_of(name, argument, is_ours)} = {value}$."
    chosen = drawing["chosen"] if drawing else []
    if not 0 < len(chosen) <= _MOST_LISTED or name in ("roman_domination", "chromatic"):
        return typeset(f"{said} The figure shows an optimal answer." if drawing else said)
    members = rf"$\{{{', '.join(str(v + 1) for v in chosen)}\}}$"
    if name not in ("gamma", "gamma_alpha"):
        return typeset(f"{said} The set {members} attains it, and no set does better.")
    needed = math.ceil(Fraction(argument or 1) * graph.n)
    said += f" At least {needed} of the vertices must be dominated."
    said += f" The set {members} dominates {graph.coverage(chosen)}"
    with suppress(Undecided):
        fewer = proved(graph, MaxCoverage(value - 1), "auto", Deadline.after(_SECONDS)).value
        if value > 1:
            smaller = counted(value - 1, "vertex", "vertices")
            said += f", and no set of {smaller} dominates more than {fewer}"
    return typeset(f"{said}.")
