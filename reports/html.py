"""One self-contained page for `check`, `judge` or `hunt`: no script, and nothing fetched."""

from collections.abc import Callable

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pardom.reports import curves, pictures, wording
from pardom.verify.engine.cases import Case
from pardom.verify.engine.exhibits import Exhibit, stored_exhibits
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import CheckResult, HuntResult, JudgeResult

_DRAWN_FINDINGS = 12


def page(
    result: CheckResult | JudgeResult | HuntResult,
    of_case: Callable[[Case, str | None], Exhibit],
    annotated: Callable[[Exhibit], Exhibit],
) -> str:
    """`of_case` says what to draw for a claim's case, and `annotated` may add to any picture."""

    def of_finding(finding: Finding) -> list[Exhibit]:
        stored = stored_exhibits(finding)
        return [of_case(finding.case, finding.source.get("claim"))] if stored is None else stored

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
        picture=lambda exhibit: Markup(pictures.svg(annotated(exhibit))),
        growth=lambda name, points: Markup(curves.growth_svg(name, points)),
    )
    name = "check" if isinstance(result, CheckResult) else "run"
    template = environment.get_template(f"{name}.html.jinja")
    return template.render(result=result, is_hunt=isinstance(result, HuntResult))
