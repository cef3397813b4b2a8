#!/usr/bin/python3
"""The union of two layers as users of other tools compute it: overlay_peers.py PEER A B OUT.gpkg"""
import os
import shlex
import shutil
import sys


def run_ogr(first, second, output):
    from osgeo import ogr

    ogr.UseExceptions()
    inputs = ogr.Open(first), ogr.Open(second)
    target = ogr.GetDriverByName("GPKG").CreateDataSource(output)
    layer = target.CreateLayer("result", inputs[0][0].GetSpatialRef(), ogr.wkbMultiPolygon)
    target.StartTransaction()  # or SQLite would take most of the time
    inputs[0][0].Union(inputs[1][0], layer, ["KEEP_LOWER_DIMENSION_GEOMETRIES=NO", "PROMOTE_TO_MULTI=YES"])
    target.CommitTransaction()


def run_geopandas(first, second, output):
    import geopandas

    geopandas.overlay(*map(geopandas.read_file, (first, second)), how="union", keep_geom_type=True).to_file(
        output
    )


def run_qgis(first, second, output):
    program = shutil.which("qgis_process.bin") or "qgis_process"
    # Into FlatGeobuf, since QGIS repeats the inputs' fid values and a GeoPackage rejects that.
    words = ["run", "native:union", "--", f"INPUT={first}", f"OVERLAY={second}", f"OUTPUT={output}.fgb"]
    os.execvpe(program, [program, *words], {**os.environ, "QT_QPA_PLATFORM": "offscreen"})


def run_grass(first, second, output):
    steps = [
        ["v.in.ogr", f"input={first}", "output=first"],
        ["v.in.ogr", f"input={second}", "output=second"],
        ["v.overlay", "ainput=first", "binput=second", "operator=or", "output=both"],
        ["v.out.ogr", "-m", "input=both", f"output={output}"],
    ]
    os.execvp(
        "grass", ["grass", "--tmp-location", first, "--exec", "sh", "-ec", "\n".join(map(shlex.join, steps))]
    )


def run_mapshaper(first, second, output):
    """From Shapefiles to a Shapefile. scripts/benchmark puts the program on the PATH."""
    words = ["-i", first, second, "combine-files", "-union", "-o", f"{output}.shp"]
    os.execvp("mapshaper-xl", ["mapshaper-xl", *words])


PEERS = {
    "mapshaper": run_mapshaper,
    "OGR": run_ogr,
    "GeoPandas": run_geopandas,
    "QGIS": run_qgis,
    "GRASS": run_grass,
}

if __name__ == "__main__":
    PEERS[sys.argv[1]](*sys.argv[2:])
