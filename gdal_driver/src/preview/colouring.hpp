// The ways in which a preview colours its rows.
#pragma once
#include <memory>

#include "preview/picture_frame.hpp"
#include "request/result.hpp"

namespace overlace::driver {

struct DrawnRow {
  const RowSource& batch;
  // Its position in the batch.
  std::size_t number;
  // Where it is, with its values.
  const RowBuffer& buffer;
  FeatureIndex feature;
};

// It sees every row once, then settles on a legend, and only then gives colours.
class Colouring {
 public:
  virtual ~Colouring() = default;

  virtual void see(const DrawnRow& row) = 0;
  // `is_thin` says that the result has only lines and points.
  virtual Legend settle(bool is_thin) = 0;
  virtual Colour colour(const DrawnRow& row, const PictureFrame& frame, bool is_thin) const = 0;
};

// By the field of this name; or else by the tool's theme, a mesh's heights or the tool's own colours. Throws
// UsageError if the result has no such field.
std::unique_ptr<Colouring> choose_colouring(const Result& result, const std::string& field);

std::unique_ptr<Colouring> colouring_by_field(const Field& field, std::size_t position, const Theme& theme);

inline constexpr Colour no_value_colour = 0xd9d9d9;

}  // namespace overlace::driver
