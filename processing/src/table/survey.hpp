// What is known of a layer's shapes without having them at hand.
#pragma once
#include "table/table.hpp"

namespace overlace::processing {

struct Survey {
  std::size_t features = 0, vertices = 0;
  Kinds kinds = Kinds::none;
  bool has_z = false, has_m = false;
  // Whether a feature has several points, lines or polygons.
  bool has_multipart = false;
  Box extent;

  void add(const Layer& shapes);
  // Of a layer without any shape, the kinds, Z and M become those that it declares.
  void complete(const std::optional<GeometryType>& declared);
};

Survey survey_of(const Table& table);

// The kinds alone, which are quicker to find.
Kinds kinds_in(const Layer& layer);
// Those that the table has or, if it has no shapes, declares.
Kinds kinds_in(const Table& table);

// For rows that copy a table's shapes: its own type if they all fit it, and otherwise the multi type.
std::optional<GeometryType> unchanged_type(const Table& table, const Survey& survey);
inline std::optional<GeometryType> unchanged_type(const Table& table) {
  return unchanged_type(table, survey_of(table));
}

}  // namespace overlace::processing
