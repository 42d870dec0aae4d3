// SPDX-License-Identifier: MIT
#include "options/help.hpp"

#include "options/table.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr const char* kSummary =
    "Grids scattered points into a raster. Each SOURCE is text (- for standard\n"
    "input), LAS or LAZ, a folder or list of tiles, any OGR source or a raster.\n"
    "Several make one cloud.\n"
    "Flags may stand anywhere. Flags and keys ignore letter case.\n";
constexpr const char* kThreads =
    "GDAL_NUM_THREADS (a count or ALL_CPUS), or else OMP_NUM_THREADS, sets the\n"
    "number of threads. The default is all cores. The cells do not depend on it.\n";
constexpr const char* kStatus =
    "The exit status is 0 on success. After an error it is 1, and an existing DEST\n"
    "is untouched.\n";

std::string usage(const Program& program) { return program.name + " [flags] SOURCE... DEST"; }

std::string synopsis(const Option& option) {
  std::string text = option.name;
  if (!option.aliases.empty()) text += ", " + join(split(option.aliases, ' '));
  if (!option.values.empty()) text += (option.name.starts_with('-') ? " " : "=") + option.values;
  return text;
}

std::string meaning(const Option& option) {
  if (!option.only_for) return option.help;
  const bool by_default = *option.only_for == Options().method;
  return option.help + (by_default ? " Only for " : " Needs ") + method_key(*option.only_for) + ".";
}

std::string terminal_rows(const std::vector<Option>& table) {
  constexpr std::size_t kIndent = 25;
  constexpr std::size_t kWidth = 80;
  std::string text;
  for (const Option& option : table) {
    std::string line = "  " + synopsis(option);
    if (line.size() < kIndent) line.resize(kIndent, ' ');
    std::string help = meaning(option);
    if (!option.fallback.empty()) help += " Default: " + option.fallback + ".";
    for (const std::string& word : split(help, ' ')) {
      if (line.size() + word.size() >= kWidth) {
        text += line + "\n";
        line.assign(kIndent, ' ');
      }
      line += " " + word;
    }
    text += line + "\n";
  }
  return text;
}

std::string markdown_rows(const std::string& heading, const std::vector<Option>& table) {
  std::string text = "| " + heading + " | Default | Meaning |\n|---|---|---|\n";
  for (const Option& option : table) {
    // A bare bar would end the table's cell, even between backticks.
    const std::string name = join(split(synopsis(option), '|'), "\\|");
    text += "| `" + name + "` | " + option.fallback + " | " + meaning(option) + " |\n";
  }
  return text;
}

std::string roff(const std::string& text) {
  return join(split(join(split(text, '\\'), "\\e"), '-'), "\\-");
}

std::string man_rows(const std::vector<Option>& table) {
  std::string text;
  for (const Option& option : table) {
    text += ".TP\n\\fB" + roff(synopsis(option)) + "\\fR\n" + roff(meaning(option)) + "\n";
    if (!option.fallback.empty()) text += "Default: " + roff(option.fallback) + ".\n";
  }
  return text;
}

}  // namespace

std::string help_text(const Program& program) {
  return join(
      {"Usage: " + usage(program) + "\n", kSummary, "Flags:\n" + terminal_rows(program.flags),
       "Keys of -a nlpum:\n" + terminal_rows(keys()), kThreads, kStatus},
      "\n");
}

std::string options_page() {
  return join({"<!-- Made from plugin/options by `cmake --build build --target options_page`. -->",
               "# Options\n", "    " + usage(grid_program()) + "\n", kSummary,
               "[Files](files.md) describes the sources and the rasters.\n", "## Flags\n",
               markdown_rows("Flag", flags()), "## Keys of -a\n",
               "    nlpum_grid -a nlpum:noise=0.15:min_cliff=2 points.csv surface.tif",
               "    nlpum_grid -a nlpum:method=paper:kernel=matern4 points.csv surface.tif\n",
               markdown_rows("Key", keys()),
               "An unknown key is an error. gdal_grid's own keys, such as radius1, only warn.\n",
               "## Threads\n", kThreads, "## Exit status\n", kStatus},
              "\n");
}

std::string man_page(const std::string& version) {
  return join(
      {R"(.TH NLPUM_GRID 1 "" "nlpum )" + version + "\"\n",
       ".SH NAME\nnlpum_grid \\- grid scattered points into a raster\n",
       ".SH SYNOPSIS\n" + roff(usage(grid_program())) + "\n", ".SH DESCRIPTION\n" + roff(kSummary),
       ".SH OPTIONS\n" + man_rows(flags()),
       ".SH KEYS\nThese follow \\fB\\-a nlpum\\fR, each after a colon.\n" + man_rows(keys()),
       ".SH ENVIRONMENT\n" + roff(kThreads), ".SH EXIT STATUS\n" + roff(kStatus),
       ".SH EXAMPLE\n" + roff("nlpum_grid -tr 2 2 -zfield depth soundings.gpkg depth.tif\n"),
       ".SH SEE ALSO\n.BR gdal_grid (1)\n"},
      "");
}

}  // namespace nlpum::plugin
