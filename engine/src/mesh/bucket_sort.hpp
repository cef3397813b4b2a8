// A sort for items that spread along one number: linear if they spread evenly, O(n log n) at worst.
#pragma once
#include <algorithm>
#include <cstdint>
#include <limits>

#include "kernel/array.hpp"

namespace overlace::detail {

// Keeps its buffers from one sort to the next.
template <class Item>
class BucketSort {
 public:
  // `key` is finite, and never falls along the order `less`.
  template <class Key, class Less>
  void operator()(Array<Item>& items, const Key& key, const Less& less) {
    const std::size_t size = items.size();
    double low = std::numeric_limits<double>::max(), high = -low;
    for (const Item& item : items) low = std::min(low, key(item)), high = std::max(high, key(item));
    const double range = high - low;
    if (!(range > 0x1p-900 && range < 0x1p900)) return std::sort(items.begin(), items.end(), less);

    const double scale = static_cast<double>(size) / range;
    const auto bucket = [&](const Item& item) {
      return static_cast<std::uint32_t>((key(item) - low) * scale);
    };
    starts_.assign(size + 2, 0);
    for (const Item& item : items) ++starts_[bucket(item) + 1];
    std::uint32_t fullest = 0, total = 0;
    for (std::uint32_t& start : starts_) fullest = std::max(fullest, start), start = total += start;
    spare_.resize(size);
    for (const Item& item : items) spare_[starts_[bucket(item)]++] = item;
    items.swap(spare_);

    for (std::size_t i = 0, begin = 0; fullest > few && i <= size; begin = starts_[i++])
      if (starts_[i] - begin > few) std::sort(items.data() + begin, items.data() + starts_[i], less);
    for (std::size_t i = 1; i < size; ++i) {
      if (!less(items[i], items[i - 1])) continue;
      const Item item = items[i];
      std::size_t place = i;
      for (; place > 0 && less(item, items[place - 1]); --place) items[place] = items[place - 1];
      items[place] = item;
    }
  }

 private:
  static constexpr std::uint32_t few = 24;  // left to the insertion sort
  Array<Item> spare_;
  Array<std::uint32_t> starts_;
};

}  // namespace overlace::detail
