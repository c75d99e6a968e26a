"""Writing a result's reports, with the pictures that suit the paper's objects."""

from functools import partial
from pathlib import Path
from threading import Event

from pardom.core.runtime.files import or_a_warning, write_whole
from pardom.reports import html, junit, latex, markdown, terminal
from pardom.reports.referee import Illustrator, Report, report_on
from pardom.verify.engine.results import CheckResult, Hunted, Result
from pardom.verify.paper.exhibits import annotated, exhibit_for

_DRAWN = 3


def _illustrator(cancel: Event | None) -> Illustrator:
    return Illustrator(partial(exhibit_for, cancel=cancel), annotated)


def report_of(result: CheckResult, cancel: Event | None = None) -> Report:
    return report_on(result, _illustrator(cancel))


def write_check(result: CheckResult, folder: Path, cancel: Event | None) -> None:
    report = report_of(result, cancel)
    with or_a_warning():
        write_whole(folder / "check.md", markdown.text(report))
        write_whole(folder / "check.tex", latex.text(report))
        write_whole(folder / "check.html", html.of_check(report))


def write_run(result: Result, paths: list[Path], cancel: Event | None) -> None:
    illustrator = _illustrator(cancel)
    with or_a_warning():
        for finding in result.findings if isinstance(result.summary, Hunted) else ():
            for figure in illustrator.of_finding(finding)[:1] if finding.path else ():
                assert finding.path
                write_whole(finding.path.with_suffix(".svg"), figure.canvas.svg())
        page = html.of_run(result, illustrator)
        for path in paths:
            write_whole(path, page)


def write_junit(result: CheckResult | Result, path: Path) -> None:
    with or_a_warning():
        write_whole(path, junit.text(result))


def for_a_notebook(result: CheckResult | Result) -> str:
    """The short text, and the drawings of the first few findings."""
    illustrator = _illustrator(None)
    findings = [x.smallest for x in getattr(result, "errata", ())] or result.findings
    figures = [x for finding in findings[:_DRAWN] for x in illustrator.of_finding(finding)]
    return html.fragment(terminal.summary(result), figures)
