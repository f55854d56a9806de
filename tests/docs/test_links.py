"""Every link, anchor and path in the manual exists, and only one page names a release."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
SOURCE_FOLDERS = ("hiero", "store", "daemon", "migrations", "tools")
RELEASE = re.compile(r"(?i)(?<![\d.])0\.[1-9]\d*\.\d+|\b(?:hiero|release) v?\d+\.\d+")
"""A release's number in full, or in short after "hiero" or "release"."""


def prose(page):
    """The page's text without its code blocks."""
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """The anchors that GitHub makes from the page's headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """(file, anchor) for each link within the repository."""
    for target in re.findall(r"\]\((?!\w+:)([^)]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def broken_links(page):
    return [
        (file.name, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_anchors_resolve(page):
    assert broken_links(page) == []


def test_broken_links_are_noticed(tmp_path):
    page = tmp_path / "a.md"
    page.write_text(
        "# The `--force` flag\n```sh\n# comment\n```\n"
        "[1](#the---force-flag) [2](a.md#comment) [3](b.md) [4](https://example.org) `[5](c)`\n"
    )
    assert broken_links(page) == [("a.md", "comment"), ("b.md", "")]


def test_another_page_links_to_every_page():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    assert set(PAGES[1:]) - linked == set()


def test_only_the_upgrading_page_names_a_release():
    named = {page.name: RELEASE.findall(page.read_text(encoding="utf-8")) for page in PAGES}
    assert named.pop("upgrading.md")
    assert {name: releases for name, releases in named.items() if releases} == {}


def test_a_release_is_told_from_other_numbers():
    text = "Release 0.1 and hiero 0.2 or v0.2.0. Not 0.1 BLEU, 127.0.0.1 or SQLite 3.40.1."
    assert RELEASE.findall(text) == ["Release 0.1", "hiero 0.2", "0.2.0"]


@pytest.mark.parametrize("name", ["architecture.md", "papers.md"])
def test_the_code_that_a_page_names_exists(name):
    paths = re.findall(r"`(\w+/[\w./]*)`", prose(ROOT / "docs/internals" / name))
    tops = ROOT, ROOT / "hiero", ROOT / "hiero/native"
    assert len(paths) > 10
    assert [path for path in paths if not any((top / path).exists() for top in tops)] == []


def test_the_pages_that_the_code_names_exist():
    files = (file for top in SOURCE_FOLDERS for file in (ROOT / top).rglob("*.*"))
    texts = (f.read_text(encoding="utf-8") for f in files if f.suffix in (".py", ".hpp", ".cpp"))
    named = {path for text in texts for path in re.findall(r"\bdocs/[\w/-]+\.md", text)}
    assert named and [path for path in named if not (ROOT / path).exists()] == []
