"""The referee's report as a document that pdflatex compiles, with its figures in TikZ."""

from collections.abc import Iterator

from pardom.reports import tex, tikz
from pardom.reports.referee import Entry, Fault, Figure, Report

_POINTS_A_UNIT = 0.525
_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,amssymb,array,longtable,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{5em}"""


def _figures(figures: list[Figure]) -> Iterator[str]:
    """Two stand side by side."""
    for first in range(0, len(figures), 2):
        boxes = (
            "\n".join(
                [
                    r"\begin{minipage}[b]{.49\linewidth}\centering",
                    tikz.picture(figure.canvas, _POINTS_A_UNIT),
                    rf"\par\small {tex.text(figure.caption)}\end{{minipage}}",
                ]
            )
            for figure in figures[first : first + 2]
        )
        yield r"\nopagebreak{\centering " + r"\hfill".join(boxes) + r"\par}"


def _table(report: Report) -> Iterator[str]:
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{{x}\linewidth}}" for x in (0.27, 0.22, 0.42)
    )
    yield rf"\begin{{longtable}}{{{columns}}}"
    yield r"\hline Statement & Verdict & How far \\ \hline \endhead"
    for entry in report.entries:
        cells = (entry.claim.presentation.title, entry.verdict, entry.reach)
        yield " & ".join(f"{{{tex.text(cell)}}}" for cell in cells) + r" \\"
    yield r"\hline \end{longtable}"


def _fault(fault: Fault) -> Iterator[str]:
    yield rf"\section*{{{tex.text(fault.title)}}}"
    heading, words = fault.opening
    yield rf"\textbf{{{tex.text(heading)}.}} {tex.prose(words)}"
    yield from _figures(fault.figures)
    steps = [rf"\item {tex.prose(step)}" for step in fault.steps]
    yield "\n".join([r"\begin{enumerate}\setlength{\itemsep}{0pt}", *steps, r"\end{enumerate}"])
    for heading, words in fault.ending:
        yield rf"\textbf{{{tex.text(heading)}:}} {tex.prose(words)}"


def _entry(entry: Entry) -> Iterator[str]:
    claim = entry.claim
    yield rf"\subsection*{{\normalsize {tex.text(claim.presentation.title)}: {entry.verdict}}}"
    yield rf"\begin{{quote}}{tex.prose(claim.presentation.statement)}\end{{quote}}"
    yield from _figures(entry.exhibits)
    references = [f"See {fault.title.partition('.')[0]}." for fault in entry.faults]
    yield tex.text(" ".join([entry.evidence, *references]))
    for witness in entry.witnesses:
        yield from (tex.prose(witness.words), *_figures(witness.figures))
    yield from (f"Note. {tex.prose(note)}" for note in claim.presentation.notes)


def _paragraphs(report: Report) -> Iterator[str]:
    result = report.result
    yield _PREAMBLE
    yield r"\begin{document}"
    title = rf"A report on\par{{\Large {tex.text(result.title)}\par}}{tex.text(result.subtitle)}"
    yield rf"\begin{{center}}{title}\end{{center}}"
    yield r"\section*{Summary}"
    yield "\n".join(_table(report))
    yield from map(tex.text, report.summary)
    if result.notation:
        yield r"\section*{Notation}"
        yield from map(tex.prose, result.notation)
    for fault in report.faults:
        yield from _fault(fault)
    yield r"\section*{The statements}"
    for entry in report.entries:
        yield from _entry(entry)
    yield r"\section*{Method}"
    yield tex.text(report.method)
    yield r"\end{document}"


def text(report: Report) -> str:
    return "\n\n".join(_paragraphs(report)) + "\n"
