"""One self-contained page for `check`, `judge` or `hunt`: no script, and nothing fetched."""

from collections.abc import Callable, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pardom.reports import curves, pictures, wording
from pardom.verify.findings import Finding
from pardom.verify.results import CheckResult, Exhibit, HuntResult, JudgeResult

_DRAWN_FINDINGS = 12


def page(
    result: CheckResult | JudgeResult | HuntResult,
    of_case: Callable[..., Exhibit],
    of_finding: Callable[[Finding], Sequence[Exhibit]],
) -> str:
    """`of_case` and `of_finding` say what to draw, which takes a solver."""
    environment = Environment(
        loader=PackageLoader("pardom.reports", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    # The SVG is safe as it is: the XML library has escaped its text.
    environment.globals.update(
        wording=wording,
        of_case=of_case,
        of_finding=of_finding,
        drawn_findings=_DRAWN_FINDINGS,
        can_draw=pictures.can_draw,
        picture=lambda exhibit: Markup(pictures.svg(exhibit)),
        growth=lambda name, points: Markup(curves.growth_svg(name, points)),
    )
    name = "check" if isinstance(result, CheckResult) else "run"
    template = environment.get_template(f"{name}.html.jinja")
    return template.render(result=result, is_hunt=isinstance(result, HuntResult))
