// Reading the values of an Arrow array of any type.
//
// A value can also be packed into bytes that do not depend on its array. That is how a column is carried
// along when no Column can hold its meaning. The packed form is a 0 for null, or else a 1 and then:
//
//   fixed width, boolean   the value's bytes, or one byte
//   string, binary         the size in 64 bits, and the bytes
//   any list               the count in 64 bits, and each item packed
//   struct                 each member packed
//   union                  the child's position in one byte, and its value packed
//
// Dictionaries and runs leave no trace in it.
#pragma once
#include <cstring>

#include "arrow/type.hpp"

namespace overlace::driver {

// Throws BadArrow unless the array has the buffers and children that its type asks for.
void check_array(const ArrowType& type, const ArrowArray& array);

// One value of a checked array. Functions throw BadArrow if an offset or a position is out of range.
class ArrowValue {
 public:
  // Looks through dictionaries and runs, so type() may differ from `type`.
  ArrowValue(const ArrowType& type, const ArrowArray& array, std::int64_t row);

  const ArrowType& type() const { return *type_; }
  bool is_null() const { return is_null_; }

  // Each of these must suit the type, and the value must not be null.
  // Of a boolean or a fixed width. Nothing if it takes more than 64 bits with its sign.
  std::optional<std::int64_t> integer() const;
  double real() const { return type_->width == 4 ? item<float>(1, at_) : item<double>(1, at_); }
  // Of a string, a binary or a fixed width.
  std::string_view bytes() const;
  // The rows of a list's child that are its items.
  std::pair<std::int64_t, std::int64_t> items() const;
  ArrowValue child(std::size_t position, std::int64_t row) const {
    return {type_->children[position], *array_->children[position], row};
  }
  ArrowValue member(std::size_t position) const { return child(position, at_); }
  // Of a union: which child has the value, and that value.
  std::pair<std::size_t, ArrowValue> choice() const;

  void pack(std::string& out) const;

 private:
  template <class Item>
  Item item(int buffer, std::int64_t position) const {
    Item value;
    std::memcpy(&value, static_cast<const char*>(array_->buffers[buffer]) + position * sizeof value,
                sizeof value);
    return value;
  }
  bool bit(int buffer) const { return item<std::uint8_t>(buffer, at_ / 8) >> at_ % 8 & 1; }
  std::int64_t offset(int buffer, std::int64_t position) const {
    return type_->width == 4 ? item<std::int32_t>(buffer, position) : item<std::int64_t>(buffer, position);
  }
  std::int64_t run() const;
  std::string_view viewed_bytes() const;

  const ArrowType* type_;
  const ArrowArray* array_;
  std::int64_t at_;  // with the array's offset
  bool is_null_ = false;
};

}  // namespace overlace::driver
