"""Which geometric steps each setting rests on. z3 is loaded only when one is proved."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from pardom.verify.paper.z3_prover import Implication, Z3Proof

IN_STRIP = "centres_lie_in_the_strip", "every centre lies in the strip"
NARROWEST = "no_narrower_strip_will_do", "every point of the strip can be a centre"
MEET_INSIDE = "shapes_meet_inside_the_strip", "two that meet, meet inside the strip"
CLIQUES = "cells_are_cliques", "P cells tile a box, and those centred in one cell all meet"
BOX_CLIQUE = "a_box_is_a_clique", "those centred in one box all meet"
NEIGHBOURS = "neighbours_are_one_box_apart", "two that meet are at most one box apart"
TWO_BOXES = "a_shape_touches_two_boxes", "each touches at most two boxes, its centre's among them"
PROJECTIONS = "projections_decide", "two meet if their projections do"
FOUR = "a_box_holds_four_disjoint_squares", "a box holds the centres of four disjoint ones"

# What the cap of 3P − 1 needs besides counting.
OF_THE_CAP = (IN_STRIP, CLIQUES, NEIGHBOURS)

_MIRRORS = ((False, True), (True, False), (True, True))


class Where(NamedTuple):
    """A kind of shape, and the lines as `scenes.Angles` takes them."""

    kind: str
    lines: str
    angles: tuple[tuple[str, bool, bool], ...]

    def proofs(self, *steps: tuple[str, str]) -> tuple[Z3Proof, ...]:
        return tuple(
            Z3Proof(f"Of {self.kind} {self.lines}, {says}.", partial(self._implications, step))
            for step, says in steps
        )

    def _implications(self, step: str, moved: Fraction) -> Iterator[Implication]:
        from pardom.verify.paper import geometric_steps
        from pardom.verify.paper.symbolic_shapes import Angles, Scene

        for angles in self.angles:
            yield from getattr(geometric_steps, step)(Scene(self.kind, Angles(*angles)), moved)


def _rising(slopes: str) -> tuple[tuple[str, bool, bool], ...]:
    return ((slopes, False, False),)


def _mirrored(slopes: str) -> tuple[tuple[str, bool, bool], ...]:
    return tuple((slopes, *mirror) for mirror in _MIRRORS)


SQUARES = Where("squares", "at 0° ≤ θ ≤ 45°", _rising("all"))
FLAT_SQUARES = Where("squares", "at θ = 0", _rising("0"))
GENTLE_SQUARES = Where("squares", "at 0° < θ < 45°", _rising("between"))
OTHER_SQUARES = Where("squares", "at any other angle", _mirrored("all"))
DIAGONAL = Where("rectangles", "on y = x", _rising("1"))
GENTLE = Where("rectangles", "at 0° < θ < 45°", _rising("between"))
OTHER = Where("rectangles", "on any other slanted line", _mirrored("between") + _mirrored("1")[:1])
FLAT = Where("rectangles", "at θ = 0", _rising("0"))
UNIT_DISKS = Where("unit disks", "on any line", _rising("all") + _mirrored("all"))
DISKS = Where("disks", "on any line", _rising("all") + _mirrored("all"))
