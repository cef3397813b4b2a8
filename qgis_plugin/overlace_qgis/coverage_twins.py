"""The twins of QGIS's coverage algorithms, where they need more than other names."""
from __future__ import annotations

from typing import Any, Iterator

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsProcessingOutputBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterFeatureSink,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .outputs import Output
from .parameters import LAYER_TYPES
from .sinks import Rows, write_rows
from .tool_algorithm import ToolAlgorithm
from .tool_run import ToolRun
from .words import Options

EDGES, SNAPPING = "INVALID_EDGES", "SNAPPING_DISTANCE"


class CleanRun(ToolRun):
    def adjust(self, options: Options) -> None:
        # Snapping closes the cracks that are narrower than its distance, and so does a gap width.
        if self.values.has(SNAPPING):
            width = max(self.values.read("Double", name) for name in (SNAPPING, "MAXIMUM_GAP_WIDTH"))
            options["--gap-width"] = [repr(width) + self.unit()]


class CleanAlgorithm(ToolAlgorithm):
    run_class = CleanRun

    def option_parameters(self) -> list[QgsProcessingParameterDefinition]:
        snapping = QgsProcessingParameterDistance(SNAPPING, "Snapping distance", None, "INPUT", True, 0)
        snapping.setHelp("Counts as the gap width, if it is larger")
        return [*super().option_parameters(), snapping]


def lines_of(faults: QgsVectorLayer) -> Iterator[QgsFeature]:
    """The faults that are lines, and the rings of those that are areas."""
    for fault in faults.getFeatures():
        for part in fault.geometry().asGeometryCollection():
            is_area = part.type() == QgsWkbTypes.GeometryType.PolygonGeometry
            outline = QgsGeometry(part.constGet().boundary()) if is_area else part
            for line in outline.asGeometryCollection():
                if line.type() == QgsWkbTypes.GeometryType.LineGeometry:
                    row = QgsFeature()
                    row.setGeometry(line)
                    yield row


class ValidateRun(ToolRun):
    def make_output(self) -> Output:
        output = super().make_output()
        # There is no parameter OUTPUT, so the faults go to a scratch file.
        output.is_wanted = True
        return output

    def deliver(self, output: Output, count: int, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        results: dict[str, Any] = {"IS_VALID": count == 0}
        if self.values.has(EDGES):
            faults = QgsVectorLayer(output.path, "faults", "ogr", QgsVectorLayer.LayerOptions(False))
            rows = Rows(QgsFields(), QgsWkbTypes.Type.LineString, faults.crs(), lines_of(faults), count)
            # The native algorithm declares the first of these, and returns the second.
            results[EDGES] = results["OUTPUT"] = write_rows(rows, EDGES, self.values, feedback)
        return results


class ValidateAlgorithm(ToolAlgorithm):
    run_class = ValidateRun

    def add_outputs(self) -> None:
        lines = LAYER_TYPES["lines"]
        self.addParameter(QgsProcessingParameterFeatureSink(EDGES, "Invalid edges", lines, optional=True))
        self.addOutput(QgsProcessingOutputBoolean("IS_VALID", "The coverage is valid"))
