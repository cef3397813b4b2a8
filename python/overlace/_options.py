"""From keyword arguments to the command line's words, by the library's tool table."""

from __future__ import annotations

import difflib
import functools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from keyword import iskeyword
from numbers import Integral
from typing import Any

from ._errors import UsageError
from ._library import library


@functools.lru_cache(maxsize=None)
def tool_table() -> Any:
    return json.loads(library.overlace_usage())


def keyword_of(name: str) -> str:
    """min_area for --min-area. Python reserves class and allows no 3d, so those are class_ and in_3d."""
    plain = name.lstrip("-").replace("-", "_")
    return "in_" * plain[:1].isdigit() + plain + "_" * iskeyword(plain)


def all_options() -> list[Any]:
    usage = tool_table()
    return [*usage["common_options"], *(option for tool in usage["tools"] for option in tool["options"])]


def suggest(mistyped: object, names: Iterable[str]) -> str:
    nearest = difflib.get_close_matches(str(mistyped).lower(), list(names), 1, 0.7)
    return f"did you mean {nearest[0]}?" if nearest else f"choose from {', '.join(sorted(names))}"


def options_of(tool: str) -> dict[str, Any]:
    """The declarations of a tool's options, by keyword."""
    usage = tool_table()
    for entry in usage["tools"]:
        if str(tool).lower() in (entry["name"], *entry["aliases"]):
            declared = usage["common_options"] + entry["options"]
            return {keyword_of(option["name"]): option for option in declared}
    raise UsageError(f"unknown tool {tool!r}; {suggest(tool, [entry['name'] for entry in usage['tools']])}")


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
    if kind == "crs" and isinstance(value, Integral):
        return [name, f"EPSG:{value}"]
    if name == "--stats" and isinstance(value, Mapping):
        value = [f"{tag}:{field}" for field, tags in value.items() for tag in items(tags)]
    if kind == "choice":
        return [name, word(value).replace("_", "-")]
    if kind == "fields" and not isinstance(value, str):
        quoted = [field.replace("\\", "\\\\").replace('"', '\\"') for field in items(value)]
        if not quoted:
            return [name, "NONE"] if name.endswith("_fields") else []
        return [name, ",".join(f'"{field}"' for field in quoted)]
    if kind == "distances":
        if hasattr(value, "iloc"):
            raise UsageError(
                "several distances make bands; distance_field names a column with one for each row"
            )
        return [name, ",".join(items(value))]
    if kind == "settings" and not all("=" in setting for setting in items(value)):
        raise UsageError(f"{name} needs a dictionary, not {value!r}")
    if kind in ("texts", "settings"):
        return [part for item in items(value) for part in (name, item)]
    return [name, word(value)]


def tool_position(words: Sequence[str]) -> int:
    """Where a command line names its tool: options may stand before it."""
    kinds = {keyword_of(option["name"]): option["type"] for option in all_options()}
    position = 0
    while position < len(words) and words[position].startswith("-"):
        name, equals, value = words[position].partition("=")
        kind = kinds.get(keyword_of(name), "flag")
        first_value = value if equals else "".join(words[position + 1:position + 2])
        values = {"flag": 0, "extent": 4, "settings": 1 if "=" in first_value else 2}.get(kind, 1)
        position += 1 + max(values - len(equals), 0)
    if position >= len(words):
        raise UsageError("name a tool")
    return position


def tool_words(tool: str, options: Mapping[str, object]) -> list[str]:
    """The tool and its options. One whose value is None is left out."""
    declared = options_of(tool)
    words = [tool]
    for keyword, value in options.items():
        option = declared.get(keyword_of(keyword) if "-" not in keyword else "")
        if option is None:
            raise UsageError(f"unknown option {keyword!r} of {tool}; {suggest(keyword, declared)}")
        if value is not None:
            words += words_of(option, value)
    return words
