#include "overlays/overlay_run.hpp"

#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "overlace/internal/overlay_facts.hpp"
#include "overlace/internal/progress.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlays/options.hpp"
#include "parts/budget.hpp"
#include "parts/divided_overlay.hpp"
#include "parts/row_bytes.hpp"

namespace overlace::driver {

OverlayRun::OverlayRun(Job& job, std::size_t carried, const Question& question,
                       std::vector<std::vector<FeatureIndex>> groups)
    : job_(job), question_(question), ledger_(job, carried), whole_sizes_(job.sources.size()) {
  if (job.sources.size() > detail::most_layers)
    throw Failure(fmt::format("one overlay takes at most {} layers", detail::most_layers));
  check_overlay_options(job);
  survey(carried);
  options_.grid = job.arguments.number("--grid");
  options_.tolerance = job.arguments.number("--tolerance");
  keeps_points_single_ =
      groups.empty() && !question.selection.keep_lower_dimensions && has_only_single_points();
  options_.groups = std::move(groups);
  options_.control = job.control(0, job.arguments.has("--verify") ? 0.2 : 0.7);
  choose_grid();
  if (!job.spill) build_whole();
  job.report.grid = overlay_ ? overlay_->resolution() : detail::resolution_for(options_.magnitude);
  if (overlay_) {
    select_whole();
  } else {
    divided_ = std::make_unique<DividedOverlay>(job, options_, question);
  }
  if (question.with_pieces) measure_features();
}

OverlayRun::~OverlayRun() = default;

void OverlayRun::survey(std::size_t carried) {
  for (const Source& source : std::span(job_.sources).first(carried)) {
    const Layer& shapes = source.shapes;
    carried_kinds_.push_back(kinds_in(source));
    has_z_ |= shapes.points().empty() ? OGR_GT_HasZ(source.declared_type) != 0 : shapes.has_z();
    has_m_ |= shapes.points().empty() ? OGR_GT_HasM(source.declared_type) != 0 : shapes.has_m();
  }
  for (std::size_t layer = 0; job_.spill && layer < job_.sources.size(); ++layer)
    extent_.add(job_.spill->layers[layer].extent);
  // Of a whole job, only the ruler and the moves need the extent.
  const auto given = [&](const char* option) { return job_.arguments.has(option); };
  if (question_.with_pieces || std::ranges::any_of(std::array{"--measure", "--grid", "--tolerance"}, given))
    find_extent();
}

bool OverlayRun::has_only_single_points() const {
  bool any = false;
  for (std::size_t layer = 0; layer < carried_kinds_.size(); ++layer) {
    if (!includes(carried_kinds_[layer], Kinds::points)) continue;
    const Source& source = job_.sources[layer];
    if (carried_kinds_[layer] != Kinds::points || wkbFlatten(source.declared_type) == wkbMultiPoint)
      return false;
    if (job_.spill && job_.spill->layers[layer].has_multipart) return false;
    for (FeatureIndex feature = 0; feature < source.shapes.size(); ++feature)
      if (source.shapes.path_count(feature) > 1) return false;
    any = true;
  }
  return any;
}

void OverlayRun::find_extent() {
  for (const Source& source : job_.sources) extent_.add(extent_of(source.shapes.points()));
}

// One for all parts, and for all stages of moving. Without an extent, the engine finds the same by itself.
void OverlayRun::choose_grid() {
  if (extent_.empty()) return;
  options_.magnitude = std::max({-extent_.min.x, -extent_.min.y, extent_.max.x, extent_.max.y});
  if (options_.grid > 0 || options_.tolerance > 0)
    options_.magnitude =
        std::min((options_.magnitude + options_.grid) * (1 + 0x1p-40), std::numeric_limits<double>::max());
}

// Spills the sources instead if their crossings or their rows turn out not to fit.
void OverlayRun::build_whole() {
  const GIntBig physical = CPLGetUsablePhysicalRAM();
  std::size_t room = job_.budget    ? std::max(*job_.budget, least_allowance)
                     : physical > 0 ? physical
                                    : SIZE_MAX;
  std::vector<Layer> layers;
  for (Source& source : job_.sources) {
    if (job_.budget) room -= std::min(room, overlay_bytes(source, paths_in(source.shapes)));
    layers.push_back(std::exchange(source.shapes, {}));
  }
  options_.max_crossings = std::min(options_.max_crossings, room / bytes_per_crossing);
  try {
    overlay_.emplace(layers, options_);
  } catch (const std::invalid_argument& refusal) {
    throw UsageError(refusal.what());
  } catch (const std::length_error&) {
    if (!job_.budget) throw;
  }
  if (overlay_ && job_.budget && rows_call_for_parts(room)) overlay_.reset();
  if (overlay_) {
    job_.record(overlay_->remarks());
    if (!job_.arguments.has("-q") || job_.arguments.has("--report"))
      ledger_.measure_repairs(*overlay_, layers, options_);
  }
  if (!overlay_ || job_.arguments.has("--verify") || job_.arguments.has("--preview")) {
    for (std::size_t i = 0; i < layers.size(); ++i) job_.sources[i].shapes = std::move(layers[i]);
  }
  if (overlay_) return;
  find_extent();
  choose_grid();
  spill_sources(job_);
}

bool OverlayRun::rows_call_for_parts(std::size_t room) const {
  const std::size_t bytes = row_bytes(*overlay_, question_);
  if (bytes <= std::max(room, least_allowance)) return false;
  if (!detail::is_one_pile(*overlay_)) return true;
  job_.notes.warn(pile_warning(bytes));
  return false;
}

void OverlayRun::name_merged_away() {
  for (std::size_t layer = 0; layer < job_.sources.size(); ++layer) {
    const std::span<const FeatureIndex> keys = rows_.merged_away(layer);
    const bool grouped = layer < options_.groups.size() && !options_.groups[layer].empty();
    const std::vector<GIntBig>& ids = job_.sources[layer].ids;
    for (FeatureIndex feature = 0; !keys.empty() && feature < ids.size(); ++feature) {
      if (std::ranges::binary_search(keys, grouped ? options_.groups[layer][feature] : feature))
        job_.report.inputs[layer].merged_away.push_back(ids[feature]);
    }
  }
}

void OverlayRun::select_whole() {
  const bool checks = job_.arguments.has("--verify");
  const Control selecting = checks ? job_.control(0.2, 0.25) : job_.control(0.7, 0.9);
  if (question_.subject == Claim::Subject::crossings) {
    rows_ = question_.selection.overlaps == Overlaps::pairs ? overlay_->crossing_pairs(selecting)
                                                            : overlay_->crossings(selecting);
  } else {
    rows_ = question_.subject == Claim::Subject::faces ? overlay_->polygonize(selecting)
                                                       : overlay_->select(question_.selection, selecting);
  }
  job_.report.merged_pieces = rows_.merged_pieces();
  job_.report.merged_area = rows_.merged_area();
  name_merged_away();
  if (!checks) return;
  const Claim claim{
      .sources = job_.sources,
      .options = options_,
      .subject = question_.subject,
      .selection = question_.selection,
      .rows = rows_.size(),
      .features = [&](std::size_t row, std::size_t layer) { return rows_.features(row, layer); },
      .trace = [&](std::size_t row, Layer& out) { rows_.trace(row, out); },
      .origins = origins_of(job_.request, job_.report, job_.notes)};
  job_.report.verification = verify(claim, job_.control(0.25, 0.9));
}

void OverlayRun::measure_features() {
  const Ruler measure = ruler();
  if (divided_) {
    return divided_->for_each_batch(Answer::pieces, nullptr, [&](const Rows& pieces, double from, double to) {
      whole_sizes_.add(pieces, measure, share_of(measuring(), from, to));
    });
  }
  const auto add = [&](const Selection& pieces, double sign, const Control& control) {
    whole_sizes_.add(overlay_->select(pieces, share_of(control, 0, 0.5)), measure, share_of(control, 0.5, 1),
                     sign);
  };
  add(question_.pieces(), 1, measuring());
  if (rows_.merged_pieces() == 0) return;
  sizes_before_merging_ = whole_sizes_;
  // Slivers merge only among the selected pieces, and a feature's size is what that leaves it.
  Selection merged = question_.selection, unmerged = question_.pieces();
  merged.overlaps = Overlaps::flat;
  merged.keep_lower_dimensions = false;
  unmerged.operation = merged.operation;
  add(unmerged, -1, share_of(measuring(), 1, 1));
  add(merged, 1, share_of(measuring(), 1, 1));
}

std::vector<FeatureIndex> OverlayRun::swallowed(std::size_t layer) const {
  // What rounding leaves when the same area is added and taken away in different pieces.
  constexpr double residue = 0x1p-36;
  std::vector<FeatureIndex> features;
  for (FeatureIndex feature = 0; sizes_before_merging_ && feature < job_.sources[layer].ids.size();
       ++feature) {
    if (whole_sizes_(layer, feature)[2] < residue * (*sizes_before_merging_)(layer, feature)[2])
      features.push_back(feature);
  }
  return features;
}

void OverlayRun::for_each_lot(const std::function<void(const Rows&)>& visit) {
  if (!divided_) return visit(rows_);
  job_.all_lots = [this](const std::function<void(const RowSource&)>& draw) {
    divided_->for_each_batch(Answer::rows, nullptr, [&](const Rows& rows, double, double) {
      draw({rows.size(), [&](std::size_t begin, std::size_t end, Batch& batch) {
              for (std::size_t row = begin; row < end; ++row) rows.trace(row, batch.shapes);
            }});
    });
  };
  divided_->for_each_batch(Answer::rows, &whole_sizes_.numbers,
                           [&](const Rows& rows, double from, double to) {
                             job_.lot_share = {from, to};
                             visit(rows);
                           });
  job_.all_lots = nullptr;
}

Ruler OverlayRun::ruler() const { return {job_.sources[0].crs, extent_, job_.notes}; }

Control OverlayRun::measuring() const { return job_.control(0.9, 1); }

OGRwkbGeometryType OverlayRun::with_ordinates(OGRwkbGeometryType flat) const {
  return OGR_GT_SetModifier(flat, has_z_, has_m_);
}

}  // namespace overlace::driver
