// SPDX-License-Identifier: MIT
#include "workspace/executor.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <atomic>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "support/gdal.hpp"
#include "support/simd.hpp"

namespace nlpum::plugin {
namespace {

/// Tasks are sent as raw bytes, so only a program built from the very same sources can read them.
constexpr const char* kSourceHash =
#include "source_hash.inc"
    ;

struct TaskMessage {
  std::string source_hash;
  std::string name;
  std::string folder;
  std::vector<std::string> configuration;  ///< What --config gave.
  InstructionSet instructions = 0;
  std::string task;
};

struct Reply {
  std::optional<std::string> error;
  std::vector<std::string> warnings;
  std::string simd_limit;  ///< The NLPUM_SIMD that suits a worker with older instructions.
  std::string result;
};

std::map<std::string, TaskRunner>& task_runners() {
  static std::map<std::string, TaskRunner> runners;
  return runners;
}

/// Sets a job's configuration on this thread for one task, since the thread also serves other jobs.
class ScopedConfiguration {
 public:
  explicit ScopedConfiguration(const std::vector<std::string>& options) {
    CPLStringList list;
    for (const std::string& option : options) list.AddString(option.c_str());
    CPLSetThreadLocalConfigOptions(list.List());
  }
  ScopedConfiguration(const ScopedConfiguration&) = delete;
  ScopedConfiguration& operator=(const ScopedConfiguration&) = delete;
  ~ScopedConfiguration() { CPLSetThreadLocalConfigOptions(own_.List()); }

 private:
  CPLStringList own_{CPLGetThreadLocalConfigOptions()};
};

void decode_and_run(std::string_view bytes, int threads, Reply& reply) {
  constexpr const char* kOtherBuild =
      "a worker has another build of nlpum; install the same on all";
  // The hash comes first, since the rest may be laid out differently.
  if (unpack<std::string>(bytes) != kSourceHash) throw std::runtime_error(kOtherBuild);
  const auto message = unpack<TaskMessage>(bytes);
  const auto runner = task_runners().find(message.name);
  if (runner == task_runners().end()) throw std::runtime_error(kOtherBuild);
  if (std::error_code error; !std::filesystem::is_directory(message.folder, error)) {
    throw std::runtime_error("a worker cannot see " + message.folder +
                             "; unless the job is closed, set CPL_TMPDIR to a folder that all "
                             "machines share");
  }
  const ScopedInstructionSet instructions(message.instructions);
  reply.simd_limit = instructions.limit_needed();
  const ScopedConfiguration configuration(message.configuration);
  reply.result = runner->second(message.task, threads);
}

}  // namespace

const char* register_task(const char* name, TaskRunner runner) {
  task_runners()[name] = runner;
  return name;
}

std::string encode_task(const char* name, std::string task, const std::string& folder) {
  const CPLStringList options(CPLGetConfigOptions());
  return pack(TaskMessage{kSourceHash,
                          name,
                          folder,
                          {options.List(), options.List() + options.size()},
                          best_instructions(),
                          std::move(task)});
}

std::string run_encoded_task(std::string_view message, int threads) {
  Reply reply;
  try {
    const WarningCatcher catcher(reply.warnings);
    decode_and_run(message, threads, reply);
  } catch (const std::bad_alloc&) {
    reply.error = "a worker is out of memory; lower -max_memory";
  } catch (const std::exception& error) {
    reply.error = error.what();
  }
  return pack(reply);
}

std::string decode_reply(std::string_view reply) {
  auto [error, warnings, simd_limit, result] = unpack<Reply>(reply);
  static std::atomic_flag has_warned;
  if (!simd_limit.empty() && !has_warned.test_and_set()) {
    warn(
        "a worker lacks this processor's vector instructions, so its cells differ by rounding; "
        "for the same cells on every run, set NLPUM_SIMD to " +
        simd_limit);
  }
  for (const std::string& warning : warnings) warn(warning);
  if (error) throw std::runtime_error(*error);
  return std::move(result);
}

}  // namespace nlpum::plugin
