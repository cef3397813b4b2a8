#include "platform.hpp"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "partitioning/spill_files.hpp"

#ifdef _WIN32
#include <windows.h>
// After windows.h, which they need.
#include <io.h>
#include <shellapi.h>
#else
#include <unistd.h>
#endif

namespace overlace::cli {
namespace {

std::atomic<int> caught_signal = 0;

#ifndef _WIN32
int alarm_pipe[2] = {-1, -1};

// A call into GDAL or GEOS may not return soon. Outputs are staged, so it is safe not to wait.
void end_soon_after_signal() {
  char signalled = 0;
  while (read(alarm_pipe[0], &signalled, 1) < 0) {
  }
  std::this_thread::sleep_for(std::chrono::milliseconds(800));
  exit_interrupted();
}
#endif

void on_interrupt(int number) {
  if (caught_signal.exchange(number) != 0) return;
#ifndef _WIN32
  [[maybe_unused]] const auto written = write(alarm_pipe[1], "!", 1);
#endif
}

}  // namespace

std::vector<std::string> command_words([[maybe_unused]] int argc, [[maybe_unused]] char** argv) {
#ifdef _WIN32
  std::vector<std::string> words;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &argc);
  for (int i = 1; i < argc; ++i) {
    std::string word(WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, nullptr, 0, nullptr, nullptr), '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, word.data(), static_cast<int>(word.size()), nullptr,
                        nullptr);
    words.emplace_back(word.c_str());
  }
  LocalFree(wide);
  return words;
#else
  return {argv + (argc > 0), argv + argc};
#endif
}

bool stderr_is_terminal() {
#ifdef _WIN32
  return _isatty(_fileno(stderr));
#else
  return isatty(STDERR_FILENO);
#endif
}

void catch_interrupts() {
#ifndef _WIN32
  if (pipe(alarm_pipe) == 0) std::thread(end_soon_after_signal).detach();
#endif
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
#ifndef _WIN32
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
  for (const int number : {SIGPIPE, SIGQUIT, SIGXCPU}) std::signal(number, on_interrupt);
  // A limit on file size then fails the write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
#endif
}

bool interrupted() { return caught_signal != 0; }

void exit_interrupted() {
  remove_spill_folders();
  std::signal(caught_signal, SIG_DFL);
  std::raise(caught_signal);
  std::_Exit(128 + caught_signal);
}

}  // namespace overlace::cli
