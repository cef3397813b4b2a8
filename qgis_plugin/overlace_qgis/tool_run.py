"""One run of a tool: its parameters become a command line, and its result is handed to QGIS."""
from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFields, QgsProcessingException, QgsProcessingFeedback, QgsWkbTypes

from .inputs import fid_index, is_on_globe
from .outputs import FieldChanges, Output
from .parameters import QUANTITIES, list_name
from .run import Run
from .units import distance_unit
from .values import Values
from .words import Options, crs_words, drop_first_fid, gather_options, spell, words_of

if TYPE_CHECKING:
    from .tool_algorithm import ToolAlgorithm

# With one of these options a feature can have several rows, a row no feature, or the field fid another name.
GIVE_FRESH_IDS = {"-explodecollections", "--gaps", "--overlaps", "--windows", "--input-prefix"}


def may_have_arcs(shape: Any) -> bool:
    generic = QgsWkbTypes.Type.Unknown, QgsWkbTypes.Type.GeometryCollection
    return bool(QgsWkbTypes.isCurvedType(shape)) or QgsWkbTypes.flatType(shape) in generic


class ToolRun(Run):
    def __init__(self, algorithm: ToolAlgorithm, values: Values) -> None:
        self.tool, self.twin, self.choices = algorithm.tool, algorithm.twin, algorithm.choices
        inputs = [
            layer
            for entry in self.tool["inputs"]
            for layer in values.layer(entry["name"]) + values.layers(list_name(entry))
        ]
        self.option_layers = {
            choice.option["name"]: layer
            for choice in self.choices
            if choice.option["type"] == "layer"
            for layer in values.layer(choice.name)
        }
        super().__init__(algorithm, inputs, list(self.option_layers.values()))

    def produce(self) -> dict[str, Any]:
        values = self.values
        self.prepare()
        output = self.make_output()
        answers = [(choice, words_of(choice, values, self.inputs[0])) for choice in self.choices]
        self.given = [(choice, words) for choice, words in answers if words is not None]
        output.keeps_ids = output.has_key and self.can_keep_ids()
        files = {it: values.read("FileOutput", it) for it in ("OUTPUT_FILE", "REPORT") if values.has(it)}
        commands = [(output.options(), output.path)] if output.is_wanted else []
        if "OUTPUT_FILE" in files:
            commands.append((["-overwrite"], files["OUTPUT_FILE"]))
        if not commands:
            raise QgsProcessingException("No output is chosen")

        steps = self.copy_layers(len(commands) + (output.is_wanted and not output.is_direct))
        report = Path(files.get("REPORT", self.scratch / "report.json"))
        words = [self.tool["name"], *self.option_words(output), "--report", str(report)]
        for own_options, path in commands:
            names = (layer.word() for layer in self.inputs)
            self.call([*words, *own_options, "--", *names, path], steps.advance())
        if self.feedback.isCanceled():
            return {}
        count = json.loads(report.read_bytes())["rows"]
        return {**files, self.twin.count_output: count, **self.deliver(output, count, steps.advance())}

    def prepare(self) -> None:
        """For a twin that changes how its layers are read."""

    def adjust(self, options: Options) -> None:
        """For a twin whose parameters are not the tool's options."""

    def field_changes(self) -> FieldChanges:
        fields = self.inputs[0].fields if self.values.flag("KEEP_FIELDS") else QgsFields()
        return FieldChanges(fields, [None] * fields.count())

    def make_output(self) -> Output:
        return Output(self.values, self.scratch, self.field_changes())

    def deliver(self, output: Output, count: int, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        return {"OUTPUT": output.deliver(feedback)} if output.is_wanted else {}

    def can_keep_ids(self) -> bool:
        first, options = self.inputs[0], {choice.option["name"]: words for choice, words in self.given}
        index = fid_index(first.fields)
        if not self.twin.keeps_ids or index is None or options.keys() & GIVE_FRESH_IDS:
            return False
        is_kept = first.fields[index].name() in options.get("-input_fields", first.fields.names())
        return is_kept and first.take_ids_from(index)

    def option_words(self, output: Output) -> list[str]:
        first, options = self.inputs[0], gather_options(self.given, self.inputs)
        lists = {choice.option["name"] for choice in self.choices if choice.option["type"] == "fields"}
        if output.is_geopackage:
            entries = self.tool["inputs"]
            keeping = [
                at for at in range(len(self.inputs)) if entries[min(at, len(entries) - 1)]["uses_fields"]
            ]
            drop_first_fid(self.inputs, keeping, options)
        # QGIS's Dissolve keeps every field.
        if "--first" in lists and "--first" not in options:
            left_out = options.get("--sum", []) + ["fid"] * output.is_geopackage
            if names := [name for name in first.fields.names() if name not in left_out]:
                options["--first"] = names
        shape = first.source.wkbType()
        is_points = QgsWkbTypes.flatType(shape) == QgsWkbTypes.Type.Point
        if self.twin.only_cuts and is_points and "--gaps" not in options:
            options["-nlt"] = ["POINT" + "Z" * QgsWkbTypes.hasZ(shape) + "M" * QgsWkbTypes.hasM(shape)]
        if output.keeps_ids and output.is_direct:
            options["-preserve_fid"] = []
        # It costs time where there are no arcs, and a grid takes points off their circles.
        if "--grid" in options or not any(may_have_arcs(layer.source.wkbType()) for layer in self.inputs):
            options.pop("--keep-arcs", None)
        self.add_units(options)
        self.follow_ellipsoid(options)
        self.adjust(options)
        options.update({option: [layer.word()] for option, layer in self.option_layers.items()})
        return spell(options, lists) + crs_words(self.inputs)

    def unit(self) -> str:
        return distance_unit(self.values, self.inputs[0].crs, self.twin.implies_degrees)

    def add_units(self, options: Options) -> None:
        for option in self.tool["options"]:
            words = options.get(option["name"])
            if option["type"] in QUANTITIES and words and float(words[0]) != 0 and (unit := self.unit()):
                words[0] += unit + "2" * (option["type"] == "area")

    def follow_ellipsoid(self, options: Options) -> None:
        """Sizes are on the ellipsoid if the project's settings say so, as those of $area are."""
        measures = self.twin.measures or options.keys() & {"--measure", "--apportion"}
        is_offered = any(option["name"] == "--geodesic" for option in self.tool["options"])
        is_asked = self.values.context.ellipsoid() not in ("", "NONE")
        if measures and is_offered and is_asked and is_on_globe(self.inputs[0].crs):
            options["--geodesic"] = []
            self.feedback.pushInfo("The project has an ellipsoid, so sizes are in metres on the ground.")
