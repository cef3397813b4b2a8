// Bringing the inputs into one CRS.
#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <algorithm>

#include "layers/crs.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/neighbourhood.hpp"
#include "layers/input/reader_state.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/arc_book.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

double metres_per_unit_of(const Crs& crs) {
  if (!crs) return 1;
  return crs->unit() * (crs->is_geographic() ? metres_per_degree : 1);
}

Box scanned_extent(const RawLayer& layer) {
  Box extent;
  Notes told_later;
  layer.scan(
      1 << 16, {}, told_later, [&](Table& chunk) { extent.add(extent_of(chunk.shapes.points())); },
      [](std::size_t) {});
  return extent;
}

// Roughly, in metres. It only decides which layer confines which.
double breadth_of(const RawLayer& layer) {
  const std::optional<Box> known = layer.extent();
  const Box box = known ? *known : scanned_extent(layer);
  return box.empty() ? 0 : (box.max.x - box.min.x + box.max.y - box.min.y) * metres_per_unit_of(layer.crs());
}

bool has_arcs_to_wrap(const Layer& shapes, const RawLayer& raw, double west) {
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature) {
    if (fits_longitudes(shapes.bounds(feature), west, raw.degrees_per_unit().value())) continue;
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i)
      if (raw.options.arc_book->has(shapes.path(feature, i))) return true;
  }
  return false;
}

// Shapes drawn on a web map run past its side, and the other inputs must then follow them there.
double seam_shift_for(const RawLayer& first) {
  if (first.degrees_per_unit() || first.chart().period() == 0) return 0;
  const std::optional<Box> known = first.extent();
  return first.chart().seam_shift_for(known ? *known : scanned_extent(first));
}

}  // namespace

void Reader::State::deliver_in(const Crs& crs) {
  const Crs& own = raw->crs();
  header.crs = crs;
  if (same_crs(own, crs)) return;
  reprojection = reprojection_between(own, crs, header.name);
  target_name = crs_name(crs);
  route = fmt::format("from {} to {}", crs_name(own), target_name);
}

void Reader::State::agree_on_longitudes(const Layer* first_shapes) const {
  if (!longitudes) return;
  const std::lock_guard lock(longitudes->mutex);
  if (longitudes->west) return;
  std::optional<Box> extent = longitudes->first->extent();
  if (!extent) extent = first_shapes ? extent_of(first_shapes->points()) : scanned_extent(*longitudes->first);
  longitudes->west = western_limit(*extent, longitudes->first->degrees_per_unit().value());
}

Reprojection::Plan Reader::State::plan(const JunctionFinder* junctions) const {
  // Geodesics have used the other half.
  const double share = raw->options.geodesic_edges && raw->degrees_per_unit() ? 0.5 : 1;
  Reprojection::Plan made{
      .tolerance = raw->options.densify * share, .seam_shift = seam_shift, .junctions = junctions};
  if (longitudes) made.west = longitudes->west.value();
  if (raw->neighbourhood) {
    made.cut = raw->neighbourhood->cut;
    made.cuts_only_polygons = raw->neighbourhood->only_polygons;
  }
  return made;
}

const Reprojection* Reader::State::mover_for(const Box& extent) {
  if (reprojection) return reprojection.get();
  if (!longitudes) return nullptr;
  const double unit = raw->degrees_per_unit().value();
  if (fits_longitudes(extent, longitudes->west.value(), unit) || !is_on_globe(extent, unit)) return nullptr;
  // The CRS is that of other readers too.
  const std::lock_guard lock(longitudes->mutex);
  if (!wrapping) wrapping = reprojection_between(header.crs, header.crs, header.name);
  return wrapping.get();
}

std::optional<Box> Reader::State::known_extent() {
  const std::optional<Box> own = raw->extent();
  const Reprojection* mover = own && !own->empty() ? mover_for(*own) : nullptr;
  if (!mover) return own;
  const auto boxes = mover->cover({&*own, 1}, 0, plan(nullptr));
  if (!boxes || raw->neighbourhood) return {};
  Box around;
  for (const Box& box : *boxes) around.add(box);
  return around;
}

void Reader::State::scan(std::size_t points, const ChunkConsumer& consume,
                         const std::function<void(double)>& progress) {
  const bool whole = windows.empty() && !raw->options.spat && !raw->neighbourhood;
  const auto count = static_cast<double>(whole ? raw->feed->count().value_or(0) : 0);
  added_vertices = 0;
  const std::size_t on_geodesics = raw->scan(points, windows, notes, consume, [&](std::size_t seen) {
    progress(count > 0 ? std::min(static_cast<double>(seen) / count, 1.0) : 0);
  });
  added_vertices += on_geodesics;
}

Box Reader::State::settle(Table& source, const JunctionFinder* junctions, detail::Workers& workers) {
  Box extent = extent_of(source.shapes.points());
  if (const auto unit = raw->degrees_per_unit()) check_longitudes(source, extent, *unit, notes);
  if (const Reprojection* mover = mover_for(extent)) {
    if (!reprojection && raw->options.arc_input &&
        has_arcs_to_wrap(source.shapes, *raw, longitudes->west.value()))
      notes.warn(code::arcs_made_linear, "{input}: arcs are made linear where they move to other longitudes",
                 header.name);
    Reprojection::Outcome moved = mover->apply(source.shapes, plan(junctions), workers);
    std::vector<bool> keep(source.shapes.size(), true);
    for (const auto& [feature, failure] : moved.failures) {
      keep[feature] = false;
      const auto [x, y] = failure.where;
      fail_feature(source.name, source.ids[feature],
                   failure.in_target
                       ? fmt::format("cannot reproject it, as {} cannot hold the ground at longitude {:.6g}, "
                                     "latitude {:.6g}; -t_srs EPSG:4326 holds the whole globe, as does the "
                                     "equal-area EPSG:6933",
                                     target_name, std::remainder(x, 360), y)
                       : fmt::format("cannot reproject ({}, {}) {}", x, y, route),
                   raw->options, notes);
    }
    source.shapes = std::move(moved.shapes);
    added_vertices += moved.added_vertices;
    keep_rows(source, keep);
    extent = extent_of(source.shapes.points());
  }
  source.crs = header.crs;
  if (id_field) id_field->add_to(source);
  return extent;
}

void Reader::State::conclude(const Box& extent) const {
  if (mask && extent.empty()) warn_of_no_meeting(header, *mask, notes);
  if (const auto doubt = reprojection ? reprojection->datum_warning(extent) : std::nullopt)
    notes.warn(code::inexact_datum_shift, "{input}: {doubt}", header.name, *doubt);
}

std::vector<Reader> open_inputs(std::span<const Input> inputs, const ReadOptions& options, Notes& notes) {
  register_gdal();
  const Crs assigned = options.assigned_crs.empty() ? nullptr : parse_crs(options.assigned_crs);
  const Crs target = options.target_crs.empty() ? nullptr : parse_crs(options.target_crs);
  std::vector<Reader> readers;
  for (const Input& input : inputs) readers.emplace_back(input, options, notes);
  if (readers.empty()) return readers;

  // The first input's CRS, or else the first that there is, stands in for those that are missing.
  const Crs first_declared = readers[0].header().crs;
  Crs usual = assigned;
  for (const Reader& reader : readers)
    if (!usual) usual = reader.header().crs;
  if (target && !usual)
    throw Failure(code::missing_crs,
                  "{input} has no CRS, so {option} cannot apply; name its CRS with {other}",
                  readers[0].header().name, option::target_crs, option::assigned_crs);
  const Crs common = target ? target : usual;
  const double densify = options.densify * (options.densify_in_crs_units ? metres_per_unit_of(common) : 1);
  // Below this, PROJ's own rounding would pass for a bend.
  if (densify < 1e-3)
    throw UsageError(code::bad_option_value, "{option} must be at least a millimetre, or none",
                     option::densify);

  std::shared_ptr<LongitudeRange> longitudes;
  if (common && common->is_geographic() && (target || readers.size() > 1)) {
    longitudes = std::make_shared<LongitudeRange>();
    const double centre = target ? Chart(*definition_of(target)).centre : 0;
    if (usual->is_geographic() && centre == 0)
      longitudes->first = readers[0].state_->raw;
    else
      longitudes->west = centre - 180;
  }

  std::optional<double> seam_shift;
  for (Reader& reader : readers) {
    Reader::State& state = *reader.state_;
    RawLayer& raw = *state.raw;
    if (!raw.crs() && !assigned)
      notes.warn(code::missing_crs, "{input}{crs}", state.header.name,
                 (usual ? " has no CRS, and is taken to be in " + crs_name(usual)
                        : " has no CRS; -a_srs names one for the result"));
    if (!raw.crs() || same_crs(raw.crs(), first_declared)) raw.assign_crs(usual);
    state.deliver_in(common);
    state.longitudes = longitudes;
    raw.options.densify = densify;
    if (options.geodesic_edges && raw.degrees_per_unit()) raw.follow_geodesics(densify / 2);
    if (options.spat) raw.set_spat(*options.spat, usual);
    if (options.arc_book && !state.reprojection && !raw.redraws())
      raw.options.arc_input = &reader - readers.data();
    if (!state.reprojection) continue;
    const Reader::State& first = *readers[0].state_;
    if (!seam_shift) seam_shift = first.reprojection ? 0 : seam_shift_for(*first.raw);
    state.seam_shift = *seam_shift;
    for (const Reader& other : readers)
      if (const auto& group = other.state_->group; group && same_crs(raw.crs(), group->layers[0]->crs()))
        state.group = group;
    if (!state.group) state.group = std::make_shared<ReprojectionGroup>(raw.crs());
    state.group->layers.push_back(state.raw);
  }
  const auto in_degrees = [](const Reader& reader) {
    return reader.state_->raw->degrees_per_unit().has_value();
  };
  if (options.geodesic_edges && std::ranges::none_of(readers, in_degrees))
    notes.warn(code::idle_option, "{option} geodesic does nothing, as no input is in degrees", option::edges);
  return readers;
}

void confine_inputs(std::span<Reader> readers, std::span<const Need> needs, double margin,
                    const Control& control) {
  const auto state = [&](std::size_t i) -> Reader::State& { return *readers[i].state_; };
  std::vector<std::optional<double>> breadths(readers.size());
  const auto breadth = [&](std::size_t i) {
    if (!breadths[i]) breadths[i] = breadth_of(*state(i).raw);
    return *breadths[i];
  };
  detail::Workers workers(control);
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (readers.size() < 2 || !state(i).reprojection || needs[i].near == Need::Near::everywhere) continue;
    std::size_t mask = i == 0 ? 1 : 0;
    for (std::size_t j = mask + 1; needs[i].near == Need::Near::each_other_input && j < readers.size(); ++j)
      if (j != i && breadth(j) < breadth(mask)) mask = j;
    state(i).raw->keeps_order = needs[i].in_order;
    // The first input's longitudes are those of all of it.
    state(i).agree_on_longitudes();
    // A map's scale is seldom off by more than ten.
    const double densify = state(i).raw->options.densify;
    const double metres =
        10 * (margin * metres_per_unit_of(state(i).header.crs) + (std::isinf(densify) ? 0 : densify));
    confine_to_neighbourhood(*state(i).raw, *state(i).reprojection, *state(mask).raw, metres,
                             needs[i].cutting, workers);
    if (state(i).raw->neighbourhood) state(i).mask = &state(mask).header;
  }
}

}  // namespace overlace::driver
