"""Comparing results to the last bit, in whatever order their rows stand."""
import math
from collections import namedtuple

from osgeo import ogr

ExactRows = namedtuple("ExactRows", "geometry_type fields rows")


def exact_rows(path):
    """Each row is its WKB and the text of its values."""
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayer(0)
    rows = [(bytes(row.geometry().ExportToIsoWkb()) if row.geometry() else b"", repr(row.items()))
            for row in layer]
    fields = [(field.GetName(), field.GetType()) for field in layer.schema]
    return ExactRows(layer.GetGeomType(), fields, sorted(rows))


def star(x, y, radius, corners):
    """A wavy ring as WKT."""
    angles = [2 * math.pi * i / corners for i in [*range(corners), 0]]
    reach = [radius * (1 + 0.1 * math.sin(37 * angle)) for angle in angles]
    points = (f"{x + r * math.cos(a)} {y + r * math.sin(a)}" for a, r in zip(angles, reach))
    return f"({', '.join(points)})"
