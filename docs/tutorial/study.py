import geopandas
import overlace

counties = geopandas.read_file("counties.shp")
corridor = overlace.buffer("rivers.gpkg", distance="25km", dissolve=True, t_srs=counties.crs)
shares = overlace.summarize(counties, corridor)
riverside = overlace.select(counties, corridor, min_share=0.5)
districts = overlace.dissolve(riverside, by="state", sum="km2")
measured = overlace.summarize(districts, "rivers.gpkg")
web = overlace.simplify(measured, distance="10km")

print(web.nlargest(3, "length")[["state", "km2", "length"]])
