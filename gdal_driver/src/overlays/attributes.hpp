// The values of an overlay's rows, from the features that cover them.
#pragma once
#include "overlays/columns.hpp"
#include "overlays/measure.hpp"

namespace overlace::driver {

// For each layer, the features that cover a row.
using Cover = std::span<const std::span<const FeatureIndex>>;

// "3,7,12": the features' ids, ascending. NULL if there are none.
OGRField id_list_cell(const Source& source, std::span<const FeatureIndex> features, Values& owner);

// A real for a real field, and otherwise a 64-bit integer. NULL if all values are.
OGRField sum_of_field(const Source& source, std::size_t position, std::span<const FeatureIndex> features);

class Attributes {
 public:
  // Rows that are `flat` have any number of features from a layer: they get `count`, `ids` and the
  // sums of apportioned fields. Throws UsageError for fields that cannot be apportioned.
  Attributes(Job& job, std::vector<const Source*> layers, bool flat);

  const std::vector<Field>& fields() const { return fields_; }

  // Whether --apportion names a field of this layer.
  bool apportions(std::size_t layer) const;

  // Appends one row's cells. Only --apportion needs the row's sizes and those of whole features.
  void add(Cover cover, Batch& batch, const OwnSizes& piece = {}, const FeatureSizes* whole = nullptr) const;

 private:
  void mark_apportioned(const Job& job);
  OGRField copied(const Column& column, Cover cover, Values& owner) const;
  OGRField apportioned(const Column& column, Cover cover, const OwnSizes& piece,
                       const FeatureSizes& whole) const;

  std::vector<const Source*> layers_;
  bool flat_, with_ids_;
  std::vector<Column> columns_;
  std::vector<Field> fields_;
};

}  // namespace overlace::driver
