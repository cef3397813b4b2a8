"""From a layer as QGIS shows it to a name that the program can open."""
from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, Callable, Iterator

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from .field_types import INTEGER, NESTED, REAL, TEXT

# Formats that QGIS and the program read alike.
PLAIN_FORMATS = ("GPKG", "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "GeoJSONSeq", "OpenFileGDB", "SQLite")
# The id and geometry columns of our scratch GeoPackages, named so that no field clashes with them.
SCRATCH_ID = "overlace_id"
SCRATCH_OPTIONS = [f"FID={SCRATCH_ID}", "GEOMETRY_NAME=overlace_geometry", "SPATIAL_INDEX=NO"]
COMPUTED_FIELD = "overlace_number"
# Where a copy's own ids start, for the features that repeat an id, as those of a database's view can.
SPARE_IDS = 10**15


def wkt_of(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


def is_on_globe(crs: QgsCoordinateReferenceSystem) -> bool:
    # A GeoPackage's mark for no CRS has an ellipsoid too.
    return bool(crs.ellipsoidAcronym()) and not re.match(r'\w+\["undefined ', wkt_of(crs), re.IGNORECASE)


def fid_index(fields: QgsFields) -> int | None:
    """Of the field that QGIS takes for the ids when it writes a GeoPackage."""
    names = [name.lower() for name in fields.names()]
    return names.index("fid") if "fid" in names and fields[names.index("fid")].isNumeric() else None


def has_changed_encoding(layer: QgsVectorLayer) -> bool:
    if layer.storageType() != "ESRI Shapefile":
        return False
    as_opened = QgsProviderRegistry.instance().createProvider("ogr", layer.source())
    return bool(as_opened.encoding() != layer.dataProvider().encoding())


def address_of(layer: QgsVectorLayer) -> str | None:
    """The program's name for the layer, if its file holds just what QGIS shows."""
    provider = layer.dataProvider()
    if layer.providerType() != "ogr" or layer.storageType() not in PLAIN_FORMATS:
        return None
    if layer.isModified() or layer.fields().names() != provider.fields().names():
        return None
    if (provider.crs().isValid() and not layer.crs().isValid()) or has_changed_encoding(layer):
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    path, name, index = Path(parts.pop("path")), parts.pop("layerName", None), parts.pop("layerId", None)
    parts.pop("subset", None)
    subset = layer.subsetString().strip()
    # What is left are archives, open options and filters by geometry type.
    if any(parts.values()) or not path.exists() or subset.upper().startswith("SELECT"):
        return None
    address = str(path.absolute())
    if name or index or path.suffix.lower() != ".shp":
        address += f"|layername={name}" if name else f"|layerid={index or 0}"
    return f"{address}|subset={subset}" if subset else address


def storable(value: Any, placeholder: str) -> Any:
    if placeholder and isinstance(value, str) and value == placeholder:
        return None
    return json.dumps(value, default=str, ensure_ascii=False) if isinstance(value, (dict, list)) else value


def storable_fields(fields: QgsFields) -> QgsFields:
    """As a GeoPackage can hold them: none is nested, and no two names differ only in letter case."""
    stored, taken = QgsFields(), set()
    reserved = {name.lower() for name in fields.names()}
    for field in fields.toList():
        name, number = field.name(), 1
        while name.lower() in taken or (number > 1 and name.lower() in reserved):
            number += 1
            name = f"{field.name()}_{number}"
        taken.add(name.lower())
        field.setName(name)
        # The writer would round to it.
        field.setPrecision(0)
        stored.append(QgsField(name, TEXT) if field.type() in NESTED else field)
    return stored


class Input:
    """One layer of a run. Make it in the layer's thread; copy() may run in another."""

    def __init__(self, layer: QgsVectorLayer, value: Any, context: QgsProcessingContext) -> None:
        """`value` is the parameter's, and may narrow the layer."""
        self.source = QgsProcessingUtils.variantToSource(value, context)
        self.title, self.crs, self.fields = layer.name(), layer.crs(), layer.fields()
        # What a copy calls the fields.
        self.stored_names: dict[str, str] = {}
        # The program repairs invalid polygons, so QGIS's default of stopping at one has no purpose.
        check = QgsFeatureRequest.InvalidGeometryCheck
        self.checks_validity = context.invalidGeometryCheck() == check.GeometrySkipInvalid
        narrowed = False
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            by_expression = getattr(value, "filterExpression", "")
            narrowed = bool(value.selectedFeaturesOnly or value.featureLimit >= 0 or by_expression)
            if value.flags & QgsProcessingFeatureSourceDefinition.Flag.FlagOverrideDefaultGeometryCheck:
                self.checks_validity = value.geometryCheck != check.GeometryNoCheck
        # None until it is copied.
        self.address = None if narrowed or self.checks_validity else address_of(layer)
        self.crs_is_overridden = self.crs != layer.dataProvider().crs()
        # QGIS shows a file's id column as the first field, which GDAL does not.
        has_id_field = layer.dataProvider().pkAttributeIndexes() == [0]
        self.id_field = self.fields[0].name() if has_id_field else ""
        # Other files' ids are made up by whoever reads them.
        self.has_stored_ids = has_id_field or layer.storageType() in ("ESRI Shapefile", "FlatGeobuf")
        # Otherwise a copy has only ids and shapes.
        self.copies_values = True
        # The position of a field whose values a copy takes for its ids.
        self.key: int | None = None
        # Gives a copy the further field COMPUTED_FIELD.
        self.compute: Callable[[QgsFeature], float] | None = None
        # What a new feature holds, such as "Autogenerate", until saving gives it a value.
        self.placeholders = [
            layer.dataProvider().defaultValueClause(self.fields.fieldOriginIndex(index))
            if self.fields.fieldOrigin(index) == QgsFields.FieldOrigin.OriginProvider
            else ""
            for index in range(self.fields.count())
        ]

    def word(self) -> str:
        return f"{self.address}|idfield={self.id_field}" if self.id_field else str(self.address)

    def features(self, request: QgsFeatureRequest) -> Iterator[tuple[int, QgsFeature]]:
        """Each with the id by which the program knows it."""
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        flags = [] if self.checks_validity else [unchecked]
        ids = set()
        for position, feature in enumerate(self.source.getFeatures(request, *flags)):
            yield SPARE_IDS + position if feature.id() in ids else feature.id(), feature
            ids.add(feature.id())

    def take_ids_from(self, index: int) -> bool:
        """Has the program see this field's values as the features' ids, if they can be that."""
        if self.address is None or self.fields[index].name() != self.id_field:
            keys = [feature[index] for _, feature in self.features(QgsFeatureRequest())]
            usable = {key for key in keys if isinstance(key, (int, float)) and key >= 0 and key % 1 == 0}
            if len(usable) < len(keys):
                return False
            self.address = None
        self.key = index
        return True

    def copy(
        self,
        path: Path,
        crs: QgsCoordinateReferenceSystem,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        """Writes the features to a GeoPackage in this CRS, with the ids that they have in QGIS."""
        fields, stored = QgsFields(), storable_fields(self.fields if self.copies_values else QgsFields())
        fields.append(QgsField(SCRATCH_ID, INTEGER))
        fields.extend(stored)
        if self.compute is not None:
            fields.append(QgsField(COMPUTED_FIELD, REAL))
        has_nested = any(field.type() in NESTED for field in self.fields)
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.fileEncoding, options.layerOptions = "GPKG", "UTF-8", SCRATCH_OPTIONS
        writer = QgsVectorFileWriter.create(
            str(path), fields, self.source.wkbType(), crs, context.transformContext(), options
        )
        request = QgsFeatureRequest().setDestinationCrs(crs, context.transformContext())
        count = max(self.source.featureCount(), 1)
        try:
            for done, (number, feature) in enumerate(self.features(request)):
                if feedback.isCanceled() or writer.hasError():
                    break
                values = feature.attributes() if self.copies_values else []
                if has_nested or feature.id() < 0:
                    values = list(map(storable, values, self.placeholders))
                if self.compute is not None:
                    values.append(self.compute(feature))
                feature.setAttributes([number if self.key is None else int(values[self.key]), *values])
                writer.addFeature(feature)
                feedback.setProgress(min(100, 100 * done / count))
            if writer.hasError():
                raise QgsProcessingException(f"Cannot copy {self.title} to {path}: {writer.errorMessage()}")
        finally:
            # This closes the file.
            del writer
        self.fields, self.stored_names = stored, dict(zip(self.fields.names(), stored.names()))
        self.address, self.crs, self.crs_is_overridden, self.id_field = str(path), crs, False, ""
