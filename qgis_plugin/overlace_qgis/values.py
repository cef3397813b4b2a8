"""The values that one run gives an algorithm's parameters."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from qgis.core import (
    NULL,
    QgsFeature,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameters,
    QgsVectorLayer,
)

from .inputs import Input


@dataclass(frozen=True)
class Values:
    algorithm: QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext

    def has(self, name: str) -> bool:
        value = self.parameters.get(name)
        is_empty = value is None or value == NULL or value == "" or value == []
        return not is_empty and self.algorithm.parameterDefinition(name) is not None

    def read(self, kind: str, name: str, *more: Any) -> Any:
        """Through QGIS's parameterAsDouble() for the kind "Double", and so on."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def flag(self, name: str) -> bool:
        return self.has(name) and bool(self.read("Boolean", name))

    def field_names(self, name: str) -> list[str]:
        # QGIS 3.32 renamed it.
        return list(self.read("Strings" if hasattr(self.algorithm, "parameterAsStrings") else "Fields", name))

    def number_by_feature(self, name: str, layer: Input) -> Callable[[QgsFeature], float] | None:
        """For a parameter that a field or an expression overrides. NULL gives the parameter's default."""
        if not QgsProcessingParameters.isDynamic(self.parameters, name):
            return None
        scope = self.algorithm.createExpressionContext(self.parameters, self.context, layer.source)
        rule, default = self.parameters[name], self.read("Double", name)

        def number(feature: QgsFeature) -> float:
            scope.setFeature(feature)
            return float(rule.valueAsDouble(scope, default)[0])

        return number

    def layer(self, name: str) -> list[Input]:
        """One or none."""
        if not self.has(name):
            return []
        value = self.parameters[name]
        plain = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        layer = self.algorithm.parameterAsVectorLayer({name: plain}, name, self.context)
        if layer is None or not layer.isValid():
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return [Input(layer, value, self.context)]

    def layers(self, name: str | None) -> list[Input]:
        layers = self.read("LayerList", name) if name else []
        if not all(isinstance(layer, QgsVectorLayer) and layer.isValid() for layer in layers):
            raise QgsProcessingException(f"{name} takes only vector layers that can be read")
        return [Input(layer, layer, self.context) for layer in layers]
