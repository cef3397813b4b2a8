#include "run/kept_arcs.hpp"

#include <algorithm>

#include "measuring/map_units.hpp"
#include "measuring/ruler.hpp"
#include "options/overlay_options.hpp"

namespace overlace::driver {

std::shared_ptr<ArcBook> arc_book_for(const Arguments& arguments) {
  if (!arguments[option::keep_arcs]) return nullptr;
  if (arguments[option::grid]) {
    throw UsageError(code::conflicting_options,
                     "{option} cannot go with {other}, as rounding takes points off their circle",
                     option::keep_arcs, option::grid);
  }
  return std::make_shared<ArcBook>();
}

void KeptArcs::start(std::shared_ptr<const ArcBook> book, std::size_t inputs, const Crs& crs,
                     const Arguments& arguments) {
  const auto distance = [&](const DistanceOption& option) {
    return in_map_units(option, arguments[option], crs);
  };
  network_ = std::make_shared<ArcNetwork>(
      std::move(book), ArcNetwork::Distances{distance(option::curve_tolerance), distance(option::tolerance),
                                             distance(option::snap)});
  gains_.resize(inputs);
  // The tool `window` cuts with this box as with an input.
  if (const std::optional<Box> box = arguments[option::spat]) {
    Layer window;
    window.add_feature(
        MultiPolygon{{{box->min, {box->max.x, box->min.y}, box->max, {box->min.x, box->max.y}}}});
    detail::Workers alone({.threads = 1});
    network_->meet(window, alone);
  }
}

KeptArcs::KeptArcs(std::shared_ptr<const ArcBook> book, std::span<Table> tables, const Arguments& arguments,
                   const Control& control) {
  if (!book || book->entries().empty()) return;
  start(std::move(book), tables.size(), tables[0].crs, arguments);
  detail::Workers workers(control);
  for (const Table& table : tables) network_->meet(table.shapes, workers);
  network_->finish(workers);
  workers.for_each(tables.size(), 1, [&](std::size_t input) { redraw(input, tables[input]); });
}

KeptArcs::KeptArcs(std::shared_ptr<const ArcBook> book, std::span<Reader> readers, std::size_t chunk_points,
                   const Arguments& arguments, const Control& control) {
  if (!book) return;
  for (Reader& reader : readers)
    reader.stream(
        chunk_points, [](Table&) {}, control);
  if (book->entries().empty()) return;
  start(std::move(book), readers.size(), readers[0].header().crs, arguments);
  detail::Workers workers(control);
  for (Reader& reader : readers)
    reader.stream(
        chunk_points, [&](Table& chunk) { network_->meet(chunk.shapes, workers); }, control);
  network_->finish(workers);
}

void KeptArcs::redraw(std::size_t input, Table& chunk) {
  if (!network_) return;
  std::vector<FeatureIndex> curved;
  chunk.shapes = network_->redraw(chunk.shapes, input, curved);
  const Ruler ruler = Ruler().with_arcs(network_);
  for (const FeatureIndex feature : curved) {
    Sizes gain = ruler(chunk.shapes, feature);
    add_sizes(gain, planar_sizes(chunk.shapes, feature), -1);
    add_sizes(gains_[input], gain);
  }
}

void KeptArcs::correct_balances(Account& account) const {
  for (std::size_t input = 0; input < std::min(gains_.size(), account.inputs.size()); ++input)
    for (auto& balance : account.inputs[input].balances) balance.read += gains_[input][balance.dimension];
}

std::function<FindCurve()> KeptArcs::restorer_for(const Result& result, Notes& notes,
                                                  const Control& control) const {
  if (!network_ || !result.schema.type || kinds_of(result.schema.type->flat) == Kinds::points) return {};
  return [network = network(), &result, &notes, control]() -> FindCurve {
    const auto restorer = std::make_shared<ArcRestorer>(network);
    detail::Workers workers(control);
    result.for_each_batch([&](const RowSource& rows) {
      workers.for_blocks(rows.size, 128, [&](std::size_t begin, std::size_t end) {
        RowBuffer some(result.schema.fields);
        rows.fill(begin, end, some);
        restorer->survey(some.shapes);
      });
    });
    restorer->finish();
    if (const std::size_t places = restorer->places_with_chords(); places > 0) {
      notes.warn(code::arcs_made_linear,
                 "chords are kept in {places}, where an arc would cross or miss another border",
                 counted(places, "place"));
    }
    return [restorer](const Path& path) { return restorer->curve_of(path); };
  };
}

}  // namespace overlace::driver
