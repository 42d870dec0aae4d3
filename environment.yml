# SPDX-License-Identifier: MIT
# All that builds and tests nlpum, at conda-forge's newest versions.
name: nlpum
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx
  - cmake
  - ninja
  # Libraries
  - bzip2
  - eigen
  - expat
  - fast_float
  - gdal >=3.13
  - laszip
  - libhwy
  - liblzma-devel
  - sqlite >=3.40  # For PROJ. An older one would overwrite the libsqlite that GDAL needs.
  # The Python package, and nlpum_dask
  - python
  - dask-core
  - distributed
  - numpy
  - pybind11
  # Tests
  - contourpy
  - libboost-devel
  - pytest
  - rasterio
  - setuptools
  - time
  - wheel
