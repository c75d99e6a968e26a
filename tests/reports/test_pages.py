import shutil
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import pardom

NAME = "<script>document.title='hacked'</script>"


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if (program := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )


@pytest.fixture
def phone(browser):
    """Opens a file on a small screen, and sees that it fetches nothing and runs nothing."""
    page, fetched = browser.new_page(viewport={"width": 390, "height": 844}, offline=True), []
    page.on("request", lambda request: fetched.append(request.url))

    def opened(path):
        page.goto(path.absolute().as_uri())
        assert fetched == [path.absolute().as_uri()]
        assert page.locator("script").count() == 0 and page.title() != "hacked"
        return page

    yield opened
    page.close()


def is_narrow_enough(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.slow
def test_the_referees_page(phone, tmp_path):
    pardom.check(
        ["theorem-1", "lemma-1", "theorem-5", "remark-1", "remark-2"], budget="quick", out=tmp_path
    )
    page = phone(tmp_path / "check.html")
    assert is_narrow_enough(page)
    errata = page.locator("#errata").bounding_box()
    assert errata["y"] + errata["height"] < 844 and page.locator("#errata li").count() == 3
    assert page.locator("#verdicts .verdict").all_inner_texts()[1:3] == ["∎ proved", "△ repaired"]
    for section in page.locator("section").all():
        assert section.locator("svg").count() > 0 and section.locator("blockquote math").count()
        assert "pardom check" in section.text_content()
        assert ("cannot show" in section.text_content()) == (
            section.get_attribute("id") in ("theorem-5", "remark-1")
        )
        assert "branches" in section.text_content() and "branches" not in section.inner_text()
    assert page.locator("pre").count() == 0 and "_{" not in page.inner_text("body")
    for erratum in page.locator(".fault").all():
        assert erratum.locator("svg").count() == 1 and erratum.locator("li").count() >= 3
        assert "What is printed" in erratum.inner_text() and "Repair" in erratum.inner_text()
    assert page.pdf().startswith(b"%PDF")


def test_what_a_solver_prints_stays_text(phone, tmp_path):
    pardom.judge(
        ["echo", NAME], max_n=1, cases=5, out=tmp_path, junit=tmp_path / "junit.xml", jobs=1
    )
    page = phone(tmp_path / "judge.html")
    assert NAME in page.inner_text("dl") and is_narrow_enough(page)
    assert NAME in ElementTree.parse(tmp_path / "junit.xml").find("*/*/failure").text


def test_the_hunters_page(phone, tmp_path):
    (finding,) = pardom.hunt("gamma<2 or m<n", out=tmp_path, jobs=1).findings
    page = phone(tmp_path / "hunt.html")
    assert "gamma<2 or m<n" in page.inner_text("header") and is_narrow_enough(page)
    assert finding.details["graph6"] in page.inner_text(".finding")
    assert finding.path.with_suffix(".svg").read_text().startswith("<svg")


@pytest.mark.parametrize(
    "table",
    [
        "source,target\n<script>,b\n",
        "id,start,end\n<script>,0,1\nb\a,1,2\n",
        "id,x,y,diameter\n<script>,0,0,1\n",
    ],
)
def test_a_vertex_named_script_stays_text(phone, cli, table):
    Path("in.csv").write_text(table)
    assert cli("solve", "in.csv", "--gamma", "--plot", "out.svg")[0] == 0
    assert "<script>" in phone(Path("out.svg")).locator("text").all_text_contents()


@pytest.mark.parametrize(
    "instance",
    [
        nx.Graph(),
        nx.path_graph(450),
        pardom.Intervals([1, 1], [1, 1]),
        pardom.Rectangles([0], [0], [0]),
        pardom.Squares([0, 10**400], [0, 0], line=(0, 0)),
    ],
)
def test_a_solution_draws_itself(instance):
    drawing = ElementTree.fromstring(pardom.minimum_dominating_set(instance)._repr_svg_())
    assert len(drawing) > len(instance)


def test_a_solution_too_large_to_draw_falls_back_to_text():
    assert (
        pardom.minimum_dominating_set(pardom.Intervals([0] * 3000, [0] * 3000))._repr_svg_() is None
    )
