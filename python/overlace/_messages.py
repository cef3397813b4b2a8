"""The library's messages in Python's words: keywords for options, and the caller's names for its inputs."""

from __future__ import annotations

import re
import warnings
from collections.abc import Container, Mapping
from typing import Any

from ._errors import OverlaceWarning
from ._options import all_options, keyword_of


def in_own_words(diagnostic: Mapping[str, Any], inputs: Mapping[str, str], keywords: Container[str]) -> str:
    """`inputs` has the caller's name for each table in memory, whose features are known by position."""
    flags = {option["name"]: option["type"] == "flag" for option in all_options()}

    def keyword(name: str) -> str:
        if name not in flags:
            return name
        return keyword_of(name) + "=True" * int(flags[name]) if keyword_of(name) in keywords else f"\0{name}"

    # The cause of another message is plain text, and may name an option too.
    text = "".join(
        re.sub(r"(?<!\S)--?[a-z][\w-]*", lambda found: keyword(str(found[0])), part)
        if isinstance(part, str)
        else keyword(part["option"])
        for part in diagnostic["parts"]
    )
    # Advice in brackets is of no use if the caller has no such keyword.
    text = re.sub(r" \(\0[^)]*\)", "", text).replace("\0", "")

    def renamed(found: re.Match[str]) -> str:
        return inputs[found[1]] + ", position" * bool(found[2]) if found[1] in inputs else found[0]

    return re.sub(r"\b(input \d+)(, feature)?", renamed, text)


def warn_of_skipped(report: Mapping[str, Any], inputs: Mapping[str, str], stacklevel: int) -> None:
    if report["skipped"]:
        first = report["skipped"][0]
        name = inputs.get(first["input"], first["input"])
        message = f"{len(report['skipped'])} skipped; the first is in {name}: {first['cause']}"
        warnings.warn(message, OverlaceWarning, stacklevel=stacklevel + 1)


def warn_of_shapeless(report: Mapping[str, Any], inputs: Mapping[str, str], stacklevel: int) -> None:
    """The command line names these in its summary, which a function's caller does not see."""
    for layer in report["inputs"]:
        if ids := sorted(layer["empty"] + layer["collapsed"]):
            message = (
                f"{inputs.get(layer['name'], layer['name'])}: {len(ids)} of its features have no shape or "
                f"no size, and may have no row in the result; the first is {ids[0]}"
            )
            warnings.warn(message, OverlaceWarning, stacklevel=stacklevel + 1)
