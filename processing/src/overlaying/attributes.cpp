#include "overlaying/attributes.hpp"

#include <algorithm>

#include "options/overlay_options.hpp"
#include "table/aggregates.hpp"

namespace overlace::processing {
namespace {

// From the last layer that covers the row.
void copy_value(const PlannedField& planned, Cover cover, Column& out) {
  for (auto origin = planned.origins.rbegin(); origin != planned.origins.rend(); ++origin) {
    const auto& [table, features] = cover[origin->layer];
    if (!features.empty()) return out.append(table->columns[origin->field], features[0]);
  }
  out.append_null();
}

void append_source_id(const Covering& covering, Column& out) {
  covering.features.empty() ? out.append_null()
                            : out.append_integer(covering.table->ids[covering.features[0]]);
}

}  // namespace

Attributes::Attributes(const std::vector<const Table*>& layers, Style style, const Arguments& arguments,
                       const Context& context)
    : layers_(layers.size()),
      is_flat_(style.is_flat),
      with_ids_(is_flat_ || arguments[option::source_ids]),
      planned_(plan_fields(layers, style.is_update, arguments, context.destination)),
      fields_(planned_fields()) {
  // Flat rows drop these fields, so the new names are not worth a word.
  Notes unsaid;
  const std::vector<std::string> given_names = field_names(fields_);
  make_names_unique(fields_, is_flat_ ? unsaid : context.notes);
  for (std::size_t i = 0; i < planned_.size(); ++i) planned_[i].field = fields_[i];
  mark_apportioned(arguments[option::apportion], given_names);
  if (is_flat_) std::erase_if(planned_, [](const PlannedField& planned) { return !planned.apportioned; });

  fields_ = planned_fields();
  if (is_flat_) fields_.push_back({"count", FieldType::int32});
  for (std::size_t layer = 0; with_ids_ && layer < layers_; ++layer) {
    const std::string suffix = layer == 0 ? "" : "_" + std::to_string(layer + 1);
    fields_.push_back(is_flat_ ? Field{"ids" + suffix, FieldType::text}
                               : Field{"source_id" + suffix, FieldType::int64});
  }
}

std::vector<Field> Attributes::planned_fields() const {
  std::vector<Field> fields;
  for (const PlannedField& planned : planned_) fields.push_back(planned.field);
  return fields;
}

void Attributes::mark_apportioned(std::span<const std::string> names,
                                  std::span<const std::string> given_names) {
  for (const std::string& name : names) {
    std::size_t position = find_field(fields_, name, "the result");
    // Beside pop, POP has become POP_2. It is still the field that POP means.
    const auto renamed = std::ranges::find(given_names, name);
    if (fields_[position].name != name && renamed != given_names.end())
      position = renamed - given_names.begin();
    require_numeric(fields_, position, option::apportion);
    planned_[position].field = computed_field(fields_[position], FieldType::real);
    planned_[position].apportioned = true;
  }
}

bool Attributes::apportions(std::size_t layer) const {
  return std::ranges::any_of(planned_, [&](const PlannedField& planned) {
    return planned.apportioned &&
           std::ranges::count(planned.origins, layer, &PlannedField::Origin::layer) > 0;
  });
}

std::optional<double> Attributes::apportioned(const PlannedField& planned, Cover cover,
                                              const Shares& shares) const {
  RepeatableSum terms;
  for (auto origin = planned.origins.rbegin(); origin != planned.origins.rend(); ++origin) {
    const auto& [table, features] = cover[origin->layer];
    std::size_t position = 0;
    for (const FeatureIndex feature : features) {
      const Sizes own = shares.row.of(origin->layer, position++),
                  total = shares.whole(origin->layer, feature);
      const int dimension = top_dimension(total);
      if (const std::optional<double> value = table->columns[origin->field].number(feature))
        terms.add(total[dimension] > 0 ? *value * (own[dimension] / total[dimension]) : 0);
    }
    if (!is_flat_ && !features.empty()) break;
  }
  return terms.has_terms() ? std::optional(terms.value()) : std::nullopt;
}

void Attributes::add(Cover cover, RowBuffer& out, const Shares& shares) const {
  cover = cover.first(layers_);
  for (const PlannedField& planned : planned_)
    planned.apportioned ? out.next().append_real(apportioned(planned, cover, shares))
                        : copy_value(planned, cover, out.next());
  if (is_flat_) {
    std::int64_t count = 0;
    for (const Covering& covering : cover) count += std::ssize(covering.features);
    out.next().append_integer(count);
  }
  if (!with_ids_) return;
  for (const Covering& covering : cover)
    is_flat_ ? append_id_list(*covering.table, covering.features, out.next())
             : append_source_id(covering, out.next());
}

}  // namespace overlace::processing
