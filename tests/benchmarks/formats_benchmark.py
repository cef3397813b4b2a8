#!/usr/bin/python3
"""One union with its inputs and output in each common format, against the same in GeoPackages."""
import argparse
import statistics
import tempfile
from pathlib import Path

from osgeo import gdal
from overlay_benchmark import inputs, own_run, print_row

gdal.UseExceptions()
FORMATS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "fgb": "FlatGeobuf", "csv": "CSV", "geojson": "GeoJSON",
           "geojsonl": "GeoJSONSeq", "gdb": "OpenFileGDB"}


def converted(source, extension):
    """The layer in that format, made by GDAL on first use. A sequence is in WGS 84."""
    path = source.with_suffix(f".{extension}")
    if not path.exists():
        options = {"csv": ["GEOMETRY=AS_WKT"], "geojsonl": ["COORDINATE_PRECISION=15"]}.get(extension, [])
        gdal.VectorTranslate(str(path), str(source), format=FORMATS[extension], layerCreationOptions=options)
    return path


def union(layers, extension, flags):
    with tempfile.TemporaryDirectory() as scratch:
        return own_run("union", *layers, Path(scratch, f"result.{extension}"), *flags)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", nargs="?", default="parcels50k")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--through-gdal", action="store_true", help="without the direct readers and writers")
    asked = parser.parse_args()
    flags = ["--config", "OVERLACE_DIRECT_FORMATS", "NO"] * asked.through_gdal

    layers = {name: [converted(source, name) for source in inputs(asked.workload)] for name in FORMATS}
    # The formats take turns, so that a slow spell of the machine falls on all alike.
    rounds = [{name: union(layers[name], name, flags) for name in FORMATS} for _ in range(asked.runs)]
    print_row("Format", "Union", "x GeoPackage", "Peak memory")
    print_row(*["---"] * 4)
    for name, driver in FORMATS.items():
        seconds = statistics.median(runs[name].seconds for runs in rounds)
        ratio = statistics.median(runs[name].seconds / runs["gpkg"].seconds for runs in rounds)
        peak = max(runs[name].megabytes for runs in rounds)
        print_row(driver, f"{seconds:.2f} s", f"{ratio:.2f}", f"{peak:.0f} MB")


if __name__ == "__main__":
    main()
