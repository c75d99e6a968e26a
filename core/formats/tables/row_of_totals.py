"""The row of totals that a spreadsheet leaves under a table."""

import re
from collections.abc import Iterable

import numpy as np

from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.model.exact import Floats, Ints

_LABEL = re.compile(
    r'(?:^|[,;\t|])[ "]*+((?:grand |sub)?totals?|sum|summe|gesamt|average)[ ":]*+(?:$|[,;\t|])',
    re.IGNORECASE,
)
_TAIL_CHARACTERS = 2000


def doubt_last_row(source: Source, columns: Iterable[Floats | Ints]) -> None:
    """Refused if it is labelled as totals and adds up; doubted if it is only labelled."""
    tail = source.text[-_TAIL_CHARACTERS:]
    rows = tail.rstrip('\n\t ,;|"')
    label = _LABEL.search(rows.rpartition("\n")[2])
    if not label:
        return
    line = source.text.count("\n") - tail.count("\n", len(rows)) + 1
    with np.errstate(all="ignore"):
        if all(len(x) > 2 and np.isclose(x[:-1].sum(), x[-1], rtol=1e-3) for x in columns):
            raise BadLine.at(line, f"the row {shown(label[1])} adds up the others: remove it")
    source.doubt(line, f"the row {shown(label[1])} may hold totals: if so, remove it")
