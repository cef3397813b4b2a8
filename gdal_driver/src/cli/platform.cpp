#include "cli/platform.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#ifdef _WIN32
#include <windows.h>
// After windows.h, which they need.
#include <cpl_conv.h>
#include <cpl_string.h>
#include <io.h>
#include <shellapi.h>
#else
#include <sys/time.h>
#include <unistd.h>
#endif

namespace overlace::driver {
namespace {

std::atomic<int> caught_signal = 0;

void on_interrupt(int number) {
  if (caught_signal.exchange(number) != 0) return;
#ifndef _WIN32
  // A call into GDAL or GEOS may not return soon. Outputs are staged, so it is safe not to wait.
  std::signal(SIGALRM, [](int) { exit_interrupted(); });
  const itimerval grace{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 900'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
#endif
}

}  // namespace

std::vector<std::string> command_words([[maybe_unused]] int argc, [[maybe_unused]] char** argv) {
#ifdef _WIN32
  std::vector<std::string> words;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &argc);
  for (int i = 1; i < argc; ++i) {
    char* word = CPLRecodeFromWChar(wide[i], CPL_ENC_UCS2, CPL_ENC_UTF8);
    words.emplace_back(word);
    CPLFree(word);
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
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
#ifndef _WIN32
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
  // A limit on file size then fails the write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
#endif
}

bool interrupted() { return caught_signal != 0; }

void exit_interrupted() {
  std::signal(caught_signal, SIG_DFL);
  std::raise(caught_signal);
  std::_Exit(128 + caught_signal);
}

}  // namespace overlace::driver
