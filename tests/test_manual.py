"""The README and docs/ hold together: links lead somewhere, and no example goes unrun."""

import re
from pathlib import Path

import pytest

from wold._cli import main

ROOT = Path(__file__).resolve().parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]
CODE = re.compile(r"(?ms)^ *```(\w*)[^\n]*\n(.*?)^ *```$")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return CODE.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """Yield the file and the anchor of each link within the repository."""
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)$", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), target


def test_the_readme_links_everything_in_docs():
    files = {path for path in ROOT.glob("docs/*") if path.is_file()}
    assert files <= {target for target, _ in links(README)}


@each_page
def test_python_examples_are_doctests_or_example_files(page):
    files = [path.read_text(encoding="utf-8") for path in ROOT.glob("examples/**/*.py")]
    for language, code in CODE.findall(page.read_text(encoding="utf-8")):
        assert language != "python" or code.startswith(">>> ") or code in files, code


def test_the_readmes_command_runs(tmp_path, monkeypatch, capsys):
    pytest.importorskip("polars")
    monkeypatch.chdir(tmp_path)
    Path("sales.csv").write_text("north,south\n" + "".join(f"{t % 7},{t % 5}\n" for t in range(60)))
    (line,) = re.findall(r"(?m)^wold ([^#]*) #", README.read_text(encoding="utf-8").split("```")[1])
    assert main(line.split()) == 0
    assert capsys.readouterr().out.count("south") == 12
