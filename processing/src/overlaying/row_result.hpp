// Makes a tool's result of an overlay's rows: their shapes, their values, their sizes and their balance.
#pragma once
#include "overlaying/attributes.hpp"
#include "overlaying/overlay_run.hpp"

namespace overlace::processing {

// A result's fields, without those of --measure, and how to fill them.
struct RowValues {
  std::vector<Field> fields;
  // Appends a row's values. The shares are known if --measure or --apportion was given.
  std::function<void(Cover cover, const Shares& shares, RowBuffer& out)> add;
};

// The rows have the type `polygons_as` if that is given, and otherwise the run's row_type().
Result row_result(std::shared_ptr<const OverlayRun> run, RowValues values, const Arguments& arguments,
                  const Context& context, std::optional<WkbType> polygons_as = {});

}  // namespace overlace::processing
