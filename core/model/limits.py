"""Sizes past which input is refused."""

from pardom.core.errors import InputError

MAX_VERTICES = 10_000_000
MAX_EDGES = 100_000_000
MAX_DIGITS = 1_000


def require_within(count: int, limit: int, what: str) -> None:
    """Refuse `count` of `what` before anything that large is built."""
    if count > limit:
        shown = f"{count:,}" if count < 10**18 else "more than 10^18"
        raise InputError(f"{shown} {what} is beyond the limit of {limit:,}")
