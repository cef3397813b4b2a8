"""A tool as a Processing algorithm: how it presents itself."""
from __future__ import annotations

import html
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon, QImage

from .names import tags_of, title_of
from .parameters import choices_of, input_parameters, label_of, option_parameter, output_parameters
from .program import FOLDER, Entry, Program
from .run import Run
from .twins import Twin

PICTURE_WIDTH = 220
# For the tools that have no picture under their own name.
PICTURE_WORDS = {"tabulate": "intersection", "triangulate": "constrained"}


def picture_of(tool: str) -> Path | None:
    """Of those with the tool's name as a word in theirs, the one with the shortest."""
    named = [path for path in FOLDER.glob("*.png") if PICTURE_WORDS.get(tool, tool) in path.stem.split("_")]
    return min(named, key=lambda path: (len(path.name), path.name)) if named else None


def fitted(picture: Path) -> str:
    """A copy as wide as the help panel, which would itself scale it with jagged lines."""
    path = str(Path(QgsProcessingUtils.tempFolder(), f"overlace_{picture.name}"))
    QImage(str(picture)).scaledToWidth(PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation).save(path)
    return path


class Algorithm(QgsProcessingAlgorithm):  # type: ignore[misc]
    def __init__(self, program: Program, tool: Entry, twin: Twin) -> None:
        super().__init__()
        self.program, self.tool, self.twin = program, tool, twin
        self.choices = choices_of(tool, program.usage["common_options"], twin)

    def createInstance(self) -> Algorithm:
        return Algorithm(self.program, self.tool, self.twin)

    def name(self) -> str:
        return self.twin.name

    def displayName(self) -> str:
        return title_of(self.tool["name"])

    def group(self) -> str:
        return str(self.tool["group"])

    def groupId(self) -> str:
        return self.group().lower().replace(" ", "_")

    def tags(self) -> list[str]:
        return [self.tool["name"], *self.tool["aliases"], *tags_of(self.tool["name"])]

    def svgIconPath(self) -> str:
        return str(FOLDER / "icon.svg")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def flags(self) -> Any:
        if self.twin.name == self.tool["name"]:
            return super().flags()
        flag = QgsProcessingAlgorithm.Flag
        return super().flags() | flag.FlagHideFromToolbox | flag.FlagHideFromModeler

    def shortDescription(self) -> str:
        return str(self.tool["summary"])

    def shortHelpString(self) -> str:
        text = self.in_own_words(self.tool["help"])
        if QgsApplication.platform() == "qgis_process":
            return text
        # QGIS makes a paragraph of each line.
        lines = [html.escape(text)]
        if picture := picture_of(self.tool["name"]):
            lines.append(f'<img src="{html.escape(fitted(picture))}">')
        for choice in self.choices:
            if not choice.option["advanced"] and choice.option["type"] not in ("flag", "field", "fields"):
                label, meaning = label_of(choice, self.tool["inputs"]), self.in_own_words(
                    choice.option["help"]
                )
                lines.append(f"<b>{html.escape(label)}</b><br>{html.escape(meaning)}.")
        return "\n".join(lines)

    def in_own_words(self, text: str) -> str:
        """With the labels of parameters in place of the command line's options."""
        labels = {
            choice.option["name"]: label_of(choice, self.tool["inputs"]) for choice in self.choices[::-1]
        }
        return re.sub(
            r"(?<![\w-])--?[\w-]+",
            lambda word: f"“{labels[word[0]]}”" if word[0] in labels else word[0],
            text,
        )

    def initAlgorithm(self, configuration: Any = None) -> None:
        inputs = self.tool["inputs"]
        parameters = [parameter for entry in inputs for parameter in input_parameters(entry, self.twin)]
        if self.twin.keeps_fields:
            parameters.append(
                QgsProcessingParameterBoolean("KEEP_FIELDS", "Add the input's fields, empty", False)
            )
        parameters += [option_parameter(choice, inputs) for choice in self.choices]
        for parameter in parameters + output_parameters(self.tool, self.displayName()):
            self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputNumber(self.twin.count_output, "Number of rows"))

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        self.prepared = Run(self, parameters, context)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        # The run refers to this algorithm. Without the cycle, its layers are released when it ends.
        run = self.prepared
        del self.prepared
        return dict(run.execute(parameters, context, feedback or QgsProcessingFeedback()))
