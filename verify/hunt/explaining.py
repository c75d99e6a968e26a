"""A counterexample, shown with the sets behind its values and worked through for a reader."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from pardom.core.errors import InputError, Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json, to_json
from pardom.core.prose import Math, Prose, listed, typeset
from pardom.core.runtime.deadlines import Deadline
from pardom.core.text import counted
from pardom.problems.goals import MaxCoverage
from pardom.problems.instance import ProblemInstance
from pardom.solvers.any_problem import solve_problem
from pardom.solvers.solve import proved
from pardom.verify.engine import drawings
from pardom.verify.engine.cases import Params
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.numbering import Renamed
from pardom.verify.engine.results import as_stored
from pardom.verify.hunt.conjecture import ConjectureProperty, sides_of
from pardom.verify.language.evaluation import Reason, in_detail
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import FOLDS, ON_ANOTHER_GRAPH, Node, Statement
from pardom.verify.language.typesetting import formula, symbol_of, word

_SECONDS = 1
_MOST_VERTICES, _MOST_LISTED, _MOST_DRAWN = 150, 30, 2


def _quantity_of(key: str, conjecture: ConjectureProperty) -> tuple[Quantity, str]:
    """Return what a key of a finding's values is about, and its arguments."""
    name, _, arguments = key.removesuffix(")").partition("(")
    own = (each for each in conjecture.quantities if each.is_users and each.name == name)
    return next(own, Quantity(name)), arguments


def _witnesses(
    finding: Finding, conjecture: ConjectureProperty
) -> Iterator[tuple[str, ProblemInstance, Any]]:
    """For each value that is a problem's optimum, an answer with it. Vertices are from 1."""
    graph = finding.instance
    if not isinstance(graph, Graph) or graph.n > _MOST_VERTICES:
        return
    for key, value in finding.details.get("values", {}).items():
        quantity, arguments = _quantity_of(key, conjecture)
        if problem := quantity.problem:
            numbers = [Fraction(each) for each in arguments.split(",") if each]
            given = ProblemInstance(
                problem, graph.to_networkx(), quantity.parameters(numbers, graph.n)
            )
            with suppress(Undecided):
                found = solve_problem(given, "auto", Deadline.after(_SECONDS))
                if found.value is not None and as_stored(found.value) == value:
                    shown = Renamed.from_one(given)
                    yield key, shown.given, shown.answer(found.answer)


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


def drawings_of(finding: Finding, conjecture: ConjectureProperty) -> list[Json]:
    stored = []
    if pieces := finding.details.get("pieces"):
        stored.append(_in_pieces(finding.case.instance.graph, pieces))
    for key, given, answer in _witnesses(finding, conjecture):
        if drawing := drawings.of(given, answer, ""):
            title, has_one, _ = given.problem.definition.partition(": ")
            caption = f"An answer that attains {title if has_one else key}"
            more = {"caption": caption, "dominates": given.problem.is_domination, "shows": key}
            stored.append(drawing | more)
        if len(stored) == _MOST_DRAWN:
            break
    return stored


def worked_through(conjecture: ConjectureProperty, finding: Finding) -> list[Prose]:
    """Each step is a paragraph."""
    graph, parameters = finding.case.instance.graph, finding.params
    size = f"{counted(graph.n, 'vertex', 'vertices')} and {counted(graph.m, 'edge')}"
    at = listed([f"${word(name)} = {value}$" for name, value in parameters.items()])
    steps: list[Prose] = [
        typeset(f"For {at}, the graph has {size}." if at else f"The graph has {size}.")
    ]
    values = finding.details.get("values", {})
    shown = {each["shows"]: each for each in finding.details.get("drawings", ())}
    for key, value in values.items():
        if key not in ("n", "m") and not isinstance(value, bool):
            steps.append(_value_step(graph, *_quantity_of(key, conjecture), value, shown.get(key)))
    reasons: tuple[Reason, ...] = ()
    if isinstance(conjecture.test, Statement):
        with suppress(Undecided, InputError):  # the counterexample is confirmed already
            own = conjecture.values_of(finding.case.instance, parameters)
            reasons = in_detail(conjecture.test.tree, own, parameters).reasons
    numbers = values | dict(parameters)
    steps += [_reason_step(each, numbers, parameters, len(reasons) == 1) for each in reasons]
    return steps if len(reasons) == 1 else [*steps, ["So the statement is false of this graph."]]


def _reason_step(
    reason: Reason, numbers: dict[str, Any], parameters: Params, is_alone: bool
) -> Prose:
    own = [f"${word(x)} = {y!s}$" for x, y in reason.scope.items() if x not in parameters]
    start = typeset(f"At {listed(own)}, the " if own else "So the " if is_alone else "The ")
    said = ["statement ", formula(reason.part), f" is {str(reason.holds).lower()}"]
    if sides := [_side(side, numbers, value) for side, value in sides_of(reason)]:
        both = ["left side is ", sides[0], ", and the right side is ", sides[1]]
        said = both if is_alone and not reason.holds else [*said, ": the ", *both]
    return [*start, *said, "."]


def _side(node: Node, values: dict[str, Any], result: Any) -> Math:
    """As it is written, with the numbers put in, and worked out."""
    if isinstance(result, bool):
        return Math(rf"\text{{{str(result).lower()}}}")
    forms = [formula(node), re.sub(r"sqrt\((\d+)\)", r"√\1", str(result)).replace("*", "·")]
    if not any(x.op in (*FOLDS, *ON_ANOTHER_GRAPH) for x in node.walk()):
        forms.insert(1, formula(node, values))
    return Math(" = ".join(dict.fromkeys(forms)))


def _as_a_set(vertices: list[int]) -> str:
    return rf"\{{{', '.join(str(v + 1) for v in vertices)}\}}"


def _labelling_in_words(labels: list[str]) -> Prose:
    """A label may be the user's own text. The commonest comes last, and needs no list."""
    *rarer, commonest = sorted(dict.fromkeys(labels), key=labels.count)
    words: list[str] = [" It is attained by the labelling that gives "]
    for label in rarer:
        vertices = [v for v, own in enumerate(labels) if own == label]
        words += [f"{label} to ", Math(_as_a_set(vertices)), ", " if len(rarer) > 1 else " "]
    rest = f"and {commonest} to the other vertices" if rarer else f"{commonest} to every vertex"
    return [*words, f"{rest}. No labelling does better."]


def _value_step(
    graph: Graph, quantity: Quantity, argument: str, value: Any, drawing: Json | None
) -> Prose:
    start = [Math(f"{symbol_of(quantity, argument)} = {value}"), "."]
    chosen = drawing["chosen"] if drawing else []
    if drawing and "labels" in drawing and len(chosen) <= _MOST_LISTED:
        return [*start, *_labelling_in_words(drawing["labels"])]
    if not 0 < len(chosen) <= _MOST_LISTED:
        return [*start, " The figure shows an optimal answer."] if drawing else start
    members = f"${_as_a_set(chosen)}$"
    if quantity not in (Quantity("gamma"), Quantity("gamma_alpha")):
        return [*start, *typeset(f" The set {members} attains it, and no set does better.")]
    needed = math.ceil(Fraction(argument or 1) * graph.n)
    said = f" At least {needed} of the vertices must be dominated."
    said += f" The set {members} dominates {graph.coverage(chosen)}"
    with suppress(Undecided):
        fewer = proved(graph, MaxCoverage(value - 1), "auto", Deadline.after(_SECONDS)).value
        if value > 1:
            smaller = counted(value - 1, "vertex", "vertices")
            said += f", and no set of {smaller} dominates more than {fewer}"
    return [*start, *typeset(f"{said}.")]
