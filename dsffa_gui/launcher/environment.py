"""Makes and mends `.venv`, so that it holds the dependencies that pyproject.toml names."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import venv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_RECORD = "dsffa-setup.json"
_NO_PIP = (
    "This Python has no pip to install the dependencies with. On Debian and Ubuntu this line adds it:\n\n"
    "    sudo apt-get install -y python3-venv\n\nThen run the same command again."
)
_FAILED = (
    "The dependencies could not be installed; the lines above say why. Check the network connection and "
    "the free disk space, then run the same command again."
)


class SetupError(Exception):
    """The environment could not be made; the message says what to do."""


class Environment:
    def __init__(self, project: Path) -> None:
        self._project = project
        # `uv run` has made an environment already, and may keep it elsewhere.
        by_uv = "UV" in os.environ and sys.prefix != sys.base_prefix
        self._folder = Path(sys.prefix) if by_uv else project / ".venv"
        self.python = self._folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    @property
    def is_running(self) -> bool:
        """Whether this very process runs in the environment."""
        return Path(sys.executable) == self.python or Path(sys.prefix).resolve() == self._folder.resolve()

    def prepare(self, extras: Sequence[str] = ()) -> None:
        """Costs a few milliseconds once all is there."""
        try:
            wanted = self._requirements(extras)
            if not self._installed().issuperset(wanted):
                with _alone(self._project / "pyproject.toml"):
                    if not self._installed().issuperset(wanted):
                        self._set_up(wanted)
        except OSError as error:
            raise SetupError(f"Could not set up {self._folder}: {error.strerror or error}.") from error

    def _requirements(self, extras: Sequence[str]) -> list[str]:
        project = tomllib.loads((self._project / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        optional = project.get("optional-dependencies", {})
        return [*project["dependencies"], *(line for extra in extras for line in optional[extra])]

    def _installed(self) -> set[str]:
        """The requirements of the set-ups that finished, unless a package has gone since."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            record = json.loads((self._folder / _RECORD).read_text(encoding="utf-8"))
            whole = self.python.exists() and (self._folder / "pyvenv.cfg").exists()
            if whole and {path.name for path in self._packages()} >= set(record["packages"]):
                return set(record["requirements"])
        return set()

    def _packages(self) -> list[Path]:
        place = "Lib" if sys.platform == "win32" else "lib/*"
        return list(self._folder.glob(f"{place}/site-packages/*.dist-info"))

    def _set_up(self, wanted: list[str]) -> None:
        if self._has_sound_python():
            _say(f"Bringing the packages in {self._folder} up to date.")
        else:
            _say(f"First use: setting up {self._folder}. This takes a minute or two, and only happens once.")
            venv.create(self._folder, clear=True, symlinks=sys.platform != "win32")
        requirements = sorted({*wanted, *self._installed()})
        for package in self._packages():
            # Installers write this file last. A package cut off before it would still count as installed.
            if not (package / "INSTALLER").exists():
                shutil.rmtree(package)
        # Standard output stays clean for `solve --json`.
        if wanted and subprocess.call([*self._installer(), *wanted], stdout=sys.__stderr__):
            raise SetupError(_FAILED)
        record = {"requirements": requirements, "packages": [path.name for path in self._packages()]}
        (self._folder / _RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")
        _say("The set-up is complete.")

    def _has_sound_python(self) -> bool:
        recent, its_own = "sys.version_info >= (3, 11)", "os.path.samefile(sys.prefix, sys.argv[1])"
        test = f"import os, sys; sys.exit(not ({recent} and {its_own}))"
        return self.is_running or _succeeds(self.python, "-c", test, self._folder)

    def _installer(self) -> list[str]:
        python, install = str(self.python), ["install", "--disable-pip-version-check", "--prefer-binary"]
        if _succeeds(python, "-m", "pip", "--version"):
            return [python, "-m", "pip", *install]
        if uv := os.environ.get("UV") or shutil.which("uv"):
            return [uv, "pip", "install", "--python", python]
        if _succeeds(python, "-m", "ensurepip") and _succeeds(python, "-m", "pip", "--version"):
            return [python, "-m", "pip", *install]
        if _succeeds(sys.executable, "-m", "pip", "--python", python, "--version"):
            return [sys.executable, "-m", "pip", "--python", python, *install]
        raise SetupError(_NO_PIP)


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """A second launch waits for the first one's set-up, where the system has advisory locks."""
    with lock.open("rb") as file:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # some network disks have none
                fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _succeeds(*command: str | Path) -> bool:
    try:
        return not subprocess.run(command, capture_output=True, check=False).returncode
    except OSError:
        return False


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
