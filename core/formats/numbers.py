"""A list of whole numbers, for problems such as subset sum."""

import re

from pardom.core.errors import InputError
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Location, content_lines, opened
from pardom.core.model.limits import MAX_DIGITS


def read_numbers(location: Location) -> list[int]:
    """Parted by spaces, commas or line ends, and perhaps in brackets as Python prints them."""
    with opened(location) as source:
        numbers = []
        for line, text in content_lines(source.text, "#"):
            if re.search(r"(?<![0-9,])[0-9]{1,3}(,[0-9]{3})+(?![0-9,])", text):
                raise BadLine.at(
                    line, "a comma may mark thousands: remove it, or put a space after it"
                )
            for word in re.findall(r"[^\s,;\[\]]+", text):
                if not (word.isascii() and word.isdigit()) or len(word) > MAX_DIGITS:
                    raise BadLine.at(line, f"expected a positive integer, not {shown(word)}")
                numbers.append(int(word))
        if not numbers:
            raise InputError("the file has no numbers")
        return numbers
