"""Rows that go through one of QGIS's own writers."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Iterable

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from .inputs import fid_index
from .values import Values


@dataclass(frozen=True)
class Rows:
    fields: QgsFields
    shape: Any
    crs: QgsCoordinateReferenceSystem
    features: Iterable[QgsFeature]
    # For the progress bar.
    count: int
    # In a GeoPackage the field fid gives the rows' ids. Otherwise they are numbered afresh.
    keeps_ids: bool = False


def write_rows(rows: Rows, name: str, values: Values, feedback: QgsProcessingFeedback) -> str:
    """Writes them where the parameter `name` says, and gives that output's value."""
    flags = [] if rows.keeps_ids else [QgsFeatureSink.SinkFlag.RegeneratePrimaryKey]
    sink, uri = values.read("Sink", name, rows.fields, rows.shape, rows.crs, *flags)
    if sink is None:
        raise QgsProcessingException(values.algorithm.invalidSinkError(values.parameters, name))
    for done, feature in enumerate(rows.features):
        if feedback.isCanceled():
            break
        feedback.setProgress(100 * done / max(rows.count, done + 1))
        # Appending finds values by the names of their fields.
        feature.setFields(rows.fields, False)
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"Cannot write row {done + 1} of the result: {sink.lastError()}")
    if not sink.flushBuffer():
        raise QgsProcessingException(f"Cannot write the result: {sink.lastError()}")
    if values.read("FileOutput", name).startswith("memory:"):
        make_fids_unique(QgsProcessingUtils.mapLayerFromString(uri, values.context), feedback)
    return str(uri)


def make_fids_unique(layer: QgsVectorLayer, feedback: QgsProcessingFeedback) -> None:
    """The next step of a model can write a GeoPackage only if fid is a key, or wholly empty."""
    index = fid_index(layer.fields())
    if index is None:
        return
    known = [value for value in layer.uniqueValues(index) if value != NULL]
    if len(known) not in (0, layer.featureCount()):
        numbers = {row: {index: number} for number, row in enumerate(sorted(layer.allFeatureIds()), 1)}
        layer.dataProvider().changeAttributeValues(numbers)
        feedback.pushInfo("The field fid now numbers the rows, as its values did not tell them apart.")
