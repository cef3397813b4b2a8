"""The units of distances and areas. QGIS's parameters hold bare numbers, so one more says what they mean."""
from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
)

from .values import Values

UNIT = "DISTANCE_UNIT"
UNIT_LABEL = "Unit of distances and areas"
# With what the program calls them.
UNITS = {"As the layer": "", "Metres": "m", "Kilometres": "km", "Feet": "ft", "Miles": "mi", "Degrees": "deg"}


def unit_parameter() -> QgsProcessingParameterDefinition:
    parameter = QgsProcessingParameterEnum(UNIT, UNIT_LABEL, list(UNITS), defaultValue=0)
    parameter.setHelp("Replaces the unit that is shown beside each distance. An area is in its square")
    return parameter


def distance_unit(values: Values, crs: QgsCoordinateReferenceSystem, implies_degrees: bool) -> str:
    """What to write after a distance on a layer in this CRS."""
    chosen = list(UNITS.values())[values.read("Enum", UNIT)] if values.has(UNIT) else ""
    if chosen:
        return str(chosen)
    # The dialog shows the layer's unit, but the program would take the result's.
    if values.has("TARGET_CRS") and values.read("Crs", "TARGET_CRS").mapUnits() != crs.mapUnits():
        raise QgsProcessingException(f"The layer and the result differ in their unit. Choose “{UNIT_LABEL}”.")
    return "deg" if implies_degrees and crs.isGeographic() else ""
