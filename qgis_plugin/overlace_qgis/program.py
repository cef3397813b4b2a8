"""Finding and running the overlace program. It is a child process, so no fault in it can end QGIS."""
from __future__ import annotations

import json
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Dict

# A part of what `overlace --json-usage` prints: a tool, an input or an option.
Entry = Dict[str, Any]

FOLDER = Path(__file__).resolve().parent
MAJOR_VERSION = "1"
HOW_TO_INSTALL = (
    f"Install Overlace {MAJOR_VERSION}.x from its package, or build it with scripts/demo in its source "
    "folder. Then put the program on PATH, or give its path in Settings > Options > Processing > Providers "
    "> Overlace."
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
            child.terminate()
            if not has_ended(child, SECONDS_TO_STOP):
                child.kill()
        status = child.wait()
        reader.read_on(has_ended=True)
        return status


def has_ended(child: subprocess.Popen[bytes], seconds: float) -> bool:
    try:
        child.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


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


def search_program() -> str | None:
    # The last is bin, when the plugin is installed in share/qgis/python/plugins.
    for folder in (FOLDER, FOLDER / "bin", (FOLDER / "../../../../../bin").resolve()):
        found = shutil.which("overlace", path=str(folder))
        if found:
            return found
    return shutil.which("overlace")


def find_program(setting: str) -> Program:
    """The program that the setting names, or else the one beside the plugin, or else the one on PATH."""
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
