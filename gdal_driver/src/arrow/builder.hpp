// Making an Arrow array of any type from packed values, whose form value.hpp gives.
#pragma once
#include <unordered_map>

#include "arrow/type.hpp"

namespace overlace::driver {

class ArrayBuilder {
 public:
  // The type must outlive the builder, and have no runs. Its dictionaries are its levels, and must hold every
  // value that is appended.
  explicit ArrayBuilder(const ArrowType& type);

  // Takes one value from the front. Throws BadArrow if the offsets cannot count that far.
  void append_packed(std::string_view& packed);
  void append_null();
  // For a string or a binary of no fixed size.
  void append_bytes(std::string_view bytes);
  // To append a struct, append to each of its children and then call end_value().
  ArrayBuilder& child(std::size_t position) { return children_[position]; }
  void end_value(bool is_valid = true);

  // `out` owns all that it points to.
  void finish(ArrowArray& out) &&;

 private:
  void append_offset(std::size_t offset, std::string& buffer) const;
  void append_list(std::size_t first);
  void append_choice(std::size_t position, std::string_view& packed);
  void append_level(std::string_view& packed);

  const ArrowType& type_;
  std::size_t size_ = 0, nulls_ = 0;
  // Arrow's buffers, in its order. A union has its type ids in the first, and all others their validity.
  std::vector<std::string> buffers_;
  std::vector<ArrayBuilder> children_;
  std::unordered_map<std::string_view, std::size_t> level_positions_;
};

}  // namespace overlace::driver
