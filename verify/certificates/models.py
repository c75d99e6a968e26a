"""An instance and its weights as the checker takes them."""

from fractions import Fraction
from typing import Any

from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.verify.certificates import checker


def model_of(instance: Instance, lists_pairs: bool = False) -> checker.Model:
    """Intervals are given by their ends, unless the proof needs their pairs listed."""
    cover = as_cover(instance)
    weights: list[Any] = cover.weight_list
    if cover.scale != 1:
        weights = [Fraction(weight, cover.scale) for weight in weights]
    if isinstance(cover.base, Intervals) and not lists_pairs:
        starts, ends = (keys.tolist() for keys in cover.base.keys)
        return checker.Spans(list(zip(starts, ends, strict=True)), weights, cover.fixed)
    return checker.Model(cover.neighbourhoods, weights, cover.fixed)


def as_written(cover: Cover, scaled: int) -> int | str:
    """A weight, as a certificate has it."""
    weight = cover.true_weight(scaled)
    return weight if isinstance(weight, int) else str(weight)
