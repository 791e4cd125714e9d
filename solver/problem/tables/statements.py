"""Writes a table's lists into a problem's text."""

from collections.abc import Sequence
from pathlib import Path

from solver.problem.errors import LINE_BREAK, listed
from solver.problem.language.tokens import scan
from solver.problem.naming import usable_names
from solver.problem.outline import Statement, outline
from solver.problem.printer import number_text, wrapped
from solver.problem.tables.table import Table, TableError


def table_statements(table: Table, as_matrix: bool | str = False) -> str:
    """A `let` for each list; or one for the block, under the name that `as_matrix` gives."""
    return "".join(_let(name, value) + "\n" for name, value in _values(table, as_matrix).items())


def with_data(text: str, table: Table, as_matrix: bool | str | None = None, in_place: bool = False) -> str:
    """The problem with the table's lists, which replace any `let` of the same name.

    The data goes to the end and every line keeps its number, so an error still points into the user's
    file; a table that the problem has no use for is refused. With `in_place`, as in an editor, any
    table is taken, and each list stands where its old `let` stood or above the statements.

    Names match whatever their case. Unless `as_matrix` says otherwise, a table is a matrix where the
    problem uses the name of its file, or has just one matrix, and uses none of its columns.
    """
    statements = [statement for statement in outline(text) if statement.enabled]
    used = dict.fromkeys(token.value for token in scan(text) if token.type == "NAME")
    spelling = {name.lower(): name for name in used} | {name: name for name in used}
    if as_matrix is None:
        as_matrix = not in_place and _matrix_meant(table, spelling, statements)
    values = _values(table, as_matrix)
    lets = {statement.fields["name"]: statement for statement in statements if statement.kind == "let"}
    variables = _variable_names(statements)
    values = {_respelled(name, spelling, {*values, *variables}): value for name, value in values.items()}
    if clash := variables.intersection(values):
        raise TableError(
            f"'{min(clash)}' is a variable of the problem; rename that column", source=table.source
        )
    if not in_place and not any(name in used or f"{name}1" in used for name in values):
        wanted = f"; the problem defines {listed(lets)}" if lets else ""
        cause = f"the problem uses none of this table's lists ({listed(values)}){wanted}"
        raise TableError(f"{cause}; name the columns as the problem does", source=table.source)
    return (_replaced if in_place else _appended)(text, values, lets, statements)


def _values(table: Table, as_matrix: bool | str) -> dict[str, str]:
    if not as_matrix:
        return dict(zip(table.names, map(_list, table.columns), strict=True))
    name = usable_names([as_matrix if isinstance(as_matrix, str) else "data"], "data")[0]
    return {name: "[" + ",\n".join(map(_list, table.rows)) + "]"}


def _list(numbers: Sequence[float]) -> str:
    return f"[{', '.join(map(number_text, numbers))}]"


def _let(name: str, value: str) -> str:
    head = f"let {name} = "
    lines = (head + value.replace("\n", "\n" + " " * (len(head) + 1))).split("\n")
    return "\n".join(line[: len(line) - len(line.lstrip())] + wrapped(line.lstrip()) for line in lines)


def _respelled(name: str, spelling: dict[str, str], taken: set[str]) -> str:
    other = spelling.get(name) or spelling.get(name.lower(), name)
    return name if other in taken else other


def _matrix_meant(table: Table, spelling: dict[str, str], statements: list[Statement]) -> str:
    known = {name.lower() for name in spelling} - {name.lower() for name in _variable_names(statements)}
    if len(table.columns) > 1 and known.intersection(name.lower() for name in table.names):
        return ""
    stem = Path(table.source).stem
    lets = [statement.fields for statement in statements if statement.kind == "let"]
    matrices = [let["name"] for let in lets if "".join(let["value"][:20].split()).startswith("[[")]
    if len(table.columns) == 1:
        return ""
    return stem if stem.lower() in known else matrices[0] if len(matrices) == 1 else ""


def _variable_names(statements: list[Statement]) -> set[str]:
    typed = (statement.fields for statement in statements if statement.kind == "variables")
    names = set()
    for fields in typed:
        depth = 0
        for token in scan(fields.get("names", "")):
            depth += (token.type == "LSQB") - (token.type == "RSQB")
            names |= {token.value} if token.type == "NAME" and not depth else set()
    return names


def _appended(text: str, values: dict[str, str], lets: dict[str, Statement], _: list[Statement]) -> str:
    for name in reversed([name for name in lets if name in values]):
        old = lets[name]
        blank = "\n".join(" " * len(line) for line in LINE_BREAK.split(text[old.start : old.end]))
        text = text[: old.start] + blank + text[old.end :]
    return text + "\n" + "".join(_let(name, value) + "\n" for name, value in values.items())


def _replaced(
    text: str, values: dict[str, str], lets: dict[str, Statement], statements: list[Statement]
) -> str:
    edits = [
        (old.start, old.end, _let(name, values[name]) + ";" * (text[old.end - 1] == ";"))
        for name, old in lets.items()
        if name in values
    ]
    if new := "".join(_let(name, value) + "\n" for name, value in values.items() if name not in lets):
        first = next((each.start for each in statements if each.kind not in ("title", "comment")), len(text))
        edits.append((first, first, new if first == 0 or text[first - 1] == "\n" else f"\n{new}"))
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text
