"""The families that `generate`, `judge` and `hunt` know by name."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

from pardom.core.errors import InputError, suggestion
from pardom.core.model.limits import MAX_VERTICES
from pardom.generators import formulas, graphs, intervals, shapes, structured


def seeded(*key: object) -> Random:
    """A generator that depends on `key` alone, in every process."""
    return Random(repr(key))


def anything(_subject: object) -> bool:
    return True


@dataclass(frozen=True)
class Family:
    """`draw(rng, n)` gives a member, `step(rng, member)` a similar one of the same size.

    `every(n)` lists all members, for n up to `every_up_to`. `contains` keeps shrinking inside.
    `start`, if given, draws as `draw` does but plants no hard case: a search must find its own.
    """

    name: str
    draw: Callable[[Random, int], Any]
    step: Callable[[Random, Any], Any] | None = None
    contains: Callable[[Any], bool] = anything
    every: Callable[[int], Iterator[Any]] | None = None
    every_up_to: int = 0
    has_size: Callable[[int], bool] = anything
    is_geometric: bool = False
    start: Callable[[Random, int], Any] | None = None

    @property
    def members(self) -> str:
        """What to call them in a sentence."""
        if self.name == "grids":
            return "squarest grids"
        if self.is_geometric:
            return f"layouts of {self.name.replace('-', ' ')}"
        return self.name if self.name.endswith("s") else f"{self.name} graphs"


def _from_atlas(contains: Callable[[Any], bool], n: int) -> Iterator[Any]:
    return filter(contains, graphs.every_graph(n))


def _the_grid(n: int) -> Iterator[Any]:
    yield graphs.grid(Random(), n)


def _even_from_four(n: int) -> bool:
    return n >= 4 and n % 2 == 0


def _same_degrees(name: str, draw: Any, contains: Any, has_size: Any = anything) -> Family:
    every = partial(_from_atlas, contains)
    return Family(name, draw, graphs.ends_swapped, contains, every, graphs.ATLAS_SIZE, has_size)


def _on_a_line(name: str, draw: Any) -> Family:
    start = partial(draw, per_unit=3)
    return Family(
        name, draw, shapes.shape_moved, shapes.is_on_its_line, is_geometric=True, start=start
    )


FAMILIES = {
    family.name: family
    for family in (
        Family(
            "graphs",
            graphs.random_graph,
            graphs.edge_changed,
            every=graphs.every_graph,
            every_up_to=graphs.ATLAS_SIZE,
        ),
        Family("structured", structured.structured, graphs.edge_changed),
        Family("trees", graphs.tree, graphs.branch_moved, graphs.is_tree, graphs.every_tree, 20),
        Family("grids", graphs.grid, None, graphs.is_grid, _the_grid, MAX_VERTICES),
        _same_degrees("regular", graphs.regular, graphs.is_regular),
        _same_degrees("cubic", graphs.cubic, graphs.is_cubic, _even_from_four),
        Family(
            "intervals",
            intervals.intervals,
            intervals.endpoint_moved,
            every=intervals.every_layout,
            every_up_to=7,
            is_geometric=True,
        ),
        Family(
            "unit-intervals",
            intervals.unit_intervals,
            intervals.interval_shifted,
            intervals.has_one_length,
            is_geometric=True,
        ),
        _on_a_line("squares", shapes.squares),
        _on_a_line("rectangles", shapes.rectangles),
        _on_a_line("unit-disks", shapes.unit_disks),
        _on_a_line("disks", shapes.disks),
        Family("2-cnf", formulas.two_cnf),
    )
}


def family_named(name: str) -> Family:
    if (plain := str(name).lower().replace("_", "-")) in FAMILIES:
        return FAMILIES[plain]
    raise InputError(f"there is no family {name!r}{suggestion(name, FAMILIES)}")


def instance_family(name: str) -> Family:
    """A family of graphs or shapes."""
    family = family_named(name)
    if family is FAMILIES["2-cnf"]:
        raise InputError("the family 2-cnf holds formulas, and graphs or shapes are needed here")
    return family
