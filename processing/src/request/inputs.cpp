#include "request/inputs.hpp"

namespace overlace::processing {

const Table* Inputs::table_of(const LayerOption& option) const {
  const auto found = option_tables.find(option.name);
  return found == option_tables.end() ? nullptr : &found->second;
}

// A worker of a cluster has the surveys, but does not own the spill.
Survey Inputs::survey(std::size_t input) const {
  return spilled_surveys.empty() ? survey_of(tables[input]) : spilled_surveys[input];
}

Kinds Inputs::kinds(std::size_t input) const {
  return spilled_surveys.empty() ? kinds_in(tables[input]) : spilled_surveys[input].kinds;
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
