// Tables of row keys, and the building of keys.
#pragma once
#include "kernel/id_table.hpp"
#include "overlace/internal/row_key.hpp"

namespace overlace::detail {

// Numbers keys from 0 in the order first seen.
class KeyTable {
 public:
  KeyTable() { starts_.push_back(0); }

  std::size_t size() const { return starts_.size() - 1; }
  Key operator[](u32 id) const { return {words_.data() + starts_[id], words_.data() + starts_[id + 1]}; }
  void reserve(std::size_t keys) { ids_.reset(keys); }  // while empty

  u32 intern(Key key) {
    ids_.make_room(size(), [&](u32 id) { return hash_of((*this)[id]); });
    u32& slot = ids_.find(hash_of(key), [&](u32 id) { return equal(key, (*this)[id]); });
    if (slot == no<>) {
      slot = static_cast<u32>(size());
      for (const u32 word : key) words_.push_back(word);
      check_id_range(words_.size(), "features in rows");
      starts_.push_back(static_cast<u32>(words_.size()));
    }
    return slot;
  }

 private:
  static std::uint64_t hash_of(Key key) {
    std::uint64_t hash = 0;
    for (const u32 word : key) hash = (std::rotl(hash, 23) ^ word) * 0x9e3779b97f4a7c15;
    return hash;
  }
  static bool equal(Key a, Key b) {
    if (a.size() != b.size()) return false;
    u32 differences = 0;
    for (std::size_t i = 0; i < a.size(); ++i) differences |= a[i] ^ b[i];
    return differences == 0;
  }

  Array<u32> words_, starts_;
  IdTable ids_;
};

// Builds keys from a list of candidates for each layer.
class KeyBuilder {
 public:
  void clear() {
    candidates_.clear();
    ends_.clear();
  }
  void add(FeatureIndex feature) { candidates_.push_back(feature); }
  // Returns how many the layer got. One without any is NULL in every key.
  std::size_t end_layer() {
    const std::size_t count = candidates_.size() - begin(ends_.size());
    ends_.push_back(static_cast<u32>(candidates_.size()));
    return count;
  }

  // The one key that holds all candidates.
  Key flat() {
    key_.clear();
    for (std::size_t layer = 0; layer < ends_.size(); ++layer) {
      key_.push_back(ends_[layer] - begin(layer));
      for (u32 at = begin(layer); at < ends_[layer]; ++at) key_.push_back(candidates_[at]);
    }
    return key_;
  }
  Key flat(u32 extra) {
    flat();
    key_.push_back(extra);
    return key_;
  }

  // Each key with one candidate from every layer that has any.
  template <class Visit>
  void for_each_pairing(const Visit& visit) {
    const std::size_t layers = ends_.size();
    chosen_.resize(layers);
    for (std::size_t layer = 0; layer < layers; ++layer) chosen_[layer] = begin(layer);
    for (std::size_t layer = 0; layer < layers;) {
      key_.clear();
      for (std::size_t l = 0; l < layers; ++l) {
        key_.push_back(chosen_[l] < ends_[l]);
        if (chosen_[l] < ends_[l]) key_.push_back(candidates_[chosen_[l]]);
      }
      visit(Key(key_));
      for (layer = 0; layer < layers && ++chosen_[layer] >= ends_[layer]; ++layer)
        chosen_[layer] = begin(layer);
    }
  }

 private:
  u32 begin(std::size_t layer) const { return layer ? ends_[layer - 1] : 0; }

  Array<u32> candidates_, ends_, chosen_, key_;
};

}  // namespace overlace::detail
