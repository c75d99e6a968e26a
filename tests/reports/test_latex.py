"""The referee's report as LaTeX, and formulas as mathematics."""

import shutil
import subprocess
from html import escape

import networkx as nx
import pytest
from markdown_it import MarkdownIt
from support import ROOT

import pardom
from pardom.core.prose import Math
from pardom.reports import tex
from pardom.verify.language.parsing import parse
from pardom.verify.language.typesetting import formula

AWKWARD = r"100% of $x_1$ & \input{/nowhere} #1 ~^ <γ ≤ ⌈n/3⌉> -- Klavžar, Erdős, 图 [a]"


def compiled(folder):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "check.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and "Missing character" not in run.stdout, run.stdout[-2000:]
    assert (folder / "check.pdf").read_bytes().startswith(b"%PDF")
    return (folder / "check.tex").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("claims", "figures"), [(None, 6), (ROOT / "examples/second_paper.py", 1)])
def test_both_reports_compile(claims, figures, tmp_path):
    pardom.check(claims, budget="quick", out=tmp_path)
    assert compiled(tmp_path).count(r"\begin{tikzpicture}") == figures


def test_a_users_text_stays_text(tmp_path):
    def labelled(graph, bound):
        return nx.relabel_nodes(graph, {0: "}%\\"}), bound + 1

    claims = [
        pardom.Conjecture(
            "größe_1 < 2 or 图 > 5", define={"größe_1": len, "图": len}, name=AWKWARD
        ),
        pardom.Reduction("clique", "clique", labelled, statement=AWKWARD),
        pardom.Algorithm(list, max_n=3, statement=AWKWARD),
    ]
    pardom.check(claims, budget="quick", jobs=1, out=tmp_path)
    assert r"100\% of \$x\_1\$ \& \textbackslash{}input\{/nowhere\}" in compiled(tmp_path)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("gamma_alpha(1/2) <= ceil(gamma/2)", r"γ_{1/2} ≤ \left\lceil \frac{γ}{2} \right\rceil"),
        ("n - (m - 1) == 2*(n + 1)", r"n − \left(m − 1\right) = 2\, \left(n + 1\right)"),
        ("(n + 1) % 2 == -m**2", r"\left(n + 1\right) \bmod 2 = −{m}^{2}"),
        ("n % (2*m) != 0", r"n \bmod \left(2\, m\right) ≠ 0"),
        ("2*(n % 3) > 0", r"2\, \left(n \bmod 3\right) > 0"),
        ("not (tree or n < 3)", r"\text{not }\left(\text{tree}\text{ or }n < 3\right)"),
        (
            "all(cover(k) >= k for k in range(1, n + 1))",
            r"\forall k ∈ \{1, …, n\} : \text{cover}(k) ≥ k",
        ),
    ],
)
def test_a_statement_is_typeset_with_its_meaning(text, expected):
    assert formula(parse(text).tree) == expected


def test_symbols_become_macros():
    assert tex.formula(Math("O(n³⁴ log √2)")) == r"O(n^{34} \log \sqrt{2})"


def test_a_users_names_are_not_taken_for_mathematics(tmp_path):
    names = {"Acos": len, "x_log": len, "my_cover": len, "größe": len}
    claim = pardom.Conjecture(" + ".join(names) + " > 0", define=names, max_n=2)
    pardom.check(claim, jobs=1, out=tmp_path)
    page, document = ((tmp_path / f"check.{x}").read_text() for x in ("html", "tex"))
    assert all(f"<mtext>{name}</mtext>" in page for name in names)
    assert r"\text{Acos}" in document and r"\text{x\_log}" in document


@pytest.mark.parametrize("words", ["# of leaves", "- 1 is", "1. One", "> 2", "+ x", "---", "a #"])
def test_a_users_statement_is_one_paragraph_of_markdown(words, tmp_path):
    claim = pardom.Conjecture("n > 0", max_n=2, statement=words, name=words)
    pardom.check(claim, jobs=1, out=tmp_path)
    page = MarkdownIt().render((tmp_path / "check.md").read_text())
    assert f"<blockquote>\n<p>{escape(words)}" in page and f"<h2>{escape(words)}: holds" in page
