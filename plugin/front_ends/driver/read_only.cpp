// SPDX-License-Identifier: MIT
#include "front_ends/driver/read_only.hpp"

#include <cpl_conv.h>
#include <cpl_minixml.h>
#include <cpl_string.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "read/common/reader.hpp"
#include "read/tiles/tile_set.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::driver {
namespace {

/// Of VRT files that name other VRT files.
constexpr int kDeepestVrt = 8;

struct Token {
  std::string text;  ///< In lower case, unless it is quoted.
  bool is_quoted = false;

  [[nodiscard]] bool is(std::string_view word) const { return !is_quoted && text == word; }
  [[nodiscard]] bool is_one_of(std::initializer_list<std::string_view> words) const {
    return !is_quoted && std::ranges::count(words, text) > 0;
  }
};

/// Words, quoted texts and single signs. Comments are left out.
std::vector<Token> tokens_of(std::string_view sql) {
  const auto is_letter = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter > 127;
  };
  const auto take_through = [&](std::size_t start, std::string_view end) {
    const std::string_view taken = sql.substr(start, sql.find(end, start) - start);
    sql.remove_prefix(std::min(start + taken.size() + end.size(), sql.size()));
    return std::string(taken);
  };
  std::vector<Token> tokens;
  while (!sql.empty()) {
    if (sql.starts_with("--") || sql.starts_with("/*")) {
      take_through(2, sql[0] == '-' ? "\n" : "*/");
    } else if (std::string_view("'\"`[").find(sql[0]) != std::string_view::npos) {
      tokens.push_back({take_through(1, sql[0] == '[' ? "]" : sql.substr(0, 1)), true});
    } else {
      const std::size_t length =
          std::max<std::size_t>(std::ranges::find_if_not(sql, is_letter) - sql.begin(), 1);
      if (std::isspace(static_cast<unsigned char>(sql[0])) == 0)
        tokens.push_back({plugin::lower_case(sql.substr(0, length))});
      sql.remove_prefix(length);
    }
  }
  return tokens;
}

/// Whether a common table expression, "name AS (...)", selects from itself. SQLite lets it do so
/// without the word RECURSIVE.
bool is_recursive(const std::vector<Token>& tokens) {
  for (std::size_t as = 1; as + 1 < tokens.size(); ++as) {
    if (!tokens[as].is("as") || !tokens[as + 1].is_one_of({"(", "materialized", "not"})) continue;
    std::size_t name = as - 1;
    if (tokens[name].is(")")) {
      while (name > 0 && !tokens[name].is("(")) --name;
      name -= name > 0 ? 1 : 0;
    }
    std::vector<bool> is_in_from;  // For each open bracket.
    for (std::size_t i = as + 1; i < tokens.size(); ++i) {
      const Token& token = tokens[i];
      if (token.is("(")) is_in_from.push_back(!is_in_from.empty() && is_in_from.back());
      if (is_in_from.empty()) continue;
      if (token.is(")")) is_in_from.pop_back();
      if (is_in_from.empty()) break;
      if (token.is_one_of({"from", "select", "where", "group", "order"}))
        is_in_from.back() = token.is("from");
      const bool names_table =
          is_in_from.back() && tokens[i - 1].is_one_of({"from", "join", ",", "("});
      if (names_table && EQUAL(token.text.c_str(), tokens[name].text.c_str())) return true;
    }
  }
  return false;
}

void check_file(const std::string& path) {
  const std::string file = plugin::containing_file(path);
  std::vector<std::string> parts = plugin::parts_of(file);
  for (const char* extension : {"csvt", "prj"})
    parts.emplace_back(CPLResetExtension(file.c_str(), extension));
  // A name such as CSV:points.txt holds a path too.
  for (const std::string& piece : plugin::split(path, ':')) parts.push_back(piece);
  for (const std::string& part : parts) {
    std::error_code error;
    if (part == "-" || part.find("/vsistdin") != std::string::npos ||
        std::filesystem::is_other(part, error)) {
      throw std::invalid_argument(
          "the file " + part +
          " is a pipe or a device, not a regular file; save its points to one");
    }
  }
}

void check_open_option(const std::string& option) {
  if (plugin::lower_case(option.substr(0, option.find('='))).ends_with("_statements")) {
    throw std::invalid_argument("the open option " + plugin::in_quotes(option) +
                                " could change data; only a SELECT in sql is allowed");
  }
}

void check_source(const std::string& path, int depth);

void check_vrt(const CPLXMLNode* node, const std::string& path, int depth) {
  for (; node != nullptr; node = node->psNext) {
    if (node->eType != CXT_Element) continue;
    const std::string text = CPLGetXMLValue(node, "", "");
    if (EQUAL(node->pszValue, "SrcSQL")) check_query("the SrcSQL of " + path, text, true);
    if (EQUAL(node->pszValue, "OOI")) check_open_option(CPLGetXMLValue(node, "key", ""));
    if (EQUAL(node->pszValue, "SrcDataSource") || EQUAL(node->pszValue, "SourceFilename")) {
      const bool is_relative = CPLTestBool(CPLGetXMLValue(node, "relativeToVRT", "0")) &&
                               CPLIsFilenameRelative(text.c_str()) != 0;
      check_source(is_relative ? path.substr(0, path.rfind('/') + 1) + text : text, depth + 1);
    }
    check_vrt(node->psChild, path, depth);
  }
}

void check_source(const std::string& path, int depth) {
  if (path.empty()) return;
  if (depth > kDeepestVrt)
    throw std::invalid_argument(path + " is behind more than 8 VRT files; name it directly");
  check_file(path);
  const auto is_vrt = [](const std::string& text) {
    return text.find("<OGRVRTDataSource") != std::string::npos ||
           text.find("<VRTDataset") != std::string::npos;
  };
  if (!is_vrt(path) && !is_vrt(plugin::first_bytes(path, 1024))) return;
  const CPLErrorHandlerPusher gdal_reports_it_later(CPLQuietErrorHandler);
  const CPLXMLTreeCloser tree(is_vrt(path) ? CPLParseXMLString(path.c_str())
                                           : CPLParseXMLFile(path.c_str()));
  check_vrt(tree.get(), path, depth);
}

}  // namespace

void check_query(const std::string& name, std::string_view sql, bool whole) {
  std::vector<Token> tokens = tokens_of(sql);
  while (!tokens.empty() && tokens.back().is(";")) tokens.pop_back();
  if (tokens.empty()) return;
  const auto refuse = [&](const std::string& reason) {
    throw std::invalid_argument(name + " " + reason +
                                "; an NLPUM raster runs only a single SELECT that reads");
  };
  const auto first =
      std::ranges::find_if_not(tokens, [](const Token& token) { return token.is("("); });
  if (whole && (first == tokens.end() || !first->is_one_of({"select", "with", "values"})))
    refuse("is no query");
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const auto is_before = [&](std::string_view word, std::size_t by = 1) {
      return i + by < tokens.size() && tokens[i + by].is(word);
    };
    const bool writes =
        token.is_one_of({";", "into"}) || (token.is("delete") && is_before("from")) ||
        (token.is("set") && i > 0 &&
         std::ranges::any_of(tokens, [](const Token& other) { return other.is("update"); }));
    const bool calls_out =
        is_before("(") &&
        (token.is_one_of({"load_extension", "eval", "writefile", "blobtofile", "pg_sleep", "sleep",
                          "lo_export", "ogr_datasource_load_layers"}) ||
         token.text.starts_with("export"));
    if (writes || calls_out) refuse("holds " + plugin::in_quotes(token.text));
    // A table may be named by the file that it is in.
    if (token.is_quoted && is_before(".")) check_file(token.text);
  }
  if (is_recursive(tokens)) refuse("is recursive, and might never end");
}

void check_read_only(const plugin::Request& request) {
  const plugin::ReadOptions& read = request.read;
  check_query("sql", read.sql, true);
  check_query("where", read.where, false);
  check_query("clipsrcsql", read.clip.sql, true);
  check_query("clipsrcwhere", read.clip.where, false);
  std::ranges::for_each(read.open_options, check_open_option);
  for (const std::string& path : request.sources()) {
    check_source(path, 0);
    for (const plugin::SourceTile& tile : plugin::tiles_of(path, read)) {
      if (!tile.box && tile.path != path) check_source(tile.path, 0);
    }
  }
  for (const std::string& path : request.vector_inputs()) check_source(path, 0);
  check_source(request.grid.like, 0);
  for (const std::string& path : request.values.covariates) check_source(path, 0);
  // GDAL takes the name of a file for a CRS too.
  for (const std::string& crs : {request.crs, read.source_crs, read.target_crs}) {
    if (!crs.empty()) check_file(crs);
  }
}

}  // namespace nlpum::driver
