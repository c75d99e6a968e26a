"""The cases for each kind of check on shapes, in any of the paper's settings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from random import Random

from pardom.core.model.cover import as_cover
from pardom.core.model.shapes import Rectangles, Shapes
from pardom.generators.families import seeded
from pardom.generators.shapes import Direction, nudged
from pardom.solvers.fast import bitset
from pardom.solvers.oracles import brute
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.paper.boxes import boxes_of, stabbing_line, strip_of
from pardom.verify.engine.cases import Case
from pardom.verify.engine.staged import StagedClaim
from pardom.verify.engine.stages import Draw, Stage, built, few, large, sampled, small, some
from pardom.verify.paper import box_checks, crowded_boxes, plain_boxes, worst_cases

_TRIES, _OTHERS = 60, 10

RECURRENCE_BRANCHES = (
    box_checks.ACROSS_BOXES,
    box_checks.SHORT_OF_ALL,
    box_checks.NO_ROOM,
    plain_boxes.COSTS,
)
CAP_BRANCHES = (box_checks.OVER_THE_CAP, box_checks.NO_ROOM, plain_boxes.BINDS)
BEYOND_STEPS = (
    "The running time at the real cap, which no count could reach. Its exponent is derived from "
    "the cap, and the states are compared with their binomial formula. Steps are counted under a "
    "cap of 1, for squares. The recurrence runs only on small boxes."
)
_COUNTING = (
    built("plain graphs on which the cap binds", plain_boxes.binding_caps),
    some("plain graphs in boxes of one or two cliques", plain_boxes.cliques_with_keys),
)


def check_capped_recurrence(claim: StagedClaim, cap: int) -> None:
    stage = some("sparse plain graphs in boxes, under a cap", plain_boxes.sparse_boxes(cap))
    costly = built("a plain graph on which a cap costs", plain_boxes.costly_cap)
    claim.checks(costly, stage)(plain_boxes.recurrence_keeps_to_its_cap)


@dataclass(frozen=True)
class Setting:
    """A kind of shape on some lines. Along `tight` directions, boxes are short enough to fill."""

    name: str
    family: crowded_boxes.OnALine
    directions: Sequence[Direction]
    tight: Sequence[Direction] = ()
    cap: int | None = None

    def _case(self, rng: Random, shapes: Shapes, **params: int) -> Case:
        lean = {"lean": Fraction(rng.randint(0, 4), 4)} if isinstance(shapes, Rectangles) else {}
        return Case(shapes, {**params, **lean})

    def any(self, low: int, high: int, per_unit: float | None = None, with_k: bool = False) -> Draw:
        def draw(rng: Random) -> Case:
            n = rng.randint(low, high)
            shapes = self.family(rng, n, self.directions, per_unit)
            if rng.random() < 0.4:
                shapes = crowded_boxes.with_the_line_reversed(shapes)
            if rng.random() < 0.3:
                shapes = nudged(rng, shapes, rng.choice([9, 12, 15, 20]))
            case = self._case(
                rng, shapes, **({"k": rng.randint(1, max(2, n // 8))} if with_k else {})
            )
            has_boxes = not isinstance(shapes, Rectangles) or all(stabbing_line(shapes).direction)
            if has_boxes and rng.random() < 0.4:
                lean = Fraction(case.params.get("lean", 0))
                return replace(case, subject=crowded_boxes.on_an_edge(rng, shapes, lean))
            return case

        return draw

    def _direction(self, rng: Random) -> Direction:
        return rng.choice(self.tight or self.directions)

    def thin(self, rng: Random) -> Case:
        shapes = self.family(rng, 800, [self._direction(rng)], 2)
        return self._case(rng, crowded_boxes.thinned(shapes, most=3, n=200), k=rng.randint(5, 12))

    def full_box(self, rng: Random) -> Case:
        box = crowded_boxes.overfull(rng, self.family, self._direction(rng), self.cap)
        return Case(box, {"k": box.n})

    def crowded(self, others: int) -> Draw:
        def draw(rng: Random) -> Case:
            direction = self._direction(rng)
            while True:
                box = crowded_boxes.overfull(rng, self.family, direction, self.cap)
                shapes = crowded_boxes.joined(box, self.family(rng, others, [direction], 4))
                cap, case = self.cap or strip_of(shapes).cap, self._case(rng, shapes)
                lean = Fraction(case.params.get("lean", 0))
                if max(map(len, boxes_of(shapes, lean).values())) > cap:
                    return case.with_params({"k": rng.choice([2, 3, *[cap + 1] * 4])})

        return draw

    def needy(self, rng: Random) -> Case:
        """A box that holds two of every minimum dominating set, filled over the cap with twins.

        Random crowds are nearly always dominated by one of their shapes, so no cap binds on them.
        """
        for _ in range(_TRIES):
            shapes = self.family(rng, 9, [self._direction(rng)], 2)
            case, graph = self._case(rng, shapes), reference_graph(shapes)
            gamma = len(bitset.fewest_reaching(graph.masks, graph.n))
            optima = [set(chosen) for chosen in brute.every_set(as_cover(graph), gamma, graph.n)]
            for box in boxes_of(shapes, Fraction(case.params.get("lean", 0))).values():
                if all(len(chosen.intersection(box)) > 1 for chosen in optima):
                    twins = rng.choices(box, k=strip_of(shapes).cap)
                    filled = shapes.restricted([*range(shapes.n), *twins])
                    return Case(filled, {**case.params, "k": gamma})
        return self.crowded(_OTHERS)(rng)

    def over_the_cap(self, rng: Random) -> Case:
        # On a flat line, which has its own cap, the squares of a box all meet, and one is enough.
        return (
            self.needy(rng)
            if self.cap is None and rng.random() < 0.4
            else self.crowded(_OTHERS)(rng)
        )

    def dense_stages(self, about: str = "") -> tuple[Stage, ...]:
        disjoint = partial(
            worst_cases.disjoint_in_a_box, self.family, self.tight or self.directions
        )
        return (
            built(f"disjoint {self.name} in one box{about}", disjoint),
            sampled(f"random {self.name}{about}", self.any(8, 16, per_unit=4)),
            large(f"many {self.name}, crowded{about}", self.any(200, 240, per_unit=12)),
        )

    def plain_stages(self, about: str = "") -> tuple[Stage, ...]:
        return (
            small(f"a few {self.name}, at every k{about}", self.any(1, 8)),
            sampled(f"random {self.name}{about}", self.any(7, 11, with_k=True)),
        )

    def recurrence_stages(self) -> tuple[Stage, ...]:
        return (*self.plain_stages(), large(f"many {self.name}, three to a box", self.thin))

    def projection_stages(self) -> tuple[Stage, ...]:
        many = large(f"many {self.name}, projected", self.any(200, 240, with_k=True))
        return (*self.plain_stages(", projected"), many)

    def _loaded_boxes(self) -> Iterator[Case]:
        rng = seeded(self.name)
        case = self.crowded(_OTHERS)(rng)
        assert isinstance(case.subject, Shapes)
        yield case.with_params({"k": 1 + (self.cap or strip_of(case.subject).cap)})
        if self.cap is None:
            yield from worst_cases.loaded_boxes(case.subject.kind)

    def cap_stages(self) -> tuple[Stage, ...]:
        return (
            built(f"{self.name} that load one box", self._loaded_boxes),
            sampled(f"{self.name} with a box over the cap", self.over_the_cap),
            large(f"many {self.name} with a box over the cap", self.crowded(others=200)),
        )

    def full_box_stage(self) -> Stage:
        return few(f"one box of {self.name}, all chosen", self.full_box)

    def check_exponent(self, claim: StagedClaim, exponent: int) -> None:
        def case() -> Iterator[Case]:
            shapes = self.family(seeded(self.name), 3, self.directions, None)
            yield Case(shapes, {"exponent": exponent} | ({"cap": self.cap} if self.cap else {}))

        claim.checks(built("the exponent", case))(box_checks.exponent_follows_from_the_cap)

    def check_cap(self, claim: StagedClaim) -> None:
        """A lemma that some optimum keeps to the cap."""
        claim.checks(*self.cap_stages())(box_checks.cap_costs_nothing)
        claim.checks(*_COUNTING)(plain_boxes.counting_gives_the_cap)
        claim.checks(self.full_box_stage())(box_checks.exactly_k_fit_the_caps)

    def check_recurrence(self, claim: StagedClaim, cap: int = 11, with_cap: bool = False) -> None:
        """A theorem that the recurrence is right; `with_cap` if no lemma covers its cap."""
        claim.checks(*self.recurrence_stages())(box_checks.recurrence_gives_cover)
        claim.checks(self.full_box_stage())(box_checks.recurrence_survives_a_full_box)
        check_capped_recurrence(claim, cap)
        if with_cap:
            claim.checks(*_COUNTING)(plain_boxes.counting_gives_the_cap)
            claim.checks(*self.cap_stages())(box_checks.cap_costs_nothing)
