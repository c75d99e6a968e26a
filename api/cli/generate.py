"""`pardom generate`."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Annotated, Any

import typer

from pardom.cli import common
from pardom.core.errors import InputError, Undecided

_MOST, _TRIES = 1_000_000, 10_000


def _within(
    where: str, define: str | None, family: str, rng: Random, n: int
) -> tuple[Callable[[], Any], Callable[[Any], bool]]:
    """Return a function that draws a member which meets the condition, and the test of that."""
    from pardom.generators.families import instance_family
    from pardom.problems.definitions import definitions_in
    from pardom.verify.language.evaluation import truth_of
    from pardom.verify.language.restrictions import Restrictions
    from pardom.verify.language.statements import statement_of
    from pardom.verify.language.values import values_for

    members, test = instance_family(family), statement_of(where, definitions_in(define))
    known = Restrictions.of(test, n)

    def fits(instance: Any) -> bool:
        return truth_of(test.tree, values_for(instance, test.tree.quantities)).holds

    def draw() -> Any:
        for _ in range(_TRIES):
            likely = known.member(rng, n) if members.name == "graphs" else None
            if fits(instance := likely or members.draw(rng, n)):
                return instance
        raise Undecided(f"none of {_TRIES:,} random {members.members} met the condition")

    return draw, fits


def generate(
    family: Annotated[
        str,
        typer.Argument(
            help="graphs, structured, trees, grids, regular, cubic, intervals, unit-intervals, "
            "squares, rectangles, unit-disks, disks or 2-cnf."
        ),
    ],
    n: Annotated[int, typer.Option("--n", metavar="N", help="Vertices, or a formula's variables.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="Where to write.")
    ] = "-",
    count: Annotated[int, typer.Option(metavar="N", help="How many, for graph6 or sparse6.")] = 1,
    every: Annotated[
        bool, typer.Option("--all", help="Every member, as graph6 or sparse6.")
    ] = False,
    format: Annotated[str | None, typer.Option(metavar="NAME", help="The output's format.")] = None,
    seed: common.Seed = 0,
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Only those that meet it, as in hunt.")
    ] = None,
    define: common.Define = None,
) -> None:
    """Write a seeded random instance, or every small one.

    \b
    Example:
      pardom generate unit-disks --n 1000 --seed 7 -o disks.csv
    """
    from pardom.core import formats
    from pardom.core.model.exact import spelled, whole
    from pardom.core.model.shapes import Shapes
    from pardom.generators.families import anything, family_named, seeded

    members, rng = family_named(family), seeded(seed)
    whole(n, "n", 1, _MOST)
    if every and (members.every is None or n > members.every_up_to):
        reach = f"only to n = {members.every_up_to}" if members.every else "for no n"
        raise InputError(f"the family {members.name} can be listed {reach}")
    draw: Callable[[], Any] = partial(members.draw, rng, n)
    fits: Callable[[Any], bool] = anything
    if where is not None:
        draw, fits = _within(where, define, family, rng, n)
    if every or whole(count, "the count", 1, _MOST) > 1:
        listed = members.every(n) if every and members.every else None
        subjects = filter(fits, listed) if listed else (draw() for _ in range(count))
        formats.write(output, subjects, format or formats.format_of(output) or "graph6")
        return
    formats.write(output, subject := draw(), format)
    if isinstance(subject, Shapes) and subject.line:
        dx, dy = subject.line.direction
        common.say(f"the shapes lie on --line={f'{spelled(dy / dx)},0' if dx else 'x=0'}")
