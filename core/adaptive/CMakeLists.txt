target_sources(nlpum PRIVATE
  adaptive_interpolator.cpp
  patch_maker.cpp
  patchwork.cpp
  preparation.cpp
  survey.cpp
  index/bins.cpp
  index/extent.cpp
  index/merge.cpp
  index/nodes.cpp
  index/point_tree.cpp
  index/spatial_sort.cpp
  cover/cover.cpp
  stencil/anchors.cpp
  stencil/flanks.cpp
  stencil/gatherer.cpp
  stencil/thinning.cpp
  stencil/neighbours.cpp
  region/probe.cpp
  region/regions.cpp
  region/sampling.cpp
  fit/solver.cpp
  cliff/columns.cpp
  cliff/edge.cpp
  cliff/finder.cpp
  cliff/graben.cpp
  cliff/ground_slope.cpp
  cliff/jumps.cpp
  cliff/search.cpp
  cliff/split.cpp
  ridge/stretch.cpp
  fault/barriers.cpp
  fault/views.cpp
  gap/centroids.cpp
  gap/gap_fill.cpp
  gap/hull.cpp
  gap/lattice.cpp
  gap/limiter.cpp
  gap/node_values.cpp
  gap/plate.cpp
  gap/pyramid.cpp
  gap/relaxation.cpp
  gap/rim.cpp
  gap/share.cpp
  gap/sight.cpp
  gap/stiffness.cpp
  gap/trend.cpp
  lines/cliff_lines.cpp
  lines/cliff_marks.cpp
  trust/blunders.cpp
  trust/left_out.cpp
  trust/uncertainty.cpp
  blend/blended_field.cpp
  blend/blender.cpp
  blend/evaluation.cpp
  blend/float_sum.cpp
  blend/standing.cpp)

# AVX-512, AVX2, NEON and the baseline are built. Vectors are kept in arrays, which rules out the
# instruction sets whose vectors have no fixed size.
target_compile_definitions(nlpum PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Highway includes each of these again for every instruction set.
set_source_files_properties(
  blend/evaluation.cpp blend/float_sum.cpp cliff/columns.cpp fit/solver.cpp
  gap/node_values.cpp gap/relaxation.cpp gap/stiffness.cpp ridge/stretch.cpp
  stencil/neighbours.cpp stencil/thinning.cpp trust/uncertainty.cpp
  TARGET_DIRECTORY nlpum PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
