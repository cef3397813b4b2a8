#ifndef _WIN32
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "partitioning/spill_files.hpp"
#include "platform.hpp"

namespace overlace::cli {
namespace {

std::atomic<int> caught_signal = 0;
int alarm_pipe[2] = {-1, -1};

// A call into GDAL or GEOS may not return soon. Outputs are staged, so it is safe not to wait.
void end_soon_after_signal() {
  char signalled = 0;
  while (read(alarm_pipe[0], &signalled, 1) < 0) {
  }
  std::this_thread::sleep_for(std::chrono::milliseconds(800));
  exit_interrupted();
}

void on_interrupt(int number) {
  if (caught_signal.exchange(number) != 0) return;
  [[maybe_unused]] const auto written = write(alarm_pipe[1], "!", 1);
}

}  // namespace

bool stderr_is_terminal() { return isatty(STDERR_FILENO); }

void write_to_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void catch_interrupts() {
  if (pipe(alarm_pipe) == 0) std::thread(end_soon_after_signal).detach();
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM, SIGPIPE, SIGQUIT, SIGXCPU}) std::signal(number, on_interrupt);
  // A limit on file size then fails the write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() { return caught_signal != 0; }

void exit_interrupted() {
  processing::remove_spill_folders();
  std::signal(caught_signal, SIG_DFL);
  std::raise(caught_signal);
  std::_Exit(128 + caught_signal);
}

}  // namespace overlace::cli

int main(int argc, char** argv) { overlace::cli::run_program({argv + (argc > 0), argv + argc}); }
#endif
