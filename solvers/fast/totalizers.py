"""Totalizers that grow on demand, and remember where each clause came from.

A certificate names these clauses by their place in the tree, which no library's encoder tells.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(eq=False)
class Sum:
    """`outputs[i]` is true if more than i of the `inputs` are. A single input has no halves."""

    inputs: Sequence[int]
    halves: tuple[Sum, ...] = ()
    outputs: list[int] = field(default_factory=list)

    @staticmethod
    def of(inputs: Sequence[int]) -> Sum:
        if len(inputs) == 1:
            return Sum(inputs, (), [inputs[0]])
        half = len(inputs) // 2
        return Sum(inputs, (Sum.of(inputs[:half]), Sum.of(inputs[half:])))


class Counters:
    """`clauses[c]` says that i on the left and j on the right make i + j: see `origins[c]`."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.roots: list[Sum] = []
        self.clauses: list[list[int]] = []
        self.origins: list[tuple[Sum, int, int]] = []

    def count(self, inputs: Sequence[int]) -> Sum:
        self.roots.append(Sum.of(inputs))
        return self.roots[-1]

    def at_least(self, node: Sum, count: int) -> int:
        """The variable that is true if `count` inputs are."""
        self._widen(node, count)
        return node.outputs[count - 1]

    def _widen(self, node: Sum, width: int) -> None:
        places = range(len(node.outputs) + 1, min(width, len(node.inputs)) + 1)
        if not places:
            return
        for half in node.halves:
            self._widen(half, width)
        left, right = (half.outputs for half in node.halves)
        for place in places:
            self.variables += 1
            node.outputs.append(self.variables)
            for i in range(max(0, place - len(right)), min(place, len(left)) + 1):
                j = place - i
                premises = left[i - 1 : i] + right[j - 1 : j]
                self.clauses.append([*(-literal for literal in premises), self.variables])
                self.origins.append((node, i, j))
