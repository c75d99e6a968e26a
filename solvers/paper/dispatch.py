"""The solver `paper`: the paper's algorithm for the kind of instance, with every repair."""

import math
from collections.abc import Iterator
from itertools import islice

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, underlying
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Rectangles, Shapes
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal, MaxCoverage
from pardom.solvers.incumbent import Update
from pardom.solvers.paper import two_sat, unit_intervals
from pardom.solvers.paper.all_intervals import Tailored
from pardom.solvers.paper.box_recurrence import MAX_SHAPES, BoxRecurrence
from pardom.solvers.paper.boxes import boxes_of, stabbing_line, strip_of
from pardom.solvers.paper.clause_graph import ClauseGraph
from pardom.solvers.paper.layout import distinct_endpoints, find_layout
from pardom.solvers.paper.repairs import Variant
from pardom.solvers.paper.unit_intervals import Layer


def updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    instance, variant = underlying(cover), Variant(deadline=deadline)
    if isinstance(instance, ClauseGraph):
        yield _on_clause_graph(instance, goal)
    elif isinstance(instance, Shapes):
        yield _on_shapes(instance, goal, variant)
    elif isinstance(instance, Intervals):
        yield _on_intervals(instance, goal, variant)
    elif (layout := find_layout(instance.graph, deadline)) is not None:
        yield _on_intervals(layout, goal, variant)
    else:
        raise InputError(
            "the graph is not an interval graph, so the paper has no algorithm for it: "
            "use the solver auto"
        )


def _on_clause_graph(graph: ClauseGraph, goal: Goal) -> Update:
    if not goal.needs_all(graph.n):
        raise InputError("on G_C the paper solves only γ, the rest being NP-hard: use auto")
    chosen = two_sat.minimum_dominating_set(graph)
    return Update(chosen, len(chosen))


def _on_intervals(intervals: Intervals, goal: Goal, variant: Variant) -> Update:
    layout = distinct_endpoints(intervals)
    if unit_intervals.is_proper(layout):
        choices, layers = layout, unit_intervals.layers(layout, variant)
    else:
        tailored = Tailored(layout, variant)
        choices, layers = tailored.undeleted, tailored.layers()
        if goal.maximises:
            goal = MaxCoverage(tailored.layer_for(goal.k))
    values = []

    def needed() -> Iterator[Layer]:
        """Up to layer k; or, as in Theorem 2, up to the first that reaches the target."""
        for layer in islice(layers, min(goal.k, intervals.n) + 1):
            values.append(layer.value)
            yield layer
            if not goal.maximises and layer.value >= goal.target:
                return

    chosen = unit_intervals.witness(choices, needed())
    return Update(chosen, goal.value(len(chosen), int(values[-1])))


def projections(shapes: Shapes) -> Intervals:
    """Remarks 1, 4 and 5: squares or rectangles, projected on their axis-parallel line."""
    bounds = [shapes.bounds(i) for i in range(shapes.n)]
    if stabbing_line(shapes).direction[1] == 0:
        return Intervals([b.x_min for b in bounds], [b.x_max for b in bounds])
    return Intervals([b.y_min for b in bounds], [b.y_max for b in bounds])


def _on_shapes(shapes: Shapes, goal: Goal, variant: Variant) -> Update:
    if shapes.n > MAX_SHAPES:
        raise InputError(
            f"the paper's box solver takes at most {MAX_SHAPES:,} shapes: "
            "use the solver frontier, or auto"
        )
    if isinstance(shapes, Rectangles) and 0 in stabbing_line(shapes).direction:
        return _on_intervals(projections(shapes), goal, variant)
    boxes, cap = list(boxes_of(shapes).values()), strip_of(shapes).cap
    # Fewer shapes than this cannot reach the target, even if each dominates as many as any does.
    fewest = math.ceil(goal.target / (1 + int(shapes.graph.degrees.max())))
    sizes = [k for k in goal.sizes(shapes.n) if k >= fewest]
    results = (BoxRecurrence(boxes, cap, k, variant).solve(shapes.graph) for k in sizes)
    best = next(r for r in results if r.value >= goal.target)
    return Update(best.vertices, goal.value(len(best.vertices), int(best.value)))
