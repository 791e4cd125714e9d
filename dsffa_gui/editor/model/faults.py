"""Finds the row and the field that an error in the text belongs to."""

import re
from collections.abc import Iterator

from dsffa_gui.editor.model.form import Form
from dsffa_gui.editor.model.formulas import lone_bracket, number_doubt
from dsffa_gui.editor.model.names import NewName
from dsffa_gui.editor.model.objective import split_loops
from dsffa_gui.editor.model.rows import FIELDS, Fault, Passage, Row


def fault_at(form: Form, offset: int, length: int, cause: str) -> Fault | None:
    passage, offset = form.passages.at(offset)
    rows = [row for row in passage.rows if not row.is_empty] if passage else []
    if not passage or not rows:
        return None
    cause = re.sub(r"add 'let (\w+) = [^']*'", r"add \1 under Data", cause)
    found = Fault(rows[0], cause)
    for row, key, start_in_field, start, size in _fields_in(form, passage, rows):
        if start > offset:
            break
        inside = offset <= start + size
        span = (start_in_field + offset - start, min(length, start + size - offset))
        found = Fault(row, cause, key, span) if inside else Fault(row, cause)
    return _clearer(rows) or found


def doubt_about(form: Form, new: NewName) -> Fault | None:
    """At the first formula that uses a name which is nearly a declared one."""
    word = re.compile(rf"(?<![^\W\d]){re.escape(new.name)}\b")
    rows = (row for section in ("objective", "constraints") for row in form.rows[section])
    row = next((row for row in rows if word.search(row["formula"])), None)
    cause = f"'{new.name}' is a new name; did you mean '{new.meant}'?"
    return Fault(row, cause, is_doubt=True) if row else None


def _fields_in(form: Form, passage: Passage, rows: list[Row]) -> Iterator[tuple[Row, str, int, int, int]]:
    """Each run of a field's text that stands in the passage: where in the field, where there, how long."""
    done = len(form.aim.opening) if passage.section == "objective" else 0
    shared = len(rows) > 1 and passage.section == "variables"
    for row in rows:
        for key in ("name",) if shared else FIELDS[row.section]:
            text = row[key].strip()
            for run in filter(None, split_loops(text) if row.section == "objective" else (text,)):
                start = _find_whole(passage.source, run, done)
                if start >= 0:
                    yield row, key, row[key].find(run), start, len(run)
                    done = start + len(run)


def _find_whole(text: str, run: str, start: int) -> int:
    """So that the name r is not found in `real`."""
    while (found := text.find(run, start)) >= 0:
        if not re.search(r"\w", text[found - 1 : found] + text[found + len(run) : found + len(run) + 1]):
            break
        start = found + 1
    return found


def _clearer(rows: list[Row]) -> Fault | None:
    """What the field alone shows to be wrong, where the whole statement would blame something else."""
    for row in rows:
        for key in FIELDS[row.section]:
            if key in ("lower", "upper", "value") and (doubt := number_doubt(row[key])):
                return Fault(row, doubt, key)
            if row.section in ("objective", "variables") and (bracket := lone_bracket(row[key])):
                missing = "is never closed" if bracket.value in "([{" else "was never opened"
                return Fault(row, f"this '{bracket.value}' {missing}", key, (bracket.start, 1))
    return None
