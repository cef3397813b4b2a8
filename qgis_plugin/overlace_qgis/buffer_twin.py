"""The buffer, which is its own twin: it has the tool's options, and the native algorithm's habits."""
from __future__ import annotations

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterString,
)

from .inputs import COMPUTED_FIELD
from .outputs import FieldChanges
from .parameters import allow_override
from .tool_algorithm import ToolAlgorithm
from .tool_run import ToolRun
from .words import Options

BANDS = "FURTHER_DISTANCES"


class BufferRun(ToolRun):
    def prepare(self) -> None:
        first = self.inputs[0]
        first.compute = self.values.number_by_feature("DISTANCE", first)
        if first.compute is not None:
            first.address = None
        self.is_dissolved = self.values.flag("DISSOLVE") or self.values.has("BY")

    def field_changes(self) -> FieldChanges:
        first = self.inputs[0]
        if not self.is_dissolved:
            return FieldChanges(left_out=COMPUTED_FIELD if first.compute is not None else "")
        if self.values.has("BY") or self.values.has(BANDS):
            return FieldChanges()
        # The native algorithm gives the one row the values of the first feature.
        _, feature = next(first.features(QgsFeatureRequest()), (0, QgsFeature(first.fields)))
        return FieldChanges(first.fields, feature.attributes())

    def can_keep_ids(self) -> bool:
        return not self.is_dissolved and not self.values.has(BANDS) and super().can_keep_ids()

    def adjust(self, options: Options) -> None:
        if self.inputs[0].compute is not None:
            options["--distance-field"] = [COMPUTED_FIELD]
        if "--distance-field" in options and (unit := self.unit()):
            options.setdefault("--field-unit", [unit])
        if self.values.has(BANDS):
            further = self.values.read("String", BANDS).replace(",", " ").split()
            further = [word + self.unit() if word[-1].isdigit() else word for word in further]
            options["--distance"] = [",".join(options["--distance"] + further)]
        # These parameters have defaults, which must give way to what the user has chosen.
        if "--distance-field" in options and not self.values.has(BANDS):
            del options["--distance"]
        if "--max-error" in options:
            del options["--segments"]
        if options.get("--join") != ["mitre"]:
            del options["--mitre-limit"]


class BufferAlgorithm(ToolAlgorithm):
    run_class = BufferRun

    def option_parameters(self) -> list[QgsProcessingParameterDefinition]:
        parameters = super().option_parameters()
        position = [parameter.name() for parameter in parameters].index("DISTANCE")
        allow_override(parameters[position])
        bands = QgsProcessingParameterString(BANDS, "Further distances, for bands", optional=True)
        bands.setHelp("Numbers with commas between them, such as 200, 500")
        parameters.insert(position + 1, bands)
        return parameters
