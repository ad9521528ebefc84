"""Writes the GeoParquet files of this folder: three buildings and a row without geometry, in two row groups."""

import geopandas
from shapely import MultiPolygon, box

twins = MultiPolygon([box(10, 0, 12, 2), box(14, 0, 16, 2)])
shapes = [box(0, 0, 9, 9) - box(3, 3, 6, 6), twins, None, box(30, 0, 31, 1)]
columns = {"name": ["yard", "twins", "none", "shed"], "height": [12.5, None, 1, 3]}
frame = geopandas.GeoDataFrame(columns, geometry=shapes, crs=28992)
frame.to_parquet("wkb-zstd.parquet", row_group_size=2, compression="zstd")
frame.to_parquet("wkb-plain.parquet", row_group_size=2, compression=None, use_dictionary=False)
frame.to_parquet("geoarrow.parquet", row_group_size=2, geometry_encoding="geoarrow")
