"""One run of an algorithm: copy the layers that need it, run the program, and hand over its result."""
from __future__ import annotations

import json
import shlex
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QCoreApplication, QThread

from .inputs import Input
from .outputs import Output
from .parameters import list_name
from .words import Options, crs_words, drop_first_fid, gather_options, is_given, spell, values_of

if TYPE_CHECKING:
    from .algorithm import Algorithm

VERIFY_DIFFERS = 3


class Run:
    def __init__(
        self, algorithm: Algorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        """Looks at the layers, which only their own thread may do. execute() can run in another."""
        self.algorithm = algorithm

        def single(name: str) -> list[Input]:
            value = parameters.get(name)
            if not is_given(value) or algorithm.parameterDefinition(name) is None:
                return []
            plain = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
            layer = algorithm.parameterAsVectorLayer({name: plain}, name, context)
            if layer is None or not layer.isValid():
                raise QgsProcessingException(algorithm.invalidSourceError(parameters, name))
            return [Input(layer, value, context)]

        def several(name: str | None) -> list[Input]:
            layers = algorithm.parameterAsLayerList(parameters, name, context) if name else []
            if not all(isinstance(layer, QgsVectorLayer) and layer.isValid() for layer in layers):
                raise QgsProcessingException(f"{name} takes only vector layers that can be read")
            return [Input(layer, layer, context) for layer in layers]

        self.inputs = [
            layer
            for entry in algorithm.tool["inputs"]
            for layer in single(entry["name"]) + several(list_name(entry))
        ]
        if not self.inputs:
            raise QgsProcessingException("No input layer is given")
        self.option_layers = {
            choice.option["name"]: layer
            for choice in algorithm.choices
            if choice.option["type"] == "layer"
            for layer in single(choice.name)
        }
        self.layers = self.inputs + list(self.option_layers.values())

    def execute(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        self.scratch = Path(tempfile.mkdtemp(prefix="overlace", dir=QgsProcessingUtils.tempFolder()))
        try:
            return self.produce(parameters, context, feedback)
        except OSError as error:
            raise QgsProcessingException(f"Cannot run {self.algorithm.program.path}: {error}") from error
        finally:
            shutil.rmtree(self.scratch, ignore_errors=True)

    def produce(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        algorithm, first = self.algorithm, self.inputs[0]
        keeps_fields = algorithm.twin.keeps_fields and algorithm.parameterAsBoolean(
            parameters, "KEEP_FIELDS", context
        )
        output = Output(
            algorithm, parameters, context, self.scratch, first.fields if keeps_fields else QgsFields()
        )
        files = {
            name: algorithm.parameterAsFileOutput(parameters, name, context)
            for name in ("OUTPUT_FILE", "REPORT")
            if is_given(parameters.get(name))
        }
        commands = [(output.options(), output.path)] if output.is_wanted else []
        if "OUTPUT_FILE" in files:
            commands.append((["-overwrite"], files["OUTPUT_FILE"]))
        if not commands:
            raise QgsProcessingException("No output is chosen")

        copies = [layer for layer in self.layers if self.needs_copy(layer, context)]
        delivers = output.is_wanted and not output.is_direct
        steps = QgsProcessingMultiStepFeedback(len(copies) + len(commands) + delivers, feedback)
        for number, layer in enumerate(copies):
            steps.setCurrentStep(number)
            feedback.setProgressText(f"Copying {layer.title}")
            crs = first.crs if self.has_chosen_transform(layer, context) else layer.crs
            layer.copy(self.scratch / f"input{number}.gpkg", crs, context, steps)

        options = self.options(parameters, context, output)
        report = Path(files.get("REPORT", self.scratch / "report.json"))
        words = [algorithm.tool["name"], *options, "--report", str(report)]
        for number, (own_options, path) in enumerate(commands, len(copies)):
            steps.setCurrentStep(number)
            if not feedback.isCanceled():
                self.call([*words, *own_options, "--", *(layer.word() for layer in self.inputs), path], steps)
        if feedback.isCanceled():
            return {}
        results = {**files, algorithm.twin.count_output: json.loads(report.read_bytes())["rows"]}
        if output.is_wanted:
            steps.setCurrentStep(len(copies) + len(commands) + delivers - 1)
            results["OUTPUT"] = output.deliver(steps)
        feedback.setProgress(100)
        return results

    def has_chosen_transform(self, layer: Input, context: QgsProcessingContext) -> bool:
        """Whether the project names a way into the first layer's CRS. Otherwise the program finds one."""
        return bool(context.transformContext().hasTransform(layer.crs, self.inputs[0].crs))

    def needs_copy(self, layer: Input, context: QgsProcessingContext) -> bool:
        # The program can be told the CRS of an input, but not that of an option's layer.
        untold_crs = layer.crs_is_overridden and layer not in self.inputs
        return layer.address is None or untold_crs or self.has_chosen_transform(layer, context)

    def options(self, parameters: dict[str, Any], context: QgsProcessingContext, output: Output) -> list[str]:
        algorithm, first = self.algorithm, self.inputs[0]
        answers = [
            (choice, values_of(choice, algorithm, parameters, context, first)) for choice in algorithm.choices
        ]
        given = [(choice, values) for choice, values in answers if values is not None]
        options: Options = gather_options(given, self.inputs)
        lists = {choice.option["name"] for choice in algorithm.choices if choice.option["type"] == "fields"}
        if output.is_geopackage:
            entries = algorithm.tool["inputs"]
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
        if algorithm.twin.only_cuts and is_points and "--gaps" not in options:
            options["-nlt"] = ["POINT" + "Z" * QgsWkbTypes.hasZ(shape) + "M" * QgsWkbTypes.hasM(shape)]
        options.update({option: [layer.word()] for option, layer in self.option_layers.items()})
        return spell(options, lists) + crs_words(self.inputs)

    def call(self, words: list[str], feedback: QgsProcessingFeedback) -> None:
        def go_on(share: float) -> bool:
            feedback.setProgress(100 * share)
            # Batch mode and the console run algorithms in the window's own thread.
            if QThread.currentThread() == QCoreApplication.instance().thread():
                QCoreApplication.processEvents()
            return not feedback.isCanceled()

        feedback.pushCommandInfo(shlex.join(["overlace", *words]))
        status, lines = self.algorithm.program.run(words, self.scratch / "log.txt", go_on)
        if feedback.isCanceled():
            return
        errors = []
        for line in map(self.with_titles, lines):
            if line.startswith("error: "):
                errors.append(line.partition("error: ")[2])
            elif line.startswith("warning: "):
                feedback.pushWarning(line.partition("warning: ")[2])
            else:
                feedback.pushInfo(line)
        if status == VERIFY_DIFFERS:
            feedback.reportError("GEOS gives another result for the features named above")
        elif status != 0:
            raise QgsProcessingException(
                "\n".join(errors) or f"overlace ended abnormally, with status {status}"
            )

    def with_titles(self, line: str) -> str:
        """With the names that the user knows in place of those of our scratch files."""
        for layer in self.layers:
            if str(layer.address).startswith(str(self.scratch)):
                line = line.replace(str(layer.address), layer.title)
        return line.replace(f" to {self.scratch / 'result.gpkg'}", "")
