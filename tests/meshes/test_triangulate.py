"""The triangulate tool, and the mesh files."""
import json
import struct
from collections import Counter

import numpy as np
import pytest
from osgeo import ogr

from support.maps import box, read_layer, same_points, shape

COURTYARD = "POLYGON ((0 0, 9 0, 9 4, 9 9, 0 9, 0 0), (3 3, 3 6, 6 6, 6 3, 3 3))"
EAST, NORTH = 512345.678, 5612345.678


def united(rows):
    collection = ogr.Geometry(ogr.wkbMultiPolygon)
    for row in rows:
        collection.AddGeometry(row.shape)
    return collection.UnionCascaded()


@pytest.fixture
def plots(make_layer):
    """Two neighbours, each a centimetre wide, far from the origin and sloping."""
    def plot(left, right):
        corners = [(left, 0), (right, 0), (right, 1), (left, 1), (left, 0)]
        return "POLYGON Z ((%s))" % ", ".join(f"{EAST + x / 100} {NORTH + y / 100} {x}" for x, y in corners)
    return make_layer("plots.gpkg", [plot(0, 1), plot(1, 2)])


def require_plots(vertices, faces):
    assert len(vertices) == 6 and len(faces) == 4
    expected = sorted((EAST + x / 100, NORTH + y / 100, x) for x in range(3) for y in range(2))
    assert np.abs(np.array(sorted(map(tuple, vertices))) - expected).max() < 1e-8
    for a, b, c in vertices[faces]:
        assert np.cross(b - a, c - a)[2] == pytest.approx(1e-4)


def read_glb(path):
    data = path.read_bytes()
    magic, version, size, text_size, kind = struct.unpack_from("<4sIII4s", data)
    assert (magic, version, size, kind, text_size % 4) == (b"glTF", 2, len(data), b"JSON", 0)
    return json.loads(data[20:20 + text_size]), data[20 + text_size:]


@pytest.mark.parametrize("method", ["monotone", "delaunay"])
def test_triangles_cover_their_polygon_and_keep_its_fields(overlace, make_layer, method):
    source = make_layer("in.gpkg", [(COURTYARD, {"name": "yard"}), (box(9, 0, 12, 4), {"name": "shed"})])
    rows = overlace.result("triangulate", "--method", method, source)
    assert rows.geometry_type == ogr.wkbPolygon and rows.crs.GetAuthorityCode(None) == "32631"
    assert Counter(row["name"] for row in rows) == {"yard": 9, "shed": 2}
    assert sum(row.shape.GetArea() for row in rows) == 72 + 12
    assert same_points(united(row for row in rows if row["name"] == "yard"), COURTYARD)


def test_delaunay_takes_the_short_diagonal(overlace, make_layer):
    for corners in "0 0, 9 -1, 18 0, 9 1, 0 0", "0 0, 1 9, 0 18, -1 9, 0 0":
        source = make_layer(f"in{corners[5]}.gpkg", [f"POLYGON (({corners}))"])
        rows = overlace.result("triangulate", "--method", "delaunay", source)
        assert rows[0].shape.Intersection(rows[1].shape).Length() == 2


def test_z_and_m_stay_on_their_vertices(overlace, make_layer):
    source = make_layer("in.gpkg", ["POLYGON ZM ((0 0 0 0, 0 2 2 -2, 3 2 5 1, 3 0 3 3, 0 0 0 0))"])
    rows = overlace.result("triangulate", source)
    corners = [row.shape.GetGeometryRef(0).GetPointZM(i) for row in rows for i in range(4)]
    assert len(corners) == 8 and all((z, m) == (x + y, x - y) for x, y, z, m in corners)


def test_invalid_flat_and_missing_shapes_are_named(overlace, make_layer, tmp_path):
    shapes = ["POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))", "POLYGON ((0 0, 1 1, 2 2, 0 0))", None]
    rows = overlace.result("triangulate", make_layer("in.gpkg", shapes), "--report", "report.json")
    assert [row.shape.GetArea() for row in rows] == [1, 1]
    report = json.loads((tmp_path / "report.json").read_text())["inputs"][0]
    assert (report["repaired"], report["collapsed"], report["empty"]) == ([1], [2], [3])


def test_real_counties_keep_their_area(overlace, sample_maps):
    source = sample_maps / "counties.shp"
    areas = Counter()
    for row in overlace.result("triangulate", source):
        areas[row["fips"]] += row.shape.GetArea()
    assert areas == pytest.approx(read_layer(source).areas("fips"), rel=1e-9)


def test_obj_is_indexed_and_survives_floats(overlace, plots, tmp_path):
    overlace("triangulate", plots, "plots.obj")
    lines = [line.split() for line in (tmp_path / "plots.obj").read_text().splitlines()]
    offset = next(np.array(line[2:], float) for line in lines if line[:2] == ["#", "offset"])
    vertices = np.array([line[1:] for line in lines if line[0] == "v"], np.float32) + offset
    require_plots(vertices, np.array([line[1:] for line in lines if line[0] == "f"], int) - 1)
    assert [line[1] if line[0] == "g" else "f" for line in lines if line[0] in "fg"] == [
        "feature_1", "f", "f", "feature_2", "f", "f"]


def test_glb_is_indexed_and_survives_floats(overlace, plots, tmp_path):
    overlace("triangulate", plots, "plots.GLB")
    gltf, chunk = read_glb(tmp_path / "plots.GLB")
    assert struct.unpack_from("<I4s", chunk) == (gltf["buffers"][0]["byteLength"], b"BIN\0")

    def read(index, kind):
        view = gltf["bufferViews"][gltf["accessors"][index]["bufferView"]]
        start = 8 + view.get("byteOffset", 0)
        return np.frombuffer(chunk[start:start + view["byteLength"]], kind).reshape(-1, 3)

    mesh, node = gltf["meshes"][0], gltf["nodes"][0]
    position = mesh["primitives"][0]["attributes"]["POSITION"]
    stored = read(position, "<f4")
    assert gltf["accessors"][position]["min"] == stored.min(0).tolist()
    assert gltf["accessors"][position]["max"] == stored.max(0).tolist()
    east, up, south = (stored + np.array(node["translation"])).T
    require_plots(np.stack([east, -south, up], -1), read(mesh["primitives"][0]["indices"], "<u4"))
    assert mesh["extras"]["features"] == [[1, 2], [2, 2]]
    assert "31N" in node["extras"]["crs"]


def test_an_empty_layer_gives_an_empty_mesh(overlace, make_layer, tmp_path):
    source = make_layer("in.gpkg", [], geometry_type=ogr.wkbPolygon)
    assert overlace.result("triangulate", source) == []
    overlace("triangulate", source, "out.glb")
    gltf, chunk = read_glb(tmp_path / "out.glb")
    assert "meshes" not in gltf and chunk == b""


def test_a_mesh_file_is_replaced_only_on_request(overlace, plots, tmp_path):
    (tmp_path / "out.obj").write_text("earlier")
    assert "-overwrite" in overlace.error("triangulate", plots, "out.obj", status=1)
    assert (tmp_path / "out.obj").read_text() == "earlier"
    overlace("triangulate", plots, "out.obj", "-overwrite")
    assert (tmp_path / "out.obj").read_text().count("\nf ") == 4


def test_glb_refuses_what_floats_cannot_hold(overlace, make_layer):
    source = make_layer("in.geojson", [box(0, 0, 1e60, 1e60)])
    assert ".obj" in overlace.error("triangulate", source, "out.glb", status=1)


def test_a_triangle_is_its_own_triangulation(overlace, make_layer):
    triangle = "POLYGON ((0.1 0.2, 0.7 0.3, 0.3 0.9, 0.1 0.2))"
    [row] = overlace.result("triangulate", make_layer("in.gpkg", [triangle]))
    assert set(row.shape.GetGeometryRef(0).GetPoints()) == set(shape(triangle).Boundary().GetPoints())
