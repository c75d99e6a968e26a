"""Reading and writing the files that people have. What is unclear is refused."""

from pardom.core.formats.catalogue import (
    FORMATS,
    extension,
    format_named,
    format_of,
    natural_format,
)
from pardom.core.formats.reading import detect, read_all, read_cases, read_one
from pardom.core.formats.solutions import parse_solution, read_answer, read_solution
from pardom.core.formats.writing import dumps, write, write_text

__all__ = [
    "FORMATS",
    "detect",
    "dumps",
    "extension",
    "format_named",
    "format_of",
    "natural_format",
    "parse_solution",
    "read_all",
    "read_answer",
    "read_cases",
    "read_one",
    "read_solution",
    "write",
    "write_text",
]
