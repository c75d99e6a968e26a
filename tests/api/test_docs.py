"""The examples in the README and the manual run, and print what they show."""

import doctest
import inspect
import os
import re
import subprocess
from pathlib import Path

import networkx as nx
import pytest
import update_tables as update
from hypothesis import find
from support import ROOT

import pardom

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    for page in PAGES:
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
        ):
            yield pytest.param(block, id=f"{page.stem}-{number}")


@pytest.mark.parametrize("block", [*blocks("console")])
@pytest.mark.slow
def test_a_command_prints_the_lines_shown(block, tmp_path, monkeypatch):
    """`PARDOM_BIN` names the folder of another installation, such as that of a built wheel."""
    if other := os.environ.get("PARDOM_BIN"):
        monkeypatch.setenv("PATH", other, prepend=os.pathsep)
    subprocess.run(["pardom", "examples"], cwd=tmp_path, check=True)
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        run = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
        status = re.search(r"# exits with (\d)$", command)
        assert run.returncode == (int(status[1]) if status else 0), run.stderr
        for line in shown:
            assert line in run.stdout


@pytest.mark.parametrize("block", [*blocks("pycon")])
def test_a_python_example_gives_what_is_shown(block):
    names = {"pardom": pardom, "nx": nx}
    example = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def public_objects():
    yield from (getattr(pardom, name) for name in pardom.__all__)
    yield from (getattr(pardom.strategies, name) for name in pardom.strategies.__all__)
    yield from (pardom.reductions.pad, pardom.reductions.clause_graph)
    yield from (
        pardom.Cover.of,
        pardom.Problem.labelling,
        pardom.Cover.within,
        pardom.Cover.from_matrix,
        pardom.Reduction.then,
    )


def is_an_error(public):
    return isinstance(public, type) and issubclass(public, BaseException)


PUBLIC = [each for each in public_objects() if callable(each)]


@pytest.mark.parametrize("public", PUBLIC, ids=lambda each: each.__name__)
def test_a_docstring_has_an_example_that_runs(public, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"pardom": pardom, "nx": nx, "Path": Path, "find": find}
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


@pytest.mark.parametrize(
    "public", [each for each in PUBLIC if not is_an_error(each)], ids=lambda each: each.__name__
)
def test_a_docstring_names_each_parameter_and_a_type_says_something(public):
    entries = re.findall(r"^ *([\w*, ]+?)(?: : |$)", public.__doc__, re.MULTILINE)
    described = {name.strip("* ") for entry in entries for name in entry.split(",")}
    for name, parameter in inspect.signature(public).parameters.items():
        assert name in described | {"self"}
        assert parameter.annotation not in (object, "object")


def test_the_manuals_tables_are_those_of_the_records():
    assert update.stale_pages() == {}


@pytest.mark.parametrize("block", [x for x in blocks("python") if "architecture" not in x.id])
def test_code_that_is_shown_is_that_of_an_example(block):
    examples = "".join(path.read_text() for path in (ROOT / "examples").glob("*.py"))
    assert [part for part in block.split("\n\n") if part.strip() not in examples] == []
