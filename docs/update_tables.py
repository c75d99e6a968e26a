"""`make tables`: rewrite the manual's tables of invariants and problems from their records."""

from pathlib import Path

from pardom.problems.registry import PROBLEMS
from pardom.verify.language.names import listing

DOCS = Path(__file__).parent


def _names() -> list[str]:
    rows = [f"| `{name}` | {meaning} |" for name, meaning in listing({}).items()]
    return ["| name | is |", "|---|---|", *rows]


def _problems() -> list[str]:
    rows = ["| problem | also called | instance | answer |", "|---|---|---|---|"]
    for problem in PROBLEMS.values():
        aliases = ", ".join(f"`{alias}`" for alias in problem.aliases)
        rows.append(
            f"| `{problem.name}` | {aliases} | {problem.kind.name} | {problem.definition} |"
        )
    return rows


def stale_pages() -> dict[Path, str]:
    """Each page whose table is out of date, with the text that it should have."""
    stale = {}
    for page, rows in ((DOCS / "hunting.md", _names()), (DOCS / "problems.md", _problems())):
        before, rest = page.read_text().split("<!-- make tables -->\n")
        after = rest[rest.index("<!-- end -->") :]
        text = "\n".join([f"{before}<!-- make tables -->", "", *rows, "", after])
        if text != page.read_text():
            stale[page] = text
    return stale


if __name__ == "__main__":
    for stale_page, new_text in stale_pages().items():
        stale_page.write_text(new_text)
