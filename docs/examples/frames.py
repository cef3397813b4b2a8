import sys

import geopandas
import overlace

counties_file, states_file, output = sys.argv[1:]

report = overlace.run("dissolve", counties_file, output, by="state", sum=["km2"], overwrite=True)
print(report["rows"], "states")

counties = geopandas.read_file(counties_file)
states = geopandas.read_file(states_file).to_crs(counties.crs)
pieces = overlace.overlay(counties, states, how="union", keep_geom_type=True)
print(list(pieces.columns))
