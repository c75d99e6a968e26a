import math
from fractions import Fraction

import pytest

from pardom import Line
from pardom.solvers.paper import boxes


@pytest.mark.parametrize("direction", [(4, 3), (2, 1), (10, 9), (7, 1), (-1, 3)])
def test_the_boxes_have_the_papers_measures(direction):
    line, one = Line((0, 0), direction), Fraction(1)
    theta = math.atan2(*sorted(map(abs, direction)))
    cos, sin = math.cos(theta), math.sin(theta)
    square, slanted = boxes.square_strip(line, one), boxes.slanted_strip(line, one)
    measures = (square.width_squared, slanted.width_squared, slanted.length_squared)
    length = (1 + 2 * cos**2) / sin
    assert [math.sqrt(measure / line.norm_squared) for measure in measures] == pytest.approx(
        [2**0.5 * math.sin(math.pi / 4 + theta), 2 * cos, length]
    )
    assert slanted.dominators == math.ceil(8**0.5 * cos) * math.ceil(2**0.5 * length)


def test_the_caps_are_the_papers():
    line, one = Line((0, 0), (1, 1)), Fraction(1)
    assert boxes.square_strip(line, one).cap == boxes.disk_strip(line, one, one).cap == 11
    assert boxes.diagonal_strip(line, one).cap == 23
    assert boxes.disk_strip(line, one, 2 * one).cap == 26


def test_boxes_are_half_open_along_the_line_and_closed_across_it():
    strip = boxes.square_strip(Line((0, 0), (1, 0)), Fraction(1))
    places = [Fraction(x) for x in ("-1.01", "-1", "-0.01", "0", "0.99", "1")]
    assert [strip.box_of((x, Fraction(0))) for x in places] == [-2, -1, -1, 0, 0, 1]
    assert [strip.contains((places[0], Fraction(y))) for y in ("0.5", "0.501")] == [True, False]
