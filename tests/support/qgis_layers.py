"""Making layers, running algorithms and reading their results inside QGIS."""
from qgis.core import NULL, QgsFeature, QgsGeometry, QgsProcessingFeedback, QgsVectorLayer


class Log(QgsProcessingFeedback):
    """What an algorithm said, by kind."""

    def __init__(self):
        super().__init__()
        self.command, self.info, self.warnings, self.errors, self.percents = "", [], [], [], []
        self.progressChanged.connect(self.percents.append)

    def pushCommandInfo(self, text):
        self.command = text

    def pushInfo(self, text):
        self.info.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.errors.append(text)


def open_layer(source, provider="ogr"):
    layer = QgsVectorLayer(str(source), "opened", provider)
    assert layer.isValid(), source
    return layer


def feature(shape, *values):
    made = QgsFeature()
    made.setGeometry(QgsGeometry.fromWkt(shape))
    made.setAttributes(list(values))
    return made


def memory_layer(fields, rows, name="scratch", kind="Polygon"):
    """memory_layer(["n:integer"], [(box(0, 0, 1, 1), 7)])"""
    layer = QgsVectorLayer(
        "&".join([f"{kind}?crs=EPSG:32631", *(f"field={it}" for it in fields)]), name, "memory"
    )
    assert layer.dataProvider().addFeatures([feature(*row) for row in rows])[0]
    return layer


def values(row, fields):
    return tuple(None if row[name] == NULL else row[name] for name in fields)


def areas(layer, *fields):
    """The area of each row by its values in these fields, which must tell the rows apart."""
    found = {
        values(row, fields) if len(fields) > 1 else values(row, fields)[0]: row.geometry().area()
        for row in layer.getFeatures()
    }
    assert len(found) == layer.featureCount()
    return found
