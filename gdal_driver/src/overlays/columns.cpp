#include "overlays/columns.hpp"

#include <algorithm>

namespace overlace::driver {
namespace {

bool has_field_named(std::span<const Field> fields, const std::string& name) {
  return std::ranges::count(fields, name, &Field::name) > 0;
}

// Makes `field` able to hold the values of `other` too.
void widen_field(Field& field, const Field& other) {
  if (field.type != other.type || !field.domain || !other.domain || *field.domain != *other.domain)
    field.domain = nullptr;
  if (field.subtype != other.subtype) field.subtype = OFSTNone;
  if (field.type != other.type || field.precision != other.precision) field.width = field.precision = 0;
  field.width = field.width && other.width ? std::max(field.width, other.width) : 0;
  if (field.type == other.type) return;
  field.subtype = OFSTNone;
  if (!is_numeric(field) || !is_numeric(other)) {
    field.type = OFTString;
  } else {
    field.type = field.type == OFTReal || other.type == OFTReal ? OFTReal : OFTInteger64;
  }
}

// How ogr_layer_algebra names and fills fields.
class AlgebraNaming {
 public:
  explicit AlgebraNaming(const Job& job)
      : updates(job.request.layer_algebra && job.request.tool->name == "update"), arguments_(job.arguments) {
    marks_clashes = job.request.layer_algebra && !updates && !arguments_.has("--input-prefix") &&
                    !arguments_.has("--method-prefix") && keeps_all("-input_fields") &&
                    keeps_all("-method_fields");
  }

  // Whether the second layer's field of this name gets a column, if the first has none for it.
  bool adds(const std::string& name) const {
    const auto chooses = [&](const std::string& word) {
      return same_name(word, name) || same_name(word, "ALL");
    };
    return !updates || std::ranges::any_of(arguments_.texts("-method_fields"), chooses);
  }

  bool updates;        // the second layer's values go to the first's fields
  bool marks_clashes;  // a name that both layers have gets input_ and method_

 private:
  bool keeps_all(const char* option) const {
    return !arguments_.has(option) || same_name(arguments_.text(option), "ALL");
  }

  const Arguments& arguments_;
};

}  // namespace

std::vector<Column> plan_columns(const Job& job, std::span<const Source* const> layers) {
  const AlgebraNaming algebra(job);
  std::vector<Column> columns;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const std::string prefix = job.arguments.text(layer == 0 ? "--input-prefix" : "--method-prefix");
    for (std::size_t position = 0; position < layers[layer]->fields.size(); ++position) {
      Field field = layers[layer]->fields[position];
      field.name = prefix + field.name;
      const bool merges = job.arguments.has("--merge-fields") || algebra.updates ||
                          has_field_named(job.existing_fields, field.name);
      if (!merges && algebra.marks_clashes && layers.size() == 2 &&
          has_field_named(layers[1 - layer]->fields, field.name)) {
        field.name = (layer == 0 ? "input_" : "method_") + field.name;
      }
      const auto twin = !merges ? columns.end() : std::ranges::find_if(columns, [&](const Column& column) {
        return column.origins.back().layer < layer && same_name(column.field.name, field.name);
      });
      if (twin != columns.end()) {
        widen_field(twin->field, field);
        twin->origins.push_back({layer, position});
      } else if (layer == 0 || algebra.adds(layers[layer]->fields[position].name) ||
                 has_field_named(job.existing_fields, field.name)) {
        columns.push_back({field, {{layer, position}}});
      }
    }
  }
  return columns;
}

OGRField widen_cell(const Field& from, const OGRField& cell, const Field& to, Values& owner) {
  if (from.type == to.type || is_null(cell)) return cell;
  if (to.type == OFTInteger64) return integer64_cell(cell.Integer);
  if (to.type == OFTReal) return real_cell(cell_number(from, cell).value_or(0));
  return text_cell(cell_text(from, cell), owner);
}

}  // namespace overlace::driver
