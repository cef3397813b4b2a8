#include "partitioning/system_memory.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <optional>

#ifdef _WIN32
#include <windows.h>
// After windows.h, which it needs.
#include <psapi.h>
#else
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace overlace::processing {
namespace {

// The number after this word or, without a word, at the start of the file.
std::optional<std::size_t> number_in_file(const std::string& path, const std::string& label = "") {
  std::ifstream file(path);
  for (std::string word; !label.empty() && word != label && file >> word;) {
  }
  std::size_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

// Cached files count as used, but the kernel drops them before it enforces a limit.
std::size_t room_in_group(const std::string& folder, bool unified) {
  const auto limit = number_in_file(folder + (unified ? "/memory.max" : "/memory.limit_in_bytes"));
  if (!limit) return SIZE_MAX;
  const std::size_t held =
      number_in_file(folder + "/memory.stat", unified ? "anon" : "total_rss").value_or(0) +
      number_in_file(folder + "/memory.stat", unified ? "shmem" : "total_shmem").value_or(0);
  return *limit - std::min(*limit, held);
}

std::size_t room_in_groups(const std::string& root) {
  std::size_t room = SIZE_MAX;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // ID:CONTROLLER,...:PATH, and the path may have colons of its own.
    const std::size_t start = line.find(':') + 1, end = line.find(':', start);
    if (end == std::string::npos) continue;
    const std::string controllers = "," + line.substr(start, end - start) + ",";
    const bool unified = start == end;
    if (!unified && controllers.find(",memory,") == std::string::npos) continue;
    const std::string top = root + (unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory");
    // A container may see its own group at the top, and every group above this one binds it too.
    for (std::string group = line.substr(end + 1);; group.erase(group.rfind('/'))) {
      room = std::min(room, room_in_group(top + group, unified));
      if (group.find('/') == std::string::npos) break;
    }
  }
  return room;
}

#ifdef _WIN32
MEMORYSTATUSEX memory_status() {
  MEMORYSTATUSEX status{.dwLength = sizeof status};
  if (!GlobalMemoryStatusEx(&status))
    status.ullTotalPhys = status.ullAvailPhys = status.ullAvailPageFile = SIZE_MAX;
  return status;
}

// Containers and batch systems limit a process through its job object.
std::size_t limit_of_job() {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job{};
  QueryInformationJobObject(nullptr, JobObjectExtendedLimitInformation, &job, sizeof job, nullptr);
  const DWORD limits = job.BasicLimitInformation.LimitFlags;
  return std::min<std::size_t>(limits & JOB_OBJECT_LIMIT_PROCESS_MEMORY ? job.ProcessMemoryLimit : SIZE_MAX,
                               limits & JOB_OBJECT_LIMIT_JOB_MEMORY ? job.JobMemoryLimit : SIZE_MAX);
}

// Windows promises no more memory than it has, with its page file.
std::size_t room_in_windows() {
  const MEMORYSTATUSEX status = memory_status();
  PROCESS_MEMORY_COUNTERS process{};
  K32GetProcessMemoryInfo(GetCurrentProcess(), &process, sizeof process);
  const std::size_t limit = limit_of_job();
  return std::min<std::size_t>({status.ullAvailPhys, status.ullAvailPageFile,
                                limit - std::min<std::size_t>(limit, process.PagefileUsage)});
}
#endif

}  // namespace

std::size_t physical_memory() {
#ifdef _WIN32
  return std::min<std::size_t>(memory_status().ullTotalPhys, limit_of_job());
#else
  const long pages = sysconf(_SC_PHYS_PAGES);
  const std::size_t bytes = pages > 0 ? static_cast<std::size_t>(pages) * sysconf(_SC_PAGESIZE) : SIZE_MAX;
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? std::min<rlim_t>(bytes, limit.rlim_cur) : bytes;
#endif
}

std::size_t available_memory(const std::string& root) {
#ifdef _WIN32
  if (root.empty()) return room_in_windows();
#endif
  std::size_t bytes = room_in_groups(root);
  if (const auto kilobytes = number_in_file(root + "/proc/meminfo", "MemAvailable:"))
    bytes = std::min(bytes, *kilobytes * 1024);
  return std::min(bytes, physical_memory());
}

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace overlace::processing
