// SPDX-License-Identifier: MIT
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <deque>
#include <filesystem>
#include <fstream>

#include "platform/limits.hpp"
#include "platform/temporary_folder.hpp"
#include "workspace/workspace.hpp"

namespace nlpum::plugin {
namespace {

/// One worker, which answers each message when its reply is asked for.
class CountingExecutor : public Executor {
 public:
  [[nodiscard]] bool is_remote() const override { return false; }
  std::size_t start(const std::string& /*folder*/) override { return 1; }
  [[nodiscard]] bool has_room() override { return waiting_.size() < 4; }

  void send(const std::string& message) override {
    waiting_.push_back(message);
    ++messages;
  }

  std::string receive() override {
    std::string reply = run_encoded_task(waiting_.front(), 1);
    waiting_.pop_front();
    longest_reply = std::max(longest_reply, reply.size());
    return reply;
  }

  std::size_t messages = 0;
  std::size_t longest_reply = 0;

 private:
  std::deque<std::string> waiting_;
};

struct Repeat {
  std::size_t count = 0;
  char letter = 0;

  std::string operator()(int /*threads*/) const {
    std::string text(count, letter);
    return text;
  }
};

/// Runs tasks whose replies have these sizes, and checks that each comes once and in order.
void run_replies(CountingExecutor& executor, const std::vector<std::size_t>& sizes) {
  Workspace workspace(Request{}, 1, &executor);
  std::size_t made = 0;
  std::size_t taken = 0;
  workspace.run(
      sizes.size(),
      [&](std::size_t i) {
        ++made;
        return Repeat{sizes[i], static_cast<char>(i)};
      },
      [&](std::size_t i, const std::string& reply) {
        BOOST_REQUIRE(i == taken++ && reply == std::string(sizes[i], static_cast<char>(i)));
      });
  BOOST_TEST(made == sizes.size());
  BOOST_TEST(taken == sizes.size());
}

struct MockRoot {
  void put(const std::string& name, const std::string& text) const {
    create_directories((path / name).parent_path());
    std::ofstream(path / name) << text << '\n';
  }

  TemporaryFolder folder{local_scratch() + "/", 0700};
  std::filesystem::path path = folder.path();
};

}  // namespace

BOOST_AUTO_TEST_SUITE(cluster)

BOOST_AUTO_TEST_CASE(small_tasks_travel_together) {
  CountingExecutor executor;
  run_replies(executor, std::vector<std::size_t>(2000, 1));
  BOOST_TEST(executor.messages < 100U);
}

BOOST_AUTO_TEST_CASE(large_tasks_among_small_ones_are_shared_out) {
  constexpr std::size_t kLarge = 3 << 20;
  std::vector<std::size_t> sizes(200, 1);
  std::fill_n(sizes.begin() + 20, 8, kLarge);
  CountingExecutor executor;
  run_replies(executor, sizes);
  BOOST_TEST(executor.longest_reply < 4 * kLarge);
}

BOOST_FIXTURE_TEST_CASE(a_parent_cgroup_limits_the_cores_and_the_memory, MockRoot) {
  const int in_affinity = usable_cores(path);
  put("proc/self/cgroup", "0::/job/step");
  put("sys/fs/cgroup/job/step/cpu.max", "max 100000");
  put("sys/fs/cgroup/job/step/memory.max", "max");
  BOOST_TEST(usable_cores(path) == in_affinity);
  put("sys/fs/cgroup/job/cpu.max", "150000 100000");
  BOOST_TEST(usable_cores(path) == std::min(in_affinity, 2));
  put("sys/fs/cgroup/job/cpu.max", "50000 100000");
  put("sys/fs/cgroup/job/memory.max", "4096");
  BOOST_TEST(usable_cores(path) == 1);
  BOOST_TEST(usable_memory(path) == 4096U);
}

BOOST_FIXTURE_TEST_CASE(the_first_version_of_cgroups_counts_too, MockRoot) {
  const int in_affinity = usable_cores(path);
  put("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/job\n3:memory:/job");
  put("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000");
  put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "-1");
  BOOST_TEST(usable_cores(path) == in_affinity);
  put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "100000");
  put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4096");
  BOOST_TEST(usable_cores(path) == 1);
  BOOST_TEST(usable_memory(path) == 4096U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
