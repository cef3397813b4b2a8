// A hash table of ids whose keys live elsewhere.
#pragma once
#include <bit>

#include "kernel/array.hpp"

namespace overlace::detail {

class IdTable {
 public:
  // Empties the table and makes room for this many ids.
  void reset(std::size_t ids) {
    const auto bits = static_cast<int>(std::bit_width(2 * ids | 15));
    shift_ = 64 - bits;
    slots_.assign(std::size_t{1} << bits, no<>);
  }
  bool has_room_for(std::size_t ids) const { return 2 * ids <= slots_.size(); }

  // The slot of the id for which matches(id) holds, or else the slot, holding no<>, to put it in.
  // The hash's high bits must be well mixed.
  template <class Matches>
  u32& find(std::uint64_t hash, const Matches& matches) {
    std::size_t at = hash >> shift_;
    while (slots_[at] != no<> && !matches(slots_[at])) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  // Makes room for one more beside the ids 0 to count - 1.
  template <class HashOf>
  void make_room(std::size_t count, const HashOf& hash_of) {
    if (has_room_for(count + 1)) return;
    reset(2 * count + 1);
    for (u32 id = 0; id < count; ++id) find(hash_of(id), [](u32) { return false; }) = id;
  }

 private:
  Array<u32> slots_;
  int shift_ = 0;
};

}  // namespace overlace::detail
