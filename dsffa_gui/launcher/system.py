"""Finds what Linux lacks for Qt, which would itself blame libxcb-cursor0 for everything and abort."""

import ctypes
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple


class Packages(NamedTuple):
    """A package manager's install command, and what Qt needs from it."""

    install: str
    offscreen: str
    window: str


_MANAGERS = {
    "apt-get": Packages(
        "apt-get update && apt-get install -y",
        "libegl1 libgl1 libx11-6 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon0 fonts-dejavu-core",
        "libx11-xcb1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 "
        "libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-shm0 libxcb-sync1 libxcb-util1 "
        "libxcb-xfixes0 libxcb-xkb1",
    ),
    "dnf": Packages(
        "dnf install -y",
        "mesa-libEGL mesa-libGL libX11 dbus-libs fontconfig glib2 libxkbcommon dejavu-sans-fonts",
        "libX11-xcb libxkbcommon-x11 libxcb xcb-util xcb-util-cursor xcb-util-image xcb-util-keysyms "
        "xcb-util-renderutil xcb-util-wm",
    ),
    "pacman": Packages(
        "pacman -S --needed",
        "libglvnd libx11 dbus fontconfig glib2 libxkbcommon ttf-dejavu",
        "libxkbcommon-x11 libxcb xcb-util xcb-util-cursor xcb-util-image xcb-util-keysyms "
        "xcb-util-renderutil xcb-util-wm",
    ),
}
_NO_DISPLAY = (
    "There is no display to open the window on{why}.\n"
    "Run this on a desktop or through `ssh -X`. `dsffa solve PROBLEM` (or `python3 main.py solve PROBLEM`) "
    "needs no display."
)


def window_can_open() -> bool:
    """If not, say why on standard error, and offer to install what is missing."""
    if sys.platform != "linux":
        return True
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    if chosen and chosen != "xcb":
        return libraries_present(window=False)
    if not chosen and os.environ.get("WAYLAND_DISPLAY") and not _missing_library("libqwayland*.so"):
        return True
    display = os.environ.get("DISPLAY")
    if not display:
        print(_NO_DISPLAY.format(why=" (DISPLAY is not set)"), file=sys.stderr)
        return False
    if not libraries_present(window=True):
        return False
    if not _display_answers():
        print(_NO_DISPLAY.format(why=f" (DISPLAY is {display}, which does not answer)"), file=sys.stderr)
        return False
    return True


def libraries_present(window: bool) -> bool:
    """Whether Qt can load, after offering to install what it lacks."""
    plugin = "libqxcb.so" if window else "libqoffscreen.so"
    missing = _missing_library(plugin) if sys.platform == "linux" else ""
    if not missing:
        return True
    print(f"Qt needs the system library {missing}, which this computer lacks.", file=sys.stderr)
    line = install_line(window)
    if not line:
        print("Install it with your package manager, then try again.", file=sys.stderr)
        return False
    print(f"This line installs it and the others that Qt needs:\n\n    {line}\n", file=sys.stderr)
    if not _agreed("Run it now? [Y/n] "):
        return False
    subprocess.run(line, shell=True, check=False)
    if missing := _missing_library(plugin):
        print(f"{missing} is still missing.", file=sys.stderr)
    return not missing


def install_line(window: bool) -> str:
    """Empty where the package manager is none that we know."""
    for manager, packages in _MANAGERS.items():
        if shutil.which(manager):
            line = f"{packages.install} {packages.offscreen}{f' {packages.window}' * window}"
            if os.geteuid() == 0:
                return line
            if shutil.which("sudo"):
                return " && ".join(f"sudo {command}" for command in line.split(" && "))
            return f"su -c {shlex.quote(line)}"
    return ""


def _missing_library(plugin: str) -> str:
    """Loading Qt's platform plugin by hand makes the loader name the library that it cannot find."""
    package = importlib.util.find_spec("PySide6")
    if package is None or package.origin is None:
        return ""
    for path in sorted(Path(package.origin).parent.glob(f"Qt/plugins/platforms/{plugin}"))[:1]:
        try:
            ctypes.CDLL(str(path))
        except OSError as error:
            named = re.match(r"([^/: ]+\.so[\d.]*): ", str(error))
            return named[1] if named else ""
    return ""


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open: an X server resets when its last client leaves, and Qt would knock just then.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def _agreed(question: str) -> bool:
    if sys.stdin is None or not sys.stdin.isatty():
        return False
    try:
        return input(question).strip().lower() in ("", "y", "yes")
    except EOFError:
        return False
