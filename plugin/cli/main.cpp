// SPDX-License-Identifier: MIT
#include <cpl_error.h>
#include <cpl_progress.h>
#include <gdal.h>

#include <cstdio>
#include <exception>
#include <new>

#include "job/job.hpp"
#include "options/help.hpp"
#include "options/parse.hpp"

namespace nlpum::plugin {
namespace {

/// Whether the progress bar has left the cursor in the middle of a line.
bool bar_is_open = false;

void print_message(const char* kind, const char* message) {
  if (bar_is_open) std::putchar('\n');
  bar_is_open = false;
  std::fflush(stdout);
  std::fprintf(stderr, "nlpum_grid: %s: %s\n", kind, message);
}

void CPL_STDCALL print_gdal_message(CPLErr level, CPLErrorNum number, const char* message) {
  if (level == CE_Debug) {
    CPLDefaultErrorHandler(level, number, message);
  } else {
    print_message(level == CE_Warning ? "warning" : "error", message);
  }
}

bool draw_bar(double done) {
  bar_is_open = done < 1;
  return GDALTermProgress(done, nullptr, nullptr) != 0;
}

void run(const Request& request) {
  if (request.show_help) {
    std::fputs(help_text().c_str(), stdout);
  } else if (request.show_version) {
    std::printf("nlpum %s, GDAL %s\n", NLPUM_VERSION, GDALVersionInfo("RELEASE_NAME"));
  } else if (request.quiet) {
    grid_to_file(request);
  } else {
    const auto [points, grid] = grid_to_file(request, draw_bar);
    std::printf("%s: %d x %d cells of %g x %g, from %zu point%s\n", request.destination.c_str(),
                grid.columns, grid.rows, grid.x_step, -grid.y_step, points, points == 1 ? "" : "s");
  }
}

}  // namespace
}  // namespace nlpum::plugin

int main(int argc, char** argv) {
  namespace plugin = nlpum::plugin;
  CPLSetErrorHandler(plugin::print_gdal_message);
  try {
    plugin::run(plugin::parse_command_line({argv + 1, argv + argc}));
    return 0;
  } catch (const std::bad_alloc&) {
    plugin::print_message("error", "out of memory; grid fewer points at a time");
  } catch (const std::exception& error) {
    plugin::print_message("error", error.what());
  }
  return 1;
}
