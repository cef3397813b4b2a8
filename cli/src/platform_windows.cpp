#ifdef _WIN32
#include "partitioning/spill_files.hpp"
#include "platform.hpp"

// After our headers, since it makes macros of plain words, and before those that need it.
#include <windows.h>
//
#include <fcntl.h>
#include <io.h>
#include <winternl.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace overlace::cli {
namespace {

std::atomic<bool> asked_to_stop = false;

// A call into GDAL or GEOS may not return soon. Outputs are staged, so it is safe not to wait.
// Windows calls this on a thread of its own, for Ctrl-C, Ctrl-Break and the closing of the console.
BOOL WINAPI stop_soon(DWORD /*event*/) {
  asked_to_stop = true;
  Sleep(800);
  exit_interrupted();
}

// The manifest lifts the limit of 260 characters only where an administrator has allowed it. This sets the
// flag that such a process gets, IsLongPathAwareProcess, as the runtime of every Go program does.
void allow_long_paths() {
  if (!GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "RtlAreLongPathsEnabled")) return;
  NtCurrentTeb()->ProcessEnvironmentBlock->Reserved2[0] |= 0x80;
}

std::string utf8_of(const wchar_t* wide) {
  std::string text(WideCharToMultiByte(CP_UTF8, 0, wide, -1, nullptr, 0, nullptr, nullptr), '\0');
  WideCharToMultiByte(CP_UTF8, 0, wide, -1, text.data(), static_cast<int>(text.size()), nullptr, nullptr);
  return text.c_str();
}

}  // namespace

// _isatty() would also say yes to NUL.
bool stderr_is_terminal() {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
}

void write_to_stderr(std::string_view text) {
  if (!stderr_is_terminal()) {
    std::fwrite(text.data(), 1, text.size(), stderr);
    std::fflush(stderr);  // Windows buffers it if it is a file or a pipe
    return;
  }
  std::wstring wide(text.size(), L'\0');
  DWORD length = MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), wide.data(),
                                     static_cast<int>(wide.size()));
  WriteConsoleW(GetStdHandle(STD_ERROR_HANDLE), wide.data(), length, &length, nullptr);
}

void catch_interrupts() {
  SetConsoleCtrlHandler(stop_soon, TRUE);
  // A program without a console, such as QGIS, cannot send Ctrl-C. It sets this event instead.
  const std::wstring name = L"overlace-stop-" + std::to_wstring(GetCurrentProcessId());
  if (const HANDLE stop = CreateEventW(nullptr, TRUE, FALSE, name.c_str())) {
    std::thread([stop] {
      if (WaitForSingleObject(stop, INFINITE) == WAIT_OBJECT_0) stop_soon(CTRL_C_EVENT);
    }).detach();
  }
}

bool interrupted() { return asked_to_stop; }

void exit_interrupted() {
  processing::remove_spill_folders();
  TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
  std::abort();
}

}  // namespace overlace::cli

int wmain(int argc, wchar_t** argv) {
  overlace::cli::allow_long_paths();
  // Maps pass through these, and text mode would alter their line ends.
  for (std::FILE* stream : {stdin, stdout}) _setmode(_fileno(stream), _O_BINARY);
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) words.push_back(overlace::cli::utf8_of(argv[i]));
  overlace::cli::run_program(words);
}
#endif
