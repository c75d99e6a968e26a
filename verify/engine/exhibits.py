"""What to draw for a case or a finding: an instance, and a set worth seeing in it."""

from collections.abc import Sequence
from fractions import Fraction
from threading import Event
from typing import NamedTuple

from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.graph import Instance, Names
from pardom.core.model.line import Line, Point
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Json, from_json
from pardom.core.model.shapes import Shapes
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal, goal_for
from pardom.problems.registry import PROBLEMS
from pardom.solvers.solve import solve
from pardom.verify.engine.cases import Case
from pardom.verify.engine.findings import Finding

_SECONDS = 0.25  # a picture is drawn after the time limit, and says if its set is not optimal


class GuideLine(NamedTuple):
    """A dashed line to draw over shapes."""

    start: Point
    end: Point


class Exhibit(NamedTuple):
    """What a picture shows. The vertices from `squares_from` on are drawn as squares."""

    instance: Instance
    chosen: Sequence[int] = ()
    caption: str = ""
    is_about_domination: bool = True
    squares_from: int | None = None
    labels: Names | None = None
    # Rows of vertices from the top down, in place of a layout; and a heading above them.
    rows: Sequence[Sequence[int]] = ()
    heading: str = ""
    guides: Sequence[GuideLine] = ()
    # Pairs of vertices: edges that are part of the answer, and those that have a direction.
    marked: Sequence[Sequence[int]] = ()
    arcs: Sequence[Sequence[int]] = ()
    # Of a labelling: what to write inside each vertex, whose name then stands beside it.
    inside: Sequence[str] = ()


def span_along(shapes: Shapes, line: Line) -> tuple[Fraction, Fraction]:
    """Two values of `line.along` between which the line crosses the whole picture."""
    places = [line.along(corner) for i in range(shapes.n) for corner in shapes.bounds(i).corners]
    length = max(places) - min(places)
    return min(places) - length, max(places) + length


def with_best_set(exhibit: Exhibit, goal: Goal, what: str, cancel: Event | None) -> Exhibit:
    best = solve(exhibit.instance, goal, "auto", Deadline.after(_SECONDS, cancel))
    quality = "an optimal" if best.status == "optimal" else "a"
    dominated = f"{best.dominated} of {exhibit.instance.n} dominated"
    return exhibit._replace(
        chosen=best.vertices, caption=f"{exhibit.caption}{quality} {what}: {dominated}"
    )


def exhibit_of_case(case: Case, cancel: Event | None = None) -> Exhibit:
    goal, alpha = goal_for(as_cover(case.instance), case.params), case.params.get("alpha", 1)
    if goal.maximises:
        what = f"{goal.k}-set"
    else:
        what = "dominating set" if alpha == 1 else f"set for α = {alpha}"
    return with_best_set(Exhibit(case.instance), goal, what, cancel)


def _stored(drawing: Json) -> Exhibit:
    subject = from_json(drawing["graph"])
    return Exhibit(
        subject.graph if isinstance(subject, Network) else Case(subject).instance,
        drawing["chosen"],
        drawing["caption"],
        is_about_domination=drawing.get("dominates", False),
        labels=drawing["names"],
        marked=drawing.get("marked", ()),
        inside=drawing.get("labels", ()),
        arcs=subject.edges if isinstance(subject, Network) else (),
    )


def stored_exhibits(finding: Finding) -> list[Exhibit] | None:
    """Those of a finding that holds its own answers. None for one whose case must be solved."""
    if "drawings" in finding.details or finding.source.get("part") == "reduction":
        return list(map(_stored, filter(None, finding.details.get("drawings", ()))))
    if finding.source["by"] != "judge":
        return None
    instance = finding.instance.graph if isinstance(finding.instance, Network) else finding.instance
    if not isinstance(instance, Instance):
        return []
    covering = [problem.short_name for problem in PROBLEMS.values() if problem.is_domination]
    is_about_domination = isinstance(instance, Cover) or finding.source["problem"] in covering
    exhibits = []
    for key, whose in (("answer", "the solver's answer"), ("better", "an optimal answer")):
        if key in finding.details:
            chosen = sorted({v - 1 for v in finding.details[key] if 1 <= v <= instance.n})
            exhibits.append(Exhibit(instance, chosen, whose, is_about_domination))
    return exhibits or [Exhibit(instance, caption="what the solver was given")]
