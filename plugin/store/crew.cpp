// SPDX-License-Identifier: MIT
#include "store/crew.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

struct Letter {
  std::string version;
  std::string name;
  std::string folder;
  std::vector<std::string> configuration;  ///< What --config gave.
  std::string task;
};

struct Reply {
  std::optional<std::string> error;
  std::vector<std::string> warnings;
  std::string result;
};

std::map<std::string, TaskRunner>& task_runners() {
  static std::map<std::string, TaskRunner> runners;
  return runners;
}

/// A worker's threads go on to serve other jobs.
class BorrowedConfiguration {
 public:
  explicit BorrowedConfiguration(const std::vector<std::string>& options) {
    CPLStringList list;
    for (const std::string& option : options) list.AddString(option.c_str());
    CPLSetThreadLocalConfigOptions(list.List());
  }
  BorrowedConfiguration(const BorrowedConfiguration&) = delete;
  BorrowedConfiguration& operator=(const BorrowedConfiguration&) = delete;
  ~BorrowedConfiguration() { CPLSetThreadLocalConfigOptions(own_.List()); }

 private:
  CPLStringList own_{CPLGetThreadLocalConfigOptions()};
};

std::string carry_out(const Letter& letter, int threads) {
  const auto runner = task_runners().find(letter.name);
  if (letter.version != NLPUM_VERSION || runner == task_runners().end()) {
    throw std::runtime_error("a worker has another build of nlpum; install the same on all");
  }
  if (std::error_code error; !std::filesystem::is_directory(letter.folder, error)) {
    throw std::runtime_error("a worker cannot see " + letter.folder +
                             "; unless the job is closed, set CPL_TMPDIR to a folder that all "
                             "machines share");
  }
  const BorrowedConfiguration configuration(letter.configuration);
  return runner->second(letter.task, threads);
}

}  // namespace

const char* enrol_task(const char* name, TaskRunner runner) {
  task_runners()[name] = runner;
  return name;
}

std::string write_letter(const char* name, std::string task, const std::string& folder) {
  const CPLStringList options(CPLGetConfigOptions());
  return pack(Letter{NLPUM_VERSION,
                     name,
                     folder,
                     {options.List(), options.List() + options.size()},
                     std::move(task)});
}

std::string answer_letter(std::string_view letter, int threads) {
  Reply reply;
  try {
    const WarningCatcher catcher(reply.warnings);
    reply.result = carry_out(unpack<Letter>(letter), threads);
  } catch (const std::bad_alloc&) {
    reply.error = "a worker is out of memory; lower -max_memory";
  } catch (const std::exception& error) {
    reply.error = error.what();
  }
  return pack(reply);
}

std::string open_reply(std::string_view reply) {
  auto [error, warnings, result] = unpack<Reply>(reply);
  for (const std::string& warning : warnings) warn(warning);
  if (error) throw std::runtime_error(*error);
  return std::move(result);
}

}  // namespace nlpum::plugin
