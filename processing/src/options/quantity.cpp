#include "options/quantity.hpp"

#include <charconv>
#include <cmath>

#include "text/names.hpp"
#include "text/unicode.hpp"

namespace overlace::processing {
namespace {

using Unit = Quantity::Unit;

struct NumberAndUnit {
  double number;
  std::string unit;  // in lower case
};

std::optional<NumberAndUnit> split_unit(std::string_view word) {
  word = trim(word);
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  return NumberAndUnit{number, lower_case(trim(word.substr(end - word.data())))};
}

std::optional<Quantity> one_length(std::string_view unit) {
  constexpr std::pair<std::string_view, double> metres[] = {
      {"mm", 0.001},  {"cm", 0.01},   {"m", 1},         {"km", 1000},  {"in", 0.0254},
      {"ft", 0.3048}, {"yd", 0.9144}, {"mi", 1609.344}, {"nmi", 1852}, {"us-ft", 1200.0 / 3937}};
  for (const auto& [name, size] : metres) {
    if (unit == name) return Quantity{size, Unit::metres};
  }
  return unit == "deg" ? std::optional(Quantity{1, Unit::degrees}) : std::nullopt;
}

std::optional<Quantity> one_area(std::string_view unit) {
  if (unit == "ha") return Quantity{10'000, Unit::metres};
  if (unit == "ac") return Quantity{4046.8564224, Unit::metres};
  for (const std::string_view squared : {"^2", "2", "²"}) {
    if (!unit.ends_with(squared)) continue;
    std::optional<Quantity> side = one_length(unit.substr(0, unit.size() - squared.size()));
    if (side) side->value *= side->value;
    return side;
  }
  return std::nullopt;
}

std::optional<Quantity> parse_quantity(std::string_view word, std::optional<Quantity> one(std::string_view)) {
  const std::optional<NumberAndUnit> read = split_unit(word);
  if (!read) return std::nullopt;
  const std::optional<Quantity> unit = read->unit.empty() ? Quantity{1} : one(read->unit);
  if (!unit || !std::isfinite(read->number * unit->value)) return std::nullopt;
  return Quantity{read->number * unit->value, unit->unit};
}

}  // namespace

std::optional<double> parse_number(std::string_view word) {
  const std::optional<NumberAndUnit> read = split_unit(word);
  return read && read->unit.empty() ? std::optional(read->number) : std::nullopt;
}

std::optional<Quantity> parse_distance(std::string_view word) { return parse_quantity(word, one_length); }

std::optional<Quantity> parse_area(std::string_view word) { return parse_quantity(word, one_area); }

std::optional<double> parse_bytes(std::string_view word) {
  const std::optional<NumberAndUnit> read = split_unit(word);
  if (!read) return std::nullopt;
  double bytes = read->number;
  if (is_one_of(read->unit, {"", "b"})) return bytes;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    bytes *= 1024;
    if (is_one_of(read->unit, {prefix, prefix + "b", prefix + "ib"})) return bytes;
  }
  return std::nullopt;
}

}  // namespace overlace::processing
