#include "overlaying/field_plan.hpp"

#include <algorithm>

#include "options/overlay_options.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

bool has_field_named(std::span<const Field> fields, const std::string& name) {
  return std::ranges::count(fields, name, &Field::name) > 0;
}

// Makes `field` able to hold the values of `other` too.
void widen_field(Field& field, const Field& other) {
  if (!field.is_opaque() || !other.is_opaque() || field.origin->type_name != other.origin->type_name) {
    require_usable(field, "merged with a field of another type");
    require_usable(other, "merged with a field of another type");
  }
  if (field.type != other.type || !field.domain || !other.domain || *field.domain != *other.domain)
    field.domain = nullptr;
  if (field.subtype != other.subtype) field.subtype = Subtype::none;
  if (field.type != other.type || field.precision != other.precision) field.width = field.precision = 0;
  field.width = field.width && other.width ? std::max(field.width, other.width) : 0;
  if (field.type == other.type) return;
  field.subtype = Subtype::none;
  if (!is_numeric(field) || !is_numeric(other)) {
    field.type = FieldType::text;
  } else {
    field.type =
        field.type == FieldType::real || other.type == FieldType::real ? FieldType::real : FieldType::int64;
  }
}

// How ogr_layer_algebra names and fills fields.
class AlgebraNaming {
 public:
  AlgebraNaming(bool applies, bool is_update, const Arguments& arguments)
      : updates(applies && is_update), arguments_(arguments) {
    marks_clashes = applies && !updates && !arguments_.has(option::input_prefix) &&
                    !arguments_.has(option::method_prefix) && keeps_all(option::input_fields) &&
                    keeps_all(option::method_fields);
  }

  // Whether the second layer's field of this name gets a column, if the first has none for it.
  bool adds(const std::string& name) const {
    const auto chooses = [&](const std::string& word) {
      return same_name(word, name) || same_name(word, "ALL");
    };
    return !updates || std::ranges::any_of(arguments_.words(option::method_fields), chooses);
  }

  bool updates;        // the second layer's values go to the first's fields
  bool marks_clashes;  // a name that both layers have gets input_ and method_

 private:
  bool keeps_all(const Option& option) const {
    return !arguments_.has(option) || same_name(arguments_.word(option), "ALL");
  }

  const Arguments& arguments_;
};

}  // namespace

std::vector<PlannedField> plan_fields(std::span<const Table* const> layers, bool is_update,
                                      const Arguments& arguments, const Destination& destination) {
  const AlgebraNaming algebra(destination.layer_algebra, is_update, arguments);
  std::vector<PlannedField> planned;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const std::string prefix = arguments.word(layer == 0 ? option::input_prefix : option::method_prefix);
    for (std::size_t position = 0; position < layers[layer]->fields.size(); ++position) {
      Field field = layers[layer]->fields[position];
      field.name = prefix + field.name;
      const bool merges = arguments.has(option::merge_fields) || algebra.updates ||
                          has_field_named(destination.existing_fields, field.name);
      if (!merges && algebra.marks_clashes && layers.size() == 2 &&
          has_field_named(layers[1 - layer]->fields, field.name)) {
        field.name = (layer == 0 ? "input_" : "method_") + field.name;
      }
      const auto twin =
          !merges ? planned.end() : std::ranges::find_if(planned, [&](const PlannedField& other) {
            return other.origins.back().layer < layer && same_name(other.field.name, field.name);
          });
      if (twin != planned.end()) {
        widen_field(twin->field, field);
        twin->origins.push_back({layer, position});
      } else if (layer == 0 || algebra.adds(layers[layer]->fields[position].name) ||
                 has_field_named(destination.existing_fields, field.name)) {
        planned.push_back({field, {{layer, position}}});
      }
    }
  }
  return planned;
}

}  // namespace overlace::processing
