#include "overlaying/overlay_run.hpp"

#include <algorithm>
#include <bit>

#include "overlaying/overlay_settings.hpp"
#include "overlaying/small_pieces.hpp"

namespace overlace::processing {
namespace {

// Lines and polygons can be cut into parts, but a point cannot.
bool has_only_single_points(std::span<const Survey> carried, std::span<const Table> tables) {
  bool any = false;
  for (std::size_t layer = 0; layer < carried.size(); ++layer) {
    if (!includes(carried[layer].kinds, Kinds::points)) continue;
    const bool declares_multi =
        tables[layer].declared_type.value_or(GeometryType{}).flat == WkbType::multi_point;
    if (carried[layer].kinds != Kinds::points || declares_multi || carried[layer].has_multipart) return false;
    any = true;
  }
  return any;
}

// Rows lie along a Hilbert curve, so those at even steps are spread over the map.
Layer sample_of(const Rows& rows) {
  constexpr std::size_t wanted = 64;
  Layer sample;
  for (std::size_t row = 0; row < rows.size(); row += rows.size() / wanted + 1) rows.trace(row, sample);
  return sample;
}

}  // namespace

OverlayRun::OverlayRun(Inputs inputs, OverlayTask task, const Arguments& arguments, const Context& context)
    : notes_(context.notes) {
  std::vector<Survey> surveys;
  Box extent;
  for (std::size_t input = 0; input < inputs.tables.size(); ++input)
    extent.add(surveys.emplace_back(inputs.survey(input)).extent);
  check_overlay_options(arguments, surveys, notes_);
  carried_.assign(surveys.begin(), surveys.begin() + static_cast<std::ptrdiff_t>(task.carried));
  keeps_points_single_ = task.groups.empty() && !task.query.selection.keep_lower_dimensions &&
                         has_only_single_points(carried_, inputs.tables);
  const Crs crs = inputs.tables[0].crs;
  if (task.query.with_pieces || arguments[option::measure] || SmallPieces::are_dropped(arguments) ||
      merges_by_ground_size(arguments, crs))
    ruler_ = Ruler(crs, extent, arguments, notes_);
  ruler_ = ruler_.with_arcs(context.arcs);

  OverlayOrder order{task.carried, task.query, rounding_for(arguments, crs, extent),
                     arguments[option::verify]};
  order.query.selection = with_merging(task.query.selection, arguments, crs, ruler_, *sliver_measure_);
  order.options.groups = std::move(task.groups);
  order.options.control = context.share(0, order.verify ? 0.2 : 0.7);
  overlay_ = compute_overlay(std::move(inputs), order, context);
  if (task.query.with_pieces) whole_sizes_ = overlay_->measure_features(ruler_, context.share(0.9, 1));
}

void OverlayRun::for_each_batch(const RowBatchVisitor& visit) const {
  overlay_->for_each_batch([&](const RowBatch& batch) {
    if (ruler_.may_distort() && !has_warned_of_distortion_)
      has_warned_of_distortion_ = ruler_.warn_of_distortion(sample_of(batch.rows), notes_);
    visit(batch);
  });
}

Kinds OverlayRun::kinds() const {
  if (outcome().kinds != Kinds::none) return outcome().kinds;
  Kinds given = Kinds::none;
  for (const Survey& input : carried_) given = given | input.kinds;
  return given == Kinds::none ? given : kind_of_dimension(std::countr_zero(unsigned(given)));
}

WkbType OverlayRun::row_type() const {
  return kinds() == Kinds::points && keeps_points_single_ ? WkbType::point : multi_type(kinds());
}

GeometryType OverlayRun::with_ordinates(WkbType flat) const {
  return {flat, std::ranges::any_of(carried_, &Survey::has_z), std::ranges::any_of(carried_, &Survey::has_m)};
}

}  // namespace overlace::processing
