"""Running a job on the direct readers and writers, and again through GDAL's."""
import json

from support.maps import read_layer

THROUGH_GDAL = ["--config", "OVERLACE_DIRECT_FORMATS", "NO"]
TELLING = ["--config", "CPL_DEBUG", "OVERLACE"]
# A job whose rows are its input's features.
COPY = ["window", "-spat", -1e12, -1e12, 1e12, 1e12]


def plain(value):
    """Blanks within JSON do not count, and NaN is equal to itself."""
    if isinstance(value, str) and value.startswith(("[", "{")):
        try:
            return "json", json.loads(value)
        except ValueError:
            return value
    return "nan" if value != value else value


def contents(path):
    """All that OGR finds in a file. The rows are in the order of their shapes."""
    layer = read_layer(path)
    rows = [
        (row.shape.ExportToIsoWkb().hex() if row.shape else "", {name: plain(row[name]) for name in row})
        for row in layer
    ]
    return {
        "fields": list(layer.fields.items()),
        "type": layer.geometry_type,
        "crs": layer.crs and layer.crs.ExportToWkt(),
        "rows": sorted(rows, key=lambda row: row[0]),
    }
