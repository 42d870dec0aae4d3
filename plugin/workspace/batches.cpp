// SPDX-License-Identifier: MIT
#include "workspace/batches.hpp"

#include <algorithm>
#include <chrono>
#include <deque>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace nlpum::plugin {
namespace {

// A batch of this much work, or of replies this large, has a load of 1.
constexpr std::chrono::duration<double> kBatchTime(0.25);
constexpr double kBatchReplyBytes = 4 << 20;
// Dask warns of messages of a megabyte.
constexpr std::size_t kBatchMessageBytes = 512 << 10;

struct BatchReplies {
  std::vector<std::string> replies;  ///< To the first messages, and at least one.
  double load = 0;
};

struct AnswerBatch {
  std::vector<std::string> messages;

  /// Tasks that prove larger than those before them are left, for other workers to share.
  BatchReplies operator()(int threads) const {
    constexpr double kMostLoad = 2;
    const auto start = std::chrono::steady_clock::now();
    BatchReplies done;
    double bytes = 0;
    for (const std::string& message : messages) {
      done.replies.push_back(run_encoded_task(message, threads));
      bytes += static_cast<double>(done.replies.back().size());
      done.load = std::max((std::chrono::steady_clock::now() - start) / kBatchTime,
                           bytes / kBatchReplyBytes);
      if (done.load >= kMostLoad) break;
    }
    return done;
  }
};

/// Follows each message from when it is written until its reply is taken.
class BatchQueue {
 public:
  BatchQueue(const Messages& messages, std::size_t tasks_at_once)
      : messages_(messages),
        // Every worker should get several batches.
        largest_(std::max<std::size_t>(messages.count / (4 * tasks_at_once), 1)) {}

  [[nodiscard]] bool is_done() const { return taken_ == messages_.count; }
  [[nodiscard]] bool has_unsent() const { return !returned_.empty() || written_ < messages_.count; }

  /// Messages that came back go first, since later replies wait for theirs.
  AnswerBatch next_batch() {
    AnswerBatch batch;
    std::vector<std::size_t>& indices = sent_.emplace_back();
    for (std::size_t bytes = 0;
         has_unsent() && indices.size() < size_ && bytes < kBatchMessageBytes;) {
      const std::size_t i =
          returned_.empty() ? written_++ : returned_.extract(returned_.begin()).value();
      if (!unanswered_.contains(i)) unanswered_[i] = messages_.write(i);
      indices.push_back(i);
      bytes += batch.messages.emplace_back(unanswered_[i]).size();
    }
    return batch;
  }

  /// Takes the answer to the oldest batch.
  void finish_batch(BatchReplies done) {
    const std::vector<std::size_t> indices = std::move(sent_.front());
    sent_.pop_front();
    for (std::size_t k = 0; k < indices.size(); ++k) {
      if (k >= done.replies.size()) {
        returned_.insert(indices[k]);
        continue;
      }
      unanswered_.erase(indices[k]);
      replies_[indices[k]] = std::move(done.replies[k]);
    }
    size_ = static_cast<std::size_t>(std::clamp(
        static_cast<double>(done.replies.size()) / done.load, 1.0, static_cast<double>(largest_)));
    for (; replies_.contains(taken_); ++taken_)
      messages_.take(taken_, replies_.extract(taken_).mapped());
  }

 private:
  const Messages& messages_;
  std::size_t largest_;
  std::size_t size_ = 1;
  std::size_t written_ = 0;
  std::size_t taken_ = 0;
  std::map<std::size_t, std::string> unanswered_;
  std::map<std::size_t, std::string> replies_;
  std::set<std::size_t> returned_;
  std::deque<std::vector<std::size_t>> sent_;
};

}  // namespace

void run_in_batches(Executor& executor, std::size_t tasks_at_once, const std::string& folder,
                    const Messages& messages) {
  BatchQueue queue(messages, tasks_at_once);
  while (!queue.is_done()) {
    while (queue.has_unsent() && executor.has_room())
      executor.send(encode_task(task_name<AnswerBatch>, pack(queue.next_batch()), folder));
    queue.finish_batch(unpack<BatchReplies>(decode_reply(executor.receive())));
  }
}

}  // namespace nlpum::plugin
