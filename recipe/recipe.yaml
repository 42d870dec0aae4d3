# SPDX-License-Identifier: MIT
# The conda package. docs/installing.md says how to build it.
context:
  version: 0.1.0

package:
  name: nlpum
  version: ${{ version }}

source:
  path: ..

build:
  skip: not linux
  script:
    - >-
      cmake -S . -B build-recipe -G Ninja $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release
      -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_PREFIX_PATH="$PREFIX" -DPython_EXECUTABLE="$PYTHON"
      -DCMAKE_REQUIRE_FIND_PACKAGE_LASzip=ON
    - cmake --build build-recipe --parallel "$CPU_COUNT"
    - cmake --install build-recipe --strip

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
  host:
    - bzip2
    - eigen
    - expat
    - fast_float
    - laszip
    - libgdal-core
    - libgomp
    - libhwy
    - liblzma-devel
    - numpy  # It holds Python to a version that has NumPy.
    - pybind11
    - python
    - sqlite >=3.40  # For PROJ. An older one would overwrite the libsqlite that GDAL needs.
  run:
    - laszip
    - numpy
    - python
    - sqlite >=3.40

tests:
  - python:
      imports: [nlpum]
      pip_check: false
  - files:
      source: [sample_rasters/fault.csv]
    script:
      - unset GDAL_DRIVER_PATH
      - nlpum_grid --version | grep "nlpum ${{ version }},"
      - nlpum_grid -q -tr 20 20 sample_rasters/fault.csv program.asc
      - gdal_translate -q NLPUM:tr=20,20:sample_rasters/fault.csv driver.asc
      - gdal vector grid nlpum --resolution 20,20 sample_rasters/fault.csv algorithm.asc
      - nlpum_env gdal_grid -q -a nlpum -tr 20 20 sample_rasters/fault.csv hook.asc
      - cmp program.asc driver.asc
      - cmp program.asc algorithm.asc
      - cmp program.asc hook.asc

about:
  summary: Grids scattered points by the non-linear partition of unity method
  license: MIT
  license_file: LICENSE
