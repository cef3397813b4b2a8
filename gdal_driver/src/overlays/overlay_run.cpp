#include "overlays/overlay_run.hpp"

#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "kernel/grid.hpp"
#include "layers/control.hpp"
#include "layers/input/rings.hpp"
#include "overlay/subdivision.hpp"
#include "overlays/colours.hpp"
#include "parts/budget.hpp"
#include "parts/divided_overlay.hpp"

namespace overlace::driver {
namespace {

void check_options_suit(const Job& job, Kinds kinds) {
  const Arguments& arguments = job.arguments;
  const bool merges = arguments.number("--min-area") > 0 || arguments.number("--min-width") > 0;
  if ((merges || arguments.has("--gaps")) && kinds != Kinds::none && !includes(kinds, Kinds::polygons)) {
    throw UsageError(fmt::format("--gaps, --min-area and --min-width need polygons, not {}",
                                 list_choices(kind_names(kinds))));
  }
  if (!arguments.has("--verify")) return;
  if (merges)
    throw UsageError("GEOS cannot merge small pieces; give --verify without --min-area and --min-width");
  const bool moves = arguments.number("--grid") > 0 || arguments.number("--tolerance") > 0;
  if (includes(kinds, Kinds::points | Kinds::lines) && (moves || arguments.choice("--boundary") != 0)) {
    throw UsageError(
        "GEOS decides otherwise what lies on a border; for points and lines, give --verify without "
        "--grid, --tolerance and --boundary");
  }
}

// The rings of an invalid polygon do not tell its area: those of a bow-tie cancel.
double area_gained_by_repair(const Layer& shapes, std::size_t layer, std::span<const Remark> remarks,
                             const Control& control) {
  Layer invalid;
  double gained = 0;
  for (const Remark& remark : remarks) {
    if (remark.layer != layer || remark.kind != Remark::Kind::repaired) continue;
    invalid.add_feature(shapes, remark.feature);
    gained -= planar_sizes(shapes, remark.feature)[2];
  }
  if (invalid.size() == 0) return 0;
  const Rows repaired = Overlay({&invalid, 1}, {.control = control}).dissolve(0, control);
  for (const Sizes& sizes : measure_rows(repaired, Ruler(), control)) gained += sizes[2];
  return gained;
}

// The sizes of the rows that carry each layer's features. A row may be filled more than once.
class Ledger {
 public:
  Ledger(std::size_t rows, std::vector<Sizes>& totals) : entered_(rows), totals_(totals) {}

  void enter(std::size_t row, Cover cover, const Sizes& sizes, std::vector<Sizes>& page) {
    if (std::exchange(entered_[row], 1)) return;
    for (std::size_t layer = 0; layer < page.size(); ++layer)
      add_sizes(page[layer], sizes, cover[layer].size());
  }
  void post(const std::vector<Sizes>& page) {
    const std::lock_guard lock(mutex_);
    for (std::size_t layer = 0; layer < page.size(); ++layer) add_sizes(totals_[layer], page[layer]);
  }

 private:
  std::vector<std::uint8_t> entered_;
  std::vector<Sizes>& totals_;
  std::mutex mutex_;
};

}  // namespace

OverlayRun::OverlayRun(Job& job, std::size_t carried, std::vector<std::vector<FeatureIndex>> groups)
    : job_(job), carried_(carried), whole_sizes_(job.sources.size()) {
  if (job.sources.size() > detail::most_layers)
    throw Failure(fmt::format("one overlay takes at most {} layers", detail::most_layers));
  survey();
  options_.grid = job.arguments.number("--grid");
  options_.tolerance = job.arguments.number("--tolerance");
  options_.groups = std::move(groups);
  options_.control = job.control(0, job.arguments.has("--verify") ? 0.2 : 0.7);
  choose_grid();
  if (!job.spill) build_whole();
}

OverlayRun::~OverlayRun() = default;

// One for all parts, and for all stages of moving. Without an extent, the engine finds the same by itself.
void OverlayRun::choose_grid() {
  if (extent_.empty()) return;
  options_.magnitude = std::max({-extent_.min.x, -extent_.min.y, extent_.max.x, extent_.max.y});
  if (options_.grid > 0 || options_.tolerance > 0)
    options_.magnitude =
        std::min((options_.magnitude + options_.grid) * (1 + 0x1p-40), std::numeric_limits<double>::max());
}

// Spills the sources instead if their crossings turn out not to fit.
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
    job_.record(overlay_->remarks());
  } catch (const std::invalid_argument& refusal) {
    throw UsageError(refusal.what());
  } catch (const std::length_error&) {
    if (!job_.budget) throw;
  }
  if (overlay_ && (!job_.arguments.has("-q") || job_.arguments.has("--report"))) {
    for (std::size_t layer = 0; layer < carried_; ++layer) {
      read_[layer][2] +=
          area_gained_by_repair(layers[layer], layer, overlay_->remarks(), part_of(options_.control, 1, 1));
    }
  }
  if (!overlay_ || job_.arguments.has("--verify") || job_.arguments.has("--preview")) {
    for (std::size_t i = 0; i < layers.size(); ++i) job_.sources[i].shapes = std::move(layers[i]);
  }
  if (overlay_) return;
  find_extent();
  choose_grid();
  spill_sources(job_);
}

void OverlayRun::find(const Question& question) {
  const Control selecting = job_.arguments.has("--verify") ? job_.control(0.2, 0.25) : job_.control(0.7, 0.9);
  job_.report.grid = overlay_ ? overlay_->resolution() : detail::Grid(options_.magnitude).step();
  if (job_.spill) {
    divided_ = std::make_unique<DividedOverlay>(job_, options_, question);
  } else {
    rows_ = question.subject == Claim::Subject::faces       ? overlay_->polygonize(selecting)
            : question.subject == Claim::Subject::crossings ? overlay_->crossings(selecting)
                                                            : overlay_->select(question.selection, selecting);
    check(question);
  }
  if (!question.with_pieces) return;
  const auto add = [&, measure = ruler()](const Rows& pieces, double from, double to) {
    whole_sizes_.add(pieces, measure, part_of(measuring(), from, to));
  };
  divided_ ? divided_->for_each_lot(Answer::pieces, nullptr, add)
           : add(overlay_->select(question.pieces(), part_of(measuring(), 0, 0.5)), 0.5, 1);
}

void OverlayRun::for_each_lot(const std::function<void(const Rows&)>& visit) {
  if (!divided_) return visit(rows_);
  job_.all_lots = [this](const std::function<void(const RowSource&)>& draw) {
    divided_->for_each_lot(Answer::rows, nullptr, [&](const Rows& rows, double, double) {
      draw({rows.size(), [&](std::size_t begin, std::size_t end, Batch& batch) {
              for (std::size_t row = begin; row < end; ++row) rows.trace(row, batch.shapes);
            }});
    });
  };
  divided_->for_each_lot(Answer::rows, &whole_sizes_.numbers, [&](const Rows& rows, double from, double to) {
    job_.lot_share = {from, to};
    visit(rows);
  });
  job_.all_lots = nullptr;
}

void OverlayRun::survey() {
  Kinds all = Kinds::none;
  for (const Source& source : job_.sources) all = all | kinds_.emplace_back(kinds_in(source));
  check_options_suit(job_, all);
  for (const Source& source : std::span(job_.sources).first(carried_)) {
    const Layer& shapes = source.shapes;
    has_z_ |= shapes.points().empty() ? OGR_GT_HasZ(source.declared_type) != 0 : shapes.has_z();
    has_m_ |= shapes.points().empty() ? OGR_GT_HasM(source.declared_type) != 0 : shapes.has_m();
    Sizes& sum = read_.emplace_back();
    for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
      add_sizes(sum, planar_sizes(shapes, feature));
  }
  for (std::size_t layer = 0; job_.spill && layer < job_.sources.size(); ++layer) {
    extent_.add(job_.spill->layers[layer].extent);
    if (layer < carried_) read_[layer] = job_.spill->layers[layer].sizes;
  }
  // Of a whole job, only the ruler and the moves need the extent.
  const auto given = [&](const char* option) { return job_.arguments.has(option); };
  if (job_.request.tool->output == Output::table ||
      std::ranges::any_of(std::array{"--measure", "--apportion", "--grid", "--tolerance"}, given))
    find_extent();
}

void OverlayRun::find_extent() {
  for (const Source& source : job_.sources) extent_.add(extent_of(source.shapes.points()));
}

Selection OverlayRun::selection(Operation operation) const {
  const Arguments& arguments = job_.arguments;
  const Overlaps usual = job_.sources.size() == 1 ? Overlaps::stack : Overlaps::pairs;
  return {
      .operation = operation,
      .overlaps = arguments.has("--overlaps") ? static_cast<Overlaps>(arguments.choice("--overlaps")) : usual,
      .boundary = static_cast<Boundary>(arguments.choice("--boundary")),
      .gaps = arguments.has("--gaps"),
      .keep_lower_dimensions = arguments.has("--keep-lower-dimensions"),
      .min_area = arguments.number("--min-area"),
      .min_width = arguments.number("--min-width")};
}

Ruler OverlayRun::ruler() const { return {job_.sources[0].crs, extent_, job_.notes}; }

Control OverlayRun::measuring() const { return job_.control(0.9, 1); }

OGRwkbGeometryType OverlayRun::with_ordinates(OGRwkbGeometryType flat) const {
  return OGR_GT_SetModifier(flat, has_z_, has_m_);
}

void OverlayRun::check(const Question& question) const {
  if (!job_.arguments.has("--verify")) return;
  const Rows& rows = rows_;
  const Claim claim{.sources = job_.sources,
                    .options = options_,
                    .subject = question.subject,
                    .selection = question.selection,
                    .rows = rows.size(),
                    .features = [&](std::size_t row, std::size_t layer) { return rows.features(row, layer); },
                    .trace = [&](std::size_t row, Layer& out) { rows.trace(row, out); }};
  job_.report.verification = verify(claim, job_.control(0.25, 0.9));
}

Kinds OverlayRun::kinds_of(const Rows& rows) const {
  Kinds kinds = Kinds::none, given = Kinds::none;
  for (std::size_t layer = 0; layer < carried_; ++layer) given = given | kinds_[layer];
  for (const int dimension : {0, 1, 2}) {
    if (rows.has_dimension(dimension)) kinds = kinds | kind_of_dimension(dimension);
    // An empty result gets the lowest kind, as an intersection would.
    if (rows.size() == 0 && includes(given, kind_of_dimension(dimension)))
      return kind_of_dimension(dimension);
  }
  return kinds;
}

void OverlayRun::write(const RowValues& values, OGRwkbGeometryType type) {
  std::vector<Sizes> totals(carried_);
  for_each_lot([&](const Rows& rows) { write_lot(rows, values, type, totals); });
  record_balance(totals);
  job_.report.merged_pieces = rows_.merged_pieces();
  job_.report.merged_area = rows_.merged_area();
}

void OverlayRun::write_lot(const Rows& rows, RowValues values, OGRwkbGeometryType type,
                           std::vector<Sizes>& totals) const {
  const Kinds kinds = type == wkbPolygon ? Kinds::polygons : kinds_of(rows);
  std::vector<int> measured;
  for (const int dimension : {2, 1}) {
    if (!job_.arguments.has("--measure") || !includes(kinds, kind_of_dimension(dimension))) continue;
    measured.push_back(dimension);
    values.fields.push_back({measure_name(dimension), OFTReal});
  }
  if (job_.arguments.has("--measure") && kinds == Kinds::points)
    job_.notes.warn("points have nothing to --measure");
  const bool uses_ruler = !measured.empty() || job_.arguments.has("--apportion");
  const Ruler measure = uses_ruler ? ruler() : Ruler();

  Ledger ledger(rows.size(), totals);
  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    std::vector<std::span<const FeatureIndex>> cover(carried_);
    std::vector<Sizes> page(carried_);
    for (std::size_t row = begin; row < end; ++row) {
      const FeatureIndex shape = batch.shapes.size();
      rows.trace(row, batch.shapes);
      for (std::size_t layer = 0; layer < carried_; ++layer) cover[layer] = rows.features(row, layer);
      ledger.enter(row, cover, planar_sizes(batch.shapes, shape), page);
      const Sizes sizes = uses_ruler ? measure(batch.shapes, shape) : Sizes{};
      if (values.add) values.add(row, cover, sizes, batch);
      for (const int dimension : measured) batch.values.cells.push_back(real_cell(sizes[dimension]));
    }
    ledger.post(page);
  };
  if (job_.arguments.has("--preview") && !divided_)
    job_.colour = overlay_colours(rows, std::span(job_.sources).first(carried_));
  job_.write({values.fields, with_ordinates(type == wkbNone ? layer_type(kinds) : type), job_.sources[0].crs},
             {rows.size(), fill});
  job_.colour = nullptr;
}

void OverlayRun::record_balance(std::span<const Sizes> in_result) const {
  for (std::size_t layer = 0; layer < carried_; ++layer) {
    for (const int dimension : {2, 1, 0}) {
      if (!includes(kinds_[layer], kind_of_dimension(dimension))) continue;
      job_.report.inputs[layer].balances.push_back(
          {dimension, read_[layer][dimension], in_result[layer][dimension]});
    }
  }
}

}  // namespace overlace::driver
