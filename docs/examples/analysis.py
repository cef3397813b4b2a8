import sys

import geopandas
import overlace

counties_file, rivers_file = sys.argv[1:]
counties = geopandas.read_file(counties_file)

# Which states have the most land within 10 km of a large river?
banks = overlace.buffer(rivers_file, distance="10km", dissolve=True, t_srs=counties.crs)
states = overlace.dissolve(counties, by="state")
shares = overlace.summarize(states, banks)

for row in shares.nlargest(3, "percent").itertuples():
    print(f"{row.state}: {row.percent:.0f}%")
print(shares.attrs["report"]["rows"], "states")
