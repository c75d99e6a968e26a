"""A counterexample, shown with the sets behind its values and worked through for a reader."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from pardom.core.errors import InputError, Undecided
from pardom.core.formats import printed
from pardom.core.model.graph import Graph
from pardom.core.model.pair import Pair
from pardom.core.model.serialisation import Json, to_json
from pardom.core.prose import Math, Prose, listed, typeset
from pardom.core.runtime.deadlines import Deadline
from pardom.core.text import counted
from pardom.generators.named_graphs import graph_named
from pardom.problems.goals import MaxCoverage
from pardom.problems.instance import ProblemInstance
from pardom.problems.registry import PROBLEMS
from pardom.solvers.any_problem import solve_problem
from pardom.solvers.solve import proved
from pardom.verify.engine import drawings
from pardom.verify.engine.cases import Params
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.numbering import Renamed
from pardom.verify.engine.results import as_stored
from pardom.verify.hunt.conjecture import ConjectureProperty, sides_of
from pardom.verify.language.evaluation import Evaluation, Reason, in_detail
from pardom.verify.language.products import MADE_FROM_A_PAIR
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.tree import (
    FEWEST_EDITS,
    FOLDS,
    OF_A_PAIR,
    ON_ANOTHER_GRAPH,
    Node,
    Statement,
)
from pardom.verify.language.typesetting import formula, symbol_of, word

_SECONDS = 1
_MOST_VERTICES, _MOST_LISTED, _MOST_DRAWN = 150, 30, 2
_ABOUT_A_QUANTITY = (*ON_ANOTHER_GRAPH, *FEWEST_EDITS, "count")
_TITLES = {"G": "G", "H": "H", "cartesian": "The Cartesian product"}
_TITLES |= {"corona": "The corona", "join": "The join"}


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
        if quantity.problem:
            numbers = [Fraction(each) for each in arguments.split(",") if each]
            given = quantity.instance_on(graph, quantity.parameters(numbers, graph.n))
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


def _of_a_pair(pair: Pair, conjecture: ConjectureProperty) -> Iterator[Json]:
    """Draw both graphs and the products that are named, with optimal answers."""
    assert isinstance(conjecture.test, Statement)
    named = [x for x in conjecture.test.tree.walk() if x.op in OF_A_PAIR]
    for op in dict.fromkeys(["G", "H", *(x.op for x in named)]):
        graph, title = MADE_FROM_A_PAIR[op](*pair.factors), _TITLES.get(op, f"The {op} product")
        given, answer = ProblemInstance(PROBLEMS["dominating-set"], graph.to_networkx(), {}), None
        asked = (y for x in named if x.op == op for y in x.quantities)
        quantity = next((x for x in asked if x.problem and not x.parameter_names), None)
        if quantity and graph.n <= _MOST_VERTICES:
            given = ProblemInstance(quantity.declaration, given.instance, {})
            with suppress(Undecided):
                found = solve_problem(given, "auto", Deadline.after(_SECONDS))
                if found.status == "optimal" and found.value is not None:
                    answer = Renamed.from_one(given).answer(found.answer)
                    title += f", with an {_optimal(quantity, quantity.name, answer)}"
        if drawing := drawings.of(Renamed.from_one(given).given, answer, ""):
            yield drawing | {"caption": title, "shows": op}


def _optimal(quantity: Quantity, key: str, answer: Any) -> str:
    title, has_one, _ = quantity.definition.partition(": ")
    what = "labelling" if isinstance(answer, dict) else "set"
    return f"optimal {what} for {title if has_one else key}"


def drawings_of(finding: Finding, conjecture: ConjectureProperty) -> list[Json]:
    if isinstance(finding.instance, Pair):
        return list(_of_a_pair(finding.instance, conjecture))
    stored = []
    if pieces := finding.details.get("pieces"):
        stored.append(_in_pieces(finding.case.instance.graph, pieces))
    for key, given, answer in _witnesses(finding, conjecture):
        if drawing := drawings.of(given, answer, ""):
            caption = f"An {_optimal(_quantity_of(key, conjecture)[0], key, answer)}"
            more = {"caption": caption, "dominates": given.problem.is_domination, "shows": key}
            stored.append(drawing | more)
        if len(stored) == _MOST_DRAWN:
            break
    return stored


def _size_of(graph: Graph) -> str:
    return f"{counted(graph.n, 'vertex', 'vertices')} and {counted(graph.m, 'edge')}"


def _about_other_graphs(tree: Node, parameters: Params) -> Iterable[Node]:
    """Return the parts such as γ(G × H): numbers that are not among a finding's values."""
    parts = (x for x in tree.walk() if x.op in _ABOUT_A_QUANTITY and x.args[-1].op == "quantity")
    closed = (x for x in parts if x.sort == "number" and x.free_variables <= parameters.keys())
    inner = {y for x in tree.walk() if x.op in _ABOUT_A_QUANTITY for y in x.args[-1].walk()}
    return {x.text: x for x in closed if x not in inner}.values()


def worked_through(conjecture: ConjectureProperty, finding: Finding) -> list[Prose]:
    """Each step is a paragraph."""
    graph, parameters = finding.case.instance.graph, finding.params
    size = _size_of(graph)
    numeric = {name: x for name, x in parameters.items() if not isinstance(x, str)}
    at = listed([f"${word(name)} = {value}$" for name, value in numeric.items()])
    steps: list[Prose] = [
        [word(name), f" has {printed.one_line(graph_named(x))}."]
        for name, x in parameters.items()
        if isinstance(x, str)
    ]
    if isinstance(finding.instance, Pair):
        first, second = map(_size_of, finding.instance.factors)
        steps.append(typeset(f"$G$ has {first}, and $H$ has {second}."))
    else:
        steps.append(
            typeset(f"For {at}, the graph has {size}." if at else f"The graph has {size}.")
        )
    values = finding.details.get("values", {})
    shown = {each["shows"]: each for each in finding.details.get("drawings", ())}
    for key, value in values.items():
        if key not in ("n", "m") and not isinstance(value, bool):
            steps.append(_value_step(graph, *_quantity_of(key, conjecture), value, shown.get(key)))
    reasons: tuple[Reason, ...] = ()
    numbers = values | numeric
    if isinstance(conjecture.test, Statement):
        with suppress(Undecided, InputError):  # the counterexample is confirmed already
            own = conjecture.values_of(finding.case.instance, parameters)
            reasons = in_detail(conjecture.test.tree, own, parameters).reasons
            for part in _about_other_graphs(conjecture.test.tree, parameters):
                numbers[part.text.replace(" / ", "/")] = value = Evaluation(own).value(
                    part, parameters
                )
                steps.append([Math(f"{formula(part)} = {value}"), "."])
    steps += [_reason_step(each, numbers, parameters, len(reasons) == 1) for each in reasons]
    return steps if len(reasons) == 1 else [*steps, ["So the statement is false here."]]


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
    whole = (x for x in node.walk() if x.op in (*FOLDS, *_ABOUT_A_QUANTITY))
    if all(x.text.replace(" / ", "/") in values for x in whole):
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
