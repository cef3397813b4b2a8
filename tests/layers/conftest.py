"""Fixtures for the tests of formats."""
import pytest
from osgeo import ogr
from support.maps import AWKWARD, box


@pytest.fixture
def every_type(tmp_path):
    """A GeoPackage with a row of values, a row of empty values and a row of NULLs."""
    kinds = {
        "flag": (ogr.OFTInteger, ogr.OFSTBoolean, 1, 0),
        "small": (ogr.OFTInteger, ogr.OFSTInt16, -32768, 0),
        "int": (ogr.OFTInteger, ogr.OFSTNone, -(2**31), 0),
        "big": (ogr.OFTInteger64, ogr.OFSTNone, 2**63 - 1, 0),
        "single": (ogr.OFTReal, ogr.OFSTFloat32, 1.5, 0),
        "real": (ogr.OFTReal, ogr.OFSTNone, 0.1 + 0.2, 0),
        "text": (ogr.OFTString, ogr.OFSTNone, AWKWARD, ""),
        "json": (ogr.OFTString, ogr.OFSTJSON, '{"a":1}', "{}"),
        "day": (ogr.OFTDate, ogr.OFSTNone, "2024-02-29", "0001-01-01"),
        "moment": (ogr.OFTDateTime, ogr.OFSTNone, "2024-02-29T23:59:58.125-03:30", "2024-01-01T00:00:00Z"),
        "blob": (ogr.OFTBinary, ogr.OFSTNone, "00FF10", ""),
    }
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "types.gpkg"))
    layer = dataset.CreateLayer("types")
    for name, (kind, subtype, *_) in kinds.items():
        field = ogr.FieldDefn(name, kind)
        field.SetSubType(subtype)
        field.SetWidth(60 if name == "text" else 0)
        layer.CreateField(field)
    for row in range(3):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(box(2 * row, 0, 2 * row + 1, 1)))
        for name, (_, _, *values) in kinds.items() if row < 2 else ():
            (feature.SetFieldBinaryFromHexString if name == "blob" else feature.SetField)(name, values[row])
        layer.CreateFeature(feature)
    return tmp_path / "types.gpkg"
