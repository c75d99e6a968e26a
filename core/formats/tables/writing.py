"""Intervals and shapes as CSV or TSV."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction

from pardom.core.errors import InputError
from pardom.core.formats.values.names import are_integers, written_names
from pardom.core.model.exact import Column, spelled
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Rectangles, Shapes

# A spreadsheet runs such a cell as a formula, unless an apostrophe comes first.
FORMULA_LIKE = re.compile(r"'*[=+@-]")


def dump(instance: Instance, delimiter: str) -> str:
    columns: dict[str, Iterable[str]] = {}
    names = written_names(instance, lambda name: name.isprintable() and name == name.strip() != "")
    if names is not None:
        columns["id"] = names if are_integers(names) else map(_as_text, names)
    columns.update({title: map(spelled, numbers) for title, numbers in _numbers(instance).items()})
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _as_text(name: str) -> str:
    return "'" + name if FORMULA_LIKE.match(name) else name


def _numbers(instance: Instance) -> dict[str, Iterable[Fraction]]:
    if isinstance(instance, Intervals):
        return {"start": instance.starts, "end": instance.ends}
    if isinstance(instance, Rectangles):
        tops = [bottom + instance.height for bottom in instance.y_min]
        sides = {"x_min": instance.x_min, "x_max": instance.x_max, "y_min": instance.y_min}
        return {**sides, "y_max": tops}
    if isinstance(instance, Shapes):
        return {
            title: value if isinstance(value, Column) else [value] * instance.n
            for title, value in instance.arguments().items()
        }
    raise InputError(f"a table cannot hold {instance.kind}")
