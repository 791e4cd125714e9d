"""The text as a list of passages, in which one can be replaced and all the rest is kept."""

from dsffa_gui.editor.model.rows import Passage

_ORDER = ("title", "data", "variables", "objective", "heading", "constraints", "optimum")


class Passages:
    def __init__(self, items: list[Passage], after: str) -> None:
        """`after` is the white space that ends the text."""
        self.items = items
        self._before, self._after = items[0].lead if items else "", after
        self._was_empty = not items
        if items:
            items[0].lead = "\n"

    def __del__(self) -> None:
        # Rows and passages point at each other; left to the collector, a large form would stall the window.
        for item in self.items:
            item.rows = []

    @property
    def text(self) -> str:
        parts = [part for item in self.items if item.source for part in (item.lead, item.source)]
        after = self._after or "\n" * (self._was_empty and bool(parts))
        return "".join([self._before, *parts[1:], after])

    def at(self, offset: int) -> tuple[Passage | None, int]:
        """The last passage that starts at or before the offset, and the offset within it."""
        found, start, end = None, 0, len(self._before)
        for item in self.items:
            if item.source:
                end += len(item.lead) if found else 0
                if end > offset:
                    break
                found, start, end = item, end, end + len(item.source)
        return found, offset - start

    def write(self, passage: Passage, source: str) -> None:
        """A rewritten passage gets lines of its own, as a comment in it would hide a neighbour."""
        passage.source = source
        later = self.items[self.items.index(passage) + 1 :]
        for item in (passage, next((item for item in later if item.source), passage)):
            # A bullet counts as white space, but would hide a mark that must start its line.
            if "\n" not in item.lead or item.lead.strip():
                item.lead = "\n"

    def insert(self, passage: Passage, above: Passage | None = None, below: Passage | None = None) -> Passage:
        """Beside a neighbour; with none, where a textbook would put it."""
        neighbour = above or below
        place = self.items.index(neighbour) + bool(above) if neighbour else self._usual_place(passage.section)
        if neighbour and "\n" in neighbour.lead:
            passage.lead = neighbour.lead[neighbour.lead.rindex("\n") :]
        self.items.insert(place, passage)
        return passage

    def remove(self, passage: Passage) -> None:
        self.write(passage, "")
        self.items.remove(passage)

    def swap(self, first: Passage, second: Passage) -> None:
        here, there = self.items.index(first), self.items.index(second)
        self.items[here], self.items[there] = second, first
        first.lead, second.lead = second.lead, first.lead
        self.write(first, first.source)
        self.write(second, second.source)

    def has(self, section: str) -> bool:
        return any(item.section == section and item.source for item in self.items)

    def _usual_place(self, section: str) -> int:
        later = _ORDER[_ORDER.index(section) + 1 :]
        place = next((n for n, item in enumerate(self.items) if item.section in later), len(self.items))
        above = place
        while above and self.items[above - 1].section == "comment":
            above -= 1
        # A comment stays with the statement below it, except the description at the top.
        describes_problem = not above or self.items[above - 1].section == "title"
        return 0 if section == "title" else place if describes_problem or place == len(self.items) else above
