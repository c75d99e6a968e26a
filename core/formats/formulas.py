"""DIMACS CNF, and WCNF with a header (until 2021) or without."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats.text.faults import BadLine, declared_count, integer, miscount, shown
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.formula import Formula
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

_COMMENTS = "cC#"


class _Header(NamedTuple):
    is_weighted: bool
    variable_count: int
    clause_count: int | None = None
    hard_weight: int | None = None


def read_cnf(source: Source) -> Iterator[Formula]:
    lines = content_lines(source.text, _COMMENTS)
    number, line = next(lines, (0, ""))
    if not line:
        raise InputError("there is no header such as 'p cnf 3 2', and no clause")
    header = _header(number, line)
    clauses = tuple(_clauses(lines, header))
    if header.clause_count is not None and len(clauses) != header.clause_count:
        raise miscount(number, header.clause_count, len(clauses), "clauses")
    yield Formula(header.variable_count, clauses)


def read_wcnf(source: Source) -> Iterator[Formula]:
    lines = content_lines(source.text, _COMMENTS)
    first = next(lines, None)
    if first is None or first[1][0] in "pP":
        yield from read_cnf(source)
    else:
        yield Formula.of(_clauses(chain([first], lines), _Header(True, MAX_VERTICES)))


def _header(number: int, line: str) -> _Header:
    words = line.lower().split()
    if (*words[:2], len(words)) not in {("p", "cnf", 4), ("p", "wcnf", 4), ("p", "wcnf", 5)}:
        raise BadLine.at(number, f"expected 'p cnf VARIABLES CLAUSES', not {shown(line)}")
    return _Header(
        is_weighted=words[1] == "wcnf",
        variable_count=declared_count(words[2], number, "variables", MAX_VERTICES),
        clause_count=declared_count(words[3], number, "clauses", MAX_EDGES),
        hard_weight=integer(words[4], number, "the top weight") if len(words) == 5 else None,
    )


def _clauses(lines: Iterator[tuple[int, str]], header: _Header) -> Iterator[tuple[int, ...]]:
    """A 0 ends a clause, wherever the lines end."""
    clause: list[int] = []
    opened_on = None
    for number, line in lines:
        if line == "%":  # SATLIB closes a file with "%" and "0"
            _require_end(lines)
            break
        for word in line.split():
            if opened_on is None:
                opened_on = number
                if header.is_weighted:
                    _require_unit_weight(word, number, header)
                    continue
            literal = integer(word, number, "a literal")
            if abs(literal) > header.variable_count:
                cause = f"variable {abs(literal)} is beyond the last, {header.variable_count:,}"
                raise BadLine.at(number, cause)
            if literal:
                clause.append(literal)
            else:
                yield tuple(clause)
                clause, opened_on = [], None
    if opened_on is not None:
        raise BadLine.at(opened_on, "the last clause does not end with 0: is the file cut short?")


def _require_end(lines: Iterator[tuple[int, str]]) -> None:
    for number, line in lines:
        if line != "0":
            raise BadLine.at(number, f"{shown(line)} comes after the closing '%'")


def _require_unit_weight(word: str, number: int, header: _Header) -> None:
    weight = None if word.lower() == "h" else integer(word, number, "a clause's weight")
    if weight is None or (header.hard_weight is not None and weight >= header.hard_weight):
        raise BadLine.at(number, "a hard clause, which G_C cannot express: all must be soft")
    if weight != 1:
        raise BadLine.at(number, f"a clause of weight {weight}: pardom takes only weight 1")
