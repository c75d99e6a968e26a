"""The lines of a plain file that hold no data: comments, and a count of the other lines."""

from pardom.core.formats.text.source import content_lines, offset_after

COMMENTS = "#%"


def without_count(text: str) -> str:
    """A number alone above just so many lines counts them."""
    lines = content_lines(text, COMMENTS)
    number, first = next(lines, (0, ""))
    if first.isdigit() and first == str(sum(1 for _ in lines)):
        return "\n" * number + text[offset_after(text, number) :]
    return text
