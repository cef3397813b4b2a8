"""Arrow streams with pyarrow as the producer and the consumer, and GeoPandas' GeoArrow."""

import datetime
import decimal
import json

import geopandas
import pytest
from shapely import wkt
from shapely.geometry import box

import overlace

pa = pytest.importorskip("pyarrow", minversion="16")
pytestmark = pytest.mark.filterwarnings("ignore:.*(do not meet|has no CRS)")


def geometry_field(name="geom", encoding="wkb", storage=pa.binary(), **metadata):
    marks = {"ARROW:extension:name": f"geoarrow.{encoding}", "ARROW:extension:metadata": json.dumps(metadata)}
    return pa.field(name, storage, metadata=marks)


def table(shapes, field=None, **columns):
    field = field or geometry_field(crs="EPSG:32631")
    return (
        pa.table(columns).append_column(field, [pa.array(shapes, field.type)])
        if columns
        else pa.table([pa.array(shapes, field.type)], schema=pa.schema([field]))
    )


def read(result):
    rows = pa.table(result)
    rows.validate(full=True)
    return rows


SQUARES = [box(x, 0, x + 1, 1).wkb for x in range(4)]
AROUND = table([box(-9, -9, 99, 99).wkb])
TEXTS = ["skipped", "more than twelve bytes", None, "Łódź"]
LISTS = [[0], [1, 2], None, []]
COLUMNS = [
    *(
        pa.array([0, 1, None, 127], kind)
        for kind in (
            pa.int8(),
            pa.uint8(),
            pa.uint32(),
            pa.uint64(),
            pa.float32(),
            pa.date32(),
            pa.time32("s"),
            pa.time64("ns"),
            pa.duration("ms"),
            pa.timestamp("s", "Asia/Kolkata"),
            pa.timestamp("ms", "-03:30"),
            pa.timestamp("ns"),
            pa.decimal128(38, 0),
            pa.decimal256(50, 20),
        )
    ),
    *(
        pa.array(TEXTS, kind)
        for kind in (
            pa.string(),
            pa.large_string(),
            pa.string_view(),
            pa.binary_view(),
            pa.dictionary(pa.int8(), pa.string()),
        )
    ),
    *(
        pa.array(LISTS, kind(pa.int16()))
        for kind in (pa.list_, pa.large_list, pa.list_view, pa.large_list_view)
    ),
    pa.array([0, 2**64 - 1, None, 1], pa.uint64()),
    pa.array([0, 2**31 - 1, None, -1], pa.date32()),
    pa.array([True, False, None, True]),
    pa.nulls(4),
    pa.array([b"ab", b"cd", None, b"ef"], pa.binary(2)),
    pa.array([None, datetime.date(1, 1, 1), None, datetime.date(9999, 1, 1)], pa.date64()),
    pa.array(
        [None, decimal.Decimal("-0.07"), None, decimal.Decimal("9999999999999.99")], pa.decimal128(15, 2)
    ),
    pa.array([[1, 2], [3, None], None, [5, 6]], pa.list_(pa.float64(), 2)),
    pa.array([None, {"a": [None, "x"], "b": True}, None, {"a": None, "b": None}]),
    pa.array([[], [("k", 1), ("l", None)], None, []], pa.map_(pa.string(), pa.int32())),
    pa.DictionaryArray.from_arrays([0, 2, None, 0], ["z", "unused", "a"], ordered=True),
    pa.UnionArray.from_sparse(
        pa.array([0, 1, 0, 1], pa.int8()), [pa.array([1, 2, None, 4]), pa.array(TEXTS)]
    ),
    pa.array([None, (1, 2, 3), None, (4, 5, 6)], pa.month_day_nano_interval()),
]


@pytest.mark.parametrize("column", COLUMNS, ids=lambda column: str(column.type))
def test_a_column_comes_back_as_it_went_in(column):
    whole = table(SQUARES, value=column)
    given = pa.concat_tables([whole.slice(1, 1), whole.slice(0, 0), whole.slice(2)])
    found = read(overlace.select(given, AROUND))
    assert found.schema.equals(given.schema) and found["value"].equals(given["value"])
    assert json.loads(found.field("geom").metadata[b"ARROW:extension:metadata"]) == {"crs": "EPSG:32631"}
    unmatched = read(overlace.join(table([box(50, 50, 51, 51).wkb]), given))
    assert unmatched["value"].to_pylist() == [None]


def test_runs_and_the_dictionaries_of_several_batches():
    runs = pa.RunEndEncodedArray.from_arrays([1, 3, 4], ["a", None, "b"])
    assert read(overlace.select(table(SQUARES, v=runs).slice(1), AROUND))["v"].to_pylist() == [
        None,
        None,
        "b",
    ]
    names = [[f"{batch} {level}" for level in range(100)] for batch in range(2)]
    batches = [
        table(SQUARES[:1], v=pa.DictionaryArray.from_arrays(pa.array([99], pa.int8()), levels))
        for levels in names
    ]
    assert read(overlace.select(pa.concat_tables(batches), AROUND))["v"].to_pylist() == ["0 99", "1 99"]


def test_decimals_are_summed_and_a_struct_is_refused_by_name():
    given = table(SQUARES, price=pa.array([decimal.Decimal("0.25")] * 4), nested=[{"a": 1}] * 4)
    assert read(overlace.dissolve(given, sum="price"))["price"].to_pylist() == [1]
    with pytest.raises(overlace.UsageError, match='"nested" is of the type struct<a: int64>'):
        overlace.dissolve(given, by="nested")
    frame = geopandas.GeoDataFrame(geometry=[box(0.1, 0, 0.9, 1)], crs=32631)
    assert overlace.join(frame, given)[["price", "nested"]].values.tolist() == [[0.25, {"a": 1}]]


@pytest.mark.parametrize("interleaved", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "POINT (1 2)",
        "POINT Z (1 2 3)",
        "LINESTRING (0 0, 1 2)",
        "MULTIPOINT ((0 0), (1 2))",
        "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1))",
        "MULTILINESTRING Z ((0 0 1, 1 2 3), (5 5 5, 6 6 6))",
        "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))",
    ],
)
def test_native_layouts(text, interleaved):
    frame = geopandas.GeoDataFrame(
        {"a": [1, 2, 3]}, geometry=[wkt.loads(text), None, wkt.loads(text)], crs=32631
    )
    given = pa.table(frame.to_arrow(geometry_encoding="geoarrow", interleaved=interleaved)).slice(1)
    found = geopandas.GeoDataFrame.from_arrow(overlace.select(given, AROUND))
    assert (found.crs, found["a"].tolist(), found.geometry[0].wkt) == (frame.crs, [3], wkt.loads(text).wkt)


def test_boxes_text_unions_and_geoparquets_metadata():
    corners = pa.struct([(name, pa.float64()) for name in ("xmin", "ymin", "xmax", "ymax")])
    lines = pa.array([[[0, 0], [3, 0]]], pa.list_(pa.list_(pa.float64(), 2)))
    union = pa.UnionArray.from_dense(
        pa.array([2], pa.int8()), pa.array([0], pa.int32()), [lines], type_codes=[2]
    )
    for encoding, storage, shapes, length in [
        ("box", corners, [(0, 0, 2, 3)], 10),
        ("wkt", pa.string(), ["LINESTRING (0 0, 3 4)"], 5),
        ("geometry", union.type, union, 3),
    ]:
        given = table(shapes, geometry_field(encoding=encoding, storage=storage))
        assert overlace.union(given).to_frame().length.tolist() == [length]
    parquet = pa.table(
        {"a/b": SQUARES}, metadata={"geo": json.dumps({"columns": {"a/b": {"encoding": "WKB"}}})}
    )
    assert overlace.dissolve(parquet).to_frame().crs == "OGC:CRS84"


def test_edges_on_the_globe_are_not_taken_as_straight_unasked():
    given = table([box(0, 50, 40, 60).wkb], geometry_field(crs="OGC:CRS84", edges="spherical"))
    with pytest.raises(overlace.UsageError, match="^input says that its edges follow the globe; give edges"):
        overlace.dissolve(given)
    assert overlace.dissolve(given, edges="geodesic").to_frame().total_bounds[3] > 61


def test_a_producer_that_fails_half_way():
    def batches():
        yield from table(SQUARES).to_batches()
        raise OSError("the disk went away")

    with pytest.raises(overlace.Error, match="^input cannot be read after 4 rows: .*the disk went away"):
        overlace.dissolve(pa.RecordBatchReader.from_batches(table(SQUARES).schema, batches()))


def test_a_reader_is_not_two_inputs_and_nested_integers_stay_exact():
    given = table(SQUARES, nested=[{"a": 2**53 + 1}, None, {"a": None}, None])
    reader = given.to_reader()
    with pytest.raises(overlace.UsageError, match="only once"):
        overlace.select(reader, reader)
    assert overlace.select(given, given).to_frame()["nested"][0] == {"a": 2**53 + 1}
