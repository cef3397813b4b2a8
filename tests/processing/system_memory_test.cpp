// The default of --memory, on mock-ups of /proc and /sys.
#include "partitioning/system_memory.hpp"

#include <filesystem>
#include <fstream>

#include "partitioning/spill_files.hpp"
#include "support/catch.hpp"

namespace overlace::test {
namespace {

class MockSystem {
 public:
  explicit MockSystem(const std::string& groups) {
    write("/proc/meminfo", "MemTotal: 90000 kB\nMemFree: 1 kB\nMemAvailable: 50000 kB\n");
    write("/proc/self/cgroup", groups);
  }

  void write(const std::string& name, const std::string& text) const {
    const std::filesystem::path path = root_.path() + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }
  std::size_t available() const { return processing::available_memory(root_.path()); }

 private:
  processing::SpillFolder root_{processing::TemporaryPlace{}};
};

TEST_CASE("the tightest control group above the process binds it") {
  const MockSystem system("0::/user/job\n");
  system.write("/sys/fs/cgroup/user/job/memory.max", "max\n");
  CHECK(system.available() == 50000 * 1024);
  system.write("/sys/fs/cgroup/user/job/memory.max", "9000\n");
  system.write("/sys/fs/cgroup/user/job/memory.stat", "anon 1000\nfile 7000\nshmem 200\n");
  CHECK(system.available() == 7800);
  system.write("/sys/fs/cgroup/user/memory.max", "5000\n");
  CHECK(system.available() == 5000);
  system.write("/sys/fs/cgroup/user/memory.stat", "anon 6000\n");
  CHECK(system.available() == 0);
}

TEST_CASE("a container sees its own control group at the top") {
  const MockSystem system("0::/elsewhere\n");
  system.write("/sys/fs/cgroup/memory.max", "4000\n");
  CHECK(system.available() == 4000);
}

TEST_CASE("control groups of version 1 may share a hierarchy and have colons in their names") {
  const MockSystem system("5:cpu:/other\n4:hugetlb,memory:/pod.slice:runtime:1\n");
  system.write("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n");
  system.write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  system.write("/sys/fs/cgroup/memory/pod.slice:runtime:1/memory.limit_in_bytes", "8000\n");
  system.write("/sys/fs/cgroup/memory/pod.slice:runtime:1/memory.stat", "rss 1\ntotal_rss 500\n");
  CHECK(system.available() == 7500);
}

}  // namespace
}  // namespace overlace::test
