#include "arrow/builder.hpp"

#include <deque>
#include <memory>

#include "arrow/value.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

std::string_view take_bytes(std::string_view& packed, std::size_t size) {
  const std::string_view front = packed.substr(0, size);
  packed.remove_prefix(size);
  return front;
}

std::size_t take_count(std::string_view& packed) {
  return load_number<std::uint64_t>(as_bytes(take_bytes(packed, 8)).data(), std::endian::little);
}

void skip_packed(const ArrowType& declared, std::string_view& packed) {
  using enum ArrowType::Layout;
  const ArrowType& type = declared.values();
  if (take_bytes(packed, 1)[0] == 0) return;
  if (type.children.empty() && type.layout != structure) {
    take_bytes(packed, type.layout == bits ? 1 : type.layout == fixed ? type.width : take_count(packed));
  } else if (type.layout == structure) {
    for (const ArrowType& child : type.children) skip_packed(child, packed);
  } else if (type.is_union()) {
    const std::size_t position = as_bytes(take_bytes(packed, 1))[0];
    skip_packed(type.children[position], packed);
  } else {
    for (std::size_t left = take_count(packed); left > 0; --left) skip_packed(type.children[0], packed);
  }
}

void set_bit(std::string& bitmap, std::size_t position, bool value) {
  if (position % 8 == 0) bitmap += '\0';
  bitmap.back() = static_cast<char>(bitmap.back() | value << position % 8);
}

struct ArrayMemory {
  std::vector<std::string> buffers;
  std::vector<const void*> addresses;
  std::deque<Released<ArrowArray>> nested;
  std::vector<ArrowArray*> children;
};

}  // namespace

ArrayBuilder::ArrayBuilder(const ArrowType& type) : type_(type), buffers_(type.buffer_count()) {
  using enum ArrowType::Layout;
  if (type.layout == byte_views) buffers_.emplace_back();
  // A short string would lie inside its object, and need not be aligned there.
  for (std::string& buffer : buffers_) buffer.reserve(64);
  if (type.layout == bytes || type.layout == list) append_offset(0, buffers_[1]);
  for (const ArrowType& child : type.children) children_.emplace_back(child);
  for (std::size_t i = 0; i < type.levels.size(); ++i) level_positions_.emplace(type.levels[i], i);
}

void ArrayBuilder::append_offset(std::size_t offset, std::string& buffer) const {
  if (type_.width == 8) return append_number<std::uint64_t>(offset, buffer);
  if (offset > INT32_MAX) throw BadArrow("a value is too large for offsets of 32 bits");
  append_number(static_cast<std::int32_t>(offset), buffer);
}

void ArrayBuilder::end_value(bool is_valid) {
  if (!buffers_.empty()) set_bit(buffers_[0], size_, is_valid);
  ++size_;
  nulls_ += !is_valid;
}

void ArrayBuilder::append_bytes(std::string_view bytes) {
  if (type_.layout == ArrowType::Layout::bytes) {
    buffers_[2] += bytes;
    append_offset(buffers_[2].size(), buffers_[1]);
  } else {
    append_offset(bytes.size(), buffers_[1]);
    if (bytes.size() <= 12) {
      buffers_[1].append(bytes).append(12 - bytes.size(), '\0');
    } else {
      buffers_[1].append(bytes.substr(0, 4)).append(4, '\0');
      append_offset(buffers_[2].size(), buffers_[1]);
      buffers_[2] += bytes;
    }
  }
  end_value();
}

// The items are the child's rows from `first` on.
void ArrayBuilder::append_list(std::size_t first) {
  if (type_.layout == ArrowType::Layout::list) append_offset(children_[0].size_, buffers_[1]);
  if (type_.layout != ArrowType::Layout::list_view) return;
  append_offset(first, buffers_[1]);
  append_offset(children_[0].size_ - first, buffers_[2]);
}

void ArrayBuilder::append_choice(std::size_t position, std::string_view& packed) {
  buffers_[0] += static_cast<char>(type_.type_ids[position]);
  const bool is_dense = type_.layout == ArrowType::Layout::dense_union;
  if (is_dense) append_offset(children_[position].size_, buffers_[1]);
  children_[position].append_packed(packed);
  for (std::size_t i = 0; i < children_.size() && !is_dense; ++i)
    if (i != position) children_[i].append_null();
  ++size_;
}

void ArrayBuilder::append_level(std::string_view& packed) {
  const std::string_view start = packed;
  skip_packed(type_, packed);
  const auto found = level_positions_.find(start.substr(0, start.size() - packed.size()));
  if (found == level_positions_.end()) throw BadArrow("a value is not in its column's dictionary");
  append_number<std::uint64_t>(found->second, buffers_[1]);
  buffers_[1].resize(buffers_[1].size() - 8 + type_.width);
  end_value();
}

void ArrayBuilder::append_null() {
  using enum ArrowType::Layout;
  if (type_.is_union()) {
    // A union has no nulls of its own.
    const char zero = 0;
    std::string_view packed_null(&zero, 1);
    return append_choice(0, packed_null);
  }
  if (type_.layout == bits) set_bit(buffers_[1], size_, false);
  if (type_.layout == fixed) buffers_[1].append(type_.width, '\0');
  if (type_.layout == bytes) append_offset(buffers_[2].size(), buffers_[1]);
  if (type_.layout == byte_views) buffers_[1].append(16, '\0');
  if (type_.layout == list || type_.layout == list_view) append_list(children_[0].size_);
  const std::size_t fillers = type_.layout == fixed_list ? type_.width : type_.layout == structure;
  for (ArrayBuilder& child : children_)
    for (std::size_t i = 0; i < fillers; ++i) child.append_null();
  end_value(false);
}

void ArrayBuilder::append_packed(std::string_view& packed) {
  using enum ArrowType::Layout;
  if (packed[0] != 0 && !type_.dictionary.empty()) return append_level(packed);
  if (take_bytes(packed, 1)[0] == 0) return append_null();
  if (type_.is_union()) {
    const std::size_t position = as_bytes(take_bytes(packed, 1))[0];
    return append_choice(position, packed);
  }
  if (type_.layout == bytes || type_.layout == byte_views) {
    const std::size_t size = take_count(packed);
    return append_bytes(take_bytes(packed, size));
  }
  if (type_.layout == bits) {
    set_bit(buffers_[1], size_, take_bytes(packed, 1)[0] != 0);
  } else if (type_.layout == fixed) {
    buffers_[1] += take_bytes(packed, type_.width);
  } else if (type_.layout == structure) {
    for (ArrayBuilder& child : children_) child.append_packed(packed);
  } else {
    const std::size_t first = children_[0].size_;
    for (std::size_t left = take_count(packed); left > 0; --left) children_[0].append_packed(packed);
    append_list(first);
  }
  end_value();
}

void ArrayBuilder::finish(ArrowArray& out) && {
  if (type_.layout == ArrowType::Layout::byte_views)
    append_number<std::uint64_t>(buffers_[2].size(), buffers_[3]);
  auto memory = std::make_unique<ArrayMemory>();
  memory->buffers = std::move(buffers_);
  memory->addresses.reserve(4);  // so that the address of none is not null
  for (const std::string& buffer : memory->buffers) memory->addresses.push_back(buffer.data());
  for (ArrayBuilder& child : children_)
    std::move(child).finish(*memory->children.emplace_back(&memory->nested.emplace_back()));
  if (!type_.dictionary.empty()) {
    ArrayBuilder levels(type_.dictionary[0]);
    for (std::string_view level : type_.levels) levels.append_packed(level);
    std::move(levels).finish(memory->nested.emplace_back());
  }
  out = {.length = static_cast<std::int64_t>(size_),
         .null_count = static_cast<std::int64_t>(nulls_),
         .offset = 0,
         .n_buffers = static_cast<std::int64_t>(memory->addresses.size()),
         .n_children = static_cast<std::int64_t>(children_.size()),
         .buffers = memory->addresses.data(),
         .children = memory->children.data(),
         .dictionary = type_.dictionary.empty() ? nullptr : &memory->nested.back(),
         .release =
             [](ArrowArray* array) {
               delete static_cast<ArrayMemory*>(array->private_data);
               array->release = nullptr;
             },
         .private_data = nullptr};
  out.private_data = memory.release();
}

}  // namespace overlace::driver
