// A row's key says which features the row belongs to.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace::detail {

// For each layer, a count and then that many features, ascending. One more word may follow, which tells
// apart rows that have the same features.
using Key = std::span<const std::uint32_t>;

inline std::span<const FeatureIndex> features_in(Key key, std::size_t layer) {
  const std::uint32_t* word = key.data();
  for (; layer > 0; --layer) word += 1 + *word;
  return {word + 1, *word};
}

// Makes `out` the key with number_of(layer, feature) for each feature, and without any further word.
// The new numbers must keep the order of the old.
template <class NumberOf>
Key renumber_key(Key key, std::size_t layers, const NumberOf& number_of, std::vector<std::uint32_t>& out) {
  out.clear();
  for (std::size_t layer = 0; layer < layers; ++layer, key = key.subspan(1 + key[0])) {
    out.push_back(key[0]);
    for (const FeatureIndex feature : key.subspan(1, key[0])) out.push_back(number_of(layer, feature));
  }
  return out;
}

}  // namespace overlace::detail
