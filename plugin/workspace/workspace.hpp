// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "platform/file.hpp"
#include "platform/temporary_folder.hpp"
#include "workspace/batches.hpp"
#include "workspace/budget.hpp"
#include "workspace/executor.hpp"

namespace nlpum::plugin {

/// A value that many tasks need. It is written to a file once, and each task carries only the
/// name of that file.
template <class Value>
struct Broadcast {
  File file;

  void save(const Value& value) const {
    const std::string bytes = pack(value);
    file.write(0, std::as_bytes(std::span(bytes)));
  }
  [[nodiscard]] Value load() const { return unpack<Value>(file.read_all()); }
};

/// The temporary folder for points that do not fit in memory. It also runs the tasks that work on
/// them, in this process or through an executor. One thread at a time may use it.
class Workspace {
 public:
  /// Starts the executor, which must outlive every call of run().
  Workspace(const Request& request, int threads, Executor* executor);

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] bool has_executor() const { return executor_ != nullptr; }
  [[nodiscard]] std::size_t tasks_at_once() const { return tasks_at_once_; }

  /// Returns a new path in the folder, which is no prefix of any other. The first call creates the
  /// folder.
  std::string new_path();

  /// A file in the folder, which is deleted with the last copy of the result.
  File own(const std::string& path);
  File new_file() { return own(new_path()); }

  template <class Value>
  Broadcast<Value> broadcast(const Value& value) {
    Broadcast<Value> broadcast{new_file()};
    broadcast.save(value);
    return broadcast;
  }

  template <class Task>
  std::string message(const Task& task) {
    return encode_task(task_name<Task>, pack(task), folder());
  }

  /// Runs the tasks make(0) to make(count - 1), and calls take(i, result) for each, in order.
  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) {
    using Result = decltype(make(count)(threads_));
    if (executor_ == nullptr) {
      for (std::size_t i = 0; i < count; ++i) take(i, make(i)(threads_));
      return;
    }
    run_in_batches(*executor_, tasks_at_once_, folder(),
                   {count, [&](std::size_t i) { return message(make(i)); },
                    [&](std::size_t i, std::string_view reply) {
                      take(i, unpack<Result>(decode_reply(reply)));
                    }});
  }

  /// As run(), but returns the results.
  template <class Make>
  auto gather(std::size_t count, const Make& make) {
    std::vector<decltype(make(count)(threads_))> results;
    run(count, make, [&](std::size_t /*i*/, auto result) { results.push_back(std::move(result)); });
    return results;
  }

 private:
  const std::string& folder();

  int threads_;
  Executor* executor_;
  bool is_shared_;
  std::string parent_;
  std::shared_ptr<const TemporaryFolder> folder_;
  std::size_t paths_ = 0;
  std::size_t tasks_at_once_ = 1;
  Budget budget_;
};

/// The result of a task that only writes.
struct Done {};

/// Where temporary files go: CPL_TMPDIR, TMPDIR or /var/tmp.
std::string local_scratch();

}  // namespace nlpum::plugin
