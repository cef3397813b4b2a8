// Which queries a feature covers, put together from what its rings, lines and points cover.
#pragma once
#include "search/path_descent.hpp"

namespace overlace::detail {

PlaceSet united(PlaceSet a, const PlaceSet& b = {});  // these two may be unsorted and overlap
PlaceSet without(const PlaceSet& a, const PlaceSet& b);
bool holds_place(const PlaceSet& set, std::uint32_t place);

struct FeatureCover {
  PlaceSet inside;             // by their nudged corners
  PlaceSet border;             // on an outline, and not well inside another part
  std::vector<Touch> touches;  // at the places of `border`, if the descent lists them
};

FeatureCover feature_cover(const Layer& layer, FeatureIndex feature, bool polygons_only,
                           PathDescent& descent);

}  // namespace overlace::detail
