#include "tools/buffer/buffer_rule.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "measuring/ruler.hpp"
#include "overlace/internal/globe.hpp"

namespace overlace::processing {
namespace {

constexpr std::size_t most_bands = 1000;

BufferStyle style_of(const Arguments& arguments) {
  const BufferStyle style{arguments[option::cap], arguments[option::join_style],
                          arguments[option::mitre_limit], arguments[option::side],
                          arguments[option::segments]};
  const auto require = [&](bool holds, const Option& option, std::string_view wanted) {
    if (holds) return;
    throw UsageError(code::bad_option_value, "{option} needs {wanted}, not '{value}'", option, wanted,
                     arguments.word(option));
  };
  arguments.refuse_both(option::segments, option::max_error);
  require(style.mitre_limit >= 1, option::mitre_limit, "a number of at least 1");
  require(style.segments >= 1 && style.segments <= most_buffer_segments, option::segments,
          "a whole number from 1 to " + std::to_string(most_buffer_segments));
  require(!arguments.has(option::max_error) || arguments[option::max_error], option::max_error,
          "more than 0");
  return style;
}

// What one unit of the distance field is.
Quantity unit_of_field(const Arguments& arguments, const Crs& crs) {
  if (!arguments.has(option::field_unit)) {
    if (!is_in_degrees(crs)) return {1};
    if (arguments[option::geodesic]) return {1, Quantity::Unit::metres};
    throw UsageError(code::in_degrees,
                     "the layer is in degrees, so {option} needs a unit; give {other} with m, km or deg",
                     option::distance_field, option::field_unit);
  }
  const std::optional<Quantity> unit = parse_distance("1 " + arguments[option::field_unit]);
  if (unit && unit->unit != Quantity::Unit::of_map) return *unit;
  throw UsageError(code::bad_option_value,
                   "{option} needs a unit such as m, km, ft, mi or deg, not '{value}'", option::field_unit,
                   arguments[option::field_unit]);
}

// The distances, or else the unit of the field that has them.
std::vector<Quantity> given_distances(const Arguments& arguments, const Crs& crs) {
  arguments.refuse_both(option::buffer_distances, option::distance_field);
  if (arguments.has(option::distance_field)) return {unit_of_field(arguments, crs)};
  if (!arguments.has(option::buffer_distances))
    throw UsageError(code::missing_option, "buffer needs {option} or {other}", option::buffer_distances,
                     option::distance_field);
  if (arguments.has(option::field_unit))
    throw UsageError(code::conflicting_options, "{option} needs {other}", option::field_unit,
                     option::distance_field);
  std::vector<Quantity> given = arguments[option::buffer_distances];
  if (given.size() > most_bands)
    throw UsageError(code::bad_option_value, "{option} takes at most {most} distances",
                     option::buffer_distances, most_bands);
  return given;
}

// Whether these distances are to be taken in the plane of a map in degrees.
bool are_plane_angles(std::span<const Quantity> given, const Arguments& arguments, const Crs& crs) {
  if (!is_in_degrees(crs) || arguments[option::geodesic]) return false;
  const auto any_in = [&](Quantity::Unit unit) {
    return std::ranges::any_of(given, [&](Quantity it) { return it && it.unit == unit; });
  };
  if (any_in(Quantity::Unit::metres) && any_in(Quantity::Unit::degrees))
    throw UsageError(code::bad_option_value, "{option} cannot mix degrees with lengths on the ground",
                     option::buffer_distances);
  return !any_in(Quantity::Unit::metres);
}

void check_buffered_kinds(const Table& table, Kinds kinds, std::span<const double> distances,
                          const Arguments& arguments, Notes& notes) {
  if (kinds == Kinds::none) return;
  if (!includes(kinds, Kinds::polygons) && !distances.empty() && distances.back() <= 0) {
    throw UsageError(code::wrong_geometry_kind,
                     "{input} has {kinds}, which have no buffer at {option} {value}", table.name,
                     list_kinds(kinds), option::buffer_distances, arguments.word(option::buffer_distances));
  }
  if (arguments[option::side] != BufferSide::both && kinds != Kinds::lines) {
    notes.warn(code::idle_option,
               "{option} applies only to lines, so the {kinds} of {input} are buffered all round",
               option::side, list_kinds(kinds & (Kinds::points | Kinds::polygons)), table.name);
  }
}

void check_latitudes(const Table& table, double degrees_per_unit) {
  for (FeatureIndex feature = 0; feature < table.size(); ++feature) {
    const Box box = table.shapes.bounds(feature);
    if (box.empty() || std::max(-box.min.y, box.max.y) * degrees_per_unit <= 90 + 1e-6) continue;
    throw Failure(
        code::doubtful_coordinates,
        "{input}: feature {feature} has a latitude beyond 90 degrees; give the true CRS with {option}",
        table.name, table.ids[feature], option::assigned_crs);
  }
}

// Each feature as redraw(some features, their tolerance) gives it.
Layer redraw_each(const Layer& shapes, std::span<const double> tolerances,
                  const std::function<Layer(const Layer&, double)>& redraw) {
  std::map<double, Layer> by_tolerance;
  std::vector<FeatureIndex> places;
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
    places.push_back(by_tolerance[tolerances[feature]].add_feature(shapes, feature));
  for (auto& [tolerance, some] : by_tolerance) some = redraw(some, tolerance);
  Layer all;
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
    all.add_feature(by_tolerance[tolerances[feature]], places[feature]);
  return all;
}

}  // namespace

BufferRule::BufferRule(const Inputs& inputs, const Arguments& arguments, Notes& notes)
    : crs_(inputs.tables[0].crs),
      style_(style_of(arguments)),
      field_(inputs.field(option::distance_field, arguments)) {
  const std::vector<Quantity> given = given_distances(arguments, crs_);
  choose_surface(inputs, arguments, are_plane_angles(given, arguments, crs_), notes);
  // Drawing in degrees and back takes the rest of the error.
  style_.max_error = surface_.distance_of(option::max_error, arguments[option::max_error], crs_) *
                     (surface_.moves_shapes() ? 0.8 : 1);
  if (field_) {
    field_unit_ = surface_.distance_of(option::field_unit, given[0], crs_);
  } else {
    for (const Quantity distance : given)
      distances_.push_back(surface_.distance_of(option::buffer_distances, distance, crs_));
  }
  std::ranges::sort(distances_);
  distances_.erase(std::unique(distances_.begin(), distances_.end()), distances_.end());
  for (const double distance : distances_) {
    if (const std::optional<Message> objection = objection_to(distance)) {
      throw UsageError(code::bad_option_value, "{option} {value} {objection}", option::buffer_distances,
                       arguments.word(option::buffer_distances), *objection);
    }
  }
  check_buffered_kinds(inputs.tables[0], inputs.kinds(0), distances_, arguments, notes);
}

void BufferRule::choose_surface(const Inputs& inputs, const Arguments& arguments, bool in_angles,
                                Notes& notes) {
  if (in_angles) return;
  const Box extent = inputs.survey(0).extent;
  if (!is_in_degrees(crs_)) {
    const Ruler ruler(crs_, extent, arguments, notes);
    ruler.warn_of_distortion(extent, 1, notes);
    if (!ruler.is_on_ground()) return;
  }
  surface_ = Surface(crs_);
  const GeodesicMetric metric = crs_->geodesic_metric();
  globe_ = Globe{metric.semi_major_axis, metric.flattening};
  // A layer whose longitudes run from 0 to 360 keeps that range.
  if (!surface_.moves_shapes() && extent.max.x > 180 + seam_slack && extent.min.x >= 0) globe_->west = 0;
}

std::optional<Message> BufferRule::objection_to(double distance) const {
  const double size = std::abs(distance);
  if (!std::isfinite(distance)) return Message("is not a number");
  const double corner = std::max(style_.join == JoinStyle::mitre ? style_.mitre_limit : 1,
                                 style_.cap == CapStyle::square ? std::numbers::sqrt2 : 1);
  if (globe_ && size * corner > 0.9 * std::numbers::pi * globe_->semi_major_axis * (1 - globe_->flattening))
    return Message("reaches{how} nearly to the other side of the globe, or beyond",
                   corner > 1 ? Message(", with its corners,") : Message());
  if (size > 1e290) return Message("is too large");
  // The ellipsoid takes a third of the error for itself.
  if (style_.max_error > 0 && style_.max_error < 2 * size * finest_chord_depth_)
    return Message("needs too many chords to stay within {other}", option::max_error);
  return std::nullopt;
}

std::vector<double> BufferRule::feature_distances(const Table& table, std::size_t band) const {
  std::vector<double> distances(table.size(), field_ ? 0 : distances_[band]);
  for (FeatureIndex feature = 0; field_ && feature < table.size(); ++feature) {
    if (table.shapes.path_count(feature) == 0) continue;
    const Column& column = table.columns[*field_];
    const double distance = distances[feature] = column.number(feature).value_or(NAN) * field_unit_;
    const std::optional<Message> objection = objection_to(distance);
    if (!objection) continue;
    throw Failure(
        code::bad_value,
        "{input}: feature {feature} has {value} in the field '{field}' of {option}, which {objection}",
        table.name, table.ids[feature], column.is_null(feature) ? "NULL" : column.as_text(feature),
        table.fields[*field_].name, option::distance_field, *objection);
  }
  return distances;
}

// A power of two, so that a field's distances have few different ones.
double BufferRule::redrawing_tolerance(double distance) const {
  const double error = std::min(buffer_error(distance, style_), buffer_error(distance));
  return std::ldexp(1.0, std::ilogb(std::max(error / 8, 1e-3)));
}

Buffers BufferRule::redrawn_buffers(const Table& table, const BufferOptions& options) const {
  const auto off_map = [&](FeatureIndex feature, std::string_view what) {
    return Failure(
        code::cannot_reproject,
        "{input}: {what}feature {feature} reaches off the map in {crs}; choose another with {option}",
        table.name, what, table.ids[feature], crs_->name(), option::target_crs);
  };
  const Control aside = share_of(options.control, 0, 0);
  std::vector<double> tolerances;
  for (const double distance : options.feature_distances) tolerances.push_back(redrawing_tolerance(distance));
  const Layer in_degrees = redraw_each(table.shapes, tolerances, [&](const Layer& shapes, double tolerance) {
    return crs_->to_degrees(shapes, tolerance, aside);
  });
  // Of each source, the member that needs the finest drawing.
  std::vector<std::optional<FeatureIndex>> finest(table.size());
  for (FeatureIndex feature = 0; feature < table.size(); ++feature) {
    if (table.shapes.path_count(feature) == 0) continue;
    if (in_degrees.path_count(feature) == 0) throw off_map(feature, "");
    std::optional<FeatureIndex>& member = finest[options.groups.empty() ? feature : options.groups[feature]];
    if (!member || tolerances[feature] < tolerances[*member]) member = feature;
  }

  Buffers made = buffer(in_degrees, options);
  Layer buffers;
  std::vector<FeatureIndex> members;
  std::vector<double> row_tolerances;
  for (BufferRow& row : made.rows) {
    buffers.add_feature(std::exchange(row.shape, {}));
    row_tolerances.push_back(tolerances[members.emplace_back(finest[row.source].value_or(0))]);
  }
  buffers = redraw_each(buffers, row_tolerances, [&](const Layer& shapes, double tolerance) {
    return crs_->from_degrees(shapes, tolerance, aside);
  });
  for (FeatureIndex row = 0; row < buffers.size(); ++row) {
    if (buffers.path_count(row) == 0)
      throw off_map(members[row],
                    options.groups.empty() ? "the buffer of " : "the buffer of the group with ");
  }
  // Borders that nearly touched may cross in the new drawing, which a buffer of zero repairs.
  for (BufferRow& row : buffer(buffers, {.distances = {0}, .control = aside}).rows)
    made.rows[row.source].shape = std::move(row.shape);
  return made;
}

NestedBuffers BufferRule::buffers(const Table& table, const std::vector<FeatureIndex>& groups,
                                  const Control& control) const {
  if (globe_ && crs_->is_geographic()) check_latitudes(table, crs_->unit());
  const std::size_t bands = std::max<std::size_t>(distances_.size(), 1);
  NestedBuffers result;
  result.shapes.assign(groups.empty() ? table.size() : std::ranges::max(groups) + 1,
                       std::vector<MultiPolygon>(bands));
  Buffers made;
  for (std::size_t band = 0; band < bands; ++band) {
    const BufferOptions options{
        .feature_distances = feature_distances(table, band),
        .groups = groups,
        .style = style_,
        .control = share_of(control, double(band) / double(bands), double(band + 1) / double(bands)),
        .globe = globe_};
    made = surface_.moves_shapes() ? redrawn_buffers(table, options) : buffer(table.shapes, options);
    for (BufferRow& row : made.rows) result.shapes[row.source][band] = std::move(row.shape);
  }
  // What has no buffer at the largest distance has none at all.
  for (const FeatureIndex feature : made.vanished) result.vanished.push_back(table.ids[feature]);
  for (const FeatureIndex feature : made.repaired) result.repaired.push_back(table.ids[feature]);
  for (FeatureIndex feature = 0; feature < table.size(); ++feature)
    if (table.shapes.path_count(feature) == 0) result.empty.push_back(table.ids[feature]);
  return result;
}

}  // namespace overlace::processing
