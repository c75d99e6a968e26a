"""An SVG drawing. Text goes through the XML library, so a name is never markup."""

from collections.abc import Iterable
from typing import Any
from xml.etree import ElementTree

from pardom.core.text import printable

Spot = tuple[float, float]

WIDTH = 420
INK, FAINT, ACCENT = "#1b1f24", "#8a939e", "#0b4f9e"
FONT_SIZE, SMALL_FONT_SIZE = 11, 8
_LONGEST_LABEL = 14

# Fill, outline and dashes all differ, so that the states can be told apart without colour.
STYLES: dict[str, dict[str, Any]] = {
    "chosen": {"fill": ACCENT, "stroke": INK, "stroke_width": 2.5},
    "dominated": {"fill": "#cfe2f7", "stroke": INK, "stroke_width": 1},
    "missed": {"fill": "white", "stroke": INK, "stroke_width": 1, "stroke_dasharray": "2 2"},
    "unchosen": {"fill": "white", "stroke": FAINT, "stroke_width": 1},
}


def _text_of(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) and abs(value) >= 1 else str(value)


class Canvas:
    """`height` is that of the drawing; the legend comes below it."""

    def __init__(self, height: float, title: str) -> None:
        self.height = height
        self.root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
        self.root.set("font-family", "sans-serif")
        self.add("title").text = printable(title)
        self.add("rect", width="100%", height="100%", fill="white")

    def add(self, tag: str, **attributes: object) -> ElementTree.Element:
        named = {name.replace("_", "-"): _text_of(value) for name, value in attributes.items()}
        return ElementTree.SubElement(self.root, tag, named)

    def path(self, spots: Iterable[Spot], **style: object) -> None:
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in spots)
        self.add("polyline", points=points, **{"fill": "none", "stroke": FAINT, **style})

    def arrowhead(self, tail: Spot, head: Spot) -> None:
        """Two thirds of the way along, where no vertex hides it."""
        start, end = complex(*tail), complex(*head)
        tip, back = start + (end - start) * 2 / 3, (start - end) / (abs(start - end) or 1) * 7
        corners = (tip + back * (1 + 0.5j), tip, tip + back * (1 - 0.5j))
        self.path(((z.real, z.imag) for z in corners), stroke=INK)

    def text(
        self,
        spot: Spot,
        label: object,
        anchor: str = "middle",
        fill: str = INK,
        size: int = FONT_SIZE,
    ) -> None:
        baseline = spot[1] + round(size / 3)
        element = self.add(
            "text", x=spot[0], y=baseline, font_size=size, text_anchor=anchor, fill=fill
        )
        element.text = printable(label)

    def name(
        self,
        spot: Spot,
        name: object,
        anchor: str = "middle",
        fill: str = INK,
        size: int = FONT_SIZE,
    ) -> None:
        label = str(name)
        if len(label) > _LONGEST_LABEL:
            label = label[: _LONGEST_LABEL - 1] + "…"
        self.text(spot, label, anchor, fill, size)

    def legend(self) -> None:
        for place, state in enumerate(("chosen", "dominated", "missed")):
            self.add("circle", cx=80 + 100 * place, cy=self.height + 12, r=6, **STYLES[state])
            self.text((92 + 100 * place, self.height + 12), state, "start")
        self.height += 26

    def footer(self, words: str) -> None:
        self.text((WIDTH / 2, self.height + 6), words)
        self.height += 18

    def svg(self) -> str:
        self.root.set("viewBox", f"0 0 {WIDTH} {self.height:.0f}")
        self.root.set("width", str(WIDTH))
        self.root.set("height", f"{self.height:.0f}")
        return ElementTree.tostring(self.root, encoding="unicode")
