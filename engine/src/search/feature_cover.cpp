#include "search/feature_cover.hpp"

namespace overlace::detail {
namespace {

template <class Item>
void append_all(std::vector<Item>& to, const std::vector<Item>& from) {
  to.insert(to.end(), from.begin(), from.end());
}

}  // namespace

PlaceSet united(PlaceSet a, const PlaceSet& b) {
  append_all(a, b);
  const auto earlier = [](Stretch p, Stretch q) { return p.begin < q.begin; };
  if (!std::is_sorted(a.begin(), a.end(), earlier)) std::sort(a.begin(), a.end(), earlier);
  std::size_t count = 0;
  for (const Stretch next : a) {
    if (count > 0 && next.begin <= a[count - 1].end) {
      a[count - 1].end = std::max(a[count - 1].end, next.end);
    } else {
      a[count++] = next;
    }
  }
  a.resize(count);
  return a;
}

PlaceSet without(const PlaceSet& a, const PlaceSet& b) {
  if (b.empty()) return a;
  PlaceSet rest;
  auto cut = b.begin();
  for (Stretch left : a) {
    for (; cut != b.end() && cut->begin < left.end; ++cut) {
      if (cut->begin > left.begin) rest.push_back({left.begin, cut->begin});
      left.begin = std::max(left.begin, cut->end);
      if (cut->end > left.end) break;
    }
    if (left.begin < left.end) rest.push_back(left);
  }
  return rest;
}

bool holds_place(const PlaceSet& set, std::uint32_t place) {
  const auto found = std::partition_point(set.begin(), set.end(), [&](Stretch s) { return s.end <= place; });
  return found != set.end() && found->begin <= place;
}

FeatureCover feature_cover(const Layer& layer, FeatureIndex feature, bool polygons_only,
                           PathDescent& descent) {
  FeatureCover cover;
  PlaceSet well_inside;
  const std::size_t count = layer.path_count(feature);
  for (std::size_t i = 0; i < count; ++i) {
    const Path path = layer.path(feature, i);
    // The loop comes to a hole only if its shell covered no query, and then the hole does not matter.
    if (path.kind == PathKind::hole || (polygons_only && path.kind != PathKind::shell)) continue;
    descent.run(path);
    if (descent.wound.empty() && descent.touched.empty()) continue;
    const PlaceSet wound = descent.wound, reached = united(wound, descent.touched);
    PlaceSet outline = descent.touched, in_holes, well_in_holes;
    append_all(cover.touches, descent.touches);
    for (std::size_t j = i + 1; path.kind == PathKind::shell && j < count; ++j) {
      const Path hole = layer.path(feature, j);
      if (hole.kind == PathKind::shell) break;
      if (hole.kind != PathKind::hole) continue;
      descent.run(hole);
      append_all(in_holes, descent.wound);
      append_all(well_in_holes, without(descent.wound, descent.touched));
      append_all(outline, descent.touched);
      append_all(cover.touches, descent.touches);
    }
    outline = united(std::move(outline));
    const PlaceSet inside = without(wound, united(std::move(in_holes)));
    append_all(cover.inside, inside);
    append_all(cover.border, without(outline, united(without(outline, reached), well_in_holes)));
    append_all(well_inside, without(inside, outline));
  }
  cover.inside = united(std::move(cover.inside));
  if (!cover.border.empty())
    cover.border = without(united(std::move(cover.border)), united(std::move(well_inside)));
  std::erase_if(cover.touches, [&](const Touch& touch) { return !holds_place(cover.border, touch.place); });
  return cover;
}

}  // namespace overlace::detail
