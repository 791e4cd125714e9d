"""Tables as Markdown and LaTeX, in which every name stays plain text."""

import re

from solver.experiments.tables import Table

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|~&$#]")
_LATEX = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    # After a row's closing \\, these two would be read as its options.
    | {"[": "{[}", "*": "{*}"}
)


def cell_text(value: str | float | None) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() and abs(value) < 1e9 else f"{value:.8g}"
    return "" if value is None else " ".join(str(value).split())


def markdown(table: Table) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    rule = ["---" if text else "---:" for text in _text_columns(table)]
    header, *rows = ([_markdown(value) for value in row] for row in (table.header, *table.rows))
    lines = [f"## {_markdown(table.title)}", "", line(header), line(rule), *map(line, rows)]
    return "\n".join([*lines, "", _markdown(table.note)]).rstrip() + "\n"


def latex(table: Table) -> str:
    """A `tabular`, which needs no package, between its title and its note."""
    columns = "".join("l" if text else "r" for text in _text_columns(table))
    header = " & ".join(map(_latex_heading, table.header)) + r" \\"
    rows = [" & ".join(map(_latex, row)) + r" \\" for row in table.rows]
    title = rf"\noindent\textbf{{{_latex(table.title)}}}"
    body = [rf"\noindent\begin{{tabular}}{{{columns}}}", r"\hline", header, r"\hline", *rows, r"\hline"]
    return "\n".join([title, "", *body, r"\end{tabular}", "", _latex(table.note)]).rstrip() + "\n"


def _text_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[column], str) for row in table.rows) for column in range(len(table.header))]


def _markdown(value: str | float | None) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", cell_text(value))


def _latex(value: str | float | None) -> str:
    text = cell_text(value)
    if value is None or isinstance(value, str):
        return text.translate(_LATEX)
    mantissa, _, exponent = text.partition("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$" if exponent else f"${text}$"


def _latex_heading(title: str) -> str:
    lines = list(map(_latex, title.split("\n")))
    return lines[0] if len(lines) == 1 else r"\shortstack[r]{" + r"\\".join(lines) + "}"
