#include "layers/input/address.hpp"

#include <fmt/core.h>

#include "layers/cells.hpp"

namespace overlace::driver {

Input split_name(Input input) {
  if (input.open_layer || input.table) return input;
  const LayerAddress address = parse_address(input.name);
  input.name = address.dataset;
  if (!address.layer.empty()) input.layer_name = address.layer;
  if (address.layer_index >= 0) input.layer_index = address.layer_index;
  if (!address.subset.empty())
    input.where =
        input.where.empty() ? address.subset : fmt::format("({}) AND ({})", address.subset, input.where);
  return input;
}

void IdField::add_to(Table& source) const {
  const auto at = static_cast<std::ptrdiff_t>(std::min(position, source.fields.size()));
  Column ids(FieldType::int64);
  for (const std::int64_t id : source.ids) ids.append_integer(id);
  if (source.size() == 0) source.columns = columns_for(source.fields);
  source.columns.insert(source.columns.begin() + at, std::move(ids));
  source.fields.insert(source.fields.begin() + at, {name, FieldType::int64});
}

std::optional<IdField> take_id_field(Input& input) {
  const std::string name = input.open_layer ? "" : parse_address(input.name).id_field;
  if (name.empty()) return {};
  if (!input.fields) return IdField{name};
  const std::optional<std::size_t> position = find_name(*input.fields, name);
  if (!position) return {};
  input.fields->erase(input.fields->begin() + static_cast<std::ptrdiff_t>(*position));
  return IdField{name, *position};
}

}  // namespace overlace::driver
