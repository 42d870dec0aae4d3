// SPDX-License-Identifier: MIT
#include "options/parse.hpp"

#include <stdexcept>

#include "options/combinations.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

Request parse_flags(const std::vector<std::string>& words, std::vector<std::string>* names,
                    const std::vector<Option>& table) {
  Request request;
  for (Values rest(words); !rest.empty();) {
    const std::string& word = rest.front();
    rest = rest.subspan(1);
    if (!word.starts_with('-') || word == "-") {
      if (names == nullptr) throw std::invalid_argument("expected a flag, not " + in_quotes(word));
      names->push_back(word);
      continue;
    }
    const Option& flag = find_option(table, word, "flag");
    const std::size_t count = flag.value_count(rest);
    if (rest.size() < count) {
      throw std::invalid_argument(flag.name + " needs " +
                                  (count == flag.value_count() ? flag.values : "four numbers"));
    }
    flag.store(rest.first(count), request);
    if (request.show_help || request.show_version) return request;
    std::vector<std::string> given{flag.name};
    given.insert(given.end(), rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(count));
    request.given.push_back(join(given, " "));
    rest = rest.subspan(count);
  }
  check_request(request);
  return request;
}

Request parse_command_line(const std::vector<std::string>& words, const Program& program) {
  std::vector<std::string> names;
  Request request = parse_flags(words, &names, program.flags);
  if (request.show_help || request.show_version) return request;
  if (names.size() < 2) {
    throw std::invalid_argument(std::string(names.empty() ? "SOURCE and DEST are" : "DEST is") +
                                " missing; usage: " + program.name +
                                " [flags] SOURCE... DEST (see --help)");
  }
  request.source = names.front();
  request.more_sources.assign(names.begin() + 1, names.end() - 1);
  request.destination = names.back();
  return request;
}

void check_request(const Request& request) {
  check_combinations(request);
  if (request.read.ignore_classes && !request.read.needs_ground())
    warn("classification=ignore has no effect without -surface");
}

}  // namespace nlpum::plugin
