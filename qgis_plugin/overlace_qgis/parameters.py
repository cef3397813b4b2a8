"""From a tool's entry in the table to QGIS's parameters."""
from __future__ import annotations

from dataclasses import dataclass

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsPropertyDefinition,
)

from .messages import first_clause
from .names import LABELS
from .program import Entry
from .twins import ADVANCED, Twin

# The other common options choose layers and formats, which QGIS has its own ways to do.
COMMON_OPTIONS = (
    "-input_fields",
    "-method_fields",
    "-spat",
    "-t_srs",
    "--densify",
    "--edges",
    "-explodecollections",
    "-skipfailures",
    "--curve-tolerance",
    "--keep-wild-coordinates",
    "--threads",
    "--memory",
)
# The types of the options that can have a unit.
QUANTITIES = ("distance", "area")
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
LAYER_TYPES = {
    "points": QgsProcessing.SourceType.TypeVectorPoint,
    "lines": QgsProcessing.SourceType.TypeVectorLine,
    "polygons": QgsProcessing.SourceType.TypeVectorPolygon,
    "table": QgsProcessing.SourceType.TypeVector,
}


@dataclass(frozen=True)
class Choice:
    """An option, and a parameter that sets it."""

    option: Entry
    name: str
    # For fields: the position of the input that has them.
    position: int = 0


def list_name(entry: Entry) -> str | None:
    """The parameter that takes the further layers of an input that repeats."""
    return f"{entry['name']}S" if entry["count"] in ("one_or_more", "any_number") else None


def choices_of(tool: Entry, common: list[Entry], twin: Twin) -> list[Choice]:
    own = {option["name"] for option in tool["options"]}
    options = tool["options"] + [option for option in common if option["name"] in set(COMMON_OPTIONS) - own]
    # A field picker follows one layer.
    pickable = tool["inputs"][:1] if twin.only_list else tool["inputs"]
    with_fields = [position for position, entry in enumerate(pickable) if entry["uses_fields"]]
    choices = []
    for option in options:
        name = twin.parameter_name(option["name"])
        if option["type"] not in ("field", "fields"):
            choices.append(Choice(option, name))
        elif "input" not in option:
            choices.append(Choice(option, name))
            choices += [
                Choice({**option, "advanced": True}, f"{pickable[position]['name']}_{name}", position)
                for position in with_fields
                if position > 0
            ]
        elif option["input"] in (range(len(pickable)) if option["name"] in own else with_fields):
            choices.append(Choice(option, name, option["input"]))
    return choices


def layer_types(kinds: list[str]) -> list[int]:
    return [ANY_GEOMETRY] if len(kinds) == 3 else [LAYER_TYPES[kind] for kind in kinds]


def input_parameters(entry: Entry, twin: Twin) -> list[QgsProcessingParameterDefinition]:
    label, types, several = entry["help"], layer_types(entry["kinds"]), list_name(entry)
    optional = entry["count"] in ("optional", "any_number")
    one = QgsProcessingParameterFeatureSource(entry["name"], label, types, optional=optional)
    if not several:
        return [one]
    listed = types[0] if len(types) == 1 else ANY_GEOMETRY
    if twin.only_list:
        return [QgsProcessingParameterMultipleLayers(several, "Overlay layers", listed, optional=optional)]
    return [one, QgsProcessingParameterMultipleLayers(several, "Further layers", listed, optional=True)]


def label_of(choice: Choice, inputs: list[Entry]) -> str:
    option = choice.option
    if option["name"] in LABELS:
        return LABELS[option["name"]]
    if option["type"] not in ("flag", "field", "fields", "layer"):
        return choice.name.replace("_", " ").capitalize()
    clause = first_clause(option["help"])
    of_further_input = "input" not in option and choice.position > 0
    return (
        f"{inputs[choice.position]['help']}: {clause[0].lower()}{clause[1:]}" if of_further_input else clause
    )


def option_parameter(choice: Choice, inputs: list[Entry]) -> QgsProcessingParameterDefinition:
    option = choice.option
    kind, default, optional = option["type"], option.get("default"), not option["required"]
    named, parent = (choice.name, label_of(choice, inputs)), inputs[choice.position]["name"]
    if kind == "flag":
        parameter = QgsProcessingParameterBoolean(*named, defaultValue=default is True)
    elif kind == "choice":
        index = option["choices"].index(default) if default else None
        parameter = QgsProcessingParameterEnum(
            *named, option["choices"], defaultValue=index, optional=optional and not default
        )
    elif kind == "distance":
        parameter = QgsProcessingParameterDistance(*named, default, parent, optional)
        if not option.get("is_signed"):
            parameter.setMinimum(0)
    elif kind in ("integer", "number", "area"):
        number = QgsProcessingParameterNumber
        parameter = number(
            *named, number.Type.Integer if kind == "integer" else number.Type.Double, default, optional, 0
        )
    elif kind in ("field", "fields"):
        field = QgsProcessingParameterField
        parameter = field(
            *named,
            None,
            parent,
            field.DataType.Numeric if option["numeric"] else field.DataType.Any,
            allowMultiple=kind == "fields",
            optional=optional,
        )
    elif kind == "layer":
        parameter = QgsProcessingParameterFeatureSource(
            *named, layer_types(option["kinds"]), optional=optional
        )
    elif kind == "extent":
        parameter = QgsProcessingParameterExtent(*named, optional=optional)
    elif kind == "crs":
        parameter = QgsProcessingParameterCrs(*named, optional=optional)
    elif kind == "file":
        parameter = QgsProcessingParameterFileDestination(*named, optional=optional, createByDefault=False)
    else:
        parameter = QgsProcessingParameterString(*named, default, optional=optional)
    if option["advanced"] or option["name"] in ADVANCED:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def allow_override(parameter: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    """Lets a field or an expression give the number for each feature of INPUT."""
    double = QgsPropertyDefinition.StandardPropertyTemplate.Double
    parameter.setIsDynamic(True)
    definition = QgsPropertyDefinition(parameter.name(), parameter.description(), double)
    parameter.setDynamicPropertyDefinition(definition)
    parameter.setDynamicLayerParameterName("INPUT")
    return parameter


def output_parameters(tool: Entry, title: str) -> list[QgsProcessingParameterDefinition]:
    def file(name: str, label: str, extensions: list[str]) -> QgsProcessingParameterDefinition:
        filters = ";;".join(f"{extension.upper()} files (*.{extension})" for extension in extensions)
        return QgsProcessingParameterFileDestination(
            name, label, filters, optional=True, createByDefault=False
        )

    formats = tool["file_formats"]
    layer_type = LAYER_TYPES.get(tool["output"], ANY_GEOMETRY)
    parameters = [QgsProcessingParameterFeatureSink("OUTPUT", title, layer_type, optional=bool(formats))]
    if formats:
        parameters.append(file("OUTPUT_FILE", " or ".join(map(str.upper, formats)) + " file", formats))
    return [*parameters, file("REPORT", "Report", ["json"])]
