#include "c_api/combine.hpp"

#include <algorithm>
#include <array>

#include "layers/crs.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/overlay.hpp"

namespace overlace::driver {
namespace {

using Pair = std::array<Layer, 2>;

Operation operation_named(std::string_view name) {
  if (name == "intersection") return Operation::intersection;
  if (name == "union") return Operation::union_;
  if (name == "difference") return Operation::difference;
  if (name == "symdifference") return Operation::symmetric_difference;
  throw UsageError(code::unknown_tool,
                   "unknown operation '{tool}'; choose intersection, union, difference or symdifference",
                   name);
}

// The features of a layer as one.
Layer joined(const Layer& features) {
  Layer one;
  one.add_feature();
  for (FeatureIndex feature = 0; feature < features.size(); ++feature)
    for (std::size_t i = 0; i < features.path_count(feature); ++i) one.add_path(features.path(feature, i));
  return one;
}

Layer traced(const Rows& rows) {
  Layer features;
  for (std::size_t row = 0; row < rows.size(); ++row) rows.trace(row, features);
  return features;
}

Layer selected(const Pair& pair, Operation operation) {
  const OverlayOptions options{.control = {1}};
  const Selection selection{.operation = operation,
                            .keep_lower_dimensions = operation == Operation::intersection};
  return traced(Overlay(pair, options).select(selection, options.control));
}

Layer dissolved(const Layer& features) {
  const OverlayOptions options{.groups = {std::vector<FeatureIndex>(features.size())}, .control = {1}};
  return traced(Overlay({&features, 1}, options).dissolve(0, options.control));
}

// One feature, without the lines and points that its parts of a higher dimension cover.
Layer without_covered(const Layer& features) {
  std::array<Layer, 3> parts;
  for (Layer& part : parts) part.add_feature();
  const Layer shape = joined(features);
  for (std::size_t i = 0; i < shape.path_count(0); ++i)
    parts.at(dimension_of(shape.path(0, i).kind)).add_path(shape.path(0, i));
  Layer kept;
  for (int dimension = 2; dimension >= 0; --dimension) {
    const Layer& part = parts.at(dimension);
    if (part.points().empty()) continue;
    const Layer rest = kept.size() == 0 ? part : selected({part, joined(kept)}, Operation::difference);
    for (FeatureIndex feature = 0; feature < rest.size(); ++feature) kept.add_feature(rest, feature);
  }
  return joined(kept);
}

// One feature.
Layer combined(const Pair& pair, Operation operation) {
  if (operation == Operation::union_) {
    Layer both = pair[0];
    both.add_feature(pair[1], 0);
    return without_covered(dissolved(both));
  }
  const Layer rows = selected(pair, operation);
  // What only the one covers may border on what only the other does.
  return joined(operation == Operation::symmetric_difference && rows.size() > 1 ? dissolved(rows) : rows);
}

// An empty result has the dimension that a full one would have at most.
WkbType empty_type(const Pair& pair, Operation operation) {
  std::array<int, 2> dimensions = {-1, -1};
  for (std::size_t side = 0; side < 2; ++side)
    for (std::size_t i = 0; i < pair.at(side).path_count(0); ++i)
      dimensions.at(side) = std::max(dimensions.at(side), dimension_of(pair.at(side).path(0, i).kind));
  int dimension = operation == Operation::difference ? dimensions[0] : std::ranges::max(dimensions);
  if (operation == Operation::intersection) dimension = std::ranges::min(dimensions);
  return dimension < 0 ? WkbType::collection : static_cast<WkbType>(dimension + 1);
}

std::string combined_wkb(const std::array<const MemoryTable*, 2>& tables, std::size_t row,
                         Operation operation) {
  Pair pair;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::size_t own_row = tables.at(side)->size() == 1 ? 0 : row;
    const std::span<const unsigned char> wkb = tables.at(side)->wkb(own_row);
    if (wkb.empty()) return {};
    try {
      read_wkb(wkb, pair.at(side));
    } catch (const std::invalid_argument& error) {
      throw Failure(code::bad_feature, "{input}, feature {feature}: {cause}", side ? "input 2" : "input 1",
                    own_row, error.what());
    }
  }
  const Layer shape = combined(pair, operation);
  std::string wkb;
  write_wkb({shape, 0}, shape.points().empty() ? empty_type(pair, operation) : WkbType::any, shape.has_z(),
            shape.has_m(), wkb);
  return wkb;
}

}  // namespace

MemoryTable combine_rows(const MemoryTable& first, const MemoryTable& second, std::string_view operation,
                         const Control& control) {
  const Operation chosen = operation_named(operation);
  const std::size_t count = first.size() == 1 ? second.size() : first.size();
  if (second.size() != count && second.size() != 1)
    throw UsageError(code::bad_call, "the inputs have {count} and {other_count}",
                     counted(first.size(), "row"), counted(second.size(), "row"));
  if (first.schema.crs && second.schema.crs && !same_crs(first.schema.crs, second.schema.crs))
    throw UsageError(code::bad_crs, "the inputs are in {crs} and {other_crs}; pairs are not reprojected",
                     crs_name(first.schema.crs), crs_name(second.schema.crs));
  std::vector<std::string> shapes(count);
  std::atomic<std::size_t> done = 0;
  detail::Workers workers(control);
  workers.for_each(count, 16, [&](std::size_t row) {
    shapes[row] = combined_wkb({&first, &second}, row, chosen);
    workers.report_progress(static_cast<double>(++done) / static_cast<double>(count));
  });
  MemoryTable result;
  result.schema.crs = first.schema.crs ? first.schema.crs : second.schema.crs;
  for (const std::string& wkb : shapes) result.add_row(wkb.data(), wkb.size());
  return result;
}

}  // namespace overlace::driver
