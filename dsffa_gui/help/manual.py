"""The manual's pages, and a search through them."""

import re
from dataclasses import dataclass
from pathlib import Path

_LINK = re.compile(r"\]\(([\w-]+\.md)")
_EXCERPT_CHARACTERS = 70


@dataclass(frozen=True)
class Page:
    path: Path
    title: str
    text: str


@dataclass(frozen=True)
class Hit:
    page: Page
    count: int
    excerpt: str


def read_pages(folder: Path) -> list[Page]:
    """The index first, then the pages in the order in which it names them, then any others."""
    texts = {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.md"))}
    order = dict.fromkeys(["index.md", *_LINK.findall(texts.get("index.md", "")), *texts])
    return [Page(folder / name, _title(texts[name]) or name, texts[name]) for name in order if name in texts]


def search(pages: list[Page], phrase: str) -> list[Hit]:
    """The pages that hold the phrase, in any case; those that hold it most often come first."""
    pattern = re.compile(r"\s+".join(map(re.escape, phrase.split())), re.IGNORECASE)
    hits = []
    for page in pages:
        if found := list(pattern.finditer(page.text)):
            start = max(found[0].start() - 20, page.text.rfind("\n", 0, found[0].start()) + 1)
            start = max(page.text.rfind(space, 0, start + 1) for space in " \n") + 1
            words = re.sub(r"[`*#|]", "", page.text[start : start + _EXCERPT_CHARACTERS]).split()
            hits.append(Hit(page, len(found), " ".join(words)))
    return sorted(hits, key=lambda hit: -hit.count)


def anchor(heading: str) -> str:
    """What follows `#` in a link to the heading, as on GitHub."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _title(text: str) -> str:
    heading = re.search(r"^# +(.+)", text, re.MULTILINE)
    return heading[1].replace("`", "").strip() if heading else ""
