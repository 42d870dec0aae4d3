target_sources(nlpum PRIVATE
  adaptive_interpolator.cpp
  blend/blended_field.cpp
  blend/blender.cpp
  blend/patch_lattice.cpp
  breakline/faces.cpp
  breakline/fan.cpp
  breakline/vertices.cpp
  cliff/cut.cpp
  cliff/edge.cpp
  cliff/finder.cpp
  cliff/polish.cpp
  cliff/samples.cpp
  cliff/search.cpp
  cliff/split.cpp
  cliff/step_scorer.cpp
  cliff_lines/cliff_lines.cpp
  cover/cover.cpp
  fit/anisotropy.cpp
  fit/solver.cpp
  gap/centroids.cpp
  gap/gap_fill.cpp
  gap/handover.cpp
  gap/hull.cpp
  gap/lattice.cpp
  gap/node_values.cpp
  gap/plate.cpp
  gap/plate_system.cpp
  gap/pyramid.cpp
  gap/rim.cpp
  input/barriers.cpp
  input/indexed_input.cpp
  patch/evaluation.cpp
  patch/limits.cpp
  patch/uncertainty.cpp
  patch/viewpoints.cpp
  patch_set/patch_set.cpp
  region/noise_ceiling.cpp
  region/probe.cpp
  region/regions.cpp
  stencil/cross_track.cpp
  stencil/neighbours.cpp
  stencil/selector.cpp
  stencil/thinning.cpp
  stencil/trend.cpp
  validation/folds.cpp
  validation/left_out.cpp
  validation/outliers.cpp
  validation/stretches.cpp)

# AVX-512, AVX2, NEON and the baseline are built. Vectors are kept in arrays, which rules out the
# instruction sets whose vectors have no fixed size. Highway gives its later kinds of AVX-512 the
# bits below HWY_AVX3.
target_compile_definitions(nlpum PRIVATE
  "HWY_DISABLED_TARGETS=((HWY_AVX3-1)|HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Highway includes each of these again for every instruction set.
set_source_files_properties(
  cliff/cut.cpp cliff/edge.cpp cliff/polish.cpp
  cliff/step_scorer.cpp fit/anisotropy.cpp fit/solver.cpp gap/node_values.cpp gap/plate_system.cpp
  patch/evaluation.cpp patch/uncertainty.cpp stencil/neighbours.cpp stencil/thinning.cpp
  TARGET_DIRECTORY nlpum PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
