"""The command `overlace` of the wheel, which hands over to the program inside the package.

It stands outside the package so that the command does not wait for the package to be imported.
"""
import os
import signal
import subprocess
import sys
from pathlib import Path


def main() -> int:
    package = Path(__file__).resolve().with_name("overlace")
    command = [str(package / (package / "program.txt").read_text(encoding="utf-8").strip()), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows cannot replace a process. The program hears Ctrl-C itself, and is waited for while it clears up.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)
