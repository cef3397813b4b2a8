"""The types of fields, which QGIS has named by QMetaType since 3.38, and by QVariant before."""
from __future__ import annotations

from typing import Any, Iterable

from qgis.core import Qgis, QgsField, QgsFields
from qgis.PyQt.QtCore import QMetaType, QVariant


def field_type(new_name: str, old_name: str = "") -> Any:
    if Qgis.QGIS_VERSION_INT >= 33800:
        return getattr(QMetaType.Type, new_name)
    return getattr(QVariant, old_name or new_name)


SMALL_INTEGER, INTEGER, REAL = field_type("Int"), field_type("LongLong"), field_type("Double")
TEXT = field_type("QString", "String")
NESTED = (
    field_type("QVariantMap", "Map"),
    field_type("QVariantList", "List"),
    field_type("QStringList", "StringList"),
)


def fields_of(members: Iterable[QgsField]) -> QgsFields:
    fields = QgsFields()
    for field in members:
        fields.append(field)
    return fields
