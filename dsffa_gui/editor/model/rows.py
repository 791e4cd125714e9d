"""What the form shows: rows of named fields, each tied to the text that it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

KINDS = ("real", "integer", "binary")

# The fields of each list's rows, in the order in which a statement holds them.
FIELDS = {
    "title": ("text",),
    "data": ("name", "value"),
    "variables": ("name", "lower", "upper"),
    "objective": ("formula",),
    "constraints": ("formula",),
    "optimum": ("formula",),
}


@dataclass(eq=False, slots=True)
class Passage:
    """A statement or a comment, exactly as it stands in the text."""

    section: str  # a key of FIELDS, "heading" or "comment"
    source: str = ""  # empty while its rows are
    lead: str = "\n"  # the white space before it
    ending: str = ""  # the end of `source` that no field shows: a `;` and a comment
    rows: list["Row"] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Row:
    section: str
    values: dict[str, str] = field(default_factory=dict)
    passages: list[Passage] = field(default_factory=list)  # only a variable has more than one
    comment: str = ""
    on: bool = True
    offered: bool = False  # a new name from a formula, not declared yet
    is_member: bool = False  # one variable of a family, such as x[2]
    usual_kind: str = "real"  # a variable's kind where its own row states none

    def __getitem__(self, key: str) -> str:
        return self.values.get(key, "")

    @property
    def is_blank(self) -> bool:
        """Whether it is the unused row that ends each list."""
        return not self.values

    @property
    def is_empty(self) -> bool:
        return not any(self[key].strip() for key in FIELDS[self.section])

    @property
    def shown_kind(self) -> str:
        return self["kind"] or self.usual_kind


class Fault(NamedTuple):
    row: Row
    cause: str
    key: str = ""  # the field; empty for the whole row
    span: tuple[int, int] | None = None  # the start and length within the field
    is_doubt: bool = False  # the text is valid, but perhaps not what was meant
