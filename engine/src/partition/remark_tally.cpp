#include "kernel/union_find.hpp"
#include "labelling/lost_parts.hpp"
#include "overlace/internal/fragments.hpp"
#include "selection/keys.hpp"

namespace overlace::detail {

RemarkTally::RemarkTally(std::span<const std::size_t> features_by_layer)
    : flags_(std::make_unique<ValidityFlags>()) {
  for (const std::size_t features : features_by_layer) flags_->bits.emplace_back(features, 0);
}

RemarkTally::~RemarkTally() = default;

void RemarkTally::add(const FeatureFlags& flags) { flags_->bits[flags.layer][flags.feature] |= flags.bits; }

void RemarkTally::add(const PartFate& fate) { flags_->fates.push_back(fate); }

std::vector<Remark> RemarkTally::remarks() {
  // A cycle of touches closes off part of a polygon's interior. No partition sees one that spans several.
  KeyTable rings;
  UnionFind touching(2 * touches_.size());
  for (const RingTouch& touch : touches_) {
    const auto ring = [&](int side) {
      return rings.intern(std::array{touch.layer, touch.feature, touch.places[side]});
    };
    if (!touching.unite(ring(0), ring(1))) flags_->bits[touch.layer][touch.feature] |= ValidityFlags::invalid;
  }
  flag_lost_parts(flags_->fates, *flags_);
  return remarks_from(*flags_);
}

}  // namespace overlace::detail
