"""Pictures of the paper's objects: G_C by role, the padded graph, and strips with their boxes."""

from contextlib import suppress
from fractions import Fraction
from threading import Event

from pardom.core.errors import InputError
from pardom.core.model.cover import underlying
from pardom.core.model.formula import Formula
from pardom.core.model.shapes import Shapes
from pardom.problems.goals import MaxCoverage, PartialCover
from pardom.reductions.paper.max2sat import Max2Sat
from pardom.reductions.paper.padding import Padding
from pardom.solvers.paper import boxes
from pardom.solvers.paper.clause_graph import ClauseGraph, Role
from pardom.verify.engine.cases import Case
from pardom.verify.engine.exhibits import (
    Exhibit,
    GuideLine,
    exhibit_of_case,
    span_along,
    with_best_set,
)
from pardom.verify.engine.results import shown

_ROWS = ("guard", "literal", "clause", "hub")


def exhibit_for(case: Case, claim: str | None = None, cancel: Event | None = None) -> Exhibit:
    """The graph that a case is really about: a formula's G_C, or Theorem 1's padded graph."""
    if isinstance(formula := case.subject, Formula):
        k = formula.variable_count
        exhibit = Exhibit(Max2Sat(formula).forward(), caption="G_C by role, with ")
        return with_best_set(exhibit, MaxCoverage(k), f"{k}-set", cancel)
    if claim == "theorem-1":
        alpha = Fraction(case.params["alpha"])
        graph = Padding(case.instance.graph, alpha).forward()
        exhibit = Exhibit(graph, caption="G′, its padding square, with ", squares_from=case.n)
        goal = PartialCover.share(alpha, graph.n)
        return with_best_set(exhibit, goal, f"set for α = {shown(alpha)}", cancel)
    return exhibit_of_case(case, cancel)


def annotated(exhibit: Exhibit) -> Exhibit:
    """With the roles of G_C, or with the strip and the boxes of shapes on a line."""
    instance = underlying(exhibit.instance)
    if isinstance(instance, ClauseGraph):
        roles = instance.roles
        by_variable = sorted(range(instance.n), key=lambda v: abs(roles[v].number))
        return exhibit._replace(
            labels=list(map(_role_name, roles)),
            rows=[[v for v in by_variable if roles[v].part == part] for part in _ROWS],
            heading="the guards d(i, j)",
        )
    if isinstance(instance, Shapes) and instance.line and instance.n:
        with suppress(InputError, OverflowError):  # these shapes have no boxes
            return exhibit._replace(guides=_strip_and_boxes(instance))
    return exhibit


def _role_name(role: Role) -> str:
    if role.part == "literal":
        return f"x{role.number}" if role.number > 0 else f"¬x{-role.number}"
    return {"clause": f"c{role.number}", "guard": "", "hub": "d"}[role.part]


def _strip_and_boxes(shapes: Shapes) -> list[GuideLine]:
    """The strip's edges, and the sides of the boxes that hold centres."""
    strip = boxes.strip_of(shapes)
    line, (start, end) = strip.line, span_along(shapes, strip.line)
    half = Fraction(strip.width_squared**0.5) / 2
    length = Fraction(strip.length_squared**0.5)
    guides = [GuideLine(line.at(start, side), line.at(end, side)) for side in (-half, half)]
    for border in {strip.box_of(centre) + i for centre in boxes.centres_of(shapes) for i in (0, 1)}:
        guides.append(GuideLine(line.at(border * length, -half), line.at(border * length, half)))
    return guides
