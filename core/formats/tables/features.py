"""What BED and GFF share: features on chromosomes. Their bases count from 0 once read."""

from collections.abc import Sequence

from pardom.core.errors import InputError
from pardom.core.formats.tables.side_by_side import MAX_LENGTH
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import names_from
from pardom.core.model.graph import Instance, Names
from pardom.core.model.intervals import Intervals


def doubt_chromosomes(spellings: Sequence[str], source: Source) -> None:
    if not spellings:
        raise InputError("the file has no features")
    if len({name.lower().removeprefix("chr") for name in spellings}) < len(spellings):
        source.doubt(None, "two groups differ only in case or in 'chr', and may be one")


def feature_names(cells: list[str], source: Source) -> Names | None:
    """Neither format asks names to differ, so they serve only where they do."""
    words = list(map(str.strip, cells))
    distinct = set(words)
    if not words or len(distinct) < len(words) or not distinct.isdisjoint(("", ".")):
        source.number_rows("the features' names" if distinct - {"", "."} else None)
        return None
    return names_from(words, source)


def as_features(instance: Instance, format: str) -> Intervals:
    """The instance, if it can be written as features."""
    if not isinstance(instance, Intervals) or not all(
        x.denominator == 1 and 0 <= x < MAX_LENGTH for x in (*instance.starts, *instance.ends)
    ):
        raise InputError(
            f"the {format} format holds only intervals of whole numbers from 0: use csv"
        )
    if instance.n == 0:
        raise InputError(f"the {format} format needs at least one interval: use csv")
    return instance
