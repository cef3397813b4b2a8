"""The statistics of "Join attributes by location (summary)". QGIS's own classes compute them."""
from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    NULL,
    Qgis,
    QgsDateTimeStatisticalSummary,
    QgsField,
    QgsStatisticalSummary,
    QgsStringStatisticalSummary,
)

from .field_types import INTEGER, REAL, SMALL_INTEGER

# Those of each kind of field, in the order of the result's fields.
OF_NUMBERS = "count unique min max range sum mean median stddev minority majority q1 q3 iqr".split()
OF_TIMES = "count unique empty filled min max".split()
OF_TEXTS = [*OF_TIMES, "min_length", "max_length", "mean_length"]
# In the order of the native algorithm's choices.
STATISTICS = list(dict.fromkeys(OF_NUMBERS + OF_TEXTS))
# The native algorithm's counts got 64 bits in QGIS 3.34.
COUNT = INTEGER if Qgis.QGIS_VERSION_INT >= 33400 else SMALL_INTEGER
TYPES = {
    **dict.fromkeys(("count", "unique", "empty", "filled"), COUNT),
    **dict.fromkeys(("min_length", "max_length"), SMALL_INTEGER),
}


def of_numbers(values: list[Any]) -> list[Any]:
    it = QgsStatisticalSummary()
    for value in values:
        it.addVariant(value)
    it.finalize()
    found = [it.count(), it.variety(), it.min(), it.max(), it.range(), it.sum(), it.mean(), it.median()]
    found += [it.stDev(), it.minority(), it.majority(), it.firstQuartile(), it.thirdQuartile()]
    return [None if math.isnan(number) else number for number in [*found, it.interQuartileRange()]]


def counts_of(it: Any) -> list[Any]:
    return [it.count(), it.countDistinct(), it.countMissing(), it.count() - it.countMissing()]


def of_times(values: list[Any]) -> list[Any]:
    it = QgsDateTimeStatisticalSummary()
    it.calculate(values)
    # Unlike it.min(), these keep the field's own type.
    known = [value for value in values if value != NULL and value.isValid()]
    return [*counts_of(it), min(known, default=None), max(known, default=None)]


def of_texts(values: list[Any]) -> list[Any]:
    it = QgsStringStatisticalSummary()
    it.calculate(["" if value == NULL else str(value) for value in values])
    return [*counts_of(it), it.min(), it.max(), it.minLength(), it.maxLength(), it.meanLength()]


class Summary:
    """Those of the wanted statistics that one field has."""

    def __init__(self, field: QgsField, wanted: list[str]) -> None:
        self.field = field
        if field.isNumeric():
            offered, self.compute = OF_NUMBERS, of_numbers
        elif field.isDateOrTime():
            offered, self.compute = OF_TIMES, of_times
        else:
            offered, self.compute = OF_TEXTS, of_texts
        self.positions = {name: position for position, name in enumerate(offered) if name in wanted}

    def fields(self) -> list[QgsField]:
        return [self.field_for(name) for name in self.positions]

    def field_for(self, statistic: str) -> QgsField:
        name = f"{self.field.name()}_{statistic}"
        if self.field.isNumeric() or statistic not in ("min", "max"):
            return QgsField(name, TYPES.get(statistic, REAL))
        return QgsField(name, self.field.type(), self.field.typeName(), self.field.length())

    def of(self, values: list[Any]) -> list[Any]:
        found = self.compute(values)
        return [found[position] for position in self.positions.values()]
