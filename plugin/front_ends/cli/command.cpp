// SPDX-License-Identifier: MIT
#include "front_ends/cli/command.hpp"

#include <cpl_error.h>
#include <cpl_progress.h>
#include <cpl_string.h>
#include <gdal.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <new>
#include <optional>

#include "job/job.hpp"
#include "options/help.hpp"
#include "options/parse.hpp"
#include "platform/memory.hpp"
#include "platform/signals.hpp"
#include "platform/spill.hpp"
#include "support/text.hpp"
#include "workspace/budget.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {
namespace {

const char* program_name = "";
/// Whether the progress bar has left the cursor in the middle of a line.
bool bar_is_open = false;

void print_message(const char* kind, const char* message) {
  if (bar_is_open) std::putchar('\n');
  bar_is_open = false;
  std::fflush(stdout);
  std::fprintf(stderr, "%s: %s: %s\n", program_name, kind, message);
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

/// Lets GDAL act on --config, --optfile and its other general flags. Returns the words that are
/// left, or nothing if a flag such as --formats has done all that was asked.
std::optional<std::vector<std::string>> after_general_flags(const std::vector<std::string>& words) {
  const auto has = [&](const char* start) {
    return std::ranges::any_of(
        words, [&](const std::string& word) { return lower_case(word).starts_with(start); });
  };
  if (has("--version")) return std::vector<std::string>{"--version"};
  if (has("--format")) register_all_drivers();
  const ErrorTrap trap;
  CPLStringList given;
  given.AddString(program_name);
  for (const std::string& word : words) given.AddString(word.c_str());
  char** argv = given.List();
  const int count = GDALGeneralCmdLineProcessor(given.size(), &argv, 0);
  if (count == 0) return std::nullopt;
  trap.check("cannot use GDAL's general flags", count > 0);
  const CPLStringList owner(argv);
  return std::vector<std::string>(argv + 1, argv + count);
}

/// These settings hold for the whole process, so a program may make them but a library may not.
void fit_process_to_cap(std::size_t cap) {
  // Otherwise each tile's buffers would go back to the system, and be faulted in again.
  keep_freed_blocks(kLargeArray);
  if (CPLGetConfigOption("GDAL_CACHEMAX", nullptr) == nullptr) {
    GDALSetCacheMax64(std::min(GDALGetCacheMax64(), static_cast<GIntBig>(cap / 8)));
  }
}

void grid_and_print(const Request& request, Executor* executor) {
  const bool raster_is_printed = is_standard_output(request.destination);
  const bool is_quiet = request.quiet || raster_is_printed;
  const Summary summary = grid_to_file(request, is_quiet ? Progress{} : draw_bar, executor);
  const auto print = [&](const std::vector<std::string>& lines) {
    for (const std::string& line : lines)
      std::fprintf(raster_is_printed ? stderr : stdout, "%s\n", line.c_str());
  };
  if (!is_quiet) print(summary_lines(summary, request.destination));
  if (request.validate) print(validation_lines(summary));
  print(checkpoint_lines(summary));
}

}  // namespace

int run_command(const Program& program, const std::vector<std::string>& words,
                const Preparation& prepare) {
  program_name = program.name.c_str();
  CPLSetErrorHandler(print_gdal_message);
  handle_signals(program.name);
  try {
    const auto own_words = after_general_flags(words);
    if (!own_words) return 0;
    const Request request = parse_command_line(*own_words, program);
    if (request.show_help) {
      std::fputs(help_text(program).c_str(), stdout);
    } else if (request.show_version) {
      std::printf("nlpum %s, GDAL %s\n", NLPUM_VERSION, GDALVersionInfo("RELEASE_NAME"));
    } else {
      fit_process_to_cap(memory_cap(request));
      grid_and_print(request, prepare(request).get());
    }
    return 0;
  } catch (const SpillError& error) {
    print_message("error", error.what());
  } catch (const std::bad_alloc&) {
    print_message("error", "out of memory; lower -max_memory, or grid fewer points at a time");
  } catch (const std::exception& error) {
    print_message("error", error.what());
  }
  return 1;
}

}  // namespace nlpum::plugin
