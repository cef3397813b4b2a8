#include "arrow/value.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

static_assert(std::endian::native == std::endian::little, "integers are widened as little-endian bytes");

}  // namespace

void check_array(const ArrowType& type, const ArrowArray& array) {
  using enum ArrowType::Layout;
  if (array.length < 0 || array.offset < 0) throw BadArrow("an array has a negative length or offset");
  const std::int64_t buffers = static_cast<std::int64_t>(type.buffer_count());
  // Some producers give the null type a buffer, which is never read.
  const bool may_have_more = type.layout == byte_views || type.layout == null;
  if (array.n_buffers < buffers || (array.n_buffers > buffers && !may_have_more))
    throw BadArrow(fmt::format("an array has {} buffers where its type has {}", array.n_buffers, buffers));
  if (buffers > 0 && !array.buffers) throw BadArrow("an array lacks its buffers");
  // The bitmap may be missing, and so may a buffer that would be empty.
  const bool is_empty = array.length == 0 || (type.layout == fixed && type.width == 0);
  const std::int64_t needed = type.layout == bytes || type.layout == byte_views ? 2 : buffers;
  for (std::int64_t i = type.is_union() ? 0 : 1; i < needed && !is_empty; ++i)
    if (!array.buffers[i]) throw BadArrow("an array lacks a buffer");
  if (buffers > 0 && !is_empty && array.null_count > 0 && !array.buffers[0])
    throw BadArrow("an array has nulls but no validity bitmap");

  if (array.n_children != static_cast<std::int64_t>(type.children.size()))
    throw BadArrow(fmt::format("an array has {} children where its type has {}", array.n_children,
                               type.children.size()));
  for (std::size_t i = 0; i < type.children.size(); ++i) {
    if (!array.children || !array.children[i]) throw BadArrow("an array lacks a child");
    check_array(type.children[i], *array.children[i]);
  }
  if (type.dictionary.empty()) return;
  if (!array.dictionary) throw BadArrow("an array lacks its dictionary");
  check_array(type.dictionary[0], *array.dictionary);
}

ArrowValue::ArrowValue(const ArrowType& type, const ArrowArray& array, std::int64_t row)
    : type_(&type), array_(&array), at_(array.offset + row) {
  if (row < 0 || row >= array.length) throw BadArrow("an offset or an index points outside its array");
  if (type.layout == ArrowType::Layout::run_ends) {
    *this = child(1, run());
  } else if (type.layout == ArrowType::Layout::null) {
    is_null_ = true;
  } else if (!type.is_union()) {
    is_null_ = array.null_count != 0 && array.buffers[0] && !bit(0);
    if (!is_null_ && !type.dictionary.empty())
      *this = ArrowValue(type.dictionary[0], *array.dictionary, integer().value_or(-1));
  }
}

// The first run that ends after this row.
std::int64_t ArrowValue::run() const {
  std::int64_t low = 0, high = array_->children[0]->length;
  while (low < high) {
    const std::int64_t middle = low + (high - low) / 2;
    if (child(0, middle).integer().value_or(INT64_MAX) <= at_)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

std::optional<std::int64_t> ArrowValue::integer() const {
  if (type_->layout == ArrowType::Layout::bits) return bit(1);
  const std::string_view stored = bytes();
  const bool is_negative = type_->meaning != ArrowType::Meaning::natural && (stored.back() & 0x80) != 0;
  std::int64_t value = is_negative ? -1 : 0;
  std::memcpy(&value, stored.data(), std::min(stored.size(), sizeof value));
  const bool is_wider = stored.find_first_not_of(is_negative ? '\xff' : '\0', sizeof value) != stored.npos;
  if (is_wider || (value < 0) != is_negative) return std::nullopt;
  return value;
}

std::string_view ArrowValue::bytes() const {
  if (type_->layout == ArrowType::Layout::byte_views) return viewed_bytes();
  if (type_->layout == ArrowType::Layout::fixed)
    return {static_cast<const char*>(array_->buffers[1]) + at_ * type_->width, type_->width};
  const auto [first, end] = items();
  if (first == end) return {};
  if (!array_->buffers[2]) throw BadArrow("an array lacks a buffer");
  return {static_cast<const char*>(array_->buffers[2]) + first, static_cast<std::size_t>(end - first)};
}

// A view is four numbers: the size, and then the bytes if they fit, or else a prefix, a buffer and an offset.
// The last buffer holds the sizes of those before it.
std::string_view ArrowValue::viewed_bytes() const {
  const std::int64_t size = item<std::int32_t>(1, 4 * at_);
  if (size >= 0 && size <= 12)
    return {static_cast<const char*>(array_->buffers[1]) + 16 * at_ + 4, static_cast<std::size_t>(size)};
  const int buffer = item<std::int32_t>(1, 4 * at_ + 2), last = static_cast<int>(array_->n_buffers - 1);
  const std::int64_t first = item<std::int32_t>(1, 4 * at_ + 3);
  if (size < 0 || first < 0 || buffer < 0 || buffer >= last - 2 || !array_->buffers[last] ||
      !array_->buffers[2 + buffer] || first + size > item<std::int64_t>(last, buffer))
    throw BadArrow("a view points outside its buffers");
  return {static_cast<const char*>(array_->buffers[2 + buffer]) + first, static_cast<std::size_t>(size)};
}

std::pair<std::int64_t, std::int64_t> ArrowValue::items() const {
  if (type_->layout == ArrowType::Layout::fixed_list) {
    const auto count = static_cast<std::int64_t>(type_->width);
    return {at_ * count, (at_ + 1) * count};
  }
  const bool is_view = type_->layout == ArrowType::Layout::list_view;
  const std::int64_t first = offset(1, at_), end = is_view ? first + offset(2, at_) : offset(1, at_ + 1);
  // The last offset is all that tells the size of the data.
  if (first < 0 || end < first || (!is_view && end > offset(1, array_->offset + array_->length)))
    throw BadArrow("its offsets are out of order");
  return {first, end};
}

std::pair<std::size_t, ArrowValue> ArrowValue::choice() const {
  const auto found = std::ranges::find(type_->type_ids, item<std::int8_t>(0, at_));
  if (found == type_->type_ids.end()) throw BadArrow("a union's value has an undeclared type");
  const auto position = static_cast<std::size_t>(found - type_->type_ids.begin());
  const bool is_dense = type_->layout == ArrowType::Layout::dense_union;
  return {position, child(position, is_dense ? item<std::int32_t>(1, at_) : at_)};
}

void ArrowValue::pack(std::string& out) const {
  using Layout = ArrowType::Layout;
  out += static_cast<char>(!is_null_);
  if (is_null_) return;
  if (type_->layout == Layout::bits) {
    out += static_cast<char>(bit(1));
  } else if (type_->layout == Layout::structure) {
    for (std::size_t i = 0; i < type_->children.size(); ++i) member(i).pack(out);
  } else if (type_->is_union()) {
    const auto [position, value] = choice();
    out += static_cast<char>(position);
    value.pack(out);
  } else if (type_->children.empty()) {
    const std::string_view value = bytes();
    if (type_->layout != Layout::fixed) append_number<std::uint64_t>(value.size(), out);
    out += value;
  } else {
    const auto [first, end] = items();
    append_number(end - first, out);
    for (std::int64_t row = first; row < end; ++row) child(0, row).pack(out);
  }
}

}  // namespace overlace::driver
