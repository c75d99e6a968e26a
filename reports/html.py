"""One self-contained page for `check`, `judge` or `hunt`: no script, and nothing fetched."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup, escape

from pardom.core.prose import Math, Prose
from pardom.reports import tex, wording
from pardom.reports.referee import Figure, Illustrator, Report
from pardom.verify.engine.results import Hunted, Proving, Result


def _mathml(math: Math) -> Markup:
    """Browsers set a slash as wide as a plus, and leave no space around a function's name."""
    # MathML takes a name as it stands, so it gets none of the escapes that TeX needs.
    parts = re.split(r"\\text\{([^{}]*)\}", math)
    words = [escape(word.replace("\\_", "_").replace(" ", "\u00a0")) for word in parts[1::2]]
    parts[1::2] = [rf"\text{{WORD{number}}}" for number in range(len(words))]
    formula = re.sub(r"\\(log|sin|cos) ", r"\\,\\\1\\, ", tex.formula(Math("".join(parts))))
    mathml = re.sub(r"WORD(\d+)", lambda found: words[int(found[1])], convert(formula))
    return Markup(mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;'))


def _prose(parts: Prose) -> Markup:
    def breakable(math: Math) -> Markup:
        return Markup("<wbr>").join(map(_mathml, tex.in_pieces(math)))

    return Markup().join(breakable(x) if isinstance(x, Math) else x for x in parts)


def _rendered(name: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("pardom.reports", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    # The SVG is safe as it is: the XML library has escaped its text.
    environment.filters.update(prose=_prose, svg=lambda canvas: Markup(canvas.svg()))
    environment.globals.update(wording=wording)
    return environment.get_template(f"{name}.html.jinja").render(values)


def of_check(report: Report) -> str:
    return _rendered("check", report=report, result=report.result)


def of_run(result: Result, illustrator: Illustrator) -> str:
    is_hunt = isinstance(result.summary, Hunted)
    command = "prove" if isinstance(result.summary, Proving) else "hunt" if is_hunt else "judge"
    return _rendered(
        "run", result=result, illustrator=illustrator, is_hunt=is_hunt, command=command
    )


def fragment(text: str, figures: list[Figure]) -> str:
    """For a notebook, whose own styles must be left alone."""
    figure = Markup(
        '<figure style="display:inline-block;margin:4px;max-width:420px">'
        "{}<figcaption>{}</figcaption></figure>"
    )
    drawn = (figure.format(Markup(canvas.svg()), caption) for canvas, caption in figures)
    return str(
        Markup('<pre style="white-space:pre-wrap">{}</pre>').format(text) + Markup().join(drawn)
    )
