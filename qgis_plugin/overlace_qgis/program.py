"""Finding and running the overlace program. It is a child process, so no fault in it can end QGIS."""
from __future__ import annotations

import contextlib
import ctypes
import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Dict

# A part of what `overlace --json-usage` prints: a tool, an input or an option.
Entry = Dict[str, Any]

FOLDER = Path(__file__).resolve().parent
MAJOR_VERSION = "1"
HOW_TO_INSTALL = (
    f"Install Overlace {MAJOR_VERSION}.x from the downloads on the plugin's home page, in one of two ways. "
    "Either take the overlace_qgis ZIP with windows or linux in its name, which has the program inside, and "
    "choose it in Plugins > Manage and Install Plugins > Install from ZIP. Or take the .whl file, run "
    "`python3 -m pip install` with its name (on Windows in the OSGeo4W Shell), and restart QGIS. If you "
    "have the program already, give its path in Settings > Options > Processing > Providers > Overlace."
)
# Windows would open a console for the child.
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# What -progress prints: 0...10...20, with 41 marks in all. After a message it goes on in a new line.
PROGRESS = re.compile(r"([0-9.]*)( - done\.)?")
POLL_SECONDS = 0.05
SECONDS_TO_STOP = 0.6


class ProgramError(Exception):
    pass


@dataclass(frozen=True)
class Program:
    path: str
    usage: Entry

    def run(
        self, words: list[str], log: Path, hear: Callable[[str], None], go_on: Callable[[float], bool]
    ) -> int:
        """Gives the exit status.

        `hear` gets each message as it comes. `go_on` gets the share that is done, and may stop the program.
        """
        # A file, unlike a pipe, can be polled on every system, and never makes the child wait.
        with log.open("wb") as stream:
            child = subprocess.Popen(
                [self.path, "-progress", "--json-messages", *words],
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=stream,
                creationflags=NO_WINDOW,
            )
        reader = LogReader(log, hear)
        try:
            while not has_ended(child, POLL_SECONDS) and go_on(reader.read_on()):
                pass
        finally:
            stop(child)
        status = child.wait()
        reader.read_on(has_ended=True)
        return status


def has_ended(child: subprocess.Popen[bytes], seconds: float) -> bool:
    try:
        child.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def stop(child: subprocess.Popen[bytes]) -> None:
    """Gives it a moment to remove its unfinished files."""
    if sys.platform == "win32":
        # There terminate() kills at once, and a child with no console hears no Ctrl-C.
        system, may_set = ctypes.WinDLL("kernel32"), 2
        system.OpenEventW.restype = ctypes.c_void_p
        event = ctypes.c_void_p(system.OpenEventW(may_set, False, f"overlace-stop-{child.pid}"))
        if event:
            system.SetEvent(event)
            system.CloseHandle(event)
    else:
        child.terminate()
    if not has_ended(child, SECONDS_TO_STOP):
        child.kill()


class LogReader:
    def __init__(self, log: Path, hear: Callable[[str], None]) -> None:
        self.log, self.hear, self.lines_heard = log, hear, 0

    def read_on(self, has_ended: bool = False) -> float:
        """Passes on the messages that have been completed since, and gives the share that is done."""
        lines = self.log.read_text(encoding="utf-8", errors="replace").split("\n")
        complete = lines if has_ended else lines[:-1]
        for line in complete[self.lines_heard:]:
            if not PROGRESS.fullmatch(line):
                self.hear(line)
        self.lines_heard = len(complete)
        marks = "".join(found[1] for found in map(PROGRESS.fullmatch, lines) if found)
        return max(0, min(1, (len(re.findall(r"\d+|\.", marks)) - 1) / 40))


def program_of_wheel() -> Path | None:
    """Of the Python package that QGIS could import. The package is not imported."""
    package = importlib.util.find_spec("overlace")
    if package is None or package.origin is None:
        return None
    note = Path(package.origin).with_name("program.txt")
    return note.parent / note.read_text(encoding="utf-8").strip() if note.is_file() else None


def search_program() -> str | None:
    name = "overlace.exe" if sys.platform == "win32" else "overlace"
    own = FOLDER / "bin" / name
    if own.is_file() and not os.access(own, os.X_OK):
        with contextlib.suppress(OSError):
            own.chmod(0o755)  # Install from ZIP drops the permission
    # The third is in bin, when the plugin is installed in share/qgis/python/plugins.
    nearby = [FOLDER / name, own, (FOLDER / "../../../../../bin").resolve() / name, program_of_wheel()]
    for path in nearby:
        if path and path.is_file() and os.access(path, os.X_OK):
            return str(path)
    # pipx and `pip install --user` use the second, which a desktop often leaves out of PATH.
    return shutil.which(name) or shutil.which(name, path=os.path.expanduser("~/.local/bin"))


def find_program(setting: str) -> Program:
    """The program that the setting names, or else the first that is found."""
    path = setting or search_program()
    if not path:
        raise ProgramError("The overlace program was not found.")
    try:
        answer = subprocess.run(
            [path, "--json-usage"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=20,
            creationflags=NO_WINDOW,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise ProgramError(f"Cannot run {path}: {error}.") from error
    try:
        usage = json.loads(answer.stdout)
        version = str(usage["version"])
    except (ValueError, KeyError, TypeError) as error:
        said = answer.stderr.decode(errors="replace").strip()[:300]
        cause = f" ({said})" if said else ""
        raise ProgramError(f"{path} does not answer as overlace does{cause}.") from error
    if version.split(".")[0] != MAJOR_VERSION:
        raise ProgramError(f"{path} is version {version}, which this plugin cannot use.")
    if not any(option["name"] == "--json-messages" for option in usage["common_options"]):
        raise ProgramError(f"{path} is version {version}, which is older than this plugin needs.")
    return Program(path, usage)
