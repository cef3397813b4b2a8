"""From keyword arguments to the command line's words, by the library's tool table."""
from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import UsageError
from ._library import library


@functools.lru_cache(maxsize=None)
def options_of(tool: str) -> dict[str, Any]:
    """The declarations of a tool's options, by keyword: min_area for --min-area."""
    usage = json.loads(library.overlace_usage())
    for entry in usage["tools"]:
        if str(tool).lower() in (entry["name"], *entry["aliases"]):
            declared = usage["common_options"] + entry["options"]
            return {option["name"].lstrip("-").replace("-", "_"): option for option in declared}
    raise UsageError(f"unknown tool {tool!r}; the tools are {', '.join(t['name'] for t in usage['tools'])}")


def word(value: object) -> str:
    if hasattr(value, "to_wkt"):  # a CRS of pyproj's
        return str(value.to_wkt())
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def items(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={word(setting)}" for key, setting in value.items()]
    is_several = isinstance(value, Iterable) and not isinstance(value, (str, bytes))
    return [word(item) for item in value] if is_several else [word(value)]  # type: ignore[attr-defined]


def words_of(option: Mapping[str, Any], value: object) -> list[str]:
    name, kind = option["name"], option["type"]
    if kind == "flag":
        if value not in (True, False):
            raise UsageError(f"{name} needs True or False, not {value!r}")
        return [name] if value else []
    if kind == "extent":
        if len(items(value)) != 4:
            raise UsageError(f"{name} needs four numbers, not {value!r}")
        return [name, *items(value)]
    if kind == "fields" and not isinstance(value, str):
        quoted = (field.replace("\\", "\\\\").replace('"', '\\"') for field in items(value))
        return [name, ",".join(f'"{field}"' for field in quoted) or "NONE"]
    if kind == "settings" and not all("=" in setting for setting in items(value)):
        raise UsageError(f"{name} needs a dictionary, not {value!r}")
    if kind in ("texts", "settings"):
        return [part for item in items(value) for part in (name, item)]
    return [name, word(value)]


def tool_words(tool: str, options: Mapping[str, object]) -> list[str]:
    """The tool and its options. One whose value is None is left out."""
    declared = options_of(tool)
    words = [tool]
    for keyword, value in options.items():
        if keyword not in declared:
            raise UsageError(f"unknown option {keyword!r}; {tool} takes {', '.join(sorted(declared))}")
        if value is not None:
            words += words_of(declared[keyword], value)
    return words
