"""From the values of an algorithm's parameters to the options of a command line."""
from __future__ import annotations

from typing import Dict, List

from .inputs import Input, wkt_of
from .parameters import Choice
from .values import Values

# The values of each option that is given. A flag has none.
Options = Dict[str, List[str]]
FIELD_CHOICES = {"-input_fields", "-method_fields"}


def words_of(choice: Choice, values: Values, first: Input) -> list[str] | None:
    """None if the option is to be left out."""
    kind, name = choice.option["type"], choice.name
    if kind == "layer" or not (values.has(name) or choice.option.get("is_always_sent")):
        return None
    if kind == "flag":
        return [] if values.read("Boolean", name) else None
    if kind == "choice":
        return [choice.option["choices"][values.read("Enum", name)]]
    if kind in ("integer", "number", "distance", "area"):
        return [repr(values.read("Int" if kind == "integer" else "Double", name))]
    if kind in ("field", "fields"):
        return values.field_names(name) or None
    if kind == "extent":
        box = values.read("Extent", name, first.crs)
        return [repr(side) for side in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())]
    if kind == "crs":
        return [wkt_of(values.read("Crs", name))]
    return [values.read("FileOutput" if kind == "file" else "String", name)]


def name_in_result(field: str, position: int, inputs: list[Input], options: Options) -> str:
    """What an overlay calls a field of its first or second input."""

    def prefixed(name: str, at: int) -> str:
        return "".join(options.get("--method-prefix" if at else "--input-prefix", [])) + name

    name = prefixed(field, position)
    if position == 0 or "--merge-fields" in options:
        return name
    kept = (
        options.get("-input_fields") or inputs[0].fields.names(),
        options.get("-method_fields") or inputs[position].fields.names(),
    )
    first, second = ({prefixed(other, at).lower() for other in kept[at]} for at in (0, 1))
    if name.lower() not in first:
        return name
    number = 2
    while f"{name}_{number}".lower() in first | second:
        number += 1
    return f"{name}_{number}"


def gather_options(given: list[tuple[Choice, list[str]]], inputs: list[Input]) -> Options:
    def names_result_fields(choice: Choice) -> bool:
        return choice.option["type"] in ("field", "fields") and "input" not in choice.option

    def as_stored(choice: Choice, values: list[str]) -> list[str]:
        if choice.option["type"] not in ("field", "fields") or choice.position >= len(inputs):
            return values
        names = [inputs[choice.position].stored_names.get(value, value) for value in values]
        # Alone, these would be the program's words for all fields and for none. It reads a field only once.
        if choice.option["name"] in FIELD_CHOICES and [*map(str.upper, names)] in (["ALL"], ["NONE"]):
            names.append(names[0].swapcase())
        return names

    given = [(choice, as_stored(choice, values)) for choice, values in given]
    options = {choice.option["name"]: values for choice, values in given if not names_result_fields(choice)}
    for choice, values in given:
        if names_result_fields(choice) and choice.position < len(inputs):
            names = [name_in_result(value, choice.position, inputs, options) for value in values]
            options.setdefault(choice.option["name"], []).extend(names)
    return options


def drop_first_fid(inputs: list[Input], keeping: list[int], options: Options) -> None:
    """In a GeoPackage, QGIS lets fresh ids take the place of the result's field called fid.

    `keeping` are the positions of the inputs whose fields the result has.
    """
    for position in keeping:
        choice, prefix = (
            ("-method_fields", "--method-prefix") if position else ("-input_fields", "--input-prefix")
        )
        names = options.get(choice) or inputs[position].fields.names()
        others = [name for name in names if name.lower() != "fid"]
        if others == names or prefix in options:
            continue
        if not any("fid" in values for option, values in options.items() if option != choice):
            if choice in options or not inputs[position].id_field:
                # One choice holds for all further inputs.
                if position == 0 or len(inputs) == 2:
                    options[choice] = others or ["NONE"]
            else:
                inputs[position].id_field = ""
        return


def spell(options: Options, lists_of_fields: set[str]) -> list[str]:
    words = []
    for name, values in options.items():
        if name in lists_of_fields | FIELD_CHOICES:
            quoted = (value.replace("\\", "\\\\").replace('"', '\\"') for value in values)
            values = [",".join(f'"{value}"' for value in quoted)]
        words += [name, *values]
    return words


def crs_words(inputs: list[Input]) -> list[str]:
    """For layers that are read in place, although the project gives them another CRS."""
    first, *further = (wkt_of(layer.crs) if layer.crs_is_overridden else "" for layer in inputs)
    words = ["-input_srs", first] if first else []
    return words + [word for crs in further for word in ("-method_srs", crs) if any(further)]
