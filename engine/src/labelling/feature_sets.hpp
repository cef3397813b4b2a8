// Persistent sets of features, as Patricia trees (Okasaki and Gill, 1998). A face's set shares all but
// a few nodes with its neighbour's, so features nested n deep take n log n space and not n^2.
#pragma once
#include <bit>

#include "kernel/array.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// A set of one is that feature's own index, and takes no space.
enum class SetId : u32 { empty = no<> };

class FeatureSets {
 public:
  std::size_t size(SetId set) const { return is_branch(set) ? branch(set).size : set != SetId::empty; }
  static bool is_branch(SetId set) { return number(set) + 1 > branch_bit; }

  bool contains(SetId set, FeatureIndex feature) const {
    while (is_branch(set)) set = branch(set).children[branch(set).side(feature)];
    return number(set) == feature;
  }

  // Ascending.
  template <class Visit>
  void for_each(SetId set, const Visit& visit) const {
    for (; is_branch(set); set = branch(set).children[1]) for_each(branch(set).children[0], visit);
    if (set != SetId::empty) visit(number(set));
  }

  SetId with(SetId set, FeatureIndex feature) {
    if (set == SetId::empty || number(set) == feature) return SetId{feature};
    if (is_branch(set) && branch(set).spans(feature)) {
      Branch copy = branch(set);
      SetId& child = copy.children[copy.side(feature)];
      const SetId grown = with(child, feature);
      return std::exchange(child, grown) == grown ? set : add(copy);
    }
    const u32 bit = std::bit_floor((is_branch(set) ? branch(set).split : number(set)) ^ feature);
    Branch joined{{set, set}, (feature & ~(bit - 1)) | bit, 0};
    joined.children[joined.side(feature)] = SetId{feature};
    return add(joined);
  }

  SetId without(SetId set, FeatureIndex feature) {
    if (!is_branch(set)) return number(set) == feature ? SetId::empty : set;
    Branch copy = branch(set);
    const bool side = copy.side(feature);
    const SetId shrunk = without(copy.children[side], feature);
    if (shrunk == SetId::empty) return copy.children[!side];
    return std::exchange(copy.children[side], shrunk) == shrunk ? set : add(copy);
  }

 private:
  static constexpr u32 branch_bit = 0x80000000;

  struct Branch {
    SetId children[2];
    u32 split;  // the members' common high bits, then a one at the bit where they differ, then zeros
    u32 size;

    u32 bit() const { return split & (0 - split); }
    bool side(FeatureIndex feature) const { return feature & bit(); }
    bool spans(FeatureIndex feature) const { return (feature ^ split) < 2 * bit(); }
  };

  const Branch& branch(SetId set) const { return branches_[number(set) ^ branch_bit]; }
  SetId add(Branch node) {
    check_id_range(branches_.size() + 2, "label nodes");
    node.size = static_cast<u32>(size(node.children[0]) + size(node.children[1]));
    branches_.push_back(node);
    return SetId{static_cast<u32>(branches_.size() - 1) | branch_bit};
  }

  Array<Branch> branches_;
};

}  // namespace overlace::detail
