"""The public `Solution`: vertices under the caller's labels, and a picture for notebooks."""

from collections.abc import Hashable
from functools import cached_property
from typing import Self

from pardom.core.model.cover import Cover
from pardom.core.model.exact import spelled
from pardom.solvers import incumbent


class Solution(incumbent.Solution[Hashable]):
    """A set of vertices that a solver has found, with what is proved of it.

    It is frozen, and it draws itself in a notebook.

    Attributes
    ----------
    value : int or Fraction
        The objective of the set, recounted from the set itself.
    vertices : tuple
        The set, under the instance's own labels.
    dominated : int
        How many vertices, or demands, it dominates.
    missed : tuple
        The vertices, or demands, that it does not dominate.
    status : "optimal" or "feasible"
        It is "optimal" just when `value` equals `bound`.
    bound : int or Fraction
        A proved bound. The optimum lies between `value` and this.
    solver : str
        The solver that found it.

    Examples
    --------
    >>> pardom.minimum_dominating_set(nx.star_graph(3))
    Solution(value=1, vertices=(0,), dominated=4, status='optimal', bound=1, solver='general')
    """

    _source: tuple[Cover, tuple[int, ...]] | None = None

    @classmethod
    def _of(
        cls, instance: Cover, found: incumbent.Solution[int], is_a_weight: bool = False
    ) -> Self:
        if is_a_weight:
            found = incumbent.in_true_weights(instance, found)
        labels = instance.labels
        is_plain = labels == range(instance.n)
        vertices = found.vertices if is_plain else tuple(labels[v] for v in found.vertices)
        solution = cls(**{**vars(found), "vertices": vertices})
        object.__setattr__(solution, "_source", (instance, found.vertices))
        return solution

    @cached_property
    def missed(self) -> tuple[Hashable, ...]:
        if self._source is None:
            raise AttributeError("only a Solution from a solver knows what it misses")
        cover, sites = self._source
        return tuple(map(cover.demand_labels.__getitem__, cover.missed_by(sites)))

    def _repr_svg_(self) -> str | None:
        from pardom.reports import pictures
        from pardom.verify.engine.exhibits import Exhibit
        from pardom.verify.paper.exhibits import annotated

        if self._source is None or not pictures.can_draw(self._source[0]):
            return None
        instance, vertices = self._source
        canvas = pictures.drawn(annotated(Exhibit(instance, vertices, labels=instance.labels)))
        proof = "optimal" if self.status == "optimal" else f"the bound is {spelled(self.bound)}"
        canvas.footer(f"value {spelled(self.value)} ({proof})")
        return canvas.svg()
