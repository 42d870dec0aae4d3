# SPDX-License-Identifier: MIT
target_sources(nlpum PRIVATE
  find/bodies.cpp
  find/bridges.cpp
  find/candidate.cpp
  find/cells.cpp
  find/outside.cpp
  find/rim_mesh.cpp
  find/tile.cpp
  find/wet_cells.cpp
  flatten.cpp
  geometry/polygon.cpp
  geometry/polygon_index.cpp
  geometry/triangulation.cpp
  given.cpp
  level/level.cpp
  level/profile.cpp
  level/stems.cpp
  stations.cpp
  waters.cpp)
