"""A function for each tool, made from the library's tool table."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

from ._errors import UsageError
from ._options import keyword_of, suggest, tool_table
from ._tables import apply_tool

Entry = Mapping[str, Any]
Parameter = inspect.Parameter

# These concern an output file or a terminal, which only run() and the command line have.
NOT_IN_MEMORY = {"-f", "-nln", "-dsco", "-lco", "-overwrite", "-append", "-progress", "--json-messages", "-q"}
ANNOTATIONS = {
    "flag": "bool",
    "integer": "int",
    "number": "float",
    "distance": "float | str",
    "area": "float | str",
    "distances": "float | str | Iterable[float | str]",
    "size": "int | str",
    "text": "str",
    "field": "str",
    "fields": "str | Iterable[str]",
    "texts": "str | Iterable[str] | Mapping[str, object]",
    "settings": "Mapping[str, object]",
    "extent": "Iterable[float]",
    "crs": "Crs",
    "layer": "Table",
    "file": "Path",
}
RETURNS = (
    'If an input is a frame, the result is one too, with the report in its attrs["report"]. '
    "Otherwise it is an ArrowResult."
)


def keyword_options(tool: Entry) -> dict[str, Entry]:
    declared = tool["options"] + tool_table()["common_options"]
    return {keyword_of(option["name"]): option for option in declared if option["name"] not in NOT_IN_MEMORY}


def annotation_of(option: Entry) -> str:
    if option["type"] == "choice":
        return "Literal[" + ", ".join(f'"{choice}"' for choice in option["choices"]) + "]"
    return ANNOTATIONS.get(option["type"], "str")


def signature_of(tool: Entry) -> inspect.Signature:
    parameters = []
    for layer in tool["inputs"]:
        name = layer["name"].lower()
        if layer["count"] in ("one", "one_or_more"):
            parameters.append(Parameter(name, Parameter.POSITIONAL_ONLY, annotation="Table"))
        if layer["count"] == "optional":
            parameters.append(
                Parameter(name, Parameter.POSITIONAL_ONLY, default=None, annotation="Table | None")
            )
        if layer["count"] in ("one_or_more", "any_number"):
            parameters.append(Parameter(f"{name}s", Parameter.VAR_POSITIONAL, annotation="Table"))
    for keyword, option in keyword_options(tool).items():
        annotation, default = annotation_of(option), False if option["type"] == "flag" else None
        if default is None and not option["required"]:
            annotation += " | None"
        parameters.append(
            Parameter(
                keyword,
                Parameter.KEYWORD_ONLY,
                annotation=annotation,
                default=Parameter.empty if option["required"] else default,
            )
        )
    parameters.append(
        Parameter("progress", Parameter.KEYWORD_ONLY, default=None, annotation="Progress | None")
    )
    return inspect.Signature(parameters, return_annotation="Any")


def docstring_of(tool: Entry) -> str:
    keywords = {option["name"]: keyword for keyword, option in keyword_options(tool).items()}

    def filled(text: str, indent: str = "") -> str:
        text = re.sub(
            r"(?<!\S)--?\w[\w-]*", lambda name: keywords.get(name[0], name[0]), " ".join(text.split())
        )
        return textwrap.fill(text, 100, subsequent_indent=indent)

    lines = [f"{layer['name'].lower()}: {layer['help']}." for layer in tool["inputs"]]
    for option in tool["options"]:
        default = f" (default: {option['default']})" if "default" in option else ""
        lines.append(f"{keyword_of(option['name'])}: {option['help']}{default}.")
    lines.append("progress: Told the share done, from another thread; it may return False to cancel.")
    paragraphs = [tool["summary"].rstrip(".") + ".", *tool["help"].split("\n\n"), RETURNS]
    return "\n\n".join([*map(filled, paragraphs), "\n".join(filled(line, "    ") for line in lines)])


def function_of(tool: Entry) -> Callable[..., Any]:
    signature, name, keywords = signature_of(tool), tool["name"], keyword_options(tool)

    def function(*tables: Any, progress: Any = None, **options: Any) -> Any:
        for keyword in options.keys() - keywords.keys():
            raise UsageError(f"unknown option {keyword!r} of {name}; {suggest(keyword, keywords)}")
        inputs = []
        for role, given in signature.bind(*tables, **options).arguments.items():
            kind = signature.parameters[role].kind
            if kind == Parameter.VAR_POSITIONAL:
                inputs += [(f"{role}[{position}]", table) for position, table in enumerate(given)]
            elif kind == Parameter.POSITIONAL_ONLY and (given is not None or not inputs):
                inputs.append((role, given))
        return apply_tool(name, inputs, options, progress)

    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = "overlace", docstring_of(tool)
    setattr(function, "__signature__", signature)
    return function


def functions() -> dict[str, Callable[..., Any]]:
    return {tool["name"]: function_of(tool) for tool in tool_table()["tools"]}
