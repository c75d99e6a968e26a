"""Lines of whole numbers, of any lengths, all at once."""

import numpy as np

from pardom.core.formats.text.source import pieces
from pardom.core.model.exact import Ints

MOST_DIGITS = 8  # one machine word, and more than any vertex has
_PIECE_CHARACTERS = 1 << 17  # so that the work stays in the processor's cache
_PADDING = b" " * MOST_DIGITS
_DIGIT_MASKS = np.array(
    [0x0F0F0F0F0F0F0F0F >> 8 * spare << 8 * spare for spare in range(MOST_DIGITS, -1, -1)],
    dtype=np.uint64,
)
# Neighbouring digits join into pairs, then into fours, then into all eight.
_JOINS = ((10, 8, 0x00FF00FF00FF00FF), (100, 16, 0x0000FFFF0000FFFF), (10_000, 32, 0xFFFFFFFF))


def integer_rows(text: str, start: int) -> tuple[Ints, Ints] | None:
    """The numbers from offset `start`, and how many each line has. The last line must be ended.

    None unless there are only spaces, tabs and numbers of at most MOST_DIGITS digits.
    """
    none = np.empty(0, dtype=np.int64)
    numbers, lengths = [none], [none]
    for piece in pieces(text, start, _PIECE_CHARACTERS):
        content = _PADDING + text[piece].encode()
        if content.translate(None, b"0123456789 \t\n"):
            return None
        characters = np.frombuffer(content, dtype=np.uint8)
        is_digit = characters >= ord("0")
        borders = np.flatnonzero(is_digit[1:] != is_digit[:-1])
        lasts = borders[1::2]
        digits = lasts - borders[::2]
        if digits.max(initial=0) > MOST_DIGITS:
            return None
        # The eight bytes from each place, as one word.
        windows = np.ndarray(len(content) - 7, dtype="<u8", buffer=content, strides=(1,))
        words = windows[lasts - 7] & _DIGIT_MASKS.take(digits)
        for factor, bits, mask in _JOINS:
            words *= factor << bits | 1
            words >>= bits
            words &= mask
        numbers.append(words.view(np.int64))
        line_ends = np.flatnonzero(characters == ord("\n"))
        lengths.append(np.diff(np.searchsorted(lasts, line_ends), prepend=0))
    return np.concatenate(numbers), np.concatenate(lengths)
