#include "arrow/type.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <memory>

#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

using Layout = ArrowType::Layout;
using Meaning = ArrowType::Meaning;

struct Format {
  std::string_view text;  // with a colon if parameters follow
  const char* name;
  Layout layout;
  Meaning meaning = Meaning::other;
  std::size_t width = 0;
  std::int64_t ticks_per_day = 0;
};

constexpr std::int64_t seconds = 86'400, millis = 1000 * seconds, micros = 1000 * millis,
                       nanos = 1000 * micros;

constexpr Format known_formats[] = {
    {"n", "null", Layout::null},
    {"b", "boolean", Layout::bits, Meaning::boolean},
    {"c", "int8", Layout::fixed, Meaning::integer, 1},
    {"s", "int16", Layout::fixed, Meaning::integer, 2},
    {"i", "int32", Layout::fixed, Meaning::integer, 4},
    {"l", "int64", Layout::fixed, Meaning::integer, 8},
    {"C", "uint8", Layout::fixed, Meaning::natural, 1},
    {"S", "uint16", Layout::fixed, Meaning::natural, 2},
    {"I", "uint32", Layout::fixed, Meaning::natural, 4},
    {"L", "uint64", Layout::fixed, Meaning::natural, 8},
    {"e", "float16", Layout::fixed, Meaning::other, 2},
    {"f", "float32", Layout::fixed, Meaning::real, 4},
    {"g", "float64", Layout::fixed, Meaning::real, 8},
    {"d:", "decimal", Layout::fixed, Meaning::decimal, 16},
    {"u", "string", Layout::bytes, Meaning::text, 4},
    {"U", "string", Layout::bytes, Meaning::text, 8},
    {"vu", "string", Layout::byte_views, Meaning::text},
    {"z", "binary", Layout::bytes, Meaning::binary, 4},
    {"Z", "binary", Layout::bytes, Meaning::binary, 8},
    {"vz", "binary", Layout::byte_views, Meaning::binary},
    {"w:", "fixed-size binary", Layout::fixed, Meaning::binary},
    {"tdD", "date32", Layout::fixed, Meaning::date, 4, 1},
    {"tdm", "date64", Layout::fixed, Meaning::date, 8, millis},
    {"tts", "time in s", Layout::fixed, Meaning::time, 4, seconds},
    {"ttm", "time in ms", Layout::fixed, Meaning::time, 4, millis},
    {"ttu", "time in us", Layout::fixed, Meaning::time, 8, micros},
    {"ttn", "time in ns", Layout::fixed, Meaning::time, 8, nanos},
    {"tss:", "timestamp in s", Layout::fixed, Meaning::timestamp, 8, seconds},
    {"tsm:", "timestamp in ms", Layout::fixed, Meaning::timestamp, 8, millis},
    {"tsu:", "timestamp in us", Layout::fixed, Meaning::timestamp, 8, micros},
    {"tsn:", "timestamp in ns", Layout::fixed, Meaning::timestamp, 8, nanos},
    {"tDs", "duration in s", Layout::fixed, Meaning::other, 8},
    {"tDm", "duration in ms", Layout::fixed, Meaning::other, 8},
    {"tDu", "duration in us", Layout::fixed, Meaning::other, 8},
    {"tDn", "duration in ns", Layout::fixed, Meaning::other, 8},
    {"tiM", "interval in months", Layout::fixed, Meaning::other, 4},
    {"tiD", "interval in days", Layout::fixed, Meaning::other, 8},
    {"tin", "interval", Layout::fixed, Meaning::other, 16},
    {"+l", "list", Layout::list, Meaning::other, 4},
    {"+L", "list", Layout::list, Meaning::other, 8},
    {"+vl", "list", Layout::list_view, Meaning::other, 4},
    {"+vL", "list", Layout::list_view, Meaning::other, 8},
    {"+w:", "fixed-size list", Layout::fixed_list},
    {"+m", "map", Layout::list, Meaning::other, 4},
    {"+s", "struct", Layout::structure},
    {"+us:", "union", Layout::sparse_union},
    {"+ud:", "union", Layout::dense_union},
    {"+r", "runs", Layout::run_ends},
};

const Format& find_format(std::string_view text) {
  for (const Format& format : known_formats)
    if (format.text.ends_with(':') ? text.starts_with(format.text) : text == format.text) return format;
  throw BadArrow(fmt::format("its format \"{}\" is not known", text));
}

std::vector<int> format_parameters(std::string_view format) {
  std::vector<int> numbers;
  const char* const end = format.data() + format.size();
  for (const char* at = format.data() + format.find(':'); at != end && at + 1 != end;) {
    const auto [next, error] = std::from_chars(at + 1, end, numbers.emplace_back());
    if (error != std::errc() || (next != end && *next != ','))
      throw BadArrow(fmt::format("its format \"{}\" is malformed", format));
    at = next;
  }
  return numbers;
}

bool is_whole_number(const ArrowType& type) {
  return type.meaning == Meaning::integer || type.meaning == Meaning::natural;
}

bool has_fitting_children(const ArrowType& type) {
  if (!type.dictionary.empty() && !is_whole_number(type)) return false;
  switch (type.layout) {
    case Layout::list:
    case Layout::list_view:
    case Layout::fixed_list:
      return type.children.size() == 1;
    case Layout::structure:
      return true;
    case Layout::sparse_union:
    case Layout::dense_union:
      return !type.children.empty() && type.children.size() == type.type_ids.size();
    case Layout::run_ends:
      return type.children.size() == 2 && is_whole_number(type.children[0]);
    default:
      return type.children.empty();
  }
}

std::vector<std::pair<std::string, std::string>> read_metadata(const char* at) {
  const auto count = [&] {
    const auto number = load_number<std::int32_t>(as_bytes({at, 4}).data(), std::endian::native);
    if (number < 0) throw BadArrow("its metadata is malformed");
    at += 4;
    return static_cast<std::size_t>(number);
  };
  const auto text = [&] {
    const std::size_t size = count();
    at += size;
    return std::string(at - size, size);
  };
  std::vector<std::pair<std::string, std::string>> pairs;
  for (std::size_t left = at ? count() : 0; left > 0; --left) {
    std::string key = text();
    pairs.emplace_back(std::move(key), text());
  }
  return pairs;
}

struct SchemaMemory {
  std::string format, name, metadata;
  std::deque<Released<ArrowSchema>> nested;
  std::vector<ArrowSchema*> children;
};

}  // namespace

ArrowType::ArrowType(std::string format_text, std::string column_name)
    : format(std::move(format_text)), name(std::move(column_name)) {
  const Format& known = find_format(format);
  layout = known.layout;
  meaning = known.meaning;
  width = known.width;
  ticks_per_day = known.ticks_per_day;
  if (meaning == Meaning::timestamp) zone = format.substr(known.text.size());
  if (meaning == Meaning::timestamp || !known.text.ends_with(':')) return;

  const std::vector<int> numbers = format_parameters(format);
  if (is_union()) {
    type_ids = numbers;
  } else if (meaning == Meaning::decimal && numbers.size() >= 2 &&
             (numbers.size() == 2 || numbers[2] >= 32)) {
    precision = numbers[0];
    scale = numbers[1];
    if (numbers.size() > 2) width = static_cast<std::size_t>(numbers[2] / 8);
  } else if (meaning != Meaning::decimal && numbers.size() == 1 && numbers[0] >= 0) {
    width = static_cast<std::size_t>(numbers[0]);
  } else {
    throw BadArrow(fmt::format("its format \"{}\" is malformed", format));
  }
}

ArrowType::ArrowType(const ArrowSchema& schema, int depth)
    : ArrowType(schema.format ? schema.format : "", schema.name ? schema.name : "") {
  constexpr int deepest = 64;
  if (depth > deepest) throw BadArrow("its type is nested too deeply");
  flags = schema.flags;
  metadata = read_metadata(schema.metadata);
  for (std::int64_t i = 0; i < schema.n_children; ++i) {
    if (!schema.children || !schema.children[i]) throw BadArrow("its schema lacks a child");
    const ArrowSchema& child = *schema.children[i];
    try {
      children.emplace_back(child, depth + 1);
    } catch (const BadArrow& error) {
      if (depth > 0) throw;
      throw BadArrow(fmt::format("column \"{}\": {}", child.name ? child.name : "", error.what()));
    }
  }
  if (schema.dictionary) dictionary.emplace_back(*schema.dictionary, depth + 1);
  if (!has_fitting_children(*this))
    throw BadArrow(fmt::format("its children do not suit its format \"{}\"", format));
}

const ArrowType& ArrowType::values() const {
  if (!dictionary.empty()) return dictionary[0].values();
  return layout == Layout::run_ends ? children[1].values() : *this;
}

std::size_t ArrowType::buffer_count() const {
  using enum Layout;
  if (layout == null || layout == run_ends) return 0;
  if (layout == fixed_list || layout == structure || layout == sparse_union) return 1;
  return layout == bytes || layout == byte_views || layout == list_view ? 3 : 2;
}

std::optional<std::string> ArrowType::find_metadata(std::string_view key) const {
  for (const auto& [found, value] : metadata)
    if (found == key) return value;
  return std::nullopt;
}

std::string ArrowType::extension() const { return find_metadata("ARROW:extension:name").value_or(""); }

std::string ArrowType::description() const {
  const ArrowType& type = values();
  const Format& known = find_format(type.format);
  std::string text = known.name;
  if (type.format.size() > known.text.size()) text += " (" + type.format.substr(known.text.size()) + ")";
  for (std::size_t i = 0; i < type.children.size(); ++i) {
    const ArrowType& child = type.children[i];
    text += (i == 0 ? "<" : ", ") + (type.layout == Layout::structure ? child.name + ": " : "");
    text += child.description() + (i + 1 == type.children.size() ? ">" : "");
  }
  return extension().empty() ? text : extension() + " of " + text;
}

void ArrowType::write(ArrowSchema& out) const {
  auto memory = std::make_unique<SchemaMemory>();
  memory->format = format;
  memory->name = name;
  const auto add_count = [&](std::size_t count) {
    append_number(static_cast<std::int32_t>(count), memory->metadata, std::endian::native);
  };
  add_count(metadata.size());
  for (const auto& [key, value] : metadata) {
    for (const std::string* text : {&key, &value}) {
      add_count(text->size());
      memory->metadata += *text;
    }
  }
  for (const ArrowType& child : children)
    child.write(*memory->children.emplace_back(&memory->nested.emplace_back()));
  if (!dictionary.empty()) dictionary[0].write(memory->nested.emplace_back());
  out = {.format = memory->format.c_str(),
         .name = memory->name.c_str(),
         .metadata = metadata.empty() ? nullptr : memory->metadata.data(),
         .flags = flags,
         .n_children = static_cast<std::int64_t>(children.size()),
         .children = memory->children.data(),
         .dictionary = dictionary.empty() ? nullptr : &memory->nested.back(),
         .release =
             [](ArrowSchema* schema) {
               delete static_cast<SchemaMemory*>(schema->private_data);
               schema->release = nullptr;
             },
         .private_data = nullptr};
  out.private_data = memory.release();
}

}  // namespace overlace::driver
