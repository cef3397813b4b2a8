"""Where a result goes: straight to its file, or through QGIS for what only QGIS can write."""
from __future__ import annotations

import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Iterator

from qgis.core import (
    QgsDataSourceUri,
    QgsFeature,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .inputs import SCRATCH_OPTIONS
from .run import SCRATCH_RESULT
from .sinks import Rows, write_rows
from .values import Values

DIRECT_SUFFIXES = (".gpkg", ".shp", ".fgb", ".geojson")


def needs_qgis(definition: QgsProcessingOutputLayerDefinition) -> bool:
    """Whether it asks for appending, or for options of QGIS's own writer."""
    options = dict(definition.createOptions)
    encoding = options.pop("fileEncoding", "") or "UTF-8"
    return bool(
        definition.useRemapping() or any(options.values()) or encoding.upper() not in ("UTF-8", "SYSTEM")
    )


def highest_type(layer: QgsVectorLayer) -> Any:
    """The multipart type of the layer's parts of the highest dimension."""
    types = {
        part.dimension(): part.wkbType()
        for row in layer.getFeatures()
        for part in row.geometry().constParts()
    }
    return QgsWkbTypes.multiType(types[max(types)]) if types else QgsWkbTypes.Type.MultiPolygon


@dataclass(frozen=True)
class FieldChanges:
    """How a twin's fields differ from those that the program writes."""

    # These come first, and have the same values in every row.
    leading: QgsFields = field(default_factory=QgsFields)
    values: list[Any] = field(default_factory=list)
    left_out: str = ""


class Output:
    def __init__(self, values: Values, scratch: Path, changes: FieldChanges) -> None:
        self.values, self.changes = values, changes
        # The field fid gives the ids of a GeoPackage's rows.
        self.keeps_ids = False
        value = values.parameters.get("OUTPUT")
        self.definition = value if isinstance(value, QgsProcessingOutputLayerDefinition) else None
        # Unlike parameterAsOutputLayer(), this does not yet ask for the layer to be loaded.
        target = values.read("FileOutput", "OUTPUT")
        self.is_wanted, self.is_temporary = bool(target), target.startswith("memory:")
        self.layer_name = ""
        if target.startswith("ogr:"):
            uri = QgsDataSourceUri(target.partition("ogr:")[2])
            target, self.layer_name = uri.database(), uri.table()
        self.has_key = target.lower().endswith(".gpkg")
        # One letter before a colon is a drive, and more are a provider.
        is_file = Path(target).suffix.lower() in DIRECT_SUFFIXES and not re.match(r"\w\w+:", target)
        is_special = self.definition is not None and needs_qgis(self.definition)
        self.is_direct = is_file and not is_special and changes.leading.isEmpty() and not changes.left_out
        self.path = str(target) if self.is_direct else str(scratch / SCRATCH_RESULT)
        self.is_geopackage = self.is_direct and self.has_key
        self.joins_file = self.is_geopackage and Path(self.path).exists()

    def options(self) -> list[str]:
        if not self.is_direct:
            return [word for option in SCRATCH_OPTIONS for word in ("-lco", option)]
        return ["-overwrite", *(["-nln", self.layer_name] if self.layer_name else [])]

    def deliver(self, feedback: QgsProcessingFeedback) -> str:
        """Call it once the program has written. It gives the algorithm's OUTPUT."""
        if not self.is_direct:
            return self.copy_to_sink(feedback)
        name = self.layer_name
        if self.joins_file:
            registry = QgsProviderRegistry.instance()
            # QGIS shares a file's handle between layers, and an old handle does not know a new layer.
            # Opening the file for editing makes it drop those.
            editor = registry.createProvider("ogr", self.path)
            if editor.enterUpdateMode():
                editor.leaveUpdateMode()
            del editor
            # Where other layers have stayed, the bare path would open the first.
            if not name and len(registry.querySublayers(self.path)) > 1:
                name = Path(self.path).stem
        uri = f"{self.path}|layername={name}" if name else self.path
        if self.definition is not None and self.definition.destinationProject is not None:
            title = self.definition.destinationName or self.values.algorithm.displayName()
            details = QgsProcessingContext.LayerDetails(title, self.definition.destinationProject, "OUTPUT")
            self.values.context.addLayerToLoadOnCompletion(uri, details)
        return uri

    def copy_to_sink(self, feedback: QgsProcessingFeedback) -> str:
        result = QgsVectorLayer(self.path, "result", "ogr", QgsVectorLayer.LayerOptions(False))
        if not result.isValid():
            raise QgsProcessingException(f"QGIS cannot open the result, {self.path}")
        # The first is the scratch file's id.
        kept = [at for at, name in enumerate(result.fields().names()) if at and name != self.changes.left_out]
        fields = QgsFields(self.changes.leading)
        for at in kept:
            fields.append(result.fields().at(at))
        # The layer's own type is that of its first row, where the file declares none.
        declared = QgsProviderRegistry.instance().querySublayers(self.path)[0].wkbType()
        is_mixed = declared == QgsWkbTypes.Type.Unknown
        narrows = is_mixed and self.is_temporary
        shape = highest_type(result) if narrows else declared if is_mixed else result.wkbType()
        features = result.getFeatures()
        if narrows:
            features = self.narrowed(features, QgsWkbTypes.geometryType(shape), feedback)

        def rows() -> Iterator[QgsFeature]:
            for feature in features:
                written = feature.attributes()
                feature.setAttributes(self.changes.values + [written[at] for at in kept])
                yield feature

        table = Rows(fields, shape, result.crs(), rows(), result.featureCount(), self.keeps_ids)
        return write_rows(table, "OUTPUT", self.values, feedback)

    def narrowed(
        self, features: Iterable[QgsFeature], kind: Any, feedback: QgsProcessingFeedback
    ) -> Iterator[QgsFeature]:
        """With only their parts of this kind."""
        count = 0
        for feature in features:
            if feature.hasGeometry() and feature.geometry().type() != kind:
                count += 1
                geometry = feature.geometry()
                if not geometry.convertGeometryCollectionToSubclass(kind) or geometry.isEmpty():
                    continue
                feature.setGeometry(geometry)
            yield feature
        if count:
            whole = shutil.copy(self.path, QgsProcessingUtils.generateTempFilename("result.gpkg"))
            feedback.pushWarning(
                f"A temporary layer holds one kind of geometry, so the lines or points of {count} of the "
                f"rows are left out. The whole result is in {whole}"
            )
