"""Making and reading small layers with GDAL."""
from operator import itemgetter
from pathlib import Path

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()

ROOT = Path(__file__).resolve().parents[2]
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".fgb": "FlatGeobuf"}
FIELD_TYPES = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString}
AWKWARD = "O'Hara\"; DROP TABLE out; -- %s {0} <&> \\ é\n2"


def box(left, bottom, right, top):
    return f"POLYGON (({left} {bottom}, {right} {bottom}, {right} {top}, {left} {top}, {left} {bottom}))"


def shape(value):
    """A geometry from WKT. Geometries and None pass through."""
    return ogr.CreateGeometryFromWkt(value) if isinstance(value, str) else value


def parts(geometry):
    """The points, lines and polygons in a geometry, without the empty ones."""
    if geometry is None or geometry.IsEmpty():
        return []
    if geometry.GetGeometryName().startswith(("MULTI", "GEOMETRYCOLLECTION")):
        return [leaf for member in geometry for leaf in parts(member)]
    return [geometry.Clone()]


def same_points(a, b):
    """Whether two geometries are one point set."""
    a, b = shape(a), shape(b)
    return a.Contains(b) and b.Contains(a)


def write_layer(path, rows, crs=32631, layer=None, geometry_type=ogr.wkbUnknown, fields=None):
    """Writes rows, each a geometry or (geometry, values), and returns the path.

    `fields` maps names to OGR types, and by default follows the values. A GeoPackage that exists gets
    one more layer.
    """
    path = Path(path)
    rows = [row if isinstance(row, tuple) else (row, {}) for row in rows]
    if fields is None:
        known = (item for _, values in rows for item in values.items() if item[1] is not None)
        fields = {name: FIELD_TYPES[type(value)] for name, value in known}
    reference = None
    if crs is not None:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(f"EPSG:{crs}" if isinstance(crs, int) else crs)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    driver = ogr.GetDriverByName(DRIVERS[path.suffix])
    dataset = ogr.Open(str(path), update=1) if path.exists() else driver.CreateDataSource(str(path))
    table = dataset.CreateLayer(layer or path.stem, reference, geometry_type)
    for name, kind in fields.items():
        table.CreateField(ogr.FieldDefn(name, kind))
    table.StartTransaction()
    for geometry, values in rows:
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetGeometry(shape(geometry))
        for name, value in values.items():
            feature[name] = value
        table.CreateFeature(feature)
    table.CommitTransaction()
    return path


class Row(dict):
    """A feature's values, with its `shape` and `id`."""

    def __init__(self, feature):
        super().__init__(feature.items())
        self.id = feature.GetFID()
        self.shape = feature.geometry().Clone() if feature.geometry() else None


class Layer(list):
    """Rows, with the layer's `path`, `name`, `fields` (names to OGR types), `geometry_type` and `crs`."""

    def by(self, *fields):
        """The rows by their values in these fields, which must tell them apart."""
        keyed = {itemgetter(*fields)(row): row for row in self}
        assert len(keyed) == len(self)
        return keyed

    def areas(self, *fields):
        return {key: row.shape.GetArea() for key, row in self.by(*fields).items()}


def read_layer(path, layer=0):
    dataset = ogr.Open(str(path))
    table = dataset.GetLayer(layer)
    rows = Layer(map(Row, table))
    rows.path, rows.name, rows.geometry_type = Path(path), table.GetName(), table.GetGeomType()
    rows.fields = {field.GetName(): field.GetType() for field in table.schema}
    rows.crs = table.GetSpatialRef().Clone() if table.GetSpatialRef() else None
    return rows
