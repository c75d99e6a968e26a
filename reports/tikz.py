"""A canvas as a TikZ picture."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from pardom.reports import tex
from pardom.reports.canvas import FONT_SIZE, WIDTH, Canvas

_POINTS_A_UNIT = 0.62
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def _colour(name: str) -> str:
    if not name.startswith("#"):
        return name
    red, green, blue = bytes.fromhex(name[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _style(element: Element) -> str:
    options = [
        f"{option}={_colour(element.get(attribute, 'none'))}"
        for option, attribute in (("draw", "stroke"), ("fill", "fill"))
    ]
    options.append(f"line width={_POINTS_A_UNIT * float(element.get('stroke-width', 1)):.2f}pt")
    if element.get("stroke-dasharray"):
        options.append("densely dashed")
    if opacity := element.get("fill-opacity"):
        options.append(f"fill opacity={opacity}")
    return ",".join(options)


def _shape(element: Element) -> str:
    def number(name: str) -> float:
        return float(element.get(name, 0))

    if element.tag == "polyline":
        return " -- ".join(f"({point})" for point in element.get("points", "").split())
    if element.tag == "circle":
        return f"({number('cx'):.1f},{number('cy'):.1f}) circle[radius={number('r'):.1f}]"
    x, y, width, height = map(number, ("x", "y", "width", "height"))
    if number("rx"):
        return f"({x + width / 2:.1f},{y + height / 2:.1f}) circle[radius={width / 2:.1f}]"
    return f"({x:.1f},{y:.1f}) rectangle ({x + width:.1f},{y + height:.1f})"


def _lines(canvas: Canvas, unit: float) -> Iterator[str]:
    yield rf"\begin{{tikzpicture}}[x={unit}pt,y=-{unit}pt,inner sep=0pt]"
    yield rf"\clip (0,0) rectangle ({WIDTH},{canvas.height:.0f});"
    for element in canvas.root:
        if element.tag == "text":
            anchor, colour = (
                _ANCHORS[element.attrib["text-anchor"]],
                _colour(element.attrib["fill"]),
            )
            place = f"({float(element.attrib['x']):.1f},{float(element.attrib['y']):.1f})"
            label = tex.text(element.text or "")
            font = r"\scriptsize" if int(element.attrib["font-size"]) == FONT_SIZE else r"\tiny"
            yield rf"\node[anchor={anchor},text={colour},font={font}] at {place} {{{label}}};"
        elif element.tag != "title" and element.get("width") != "100%":
            yield rf"\path[{_style(element)}] {_shape(element)};"
    yield r"\end{tikzpicture}"


def picture(canvas: Canvas, points_a_unit: float = _POINTS_A_UNIT) -> str:
    return "\n".join(_lines(canvas, points_a_unit))
