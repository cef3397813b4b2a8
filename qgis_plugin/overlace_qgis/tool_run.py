"""One run of a tool: its parameters become a command line, and its result is handed to QGIS."""
from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFields, QgsProcessingException, QgsWkbTypes

from .outputs import Output
from .parameters import list_name
from .run import Run
from .values import Values
from .words import Options, crs_words, drop_first_fid, gather_options, spell, words_of

if TYPE_CHECKING:
    from .tool_algorithm import ToolAlgorithm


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
        blank_fields = self.inputs[0].fields if values.flag("KEEP_FIELDS") else QgsFields()
        output = Output(values, self.scratch, blank_fields)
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
        results = {**files, self.twin.count_output: json.loads(report.read_bytes())["rows"]}
        if output.is_wanted:
            results["OUTPUT"] = output.deliver(steps.advance())
        return results

    def option_words(self, output: Output) -> list[str]:
        first = self.inputs[0]
        answers = [(choice, words_of(choice, self.values, first)) for choice in self.choices]
        given = [(choice, words) for choice, words in answers if words is not None]
        options: Options = gather_options(given, self.inputs)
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
        options.update({option: [layer.word()] for option, layer in self.option_layers.items()})
        return spell(options, lists) + crs_words(self.inputs)
