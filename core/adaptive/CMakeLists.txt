target_sources(nlpum PRIVATE
  adaptive_interpolator.cpp
  blend/blended_field.cpp
  blend/blender.cpp
  cliff/cliff_marks.cpp
  cliff/columns.cpp
  cliff/edge.cpp
  cliff/finder.cpp
  cliff/graben.cpp
  cliff/ground_slope.cpp
  cliff/jumps.cpp
  cliff/search.cpp
  cliff/split.cpp
  cliff_lines/cliff_lines.cpp
  cover/cover.cpp
  fit/solver.cpp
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
  patch/evaluation.cpp
  patch/fault_views.cpp
  patch/float_sum.cpp
  patch/standing.cpp
  patch/uncertainty.cpp
  patchwork/patch_maker.cpp
  patchwork/patchwork.cpp
  patchwork/preparation.cpp
  region/probe.cpp
  region/regions.cpp
  region/sampling.cpp
  ridge/stretch.cpp
  stencil/anchors.cpp
  stencil/flanks.cpp
  stencil/gatherer.cpp
  stencil/neighbours.cpp
  stencil/thinning.cpp
  survey/barriers.cpp
  survey/survey.cpp
  validation/blunders.cpp
  validation/left_out.cpp)

# AVX-512, AVX2, NEON and the baseline are built. Vectors are kept in arrays, which rules out the
# instruction sets whose vectors have no fixed size.
target_compile_definitions(nlpum PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Highway includes each of these again for every instruction set.
set_source_files_properties(
  cliff/columns.cpp fit/solver.cpp gap/node_values.cpp gap/relaxation.cpp gap/stiffness.cpp
  patch/evaluation.cpp patch/float_sum.cpp patch/uncertainty.cpp ridge/stretch.cpp
  stencil/neighbours.cpp stencil/thinning.cpp
  TARGET_DIRECTORY nlpum PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
