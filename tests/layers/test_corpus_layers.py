"""Real files from outside the project, against what GEOS makes of them."""
from collections import defaultdict

import pytest
from osgeo import ogr
from support.maps import parts, read_layer


def size(geometry):
    """Area, length and number of points."""
    found = parts(geometry)
    return [
        sum(measure(part) for part in found if part.GetDimension() == dimension)
        for dimension, measure in [(2, ogr.Geometry.GetArea), (1, ogr.Geometry.Length), (0, lambda _: 1)]
    ]


def test_every_layer_comes_back_whole(overlace, corpus):
    paths = [
        path for path in sorted(corpus.glob("layers/*/*")) if path.suffix in (".gpkg", ".shp", ".geojson")
    ]
    assert paths
    for path in paths:
        dataset = ogr.Open(str(path))
        for name in [layer.GetName() for layer in dataset if layer.GetGeomType() != ogr.wkbNone]:
            given = read_layer(path, name)
            rows = overlace.result("union", path, "-input_lyr", name, "--overlaps", "pairs", "--source-ids")
            (id_field,) = set(rows.fields) - set(given.fields) - {"fid_2"}
            assert all(row.shape.IsValid() for row in rows), path
            by_id = defaultdict(list)
            for row in rows:
                by_id[row[id_field]].append(row)
            for feature in given:
                made = by_id[feature.id]
                assert all(
                    row.get(key, value) == value for row in made for key, value in feature.items()
                ), path
                if feature.shape is None or not feature.shape.GetLinearGeometry().IsValid():
                    continue
                linear = feature.shape.GetLinearGeometry(0.1)
                total = [sum(column) for column in zip([0, 0, 0], *(size(row.shape) for row in made))]
                slack = 1e-4 if feature.shape.HasCurveGeometry(True) else 1e-9
                assert total == pytest.approx(size(linear), rel=slack, abs=1e-6), (path, feature.id)
