"""Plain operations on a problem's text."""

import re

# Qt lays a line out again at every key press, so longer lines than this are folded on the way in.
_LONGEST_LINE = 100_000
_FOLDED_WIDTH = 100
_LINE_END = re.compile("\r\n?|[\u2028\u2029]")
_FOLD = re.compile(rf".{{{_FOLDED_WIDTH}}}.*?(?:,(?= )|(?<=\D),|,(?=\D)|(?<![eE])[+-])")
_TIGHT_FOLD = re.compile(rf".{{{_FOLDED_WIDTH}}}.*?(?:,|(?<![eE])[+-])")
_STEP = 1 << 16


def editable(text: str) -> str:
    """The same problem with plain line ends, and with enormous lines run on over several."""
    text = _LINE_END.sub("\n", text)
    if len(text) <= _LONGEST_LINE:
        return text
    return "\n".join(line if len(line) <= _LONGEST_LINE else _folded(line) for line in text.split("\n"))


def changed_span(old: str, new: str) -> tuple[int, int, str]:
    """The start and end in `old` of what differs, and what stands there in `new`."""
    start = _shared_length(old, new)
    tail = _shared_length(old[start:], new[start:], from_end=True)
    return start, len(old) - tail, new[start : len(new) - tail]


def utf16_length(text: str) -> int:
    """Qt counts a letter such as 𝑥 as two positions."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def offset_of(text: str, line: int, column: int) -> int:
    """The index of a place whose line and column count from 1."""
    parts = text.split("\n", max(line - 1, 0))
    return min(len(text) - len(parts[-1]) + max(column - 1, 0), len(text))


def _shared_length(first: str, second: str, from_end: bool = False) -> int:
    shared, step, most = 0, _STEP, min(len(first), len(second))
    while step:
        end = shared + step
        part = slice(-end, -shared or None) if from_end else slice(shared, end)
        if end <= most and first[part] == second[part]:
            shared = end
        else:
            step //= 2
    return shared


def _folded(line: str) -> str:
    formula, mark, comment = line.partition("#")
    if formula.lstrip().lower().startswith("title "):
        return line
    # Outside a list, a break in "2,5" would hide a decimal comma.
    pattern = _TIGHT_FOLD if re.match(r"[^=]{0,200}=\s*\[", formula) else _FOLD
    pieces, start = [], 0
    while (found := pattern.match(formula, start)) and found.end() < len(formula) - _FOLDED_WIDTH:
        pieces.append(found.group())
        start = found.end()
    return "\n".join([*pieces, formula[start:] + mark + comment])
