#include "request/inputs.hpp"

namespace overlace::processing {

const Table* Inputs::table_of(const LayerOption& option) const {
  const auto found = option_tables.find(option.name);
  return found == option_tables.end() ? nullptr : &found->second;
}

Survey Inputs::survey(std::size_t input) const {
  return spill ? spilled_surveys[input] : survey_of(tables[input]);
}

Kinds Inputs::kinds(std::size_t input) const {
  return spill ? spilled_surveys[input].kinds : kinds_in(tables[input]);
}

std::vector<std::size_t> Inputs::fields(const Option& option, const Arguments& arguments) const {
  std::vector<std::size_t> positions;
  for (const std::string& name : arguments.field_names(option)) {
    const Table& table = tables.at(option.input);
    positions.push_back(find_field(table, name));
    if (option.numeric) require_numeric(table.fields, positions.back(), option);
  }
  return positions;
}

std::optional<std::size_t> Inputs::field(const FieldOption& option, const Arguments& arguments) const {
  const std::vector<std::size_t> positions = fields(option, arguments);
  return positions.empty() ? std::nullopt : std::optional(positions.front());
}

}  // namespace overlace::processing
