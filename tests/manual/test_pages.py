# SPDX-License-Identifier: GPL-2.0-only
"""Every link leads somewhere, and what is generated is current."""

import re

from devicetree.trees import TOP
from manual import generated
from manual.pins import DOCS

PAGES = [*TOP.glob("*.md"), *DOCS.rglob("*.md"), *(TOP / "tests").rglob("*.md")]


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text())


def anchors(page):
    """As GitHub makes them of the headings."""
    return {re.sub(r"[^-\w ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose(page))}


def links(page):
    """(file, anchor) of each link and picture within the project."""
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        if "://" not in link:
            name, _, anchor = link.partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


def test_every_link_and_anchor_exists():
    found = [(page, *link) for page in PAGES for link in links(page)]
    assert len(found) > 100
    assert [f"{page}: {target}#{anchor}" for page, target, anchor in found
            if not target.exists() or anchor and anchor not in anchors(target)] == []


def test_every_page_and_picture_is_linked_from_another_page():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert {path for path in DOCS.rglob("*") if path.is_file()} - linked == set()


def test_the_pages_that_messages_and_comments_name_exist():
    sources = [path for folder in ("tools", "drivers", "catalog", "overlays", "examples")
               for path in (TOP / folder).rglob("*")
               if path.suffix in (".py", ".c", ".h", ".yaml", ".dtsi", ".sh", ".1", ".8")]
    names = {name for path in [*sources, TOP / "Kconfig"]
             for name in re.findall(r"[-\w/]+\.md\b", path.read_text())}
    assert "migrating.md" in names
    assert [name for name in names if not (DOCS / name.removeprefix("docs/")).exists()] == []


def test_the_drawings_and_generated_tables_are_current():
    stale = [path.name for path, text in generated.files().items() if path.read_text() != text]
    assert stale == [], 'run "make docs"'
