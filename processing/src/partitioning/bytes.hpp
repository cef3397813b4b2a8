// Plain data to and from bytes, for files that one build writes and reads. Each item is padded to 8 bytes,
// so that it can be used where it lies.
#pragma once
#include <algorithm>
#include <cstring>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace overlace::processing {

using Bytes = std::vector<char>;

constexpr std::size_t padded_size(std::size_t bytes) { return (bytes + 7) / 8 * 8; }

// Without their number.
template <class T>
void pack_items(std::span<const T> items, Bytes& out) {
  static_assert(std::is_trivially_copyable_v<T>);
  const auto* first = reinterpret_cast<const char*>(items.data());
  out.insert(out.end(), first, first + items.size_bytes());
  out.resize(out.size() + padded_size(items.size_bytes()) - items.size_bytes());
}
template <class T>
void pack(const T& item, Bytes& out) {
  pack_items<T>({&item, 1}, out);
}
template <class T>
void pack_list(std::span<const T> items, Bytes& out) {
  pack(items.size(), out);
  pack_items(items, out);
}

// What it returns points into the bytes.
class Unpacker {
 public:
  explicit Unpacker(std::span<const char> bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  std::span<const char> rest() const { return rest_; }

  template <class T>
  std::span<const T> items(std::size_t count) {
    if (count > rest_.size() / sizeof(T)) throw std::logic_error("a temporary file is damaged");
    const auto* first = reinterpret_cast<const T*>(rest_.data());
    rest_ = rest_.subspan(std::min(rest_.size(), padded_size(count * sizeof(T))));
    return {first, count};
  }
  template <class T>
  const T& one() {
    return items<T>(1)[0];
  }
  template <class T>
  std::span<const T> list() {
    return items<T>(one<std::size_t>());
  }
  template <class T>
  std::vector<T> copied_list() {
    const std::span<const T> all = list<T>();
    return {all.begin(), all.end()};
  }

 private:
  std::span<const char> rest_;
};

}  // namespace overlace::processing
