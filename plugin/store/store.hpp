// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "store/budget.hpp"
#include "store/crew.hpp"
#include "store/file.hpp"
#include "support/temporary_folder.hpp"

namespace nlpum::plugin {

/// Where a job keeps points that are not in memory, and who works on them: this process, or a crew.
/// One thread at a time may use it.
class Store {
 public:
  /// Starts the crew, which must outlive every call of run().
  Store(const Request& request, int threads, Crew* crew);

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] bool has_crew() const { return crew_ != nullptr; }
  [[nodiscard]] std::size_t tasks_at_once() const { return tasks_at_once_; }

  /// A path that no other starts with. The first makes the folder.
  std::string new_path();

  /// A file there, which goes with its last copy.
  File own(const std::string& path);
  File new_file() { return own(new_path()); }

  template <class Value>
  Parcel<Value> post(const Value& value) {
    Parcel<Value> parcel{new_file()};
    parcel.save(value);
    return parcel;
  }

  template <class Task>
  std::string letter(const Task& task) {
    return write_letter(task_name<Task>, pack(task), folder());
  }

  /// Runs the tasks make(0) to make(count - 1), and calls take(i, result) for each, in order.
  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) {
    using Result = decltype(make(count)(threads_));
    if (crew_ == nullptr) {
      for (std::size_t i = 0; i < count; ++i) take(i, make(i)(threads_));
      return;
    }
    crew_->run(
        count, [&](std::size_t i) { return letter(make(i)); },
        [&](std::size_t i, std::string_view reply) { take(i, unpack<Result>(open_reply(reply))); });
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
  Crew* crew_;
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
