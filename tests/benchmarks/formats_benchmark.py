#!/usr/bin/python3
"""One union with its inputs and output in each common format, against the same in GeoPackages."""
import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from osgeo import gdal
from overlay_benchmark import inputs, own_run, print_row, timed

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


def mapshaper_cell(layers, extension, own_cpu):
    """Its CPU time, if it is on the PATH and the format is one that it is used for."""
    if extension not in ("shp", "geojson") or not shutil.which("mapshaper-xl"):
        return "-"
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch, f"result.{extension}")
        run = timed(["mapshaper-xl", "-i", *layers, "combine-files", "-union", "-o", result])
    return f"{run.cpu:.3g} s ({run.cpu / own_cpu:.3g}x)" if run.outcome == "done" else "fails"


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
    print_row("Format", "Elapsed", "x GeoPackage", "CPU time", "x GeoPackage", "Peak memory", "mapshaper")
    print_row(*["---"] * 7)

    def median_and_ratio(name, figure):
        pairs = [(getattr(runs[name], figure), getattr(runs["gpkg"], figure)) for runs in rounds]
        return statistics.median(own for own, _ in pairs), statistics.median(a / b for a, b in pairs)

    for name, driver in FORMATS.items():
        elapsed, cpu = median_and_ratio(name, "seconds"), median_and_ratio(name, "cpu")
        cells = [text for seconds, ratio in (elapsed, cpu) for text in (f"{seconds:.2f} s", f"{ratio:.2f}")]
        peak = max(runs[name].megabytes for runs in rounds)
        print_row(driver, *cells, f"{peak:.0f} MB", mapshaper_cell(layers[name], name, cpu[0]))


if __name__ == "__main__":
    main()
