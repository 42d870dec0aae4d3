// SPDX-License-Identifier: MIT
// A handler may not allocate or lock, so it only wakes a thread that does the work. No stage has
// to poll for a flag, and a run that waits on a pipe or a server stops as quickly as any.
#include "platform/signals.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string_view>
#include <system_error>
#include <thread>

#include "platform/temporary_folder.hpp"

namespace nlpum::plugin {
namespace {

std::array<int, 2> wake_pipe{-1, -1};

void wake_watcher(int number) {
  const int saved_errno = errno;
  // abort(), which is GDAL's answer to a failed allocation, ends the program when this returns.
  if (write(wake_pipe[1], &number, sizeof number) > 0 && number == SIGABRT) sleep(2);
  errno = saved_errno;
}

void watch(const std::string& farewell) {
  int number = 0;
  while (read(wake_pipe[0], &number, sizeof number) < 0) {
    if (errno != EINTR) return;
  }
  abandon_temporary_folders();
  if (number == SIGINT || number == SIGTERM || number == SIGXCPU) {
    // The progress bar or the terminal's ^C has left the cursor in the middle of a line.
    std::string_view message = farewell;
    if (isatty(STDERR_FILENO) == 0) message.remove_prefix(1);
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  }
  // Dying of the signal itself is what makes a shell leave its loop, too.
  std::signal(number, SIG_DFL);
  std::raise(number);
  std::_Exit(128 + number);
}

}  // namespace

void handle_signals(const std::string& program) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then fails a write, as a full disk does.
  std::atexit(abandon_temporary_folders);  // OpenMP calls exit() if it cannot start a thread.
  if (pipe(wake_pipe.data()) != 0) return;
  try {
    std::thread(watch, "\n" + program + ": error: stopped by a signal\n").detach();
  } catch (const std::system_error&) {
    return;  // Signals still end the run, and leave only the folder behind.
  }
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXCPU, SIGABRT}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = wake_watcher;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace nlpum::plugin
