// SPDX-License-Identifier: MIT
// Tasks for other processes. A task is a struct that serialization.hpp can carry, with a const call
// operator that takes a thread count and returns another such.
#pragma once

#include <string>
#include <string_view>
#include <typeinfo>

#include "workspace/serialization.hpp"

namespace nlpum::plugin {

/// Runs tasks in worker processes. They see the same files as this process, and pass each message
/// to run_encoded_task().
class Executor {
 public:
  Executor() = default;
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  /// Whether they run on other machines, where this one's temporary folder is not to be found.
  [[nodiscard]] virtual bool is_remote() const = 0;

  /// Gets them ready, and returns how many tasks they run at once. They may keep files in `folder`.
  virtual std::size_t start(const std::string& folder) = 0;

  /// Whether another message should be sent before the next reply is taken.
  [[nodiscard]] virtual bool has_room() = 0;
  virtual void send(const std::string& message) = 0;

  /// Waits for the reply to the oldest message that has not had one.
  virtual std::string receive() = 0;
};

/// Runs the task in a message. Its error or its warnings come back in the reply.
std::string run_encoded_task(std::string_view message, int threads);

using TaskRunner = std::string (*)(std::string_view task, int threads);

/// Returns the name.
const char* register_task(const char* name, TaskRunner runner);

/// Using this name anywhere registers the task type at start-up, in every process of the build.
template <class Task>
inline const char* const task_name = register_task(typeid(Task).name(),
                                                   [](std::string_view task, int threads) {
                                                     return pack(unpack<Task>(task)(threads));
                                                   });

/// The message for a packed task whose files are in `folder`.
std::string encode_task(const char* name, std::string task, const std::string& folder);

/// Passes on the reply's warnings, and throws its error. Returns the packed result.
std::string decode_reply(std::string_view reply);

}  // namespace nlpum::plugin
