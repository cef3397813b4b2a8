"""What all of the plugin's algorithms have in common: their place in the toolbox, their help, their run."""
from __future__ import annotations

import html
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon, QImage

from .messages import Wording
from .names import tags_of, title_of
from .program import FOLDER, Entry, Program
from .run import Run
from .values import Values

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
    def __init__(self, program: Program, tool: Entry) -> None:
        super().__init__()
        self.program, self.tool = program, tool

    def start(self, values: Values) -> Run:
        raise NotImplementedError

    def description(self) -> str:
        raise NotImplementedError

    def labels(self) -> dict[str, str]:
        """Those of the parameters, by the options that they set."""
        raise NotImplementedError

    def wording(self) -> Wording:
        return Wording(self.labels(), self.program.usage["common_options"] + self.tool["options"])

    def explanations(self) -> dict[str, str]:
        """What the help panel says of parameters, by their labels."""
        return {}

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
        # One that has a native algorithm's name in place of its tool's is only for scripts.
        if self.name() == self.tool["name"]:
            return super().flags()
        flag = QgsProcessingAlgorithm.Flag
        return super().flags() | flag.FlagHideFromToolbox | flag.FlagHideFromModeler

    def shortDescription(self) -> str:
        return str(self.tool["summary"])

    def shortHelpString(self) -> str:
        if QgsApplication.platform() == "qgis_process":
            return self.description()
        # QGIS makes a paragraph of each line.
        lines = [html.escape(self.description())]
        if picture := picture_of(self.tool["name"]):
            lines.append(f'<img src="{html.escape(fitted(picture))}">')
        for label, meaning in self.explanations().items():
            lines.append(f"<b>{html.escape(label)}</b><br>{html.escape(meaning)}.")
        return "\n".join(lines)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        self.prepared = self.start(Values(self, parameters, context))
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        # The run refers to this algorithm. Without the cycle, its layers are released when it ends.
        run = self.prepared
        del self.prepared
        return run.execute(Values(self, parameters, context), feedback or QgsProcessingFeedback())
