#include "layers/input/raw_layer.hpp"

#include <ogr_spatialref.h>

#include <algorithm>

#include "layers/crs.hpp"
#include "layers/input/collector.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

Box transposed(const Box& box) { return {{box.min.y, box.min.x}, {box.max.y, box.max.x}}; }

void add_transposed(const Layer& layer, FeatureIndex feature, Layer& out) {
  out.add_feature();
  std::vector<Point> points;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    points.clear();
    for (const Point point : path.points) points.push_back({point.y, point.x});
    out.add_path({path.kind, points, path.z, path.m});
  }
}

bool meets_any_box(const Layer& shapes, FeatureIndex feature, std::span<const Box> boxes) {
  const Box bounds = boxes.empty() ? Box{} : shapes.bounds(feature);
  return std::ranges::any_of(
      boxes, [&](const Box& box) { return box.meets(bounds) && meets_box(shapes, feature, box); });
}

}  // namespace

std::unique_ptr<Reprojection> reprojection_between(const Crs& from, const Crs& to, const std::string& name) {
  auto reprojection = std::make_unique<Reprojection>(*definition_of(from), *definition_of(to));
  if (!reprojection->is_possible())
    throw Failure(code::cannot_read, "cannot reproject {input} from {crs} to {other_crs}: PROJ knows no way",
                  name, crs_name(from), crs_name(to));
  return reprojection;
}

RawLayer::RawLayer(std::unique_ptr<Feed> opened, ReadOptions read_options)
    : feed(std::move(opened)), options(std::move(read_options)) {
  const Crs declared = crs();
  assign_crs(copy_crs(definition_of(declared)));
  if (!crs()) return;
  const std::vector<int>&own = definition_of(declared)->GetDataAxisToSRSAxisMapping(),
        &usual = definition_of(crs())->GetDataAxisToSRSAxisMapping();
  swaps_axes_ = own.size() >= 2 && usual.size() >= 2 && own[0] == usual[1] && own[1] == usual[0];
}

void RawLayer::assign_crs(const Crs& assigned) {
  swaps_axes_ = swaps_axes_ && same_crs(crs(), assigned);
  feed->header.crs = assigned;
  chart_.reset();
  degrees_per_unit_.reset();
  if (assigned && assigned->is_geographic()) degrees_per_unit_ = assigned->unit();
}

const Chart& RawLayer::chart() const {
  if (!chart_) chart_.emplace(*definition_of(crs()));
  return *chart_;
}

std::optional<Box> RawLayer::extent() const {
  const std::optional<Box> box = feed->extent();
  return box && swaps_axes_ ? transposed(*box) : box;
}

void RawLayer::set_spat(const Box& box, const Crs& box_crs) {
  spat_ = {box};
  if (box_crs && box_crs->is_geographic() && box.max.x - box.min.x <= 720)
    spat_ = Chart(*definition_of(box_crs)).with_copies(spat_);
  near_spat_ = spat_;
  if (same_crs(crs(), box_crs)) return;
  to_spat_ = reprojection_between(crs(), box_crs, feed->header.name);
  const auto near = reprojection_between(box_crs, crs(), "-spat")->cover({&box, 1}, 0);
  near_spat_ = chart().with_copies(near.value_or(std::vector<Box>{}));
}

std::size_t RawLayer::draw(const Layer& given, FeatureIndex feature, Layer& out) const {
  if (!swaps_axes_) return geodesic_.value().draw(given, feature, out);
  Layer upright;
  add_transposed(given, feature, geodesic_ ? upright : out);
  return geodesic_ ? geodesic_->draw(upright, 0, out) : 0;
}

bool RawLayer::passes_filters(const Layer& shapes, FeatureIndex feature) const {
  if (neighbourhood && (!neighbourhood->only_polygons || is_polygonal(shapes, feature)) &&
      !meets_any_box(shapes, feature, neighbourhood->near))
    return false;
  if (!near_spat_.empty() && !meets_any_box(shapes, feature, near_spat_)) return false;
  return !to_spat_ ||
         to_spat_->meets(shapes, feature, {.tolerance = std::min(options.densify, 1.0), .cut = near_spat_},
                         spat_);
}

// Every feature that is wanted meets one of them. None stands for the whole layer.
std::vector<Box> RawLayer::boxes_to_ask_for(std::span<const Box> windows) const {
  // A geodesic leaves the box that an index has for it.
  if (geodesic_) return {};
  std::vector<Box> boxes(windows.begin(), windows.end());
  if (boxes.empty())
    boxes = neighbourhood && !neighbourhood->only_polygons && !keeps_order ? neighbourhood->near : near_spat_;
  if (boxes.size() < 2) return boxes;
  // A header may be out of date, so it is trusted only to say that there is nothing a turn of the globe away.
  if (const auto known = extent(); known && degrees_per_unit_) {
    const double half = 180 / *degrees_per_unit_;
    const Box possible{{std::min(known->min.x, -half), -HUGE_VAL}, {std::max(known->max.x, half), HUGE_VAL}};
    const auto is_away = [&](const Box& box) { return !box.meets(possible); };
    if (!std::ranges::all_of(boxes, is_away)) std::erase_if(boxes, is_away);
  }
  if (feed->has_spatial_index()) return boxes;
  for (const Box& box : std::span(boxes).subspan(1)) boxes[0].add(box);
  return {boxes[0]};
}

std::size_t RawLayer::scan(std::size_t points, std::span<const Box> windows, Notes& notes,
                           const ChunkConsumer& consume, const std::function<void(std::size_t)>& poll) const {
  const std::vector<Box> boxes = boxes_to_ask_for(windows);
  // Ids cannot tell features apart, as some layers number them anew for each filter. So a feature comes
  // with the first box that it meets.
  const auto is_wanted = [&](const Layer& shapes, FeatureIndex feature, std::size_t pass) {
    if (boxes.size() > 1 && (!meets_box(shapes, feature, boxes[pass]) ||
                             meets_any_box(shapes, feature, std::span(boxes).first(pass))))
      return false;
    const auto meets = [&](const Box& window) { return shapes.bounds(feature).meets(window); };
    return (windows.empty() || std::ranges::any_of(windows, meets)) && passes_filters(shapes, feature);
  };
  Collector::Plan plan{.chunk_points = points, .poll = poll};
  for (const Box& box : boxes) plan.boxes.push_back(swaps_axes_ ? transposed(box) : box);
  if (!windows.empty() || neighbourhood || !spat_.empty()) {
    plan.is_wanted = [&](const Layer& shapes, FeatureIndex feature, std::size_t pass) {
      if (!redraws()) return is_wanted(shapes, feature, pass);
      Layer drawn;
      draw(shapes, feature, drawn);
      return is_wanted(drawn, 0, pass);
    };
  }
  std::size_t added = 0;
  plan.consume = [&](Table& chunk) {
    if (redraws()) {
      Layer drawn;
      for (FeatureIndex i = 0; i < chunk.shapes.size(); ++i) added += draw(chunk.shapes, i, drawn);
      chunk.shapes = std::move(drawn);
    }
    consume(chunk);
  };
  Collector(*feed, options, notes, plan).run();
  return added;
}

}  // namespace overlace::driver
