// The values of an overlay's rows, from the features that cover them.
#pragma once
#include "overlace/internal/own_sizes.hpp"
#include "overlaying/field_plan.hpp"
#include "request/result.hpp"

namespace overlace::processing {

// The features of one layer that cover a row, as positions in a table that has their values.
struct Covering {
  const Table* table;
  std::span<const FeatureIndex> features;
};
// One for each layer.
using Cover = std::span<const Covering>;

// What a row's share of its features follows from.
struct Shares {
  OwnSizes row = {};
  std::function<Sizes(std::size_t layer, FeatureIndex feature)> whole = {};
};

class Attributes {
 public:
  struct Style {
    // A row has any number of features from a layer. It gets `count`, `ids` and the sums of apportioned
    // fields.
    bool is_flat = false;
    bool is_update = false;
  };

  // Only the layers' fields matter here. Throws UsageError for those that cannot be apportioned.
  Attributes(const std::vector<const Table*>& layers, Style style, const Arguments& arguments,
             const Context& context);

  const std::vector<Field>& fields() const { return fields_; }

  // Whether --apportion names a field of this layer.
  bool apportions(std::size_t layer) const;

  // Appends one row's values. Only --apportion needs the shares.
  void add(Cover cover, RowBuffer& out, const Shares& shares = {}) const;

 private:
  std::vector<Field> planned_fields() const;
  void mark_apportioned(std::span<const std::string> names, std::span<const std::string> given_names);
  std::optional<double> apportioned(const PlannedField& planned, Cover cover, const Shares& shares) const;

  std::size_t layers_;
  bool is_flat_, with_ids_;
  std::vector<PlannedField> planned_;
  std::vector<Field> fields_;
};

}  // namespace overlace::processing
