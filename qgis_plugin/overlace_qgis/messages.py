"""What the program says, in the words of QGIS."""
from __future__ import annotations

import json
import re
from dataclasses import dataclass
from typing import Any

from .names import PLACES


@dataclass(frozen=True)
class Message:
    # error, warning or note
    level: str
    code: str
    text: str


class Wording:
    def __init__(self, labels: dict[str, str], options: list[dict[str, Any]]) -> None:
        """`labels` are those of the parameters, by option. The other `options` go by their help."""
        labels = {**{option["name"]: first_clause(option["help"]) for option in options}, **labels}
        self.names = {**{option: f"“{label}”" for option, label in labels.items()}, **PLACES}

    def message(self, line: str) -> Message:
        """From a line that --json-messages prints. Other lines come from the system or from a library."""
        try:
            said = json.loads(line)
            parts = [it if isinstance(it, str) else self.name(it["option"]) for it in said["parts"]]
            return Message(said["level"], said["code"], "".join(parts))
        except (ValueError, KeyError, TypeError):
            return Message("warning", "", line)

    def name(self, option: str) -> str:
        return self.names.get(option, option)

    def help(self, text: str) -> str:
        return re.sub(r"(?<![\w-])--?[\w-]+", lambda word: self.name(word[0]), text)


def first_clause(text: str) -> str:
    return re.split(r"[,;:]| \(", text)[0]
