"""`pardom generate`."""

from typing import Annotated

import typer

from pardom.cli import common
from pardom.core.errors import InputError

_MOST = 1_000_000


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
) -> None:
    """Write a seeded random instance, or every small one.

    \b
    Example:
      pardom generate unit-disks --n 1000 --seed 7 -o disks.csv
    """
    from pardom.core import formats
    from pardom.core.model.exact import spelled, whole
    from pardom.core.model.shapes import Shapes
    from pardom.generators.families import family_named, seeded

    members, rng = family_named(family), seeded(seed)
    whole(n, "n", 1, _MOST)
    if every and (members.every is None or n > members.every_up_to):
        reach = f"only to n = {members.every_up_to}" if members.every else "for no n"
        raise InputError(f"the family {members.name} can be listed {reach}")
    if every or whole(count, "the count", 1, _MOST) > 1:
        subjects = (
            members.every(n)
            if every and members.every
            else (members.draw(rng, n) for _ in range(count))
        )
        formats.write(output, subjects, format or formats.format_of(output) or "graph6")
        return
    formats.write(output, subject := members.draw(rng, n), format)
    if isinstance(subject, Shapes) and subject.line:
        dx, dy = subject.line.direction
        common.say(f"the shapes lie on --line={f'{spelled(dy / dx)},0' if dx else 'x=0'}")
