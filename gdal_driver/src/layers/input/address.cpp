#include "layers/input/address.hpp"

#include <fmt/core.h>

#include "layers/fields.hpp"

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

void IdField::add_to(Source& source) const {
  const std::size_t width = source.fields.size(), at = std::min(position, width);
  std::vector<OGRField> cells;
  cells.reserve(source.ids.size() * (width + 1));
  for (std::size_t row = 0; row < source.ids.size(); ++row) {
    for (std::size_t field = 0; field <= width; ++field) {
      if (field == at) cells.push_back(integer64_cell(source.ids[row]));
      if (field < width) cells.push_back(source.value(row, field));
    }
  }
  source.values.cells = std::move(cells);
  source.fields.insert(source.fields.begin() + static_cast<std::ptrdiff_t>(at), {name, OFTInteger64});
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
