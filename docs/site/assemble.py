"""Write the site's sources into the folder given: the README, docs/, and a page for each name.

The pages in the repository are plain Markdown, so what only Sphinx needs is added here.
"""

import inspect
import re
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

import public

ROOT = Path(__file__).resolve().parents[2]
LOCAL_LINK = re.compile(r"\]\((?!https?:)([^)#]+)[^)]*\)")
TITLES = {"GammaSum": "Exact laws"}  # where the name of a result's class tells a user nothing


def copy_manual(site: Path) -> None:
    """Copy the pages, and the other files that they link to. The README becomes the front page."""
    readme = ROOT / "README.md"
    for page in [readme, *ROOT.glob("docs/*.md")]:
        links = LOCAL_LINK.findall(page.read_text(encoding="utf-8"))
        for file in {page, *((page.parent / link).resolve() for link in links)} - {readme}:
            if file.is_file():  # Sphinx reports any other link
                copy = site / file.relative_to(ROOT)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)

    # The menu follows the README's table of pages.
    text = readme.read_text(encoding="utf-8")
    table = "\n".join(line for line in text.splitlines() if line.startswith("|"))
    menu = "\n".join(dict.fromkeys([*LOCAL_LINK.findall(table), "reference/index"]))
    write(site / "index.md", [text, f"```{{toctree}}\n:hidden:\n\n{menu}\n```"])


def write_reference(folder: Path) -> None:
    entries = public.entries()
    index = [heading("Reference", "="), "Every public name, with its docstring."]
    for module in dict.fromkeys(entry.module for entry in entries):
        group = sorted((e for e in entries if e.module == module), key=lambda e: e.name.lower())
        index.append(heading(module or "Results", "-"))
        if module is None:
            index.append("Public calls return these classes. Do not import them or make them.")
        rows = (f"* - :doc:`{entry.name}`\n     - {summary(entry)}" for entry in group)
        index.append(directive("list-table::", [], rows))
        index.append(directive("toctree::", [":hidden:"], (entry.name for entry in group)))
    write(folder / "index.rst", index)
    for entry in entries:
        write(folder / f"{entry.name}.rst", reference_page(entry, entries))


def reference_page(entry: public.Entry, entries: list[public.Entry]) -> list[str]:
    name = entry.name.rpartition(".")[2]
    page = [
        heading(TITLES.get(entry.name, entry.name), "="),
        f".. currentmodule:: {entry.module or entry.value.__module__}",
    ]
    if not inspect.isclass(entry.value):
        results = [other for other in entries if entry.name in other.returned_by]
        links = [f"The result is described under :doc:`{result.name}`." for result in results]
        return [*page, *links, f".. autofunction:: {name}"]
    if entry.returned_by:
        page.append(f"Returned by {', '.join(f'``{call}``' for call in entry.returned_by)}.")
    made_by_user = entry.module and "*args" not in str(inspect.signature(entry.value.__init__))
    members = ", ".join(public.members(entry.value))
    options = [f":members: {members}", ":undoc-members:"] if members else []
    target = name if made_by_user else f"{name}()"
    return [*page, directive(f"autoclass:: {target}", options, [])]


def summary(entry: public.Entry) -> str:
    return (inspect.getdoc(entry.value) or "").partition("\n")[0]


def heading(title: str, underline: str) -> str:
    return f"{title}\n{underline * len(title)}"


def directive(head: str, options: list[str], body: Iterable[str]) -> str:
    return "\n   ".join([f".. {head}", *options, "", *body])


def write(path: Path, blocks: list[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


if __name__ == "__main__":
    (destination,) = map(Path, sys.argv[1:])
    copy_manual(destination)
    write_reference(destination / "reference")
