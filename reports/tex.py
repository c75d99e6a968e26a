"""Text and formulas in TeX's notation, with nothing that pdflatex would stop at."""

import re
import unicodedata

from pardom.core.prose import Math, Prose
from pardom.core.text import printable

_LONGEST_WORD, _LONGEST_UNBROKEN = 30, 30
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_SYMBOLS = {
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "·": r"\cdot",
    "×": r"\times",
    "∈": r"\in",
    "⊆": r"\subseteq",
    "∪": r"\cup",
    "∩": r"\cap",
    "∅": r"\emptyset",
    "∞": r"\infty",
    "∨": r"\vee",
    "∧": r"\wedge",
    "¬": r"\neg",
    "→": r"\to",
    "…": r"\ldots",
    "√": r"\surd",
    "□": r"\square",
    "⊠": r"\boxtimes",
    "∘": r"\circ",
    "−": "-",
    "′": "'",
    "°": r"^\circ",
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_IN_TEXT = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # Braces keep these from joining into dashes, or opening an optional argument.
    "-": "-{}",
    "[": "{[}",
    "]": "{]}",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
    **{letter: letter for letter in "ßøØæÆœŒłŁı"},
}
# Above a letter, TeX has these: grave, acute, circumflex, tilde, macron, breve, dot, and so on.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _symbol(character: str) -> str | None:
    if character in _GREEK:
        *_, case, _, name = unicodedata.name(character).replace("LAMDA", "LAMBDA").split()
        return "\\" + (name.lower() if case == "SMALL" else name.capitalize())
    if character in "⁰¹²³⁴⁵⁶⁷⁸⁹":
        return f"^{character.translate(_SUPERSCRIPTS)}"
    return _SYMBOLS.get(character)


def _in_text(character: str) -> str:
    if character in _IN_TEXT or character.isascii():
        return _IN_TEXT.get(character, character)
    if symbol := _symbol(character):
        return f"${{}}{symbol}$"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def text(words: object) -> str:
    """A character that TeX's fonts lack is shown by its number. A long word may break anywhere."""
    parts = re.split(
        rf"(\S{{{_LONGEST_WORD},}})", printable(unicodedata.normalize("NFC", str(words)))
    )
    return "".join(
        (r"\hspace{0pt plus .3pt}" if place % 2 else "").join(map(_in_text, part))
        for place, part in enumerate(parts)
    )


def formula(math: Math) -> str:
    """What stands in \\text{…} may be a user's identifier, in any script, and stays text."""
    parts = re.split(r"\\text\{([^{}]*)\}", math)
    parts[::2] = map(_symbols, parts[::2])
    words = (each if each.isascii() else text(each.replace("\\_", "_")) for each in parts[1::2])
    parts[1::2] = [rf"\text{{{word}}}" for word in words]
    return "".join(parts)


def _symbols(math: str) -> str:
    tex = re.sub(r"√(\d+)", r"\\sqrt{\1}", math)
    tex = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{{{power[0].translate(_SUPERSCRIPTS)}}}", tex)
    tex = re.sub(r"(?<![\\{a-z_])(log|sin|cos)(?![a-z])", r"\\\1", tex)
    tex = re.sub(r"(?<![\\{a-z_])cover\(", r"\\text{cover}(", tex)
    return "".join(x if x.isascii() else _in_a_formula(x) for x in tex)


def _in_a_formula(character: str) -> str:
    symbol = _symbol(character)
    return f"{symbol} " if symbol else rf"\text{{{text(character)}}}"


def in_pieces(math: Math) -> list[Math]:
    """Cut a long formula after its outermost signs and commas, where a line may then break."""
    if len(math) <= _LONGEST_UNBROKEN:
        return [math]
    pieces, depth = [""], 0
    # Brackets that stretch would have to stay in one piece.
    for token in re.findall(
        r"\\text\{[^{}]*\}|\\.|.", re.sub(r"\\(left|right)(?![a-z])", "", math)
    ):
        pieces[-1] += token
        depth += (token == "{") - (token == "}")
        if not depth and (token in "+−=≤≥<>≠·:" or token in (r"\text{ and }", r"\text{ or }")):
            pieces[-1:] = [pieces[-1] + "{}", ""]
        elif not depth and token == ",":
            pieces[-1:] = [pieces[-1] + r"\,", ""]
    return [Math(piece) for piece in pieces if piece.strip()]


def prose(parts: Prose) -> str:
    def breakable(math: Math) -> str:
        return r"\allowbreak ".join(f"${formula(piece)}$" for piece in in_pieces(math))

    return "".join(breakable(x) if isinstance(x, Math) else text(x) for x in parts)
