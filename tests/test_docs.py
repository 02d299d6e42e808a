"""The pages lead where they say."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def links(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text("utf-8")):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_leads_somewhere():
    every = [(page, *each) for page in PAGES for each in links(page)]
    assert len(every) > 100
    assert [
        each for each in every if not each[1].exists() or (each[2] and each[2] not in anchors(each[1]))
    ] == []


def test_the_readme_lists_every_page():
    assert set(ROOT.glob("docs/**/*.md")) - {path for path, _ in links(ROOT / "README.md")} == set()


def test_the_files_that_developers_are_sent_to_exist():
    text = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/development/*.md"))
    named = set(re.findall(r"`([\w/]+(?:\.py|\.csv|/))`", text))
    folders = ROOT, ROOT / "georisk", ROOT / "georisk" / "field", ROOT / "data"
    assert len(named) > 30
    assert [name for name in named if not any((folder / name).exists() for folder in folders)] == []
