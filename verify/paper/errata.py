"""The faults of the printed text, each worked through on the smallest case that a run found."""

from collections.abc import Iterator, Sequence
from math import comb

from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Shapes, Squares
from pardom.core.prose import listed, typeset
from pardom.core.text import counted
from pardom.problems.goals import MaxCoverage
from pardom.solvers.paper import boxes
from pardom.solvers.paper.all_intervals import deletion_sweep
from pardom.solvers.paper.box_recurrence import BoxRecurrence
from pardom.solvers.paper.dispatch import projections
from pardom.solvers.paper.layout import distinct_endpoints
from pardom.solvers.paper.repairs import Repair, Variant
from pardom.solvers.solve import proved
from pardom.verify.engine.claims import KnownFault
from pardom.verify.engine.exhibits import Exhibit
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Account, shown

_DRAWN_STAIRS = 8


def _names(vertices: Sequence[int]) -> str:
    return listed([f"$I_{{{v + 1}}}$" for v in sorted(vertices)])


def _exhibit(intervals: Intervals, caption: str) -> Exhibit:
    labels = [f"I{v + 1}" for v in range(intervals.n)]
    return Exhibit(intervals, caption=caption, is_about_domination=False, labels=labels)


def _the_case(intervals: Intervals, k: object) -> str:
    spans = enumerate(zip(intervals.starts, intervals.ends, strict=True), 1)
    each = [f"$I_{{{i}}} = [{shown(a)}, {shown(b)}]$" for i, (a, b) in spans]
    return f"Take the intervals {listed(each)}, and $k = {k}$."


def _swept(intervals: Intervals, missing: Repair | None) -> tuple[list[int], list[int]]:
    kept, deleted = deletion_sweep(distinct_endpoints(intervals), Variant.without(missing))
    return [v.vertex for v in kept], [v.vertex for v in deleted]


def _instance_of(finding: Finding) -> Instance:
    """Remark 4 hands the projections of its rectangles to Section 4."""
    instance = finding.case.instance
    is_projected = finding.source["claim"] == "remark-4" and isinstance(instance, Shapes)
    return projections(instance) if is_projected else instance  # type: ignore[arg-type]


def _twelve_squares() -> str:
    squares = Squares([0] * 12, [0] * 12, line=(0, 0))
    groups, cap = list(boxes.boxes_of(squares).values()), boxes.strip_of(squares).cap
    printed = BoxRecurrence(groups, cap, 12, Variant.without(Repair.AT_MOST_K))
    value = str(printed.solve(squares.graph).value).replace("-inf", "−∞")
    return (
        "Shapes fail in the same way. Take twelve unit squares that coincide, and $k = 12$. Their "
        f"centres lie in one box, where at most {cap} may be chosen, so the box recurrence gives "
        f"${value}$. But $cover(12) = 12$."
    )


def _the_truth(finding: Finding) -> str:
    instance, k = _instance_of(finding), int(finding.params["k"])
    best = proved(instance, MaxCoverage(k), "auto")
    some = _names(best.vertices) if isinstance(instance, Intervals) else f"the best {k}"
    return f"But choosing {some} dominates {best.value}, and so $cover({k}) = {best.value}$."


def _too_few_intervals(intervals: Intervals, finding: Finding) -> Iterator[str]:
    k, (kept, deleted) = finding.params["k"], _swept(intervals, None)
    yield _the_case(intervals, k)
    yield f"The algorithm sets {_names(deleted)} aside, for lying inside another interval."
    yield (
        f"Only {_names(kept)} can now be chosen, so there is no set of exactly {k} to choose. "
        f"Every entry of the tables for $l = {k}$ is $−∞$, and so is the result."
    )


def _too_little_room(shapes: Shapes, finding: Finding) -> Iterator[str]:
    k, cap = finding.params["k"], int(finding.params.get("cap") or boxes.strip_of(shapes).cap)
    loads = [len(members) for members in boxes.boxes_of(shapes).values()]
    yield f"Take these {shapes.n} {shapes.kind}, and $k = {k}$."
    where = "one box" if len(loads) == 1 else f"boxes that hold {listed(list(map(str, loads)))}"
    yield f"Their centres lie in {where}, and at most {cap} may be chosen in a box."
    room = sum(min(cap, load) for load in loads)
    yield f"That allows only {room} choices, so no set of {k} qualifies, and the result is $−∞$."


def _exactly_k(finding: Finding) -> Account:
    instance = _instance_of(finding)
    if isinstance(instance, Intervals):
        steps = [*_too_few_intervals(instance, finding), _the_truth(finding), _twelve_squares()]
        exhibit = _exhibit(instance, "The intervals")
    else:
        assert isinstance(instance, Shapes)
        steps = [*_too_little_room(instance, finding), _the_truth(finding)]
        exhibit = Exhibit(instance, caption=f"The {instance.kind}", is_about_domination=False)
    return Account(
        title="Exactly k are chosen where at most k is needed",
        printed=typeset(
            "The algorithms look for a set of exactly $k$ objects that dominates the most, but "
            "first rule some choices out. Section 4 (Theorem 5) sets aside each interval that lies "
            "inside another. Lemmas 3 and 5, and the recurrences of Sections 5 to 7, allow only a "
            "fixed number of choices in each box. Fewer than $k$ choices may then be left."
        ),
        exhibit=exhibit,
        steps=list(map(typeset, steps)),
        repair=typeset(
            "Ask for at most $k$ objects, and fill the set up to $k$ with any others. More objects "
            "never dominate less, so the optimum and the running times stay as they are."
        ),
    )


def _sweep(intervals: Intervals, deleted: list[int]) -> Iterator[str]:
    """What happens at each right end, as printed."""
    tree: list[int] = []
    ends = [(v.a, v.vertex) for v in distinct_endpoints(intervals)]
    ends += [(v.b, v.vertex) for v in distinct_endpoints(intervals)]
    for _, v in sorted(ends):
        if v not in tree:
            tree.append(v)
        elif v in deleted:
            yield (
                f"At the right end of {_names([v])}, the tree holds an earlier left end, that of "
                f"{_names(tree[:1])}. So {_names([v])} is marked as deleted."
            )
            tree.remove(v)
        else:
            yield (
                f"At the right end of {_names([v])}, the tree holds no earlier left end. So "
                f"{_names([v])} is kept, and its left end stays in the tree."
            )


def _left_ends_stay(finding: Finding) -> Account:
    intervals = _instance_of(finding)
    assert isinstance(intervals, Intervals)
    kept, deleted = _swept(intervals, Repair.REMOVE_LEFT_ENDS)
    wrongly = set(deleted).difference(_swept(intervals, None)[1])
    steps = [
        _the_case(intervals, finding.params["k"]),
        *_sweep(intervals, deleted),
        f"Yet no interval contains {_names(list(wrongly))}. With only {_names(kept)} to choose "
        f"from, the result is ${finding.actual}$, even when at most $k$ may be chosen.",
        _the_truth(finding),
    ]
    return Account(
        title="The sweep deletes intervals that lie inside no other",
        printed=typeset(
            "Section 4 (Theorem 5) finds the intervals that lie inside others by a sweep from left "
            "to right. Each left end is put into a tree. At the right end of $[a, b]$, if the tree "
            "has an entry to the left of $a$, the interval is deleted and $a$ is removed. "
            "Otherwise nothing is removed, so the left end of an interval that has ended remains."
        ),
        exhibit=_exhibit(intervals, "The intervals"),
        steps=list(map(typeset, steps)),
        repair=typeset(
            "At the right end of $[a, b]$, remove $a$ from the tree in both cases. The tree then "
            "holds just the intervals that are still open, and the time is still $O(n log n)$."
        ),
    )


def _additions(intervals: Intervals) -> int:
    kept, deleted = _swept(intervals, None)
    neighbours = intervals.graph.to_networkx()
    return sum(comb(len(set(kept).intersection(neighbours[v])), 2) for v in deleted)


def _pair_by_pair(finding: Finding) -> Account:
    intervals = finding.case.instance
    assert isinstance(intervals, Intervals)
    few = intervals.restricted(range(_DRAWN_STAIRS))
    kept, deleted = _swept(few, None)
    sizes = [intervals.n // share for share in (4, 2, 1)]
    counts = [f"{_additions(intervals.restricted(range(n))):,} for $n = {n}$" for n in sizes]
    steps = [
        "Take $n/2$ long intervals that all overlap, none of which contains another, and $n/2$ "
        f"short ones inside them all. For example, let $n = {few.n}$.",
        f"Each of the {len(deleted)} short ones is deleted, and meets all {len(kept)} long ones. "
        f"These form {counted(comb(len(kept), 2), 'pair')}, for {_additions(few)} additions.",
        rf"In general there are $\frac{{n}}{{2}} \binom{{n/2}}{{2}}$ additions: {listed(counts)}. "
        "That is about $n³/16$, which is not $O(n²k)$ for a fixed $k$.",
    ]
    return Account(
        title="A table takes cubic time to fill",
        printed=typeset(
            "Section 4 (Theorem 5) deletes each interval that lies inside another, and needs "
            "$c_d(i, j)$, the number of deleted intervals that meet both the $i$th and the $j$th "
            "of the others. For each deleted interval it adds 1 to the cell of every pair that "
            "meets it, and says that this takes $O(n²)$ time."
        ),
        exhibit=_exhibit(few, "Long intervals that overlap, and short ones inside them all"),
        steps=list(map(typeset, steps)),
        repair=typeset(
            "No undeleted interval contains another. So those that meet a deleted one are "
            "consecutive, say from the $p$th "
            "to the $q$th. Count the deleted intervals by $(p, q)$. For $j < i$, $c_d(i, j)$ is "
            "the sum of the counts with $p ≤ j$ and $q ≥ i$. Prefix sums give all of these in "
            "$O(n²)$ time."
        ),
    )


ERRATA = {
    Repair.AT_MOST_K.value: KnownFault(
        "Theorem 5, Lemmas 3 and 5 and the box recurrences choose exactly k, where at most k is "
        "needed.",
        _exactly_k,
    ),
    Repair.REMOVE_LEFT_ENDS.value: KnownFault(
        "Theorem 5's deletion sweep leaves the left end of an undeleted interval in its tree.",
        _left_ends_stay,
    ),
    Repair.PREFIX_SUMS.value: KnownFault(
        "Theorem 5 fills c_d pair by pair, which takes n³ steps.", _pair_by_pair
    ),
}
