#include "overlays/row_writer.hpp"

#include <utility>

#include "overlace/internal/progress.hpp"
#include "overlace/internal/wkb.hpp"
#include "overlays/colours.hpp"

namespace overlace::driver {
namespace {

Kinds kinds_of_rows(const Rows& rows, std::span<const Kinds> carried) {
  Kinds kinds = Kinds::none, given = Kinds::none;
  for (const Kinds of_layer : carried) given = given | of_layer;
  for (const int dimension : {0, 1, 2}) {
    if (rows.has_dimension(dimension)) kinds = kinds | kind_of_dimension(dimension);
    // An empty result gets the lowest kind, as an intersection would.
    if (rows.size() == 0 && includes(given, kind_of_dimension(dimension)))
      return kind_of_dimension(dimension);
  }
  return kinds;
}

// The shapes to write: each row's or, if `exploded`, each of its parts.
class WrittenShapes {
 public:
  WrittenShapes(const Rows& rows, bool exploded, const Control& control) : rows_(rows), exploded_(exploded) {
    Layer whole;
    for (std::size_t row = 0; exploded && row < rows.size(); ++row) {
      if (row % 1024 == 0) report_progress(control, 0);
      whole.clear();
      rows.trace(row, whole);
      for_each_part({whole, 0}, [&](const Shape& part) {
        parts_.add_feature();
        for (std::size_t i = part.first; i < part.end; ++i) parts_.add_path(whole.path(0, i));
        owners_.push_back(row);
      });
    }
  }

  std::size_t size() const { return exploded_ ? owners_.size() : rows_.size(); }
  std::size_t row(std::size_t shape) const { return exploded_ ? owners_[shape] : shape; }
  void trace(std::size_t shape, Layer& out) const {
    if (!exploded_) return rows_.trace(shape, out);
    out.add_feature(parts_, static_cast<FeatureIndex>(shape));
  }

 private:
  const Rows& rows_;
  bool exploded_;
  Layer parts_;
  std::vector<std::size_t> owners_;
};

void write_lot(Job& job, OverlayRun& run, const Rows& rows, RowValues values, OGRwkbGeometryType type) {
  const Arguments& arguments = job.arguments;
  const std::size_t carried = run.carried_kinds().size();
  const Kinds kinds = type == wkbPolygon ? Kinds::polygons : kinds_of_rows(rows, run.carried_kinds());
  std::vector<int> measured;
  for (const int dimension : {2, 1}) {
    if (!arguments.has("--measure") || !includes(kinds, kind_of_dimension(dimension))) continue;
    measured.push_back(dimension);
    values.fields.push_back({measure_name(dimension), OFTReal});
  }
  if (arguments.has("--measure") && kinds == Kinds::points)
    job.notes.warn("points have nothing to --measure");
  const bool uses_ruler = !measured.empty() || arguments.has("--apportion");
  const Ruler measure = uses_ruler ? run.ruler() : Ruler();
  // The writer would give each part the size and the shares of its whole row.
  const WrittenShapes shapes(rows, uses_ruler && arguments.has("-explodecollections"), run.measuring());

  std::vector<std::uint8_t> entered(shapes.size());  // a row may be filled more than once
  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    std::vector<std::span<const FeatureIndex>> cover(carried);
    std::vector<Sizes> in_rows(carried);
    for (std::size_t i = begin; i < end; ++i) {
      const FeatureIndex shape = batch.shapes.size();
      shapes.trace(i, batch.shapes);
      const auto sizes_by = [&](const OwnSizes::Measure& size_of) {
        return OwnSizes(rows, shapes.row(i), batch.shapes, shape, size_of);
      };
      const OwnSizes planar = std::exchange(entered[i], 1) ? OwnSizes() : sizes_by(planar_sizes);
      for (std::size_t layer = 0; layer < carried; ++layer) {
        cover[layer] = rows.features(shapes.row(i), layer);
        add_sizes(in_rows[layer], planar.total(layer, cover[layer].size()));
      }
      const OwnSizes sizes = uses_ruler ? sizes_by(std::cref(measure)) : OwnSizes();
      if (values.add) values.add(cover, sizes, batch);
      for (const int dimension : measured) batch.values.cells.push_back(real_cell(sizes.drawn()[dimension]));
    }
    run.ledger().post(in_rows);
  };
  if (arguments.has("--preview") && !job.spill && carried > 0) {
    job.colour = [&, of_row = overlay_colours(rows, std::span(job.sources).first(carried))](std::size_t i) {
      return of_row(shapes.row(i));
    };
  }
  if (type == wkbNone)
    type = kinds == Kinds::points && run.keeps_points_single() ? wkbPoint : layer_type(kinds);
  job.write({values.fields, run.with_ordinates(type), job.sources[0].crs}, {shapes.size(), fill});
  job.colour = nullptr;
}

}  // namespace

void write_rows(Job& job, OverlayRun& run, const RowValues& values, OGRwkbGeometryType type) {
  run.for_each_lot([&](const Rows& rows) { write_lot(job, run, rows, values, type); });
  run.ledger().record(run.carried_kinds());
}

}  // namespace overlace::driver
