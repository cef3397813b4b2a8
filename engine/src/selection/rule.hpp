// An operation as data. A place belongs to a row of a term if each layer covers it as its role demands.
#pragma once
#include "kernel/array.hpp"
#include "overlace/overlay.hpp"

namespace overlace::detail {

enum class Role : std::uint8_t {
  required,  // covers the place, and its features key the row
  optional,  // keys the row where it covers the place
  inside,    // covers the place
  outside,   // does not cover it
  ignored,
};

inline bool keys_rows(Role role) { return role <= Role::optional; }

// A role for each layer.
using Term = std::span<const Role>;

template <class Covers>
bool admits(Term term, const Covers& covers) {
  bool keyed = false;
  for (std::size_t layer = 0; layer < term.size(); ++layer) {
    const Role role = term[layer];
    if (role == Role::ignored) continue;
    const bool covered = covers(layer);
    if (role != Role::optional && covered == (role == Role::outside)) return false;
    keyed |= covered && keys_rows(role);
  }
  return keyed;
}

// Terms that never admit the same place.
class Rule {
 public:
  Rule(Operation operation, std::size_t layers) : layers_(layers) {
    using enum Role;
    switch (operation) {
      case Operation::intersection:
        add(0, required, required, required);
        return;
      case Operation::union_:
        add(0, optional, optional, optional);
        return;
      case Operation::identity:
        add(0, optional, required, optional);
        return;
      case Operation::difference:
        add(0, outside, required, outside);
        return;
      case Operation::clip:
        add(0, inside, required, inside);
        return;
      case Operation::symmetric_difference:
      case Operation::update:
        for (std::size_t layer = 0; layer < layers; ++layer)
          add(layer, operation == Operation::update ? ignored : outside, required, outside);
        return;
    }
    throw std::invalid_argument("unknown operation");
  }
  // One layer, whatever the others do.
  Rule(std::size_t layer, std::size_t layers) : layers_(layers) {
    add(layer, Role::ignored, Role::required, Role::ignored);
  }

  // Empty if none does.
  template <class Covers>
  Term term_admitting(const Covers& covers) const {
    for (std::size_t at = 0; at < roles_.size(); at += layers_)
      if (const Term term{roles_.data() + at, layers_}; admits(term, covers)) return term;
    return {};
  }
  bool keys_rows_by(std::size_t layer) const {
    for (std::size_t at = layer; at < roles_.size(); at += layers_)
      if (keys_rows(roles_[at])) return true;
    return false;
  }
  bool reads(std::size_t layer) const {
    for (std::size_t at = layer; at < roles_.size(); at += layers_)
      if (roles_[at] != Role::ignored) return true;
    return false;
  }
  bool empty() const { return roles_.empty(); }

  // Keeps only the rows that have a feature of the layer, or only those that have none.
  void narrow(std::size_t layer, bool has_feature) {
    Array<Role> kept;
    for (std::size_t at = 0; at < roles_.size(); at += layers_) {
      Role& role = roles_[at + layer];
      if (role == Role::optional) role = has_feature ? Role::required : Role::outside;
      const Term term{roles_.data() + at, layers_};
      if ((role == Role::required) == has_feature && std::ranges::any_of(term, keys_rows)) kept.append(term);
    }
    roles_ = std::move(kept);
  }

 private:
  void add(std::size_t layer, Role earlier, Role own, Role later) {
    for (std::size_t l = 0; l < layers_; ++l)
      roles_.push_back(l < layer ? earlier : l == layer ? own : later);
  }

  std::size_t layers_;
  Array<Role> roles_;
};

}  // namespace overlace::detail
