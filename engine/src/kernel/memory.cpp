#include "kernel/memory.hpp"

#include <bit>
#include <cstdlib>
#include <memory>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __MINGW32__
#include <cxxabi.h>
#endif

namespace overlace::detail {
namespace {

#ifdef NDEBUG
constexpr bool recycle_blocks = true;
#else
constexpr bool recycle_blocks = false;  // so that sanitizers see every block's true size and life
#endif

constexpr int smallest_class = 9, largest_class = 21;
constexpr std::size_t huge_page = std::size_t{1} << largest_class, most_kept_bytes = 16 << 20;

#ifdef __MINGW32__
// GCC for Windows has one hook that destroys a thread's thread_local objects and one that frees their memory.
// They run in the order of their first use, which is the wrong one unless something is to be destroyed first.
[[gnu::constructor(101)]] void destroy_thread_locals_before_freeing() {
  abi::__cxa_thread_atexit([](void*) {}, nullptr, nullptr);
}
#endif

struct SpareBlocks {
  void* first[largest_class + 1];  // each block starts with a pointer to the next of its size
  std::size_t room;
  bool opened;
};
// Has no destructor, so that arrays which outlive their thread's clean-up can still be released.
thread_local constinit SpareBlocks spare{};

struct SpareBlocksOwner {
  SpareBlocksOwner() {
    spare.room = most_kept_bytes;
    spare.opened = true;
  }
  ~SpareBlocksOwner() {
    for (void*& block : spare.first) {
      while (block) {
        void* const next = *static_cast<void**>(block);
        std::free(block);
        block = next;
      }
    }
    spare.room = 0;
  }
};

Block from_heap(std::size_t bytes) {
  void* const data = std::malloc(bytes);
  if (!data) throw std::bad_alloc();
  return {data, bytes};
}

#ifdef __linux__
// Huge pages spare most page faults, which otherwise cost as much as a pass over the array.
Block from_system(std::size_t bytes) {
  bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  void* const data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) throw std::bad_alloc();
  madvise(data, bytes, MADV_HUGEPAGE);
  return {data, bytes};
}
void to_system(Block block) { munmap(block.data, block.bytes); }
#else
Block from_system(std::size_t bytes) { return from_heap(bytes); }
void to_system(Block block) { std::free(block.data); }
#endif

}  // namespace

Block acquire(std::size_t bytes) {
  if (!recycle_blocks) return from_heap(bytes);
  if (bytes > huge_page) return from_system(bytes);
  const auto size_class = std::bit_width((bytes - 1) | ((std::size_t{1} << smallest_class) - 1));
  bytes = std::size_t{1} << size_class;
  if (void* const data = spare.first[size_class]) {
    spare.first[size_class] = *static_cast<void**>(data);
    spare.room += bytes;
    return {data, bytes};
  }
  if (!spare.opened) thread_local const SpareBlocksOwner owner;
  return from_heap(bytes);
}

void prefer_huge_pages([[maybe_unused]] const void* data, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef __linux__
  Block block{const_cast<void*>(data), bytes};
  if (std::align(huge_page, huge_page, block.data, block.bytes))
    madvise(block.data, block.bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void release(Block block) noexcept {
  if (recycle_blocks && block.bytes > huge_page) return to_system(block);
  if (block.bytes > spare.room) return std::free(block.data);
  void*& first = spare.first[std::countr_zero(block.bytes)];
  *static_cast<void**>(block.data) = first;
  first = block.data;
  spare.room -= block.bytes;
}

}  // namespace overlace::detail
