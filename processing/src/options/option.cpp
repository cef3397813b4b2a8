#include "options/option.hpp"

namespace overlace::processing {
namespace {

struct TypeNames {
  std::string_view type, value;
};

TypeNames names_of(OptionType type) {
  constexpr TypeNames names[] = {{"flag", ""},
                                 {"choice", ""},
                                 {"integer", "N"},
                                 {"number", "NUMBER"},
                                 {"distance", "DISTANCE"},
                                 {"area", "AREA"},
                                 {"distances", "DISTANCE,..."},
                                 {"size", "SIZE"},
                                 {"text", "TEXT"},
                                 {"texts", "TEXT"},
                                 {"settings", "KEY VALUE"},
                                 {"field", "FIELD"},
                                 {"fields", "FIELD,..."},
                                 {"texts", "TAG:FIELD,..."},
                                 {"extent", "XMIN YMIN XMAX YMAX"},
                                 {"crs", "CRS"},
                                 {"layer", "LAYER"},
                                 {"file", "FILE"}};
  static_assert(std::size(names) == static_cast<std::size_t>(OptionType::file) + 1);
  return names[static_cast<int>(type)];
}

}  // namespace

std::vector<std::string> Option::choice_list() const {
  std::vector<std::string> list(!choices.empty());
  for (const char letter : choices) {
    if (letter == '|')
      list.emplace_back();
    else
      list.back() += letter;
  }
  return list;
}

std::string_view type_name(OptionType type) { return names_of(type).type; }

std::string value_name(const Option& option) {
  if (!option.value_name.empty()) return std::string(option.value_name);
  return std::string(option.type == OptionType::choice ? option.choices : names_of(option.type).value);
}

std::size_t word_count(const Option& option) {
  if (option.type == OptionType::extent) return 4;
  if (option.type == OptionType::settings) return 2;
  return option.type == OptionType::flag ? 0 : 1;
}

}  // namespace overlace::processing
