"""Telling a format from the start of a file."""

from pardom.core.errors import InputError


def detected_format(head: str, by_extension: str | None) -> str:
    if by_extension is None:
        raise InputError("cannot tell the format: name it with --format")
    return by_extension
