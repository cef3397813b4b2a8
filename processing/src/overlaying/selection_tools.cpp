#include "overlaying/selection_tools.hpp"

#include <bit>

#include "overlaying/overlay_settings.hpp"
#include "overlaying/row_result.hpp"

namespace overlace::processing {
namespace {

struct NamedKinds {
  std::string name;
  Kinds kinds;
};

// Lines and points have no inside: they take nothing from what has more dimensions.
void check_masks(std::span<const NamedKinds> inputs, const Selection& selection, Notes& notes) {
  const NamedKinds& first = inputs[0];
  const int lowest_cut = std::countr_zero(unsigned(first.kinds));
  for (const NamedKinds& mask : inputs.subspan(1)) {
    if (first.kinds == Kinds::none || mask.kinds == Kinds::none || unsigned(mask.kinds) >> lowest_cut != 0)
      continue;
    if (selection.operation == Operation::difference) {
      notes.warn(code::unused_geometry, "the {mask_kinds} of {mask} take nothing from the {kinds} of {input}",
                 list_kinds(mask.kinds), mask.name, list_kinds(first.kinds), first.name);
    } else if (!selection.keep_lower_dimensions) {
      throw UsageError(code::wrong_geometry_kind,
                       "{mask} has {mask_kinds}, but to clip {kinds} the mask needs {wanted}; swap the "
                       "inputs, or use intersection",
                       mask.name, list_kinds(mask.kinds), list_kinds(first.kinds),
                       list_kinds(Kinds::any & Kinds(~0U << lowest_cut)));
    }
  }
}

// Those who overlay fields with roads, or roads with stops, often expect the former to come out in pieces.
void warn_of_uncut(std::span<const NamedKinds> inputs, Operation operation, Notes& notes) {
  const auto warn = [&](std::size_t cut, Kinds whole, Kinds blunt, const Message& hint) {
    for (std::size_t other = 0; other < inputs.size() && includes(inputs[cut].kinds, whole); ++other) {
      if (other == cut || std::bit_floor(unsigned(inputs[other].kinds)) != unsigned(blunt)) continue;
      notes.warn(code::unused_geometry,
                 "the {other_kinds} of {other_input} do not cut the {kinds} of {input}{hint}",
                 list_kinds(blunt), inputs[other].name, list_kinds(whole), inputs[cut].name, hint);
    }
  };
  for (std::size_t cut = 0; cut < (operation == Operation::identity ? 1 : inputs.size()); ++cut)
    warn(cut, Kinds::polygons, Kinds::lines, Message("; to split polygons along lines, use polygonize"));
  warn(0, Kinds::lines, Kinds::points, {});
}

// A feature that was all slivers has no row to hold its share.
void warn_of_swallowed(const Table& table, std::span<const FeatureIndex> features, Notes& notes) {
  std::vector<std::int64_t> ids;
  for (const FeatureIndex feature : features) ids.push_back(table.ids[feature]);
  if (ids.empty()) return;
  notes.warn(code::features_lost,
             "{input}: no row has the {option} values of {features} merged wholly into neighbours: id {ids}",
             table.name, option::apportion, counted(ids.size(), "feature"), list_ids(ids));
}

void check_ids_can_be_kept(const Selection& selection, const Arguments& arguments) {
  arguments.refuse_both(option::preserve_fid, option::gaps);
  if (selection.overlaps != Overlaps::pairs) arguments.refuse_both(option::preserve_fid, option::overlaps);
}

std::vector<Option> options_around(std::initializer_list<Option> own) {
  using namespace option;
  std::vector<Option> options = {overlaps,    gaps,       apportion, measure,  geodesic,
                                 source_ids,  tolerance,  snap,      min_area, min_width,
                                 drop_area,   drop_width, grid,      boundary, keep_lower_dimensions,
                                 input_prefix};
  options.insert(options.end(), own);
  options.insert(options.end(), {keep_arcs, verify});
  return options;
}

}  // namespace

std::vector<Option> selection_options() {
  return options_around({option::method_prefix, option::merge_fields});
}

std::vector<Option> mask_options() { return options_around({option::preserve_fid}); }

Result select_rows(Operation operation, Inputs inputs, const Arguments& arguments, const Context& context) {
  const Selection selection = selection_for(operation, inputs.tables.size(), arguments);
  check_ids_can_be_kept(selection, arguments);
  const bool has_masks = operation == Operation::clip || operation == Operation::difference;
  std::vector<NamedKinds> kinds;
  std::vector<const Table*> carried;
  for (std::size_t i = 0; i < inputs.tables.size(); ++i) {
    kinds.push_back({inputs.tables[i].name, inputs.kinds(i)});
    if (i == 0 || !has_masks) carried.push_back(&inputs.tables[i]);
  }
  if (has_masks) check_masks(kinds, selection, context.notes);
  if (!has_masks && operation != Operation::intersection) warn_of_uncut(kinds, operation, context.notes);
  const Attributes attributes(
      carried, {.is_flat = selection.overlaps == Overlaps::flat, .is_update = operation == Operation::update},
      arguments, context);

  const OverlayTask task{carried.size(),
                         {.selection = selection, .with_pieces = arguments.has(option::apportion)}};
  const auto run = std::make_shared<const OverlayRun>(std::move(inputs), task, arguments, context);
  for (std::size_t layer = 0; layer < task.carried; ++layer)
    if (attributes.apportions(layer))
      warn_of_swallowed(run->table(layer), run->whole_sizes().swallowed(layer), context.notes);
  const auto add_values = [attributes](Cover cover, const Shares& shares, RowBuffer& out) {
    attributes.add(cover, out, shares);
  };
  return row_result(run, {attributes.fields(), add_values}, arguments, context);
}

}  // namespace overlace::processing
