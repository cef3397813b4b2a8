#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "job/request.hpp"
#include "layers/notes.hpp"

namespace overlace::driver {
namespace {

// A finite number, and what follows it.
std::optional<std::pair<double, std::string_view>> leading_number(const std::string& word) {
  char* end = nullptr;
  const double value = CPLStrtod(word.c_str(), &end);
  if (end == word.c_str() || !std::isfinite(value)) return std::nullopt;
  return std::pair(value, std::string_view(end));
}

std::optional<double> bytes_in_unit(std::string_view unit) {
  if (unit.empty() || same_name(unit, "B")) return 1;
  double bytes = 1;
  for (const std::string prefix : {"K", "M", "G", "T"}) {
    bytes *= 1024;
    if (same_name(unit, prefix) || same_name(unit, prefix + "B") || same_name(unit, prefix + "iB"))
      return bytes;
  }
  return std::nullopt;
}

double option_number(const Option& option, const std::string& word) {
  const auto refuse = [&](std::string_view wanted) {
    return UsageError(fmt::format("{} needs {}, not '{}'", option.name, wanted, word));
  };
  const auto read = leading_number(word);
  if (option.type == OptionType::size) {
    const auto unit = read ? bytes_in_unit(read->second) : std::nullopt;
    if (!read || !unit || read->first <= 0) throw refuse("a size such as 500MB or 4GB");
    return read->first * *unit;
  }
  if (!read || !read->second.empty()) throw refuse("a number");
  const double value = read->first;
  if (option.type == OptionType::integer && (value != std::floor(value) || value < 0 || value > 1e9)) {
    throw refuse("a whole number from 0 to a billion");
  }
  if (option.type != OptionType::extent && value < 0) throw refuse("a number that is not negative");
  return value;
}

std::string option_choice(const Option& option, const std::string& word) {
  for (const std::string& choice : option.choices) {
    if (same_name(choice, word)) return choice;
  }
  throw UsageError(fmt::format("{} needs {}, not '{}'", option.name, list_choices(option.choices), word));
}

}  // namespace

std::size_t word_count(const Option& option) {
  if (option.type == OptionType::extent) return 4;
  if (option.type == OptionType::settings) return 2;
  return option.type == OptionType::flag ? 0 : 1;
}

void Arguments::add(const Option& option, std::span<const std::string> words) {
  std::vector<std::string>& values = values_[option.name];
  switch (option.type) {
    case OptionType::choice:
      values = {option_choice(option, words[0])};
      break;
    case OptionType::fields: {
      // A name with a comma in it, or a space before it, stands in double quotes.
      const CPLStringList names(
          CSLTokenizeString2(words[0].c_str(), ",", CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES));
      for (int i = 0; i < names.size(); ++i) {
        if (std::ranges::find(values, names[i]) == values.end()) values.emplace_back(names[i]);
      }
      break;
    }
    case OptionType::texts:
      if (option.value_name == "NAME=VALUE" && words[0].find('=') == std::string::npos) {
        throw UsageError(fmt::format("{} needs NAME=VALUE, not '{}'", option.name, words[0]));
      }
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
      for (const std::string& word : words) option_number(option, word);
      [[fallthrough]];
    default:
      values.assign(words.begin(), words.end());
  }
}

std::vector<std::string> Arguments::texts(std::string_view name) const {
  if (const auto given = values_.find(name); given != values_.end()) return given->second;
  const Option* option = find_option(*tool_, name);
  if (!option || option->default_value.empty()) return {};
  return {option->default_value};
}

std::string Arguments::text(std::string_view name) const {
  const std::vector<std::string> values = texts(name);
  return values.empty() ? "" : values.front();
}

double Arguments::number(std::string_view name) const {
  const std::string word = text(name);
  return word.empty() ? 0 : option_number(*find_option(*tool_, name), word);
}

std::size_t Arguments::choice(std::string_view name) const {
  const std::string word = text(name);
  if (word.empty()) return 0;
  const std::vector<std::string>& choices = find_option(*tool_, name)->choices;
  return std::ranges::find(choices, word) - choices.begin();
}

std::optional<Box> Arguments::extent(std::string_view name) const {
  const std::vector<std::string> words = texts(name);
  if (words.empty()) return std::nullopt;
  Box box;
  box.add(Point{CPLAtof(words[0].c_str()), CPLAtof(words[1].c_str())});
  box.add(Point{CPLAtof(words[2].c_str()), CPLAtof(words[3].c_str())});
  return box;
}

}  // namespace overlace::driver
