"""The tools as functions: on frames, on streams and on paths."""

import datetime
import decimal
import gc
import inspect
import subprocess
import sys
import weakref

import geopandas
import pandas as pd
import pytest
from geopandas import GeoDataFrame
from shapely.geometry import LineString, MultiPolygon, Point, box

import overlace
from support.maps import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::shapely.errors.ShapelyDeprecationWarning")
AROUND = box(-9, -9, 99, 99)


def frame(shapes, crs=32631, **columns):
    return GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes), crs=crs)


def three_squares(**columns):
    return frame([box(x, 0, x + 1, 1) for x in range(3)], **columns)


def every_dtype():
    def objects(*values):
        return pd.Series(values, dtype=object)

    times = pd.to_datetime(["2020-01-01 00:00:00.000001", None, "1960-07-01 12:00:00.000000"])
    rows = three_squares(
        small=pd.Series([1, -128, 127], dtype="int8"),
        huge=pd.Series([0, 2**64 - 1, 5], dtype="uint64"),
        exact=[2**53 + 1, 0, -1],
        narrow=pd.Series([0.1, None, 3], dtype="float32"),
        flag=[True, False, True],
        half=pd.Series([0.5, 1, 2], dtype="float16"),
        maybe=pd.array([1, None, 3], dtype="Int16"),
        truth=pd.array([None, True, False], dtype="boolean"),
        real=pd.array([0.5, None, 1], dtype="Float64"),
        text=["a\0b", None, "Łódź"],
        nan_text=objects("a", float("nan"), ""),
        nothing=objects(None, None, None),
        string=pd.array(["x", None, "x"], dtype="string"),
        blob=objects(b"\0", None, b""),
        kind=pd.Categorical(["z", None, "a"], categories=["z", "unused", "a"], ordered=True),
        codes=pd.Categorical([3, 1, 3]),
        bins=pd.cut([1, 5, 9], [0, 4, 8]),
        naive=times,
        zoned=times.tz_localize("Europe/Warsaw"),
        nanos=pd.to_datetime([1, 2, 3]),
        span=times - times[0],
        month=pd.period_range("2020-01", periods=3, freq="M"),
        items=[[1], None, {"a": 2}],
        mixed=objects(1, True, "1"),
        whole=objects(1, None, 2**70),
        counts=objects(1, None, 2),
        day=objects(datetime.date(1500, 1, 1), None, datetime.date(2020, 2, 29)),
        money=objects(decimal.Decimal("0.10"), None, decimal.Decimal("1e-30")),
    )
    rows[7] = [1, 2, 3]
    rows["centre"] = rows.centroid
    return rows


def assert_same_columns(found, expected):
    found, expected = (pd.DataFrame(rows).drop(columns="geometry") for rows in (found, expected))
    pd.testing.assert_frame_equal(found, expected, check_exact=True)
    for name in expected.columns:
        assert list(map(type, found[name])) == list(map(type, expected[name])), name


@pytest.mark.parametrize("rows", [[0, 1, 2], [2, 0], []], ids=["all", "some", "none"])
@pytest.mark.filterwarnings("ignore::overlace.OverlaceWarning")
def test_a_frame_keeps_its_dtypes_and_crs(rows):
    given = every_dtype()
    found = overlace.select(given, frame([Point(x + 0.5, 0.5) for x in rows]))
    assert_same_columns(found, given.iloc[sorted(rows)].reset_index(drop=True))
    assert found.crs == given.crs and found.crs.to_epsg() == 32631
    assert [shape.wkt for shape in found.geometry] == [given.geometry[row].wkt for row in sorted(rows)]
    assert found.attrs["report"]["rows"] == len(rows)


def test_a_row_without_a_match_has_missing_values_and_rounds_no_integer():
    found = overlace.join(frame([Point(0.5, 0.5), Point(50, 50)]), every_dtype())
    assert found["exact"].tolist() == [2**53 + 1, pd.NA] and found["flag"].dtype == "boolean"
    assert found.drop(columns="geometry").iloc[1].isna().all()
    assert found["kind"].dtype == every_dtype()["kind"].dtype


def test_tools_compute_with_the_values():
    given = every_dtype()
    groups = overlace.dissolve(given, by=["codes"], sum=["maybe", "money"]).set_index("codes")
    assert (groups["maybe"][3], groups["money"][3], groups.area[3]) == (4, 0.1, 2)
    assert len(overlace.dissolve(given, by="bins")) == 3
    assert overlace.union(given, input_where="text = 'Łódź' AND naive < '1970-01-01'")["small"].tolist() == [
        127
    ]
    with pytest.raises(overlace.UsageError, match='"items" is of the type python.object'):
        overlace.dissolve(given, by="items")


def test_merged_fields_have_the_values_of_both_frames():
    old = frame([box(0, 0, 2, 1)], kind=pd.Categorical(["a"]), items=[[1]], size=pd.Series([1], dtype="int8"))
    new = frame(
        [box(1, 0, 3, 1)], kind=pd.Categorical(["b"]), items=[[2]], size=pd.Series([999], dtype="int16")
    )
    found = overlace.update(old, new, merge_fields=True).sort_values("size")
    assert found.drop(columns="geometry").values.tolist() == [["a", [1], 1], ["b", [2], 999]]
    with pytest.raises(overlace.UsageError, match='"items" .* cannot be merged'):
        overlace.update(old, new.assign(items="text"), merge_fields=True)


def test_the_index():
    given = (
        three_squares(a=[1, 2, 3]).set_index(pd.Index(["x", "y", "z"], name="key")).rename_geometry("shape")
    )
    last = frame([Point(2.5, 0.5)])
    assert overlace.select(given, last).columns.tolist() == ["key", "a", "shape"]
    kept = overlace.select(given, last, preserve_fid=True)
    assert kept.index.equals(given.index[2:]) and kept.columns.tolist() == ["a", "shape"]


def test_shapes_keep_their_type_and_heights():
    mixed = frame(
        [box(0, 0, 1, 1), MultiPolygon([box(2, 0, 3, 1), box(4, 0, 5, 1)]), Point(1, 2, 3), Point(4, 5)]
    )
    assert overlace.select(mixed, frame([AROUND])).geometry.to_wkt().equals(mixed.geometry.to_wkt())
    multi = frame([MultiPolygon([box(0, 0, 1, 1)])])
    assert overlace.select(multi, frame([AROUND])).geom_type[0] == "MultiPolygon"


def test_frames_paths_and_streams_mix(make_layer):
    path = make_layer("zones.gpkg", [(AROUND.wkt, {"zone": 7, "name": "park", "share": 0.5})], crs=32631)
    stream = overlace.dissolve(path, by="zone")
    assert isinstance(stream, overlace.ArrowResult) and len(stream) == stream.report["rows"] == 1
    found = overlace.intersection(three_squares(a=[1, 2, 3]).to_crs(4326), path, stream).sort_values("a")
    assert found.crs.to_epsg() == 4326
    assert found.drop(columns="geometry").values.tolist() == [[a, 7, "park", 0.5, 7] for a in (1, 2, 3)]
    assert overlace.union(stream, t_srs=3857).to_frame().crs.to_epsg() == 3857


def test_units_series_layer_options_and_tables_without_geometry():
    roads = geopandas.GeoSeries([LineString([(5e5, 0), (501e3, 0)])], crs=32631)
    assert overlace.buffer(roads, distance="0.5km", cap="flat", dissolve=True).area[0] == 1e6
    corners = frame([Point(0, 0), Point(4, 1), Point(8, 0), Point(4, -1)])
    mesh = overlace.delaunay(corners, breaklines=frame([LineString([(0, 0), (8, 0)])]))
    assert [shape.bounds[2] - shape.bounds[0] for shape in mesh.geometry] == [8, 8]
    table = overlace.tabulate(frame([AROUND], z=[1]), three_squares(c=list("aba")), zone="z", class_="c")
    assert type(table) is pd.DataFrame and table[["c", "area"]].values.tolist() == [["a", 2], ["b", 1]]


def test_errors_and_warnings_are_in_pythons_words():
    some = three_squares(a=[1, 2, 3])
    with pytest.raises(overlace.Error, match=r"^overlays\[0\], position 0: .*skipfailures=True"):
        overlace.union(some, frame([Point(float("inf"), 0)]))
    with pytest.raises(overlace.UsageError, match="unknown option 'overwrite'"):
        overlace.union(some, overwrite=True)
    with pytest.raises(TypeError, match="overlay must be a GeoDataFrame, a path or"):
        overlace.clip(some, 5)
    with pytest.warns(overlace.OverlaceWarning, match="^method_where does nothing") as caught:
        overlace.dissolve(some, method_where="a = 1")
    assert caught[0].filename == __file__


def test_a_stream_that_nobody_reads_is_released(make_layer):
    result = overlace.dissolve(make_layer("a.gpkg", [(AROUND.wkt, {})]))
    held = overlace._arrow.capsules.held
    capsule = result.__arrow_c_stream__()
    stream = weakref.ref(held[id(capsule)][1])
    del result
    gc.collect()
    assert stream().release
    del capsule
    overlace._arrow.capsules.sweep()
    assert stream() is None


def test_streams_need_no_other_package(make_layer):
    path = make_layer("a.gpkg", [(AROUND.wkt, {})])
    script = f"import overlace; print(len(overlace.buffer(overlace.dissolve({str(path)!r}), distance=1)))"
    done = subprocess.run([sys.executable, "-S", "-c", script], cwd=ROOT / "python", capture_output=True)
    assert done.stdout == b"1\n", done.stderr


def test_each_tool_has_typed_keywords_and_a_docstring():
    for tool in overlace._options.tool_table()["tools"]:
        function = getattr(overlace, tool["name"])
        assert tool["name"] in overlace.__all__ and tool["summary"][:20] in function.__doc__
        assert len(inspect.signature(function).parameters) > len(tool["options"])
    cap = inspect.signature(overlace.buffer).parameters["cap"]
    assert cap.annotation == 'Literal["round", "flat", "square"] | None'


def test_the_signatures_that_editors_read_are_current():
    sys.path.insert(0, str(ROOT / "python"))
    from make_signatures import STUB, signatures

    assert STUB.read_text() == signatures(), "run python/make_signatures.py"


def test_names_that_differ_in_letter_case_are_different_fields():
    given = three_squares(k=[1, 1, 1], K=[10, 20, 30])
    assert len(overlace.dissolve(given, by=["k", "K"])) == 3
    assert overlace.dissolve(given, by=[], stats={"k": "sum", "K": ["sum"]}).iloc[0, :2].tolist() == [3, 60]
    half = overlace.clip(given, box(0, 0, 0.5, 1), apportion="K", method_srs="EPSG:32631")
    assert half[["k", "K_2"]].values.tolist() == [[1, 5]]


def test_no_value_is_lost_or_changed_in_silence():
    given = three_squares(
        text=["a\0b", "a\0c", "a"], odd=pd.Series(["\ud800", "b", "c"], dtype=object), key=[1, 2, 3],
        time=[datetime.time(1, 2, 3, 4)] * 3, level=pd.Categorical(list("lmh"), list("lmh"), ordered=True),
    ).set_index(pd.Index([7, 8, 9], name="key"))
    found = overlace.select(given, given.geometry)
    assert found[["text", "odd", "key"]].values.tolist() == given[["text", "odd", "key"]].values.tolist()
    assert found["key_2"].tolist() == [7, 8, 9]
    assert overlace.dissolve(given, by="time")["time"].tolist() == [datetime.time(1, 2, 3, 4)]
    with pytest.raises(overlace.UsageError, match="order of the categories in the field 'level'"):
        overlace.dissolve(given, stats="max:level")
    with pytest.raises(overlace.UsageError, match="distance_field"):
        overlace.buffer(given, distance=given["key"])
    with pytest.warns(overlace.OverlaceWarning, match="^input: 1 of its features have no shape"):
        overlace.dissolve(frame([AROUND, None], group=[1, 2]), by="group")


def test_field_names_may_come_from_an_iterator():
    given = three_squares(a=[1, 2, 3], b=[4, 5, 6])
    assert overlace.union(given, input_fields=iter(["b"])).columns.tolist() == ["b", "geometry"]
    assert overlace.union(given, input_fields=iter([])).columns.tolist() == ["geometry"]
