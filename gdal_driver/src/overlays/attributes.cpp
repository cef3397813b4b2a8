#include "overlays/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace overlace::driver {
namespace {

OGRField sum_cell(const RepeatableSum& sum) { return sum.has_terms() ? real_cell(sum.value()) : null_cell(); }

}  // namespace

OGRField id_list_cell(const Source& source, std::span<const FeatureIndex> features, Values& owner) {
  if (features.empty()) return null_cell();
  thread_local std::vector<GIntBig> ids;
  ids.clear();
  for (const FeatureIndex feature : features) ids.push_back(source.ids[feature]);
  std::ranges::sort(ids);
  std::string text;
  for (const GIntBig id : ids) (text += std::to_string(id)) += ',';
  text.pop_back();
  return text_cell(text, owner);
}

OGRField sum_of_field(const Source& source, std::size_t position, std::span<const FeatureIndex> features) {
  const Field& field = source.fields[position];
  RepeatableSum reals;
  std::optional<GIntBig> whole;
  for (const FeatureIndex feature : features) {
    const OGRField& cell = source.value(feature, position);
    if (is_null(cell)) continue;
    if (field.type == OFTReal) {
      reals.add(cell.Real);
      continue;
    }
    using Limits = std::numeric_limits<GIntBig>;
    const GIntBig term = field.type == OFTInteger ? cell.Integer : cell.Integer64, sum = whole.value_or(0);
    if (term > 0 ? sum > Limits::max() - term : sum < Limits::min() - term) {
      throw Failure(fmt::format("{}: at feature {} the sum of '{}' outgrows 64 bits", source.name,
                                source.ids[feature], field.name));
    }
    whole = sum + term;
  }
  return whole ? integer64_cell(*whole) : sum_cell(reals);
}

Attributes::Attributes(Job& job, std::vector<const Source*> layers, bool flat)
    : layers_(std::move(layers)),
      flat_(flat),
      with_ids_(flat || job.arguments.has("--source-ids")),
      columns_(plan_columns(job, layers_)) {
  for (const Column& column : columns_) fields_.push_back(column.field);
  // Flat rows drop these fields, so the new names are not worth a word.
  Notes unsaid;
  make_names_unique(fields_, flat_ ? unsaid : job.notes);
  for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i].field = fields_[i];
  mark_apportioned(job);
  if (flat_) std::erase_if(columns_, [](const Column& column) { return !column.apportioned; });

  fields_.clear();
  for (const Column& column : columns_) fields_.push_back(column.field);
  if (flat_) fields_.push_back({"count", OFTInteger});
  for (std::size_t layer = 0; with_ids_ && layer < layers_.size(); ++layer) {
    const std::string suffix = layer == 0 ? "" : "_" + std::to_string(layer + 1);
    fields_.push_back(flat_ ? Field{"ids" + suffix, OFTString} : Field{"source_id" + suffix, OFTInteger64});
  }
}

void Attributes::mark_apportioned(const Job& job) {
  Source result;
  result.name = "the result";
  result.fields = fields_;
  for (const std::string& name : job.arguments.texts("--apportion")) {
    const std::size_t position = find_field(result, name);
    require_numeric(fields_, position, "--apportion");
    columns_[position].field = computed_field(fields_[position], OFTReal);
    columns_[position].apportioned = true;
  }
}

bool Attributes::apportions(std::size_t layer) const {
  return std::ranges::any_of(columns_, [&](const Column& column) {
    return column.apportioned && std::ranges::count(column.origins, layer, &Column::Origin::layer) > 0;
  });
}

OGRField Attributes::copied(const Column& column, Cover cover, Values& owner) const {
  for (auto origin = column.origins.rbegin(); origin != column.origins.rend(); ++origin) {
    if (cover[origin->layer].empty()) continue;
    const Source& source = *layers_[origin->layer];
    const OGRField& cell = source.value(cover[origin->layer][0], origin->field);
    return column.origins.size() == 1 ? cell
                                      : widen_cell(source.fields[origin->field], cell, column.field, owner);
  }
  return null_cell();
}

OGRField Attributes::apportioned(const Column& column, Cover cover, const OwnSizes& piece,
                                 const FeatureSizes& whole) const {
  RepeatableSum terms;
  for (auto origin = column.origins.rbegin(); origin != column.origins.rend(); ++origin) {
    const Source& source = *layers_[origin->layer];
    std::size_t position = 0;
    for (const FeatureIndex feature : cover[origin->layer]) {
      const Sizes own = piece.of(origin->layer, position++);
      const auto value = cell_number(source.fields[origin->field], source.value(feature, origin->field));
      const Sizes total = whole(origin->layer, feature);
      const int dimension = top_dimension(total);
      if (value) terms.add(total[dimension] > 0 ? *value * (own[dimension] / total[dimension]) : 0);
    }
    if (!flat_ && !cover[origin->layer].empty()) break;
  }
  return sum_cell(terms);
}

void Attributes::add(Cover cover, Batch& batch, const OwnSizes& piece, const FeatureSizes* whole) const {
  std::vector<OGRField>& cells = batch.values.cells;
  for (const Column& column : columns_) {
    cells.push_back(column.apportioned ? apportioned(column, cover, piece, *whole)
                                       : copied(column, cover, batch.values));
  }
  if (flat_) {
    std::size_t count = 0;
    for (const std::span<const FeatureIndex> features : cover) count += features.size();
    cells.push_back(integer_cell(static_cast<int>(count)));
  }
  for (std::size_t layer = 0; with_ids_ && layer < layers_.size(); ++layer) {
    const Source& source = *layers_[layer];
    if (flat_) {
      cells.push_back(id_list_cell(source, cover[layer], batch.values));
    } else {
      cells.push_back(cover[layer].empty() ? null_cell() : integer64_cell(source.ids[cover[layer][0]]));
    }
  }
}

}  // namespace overlace::driver
