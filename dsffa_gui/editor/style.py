"""The looks that only the problem panel needs, on top of the program's style sheet."""

from dataclasses import asdict
from string import Template

from dsffa_gui import theme

_SHEET = Template("""
Field { border: 1px solid $border; border-radius: 5px; placeholder-text-color: $faint; }
Field[look="title"] { border-color: transparent; }
Field[look="title"]:hover { border-color: $border; }
Field[look="offered"] { border: 1px dashed $accent; color: $accent; }
Field[look="off"], Field:disabled { background: $panel; border-color: $grid; color: $muted; }
Field:focus, Field[look="title"]:focus { border: 1px solid $accent; }
Field[role="invalid"], Field[role="invalid"]:focus { border-color: $error; }
TextView { border: none; border-radius: 0; }
QToolButton[look="icon"] { padding: 2px 1px; }
QToolButton[look="link"] { color: $accent; padding: 1px 3px; }
QToolButton[look="chip"] { background: $background; border-color: $border; padding: 1px 0; }
QToolButton[look="chip"]:hover, QToolButton[look="chip"]:focus { border-color: $accent; }
QWidget[role="preview"] { background: $panel; border-radius: 6px; }
""")


def style_sheet() -> str:
    colours = theme.current()
    return _SHEET.substitute(asdict(colours), faint="#7d8699" if colours.dark else "#858d9c")
