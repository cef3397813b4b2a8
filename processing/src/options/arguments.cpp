#include "options/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "diagnostics/errors.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

UsageError wrong_value(const Option& option, std::string_view wanted, const std::string& word,
                       std::string_view with_units = {}) {
  return {code::bad_option_value,
          "{option} needs {wanted}, not '{value}'{hint}",
          option,
          wanted,
          word,
          with_units.empty() ? Message() : Message("; it may have a unit, as in {example}", with_units)};
}

Quantity read_quantity(const Option& option, const std::string& word) {
  const auto required = [&](const auto& read, std::string_view wanted, std::string_view with_units = {}) {
    if (!read) throw wrong_value(option, wanted, word, with_units);
    return Quantity{*read};
  };
  if (option.type == OptionType::size) {
    const std::optional<double> bytes = parse_bytes(word);
    return required(bytes > 0.0 ? bytes : std::nullopt, "a size such as 500MB or 4GB");
  }
  const Quantity read = option.type == OptionType::distance || option.type == OptionType::distances
                            ? required(parse_distance(word), "a number", "500m, 2km, 300ft, 1mi or 0.01deg")
                        : option.type == OptionType::area
                            ? required(parse_area(word), "a number", "400m2, 5ha, 2km2 or 10ac")
                            : required(parse_number(word), "a number");
  const double value = read.value;
  if (option.type == OptionType::integer && (value != std::floor(value) || value < 0 || value > 1e9))
    throw wrong_value(option, "a whole number from 0 to a billion", word);
  if (option.type != OptionType::extent && option.type != OptionType::distances && value < 0)
    throw wrong_value(option, "a number that is not negative", word);
  return read;
}

std::vector<Quantity> read_quantities(const Option& option, const std::string& list) {
  std::vector<Quantity> quantities;
  for (std::size_t begin = 0, end = 0; end < list.size() || begin == 0; begin = end + 1) {
    end = std::min(list.find(',', begin), list.size());
    quantities.push_back(read_quantity(option, list.substr(begin, end - begin)));
  }
  // 1,5km may be meant as 1.5 km, or as 1 km and 5 km, but hardly as 1 unit of the map and 5 km.
  const auto is_bare = [](Quantity it) { return it.value != 0 && it.unit == Quantity::Unit::of_map; };
  const auto has_unit = [](Quantity it) { return it.unit != Quantity::Unit::of_map; };
  if (std::ranges::any_of(quantities, is_bare) && std::ranges::any_of(quantities, has_unit))
    throw wrong_value(option, "a unit on every distance or on none, and a point for decimals", list);
  return quantities;
}

std::size_t read_choice(const Option& option, const std::string& word) {
  const std::vector<std::string> choices = option.choice_list();
  if (const auto found = find_name(choices, word)) return *found;
  throw wrong_value(option, list_choices(choices), word);
}

}  // namespace

void Arguments::add(const Option& option, std::span<const std::string> words) {
  Texts& values = words_[option.name];
  switch (option.type) {
    case OptionType::choice:
      values = {option.choice_list()[read_choice(option, words[0])]};
      break;
    case OptionType::distances:
      read_quantities(option, words[0]);
      values = {words[0]};
      break;
    case OptionType::fields:
    case OptionType::tagged_fields:
      for (std::string& name : split_names(words[0])) {
        if (option.type == OptionType::tagged_fields && name.find(':') == std::string::npos)
          throw wrong_value(option, value_name(option) + ", as in sum:" + name, name);
        if (std::ranges::find(values, name) == values.end()) values.push_back(std::move(name));
      }
      break;
    case OptionType::texts:
      if (option.value_name == "NAME=VALUE" && words[0].find('=') == std::string::npos)
        throw wrong_value(option, option.value_name, words[0]);
      [[fallthrough]];
    case OptionType::settings:
      values.insert(values.end(), words.begin(), words.end());
      break;
    case OptionType::integer:
    case OptionType::number:
    case OptionType::distance:
    case OptionType::area:
    case OptionType::size:
    case OptionType::extent:
      for (const std::string& word : words) read_quantity(option, word);
      [[fallthrough]];
    default:
      values.assign(words.begin(), words.end());
  }
}

void Arguments::refuse_both(const Option& one, const Option& other) const {
  if (has(one) && has(other))
    throw UsageError(code::conflicting_options, "give {option} or {other}, not both", one, other);
}

Texts Arguments::words(const Option& option) const {
  if (const auto given = words_.find(option.name); given != words_.end()) return given->second;
  return Texts(!option.default_value.empty(), std::string(option.default_value));
}

std::string Arguments::word(const Option& option) const {
  const Texts values = words(option);
  return values.empty() ? "" : values.front();
}

Texts Arguments::field_names(const Option& option) const {
  Texts names = words(option);
  if (option.type == OptionType::tagged_fields)
    for (std::string& name : names) name.erase(0, name.find(':') + 1);
  return names;
}

std::size_t Arguments::choice(const Option& option) const {
  const std::string given = word(option);
  return given.empty() ? 0 : read_choice(option, given);
}

Quantity Arguments::quantity(const Option& option) const {
  const std::string given = word(option);
  return given.empty() ? Quantity{} : read_quantity(option, given);
}

std::vector<Quantity> Arguments::quantities(const Option& option) const {
  return has(option) ? read_quantities(option, word(option)) : std::vector<Quantity>();
}

std::optional<Box> Arguments::extent(const Option& option) const {
  const Texts sides = words(option);
  if (sides.empty()) return std::nullopt;
  const auto side = [&](std::size_t i) { return read_quantity(option, sides[i]).value; };
  Box box;
  box.add(Point{side(0), side(1)});
  box.add(Point{side(2), side(3)});
  return box;
}

}  // namespace overlace::processing
