# What developing and testing the package needs. The package itself needs only NumPy.
name: viscount
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - numpy
  - shapely
  - geopandas-base
  - pyproj
  - pyogrio
  - matplotlib-base
  - dask-core>=2025.5.1
  - distributed
  - dask-geopandas
  - pyarrow
  - pytest
  - ruff
  - mypy
  - pip
  - setuptools
