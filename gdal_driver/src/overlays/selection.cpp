#include "overlays/selection.hpp"

#include <fmt/core.h>

#include <bit>

#include "overlays/row_writer.hpp"

namespace overlace::driver {
namespace {

// Lines and points have no inside: they take nothing from what has more dimensions.
void check_masks(Job& job, Operation operation) {
  const Source& first = job.sources[0];
  const Kinds cut = kinds_in(first);
  for (const Source& mask : std::span(job.sources).subspan(1)) {
    const Kinds kinds = kinds_in(mask);
    const int lowest_cut = std::countr_zero(unsigned(cut));
    if (cut == Kinds::none || kinds == Kinds::none || unsigned(kinds) >> lowest_cut != 0) continue;
    const std::string has = list_choices(kind_names(kinds)), first_has = list_choices(kind_names(cut));
    if (operation == Operation::difference) {
      job.notes.warn(
          fmt::format("the {} of {} take nothing from the {} of {}", has, mask.name, first_has, first.name));
    } else if (!job.arguments.has("--keep-lower-dimensions")) {
      const Kinds wanted = Kinds::any & Kinds(~0U << lowest_cut);
      throw UsageError(
          fmt::format("{} has {}, but to clip {} the mask needs {}; swap the inputs, or use intersection",
                      mask.name, has, first_has, list_choices(kind_names(wanted))));
    }
  }
}

// Those who overlay fields with roads, or roads with stops, often expect the former to come out in pieces.
void warn_of_uncut(Job& job, Operation operation) {
  std::vector<Kinds> kinds;
  for (const Source& source : job.sources) kinds.push_back(kinds_in(source));
  const auto warn = [&](std::size_t cut, Kinds whole, Kinds blunt, std::string_view hint) {
    for (std::size_t other = 0; other < kinds.size() && includes(kinds[cut], whole); ++other) {
      if (other == cut || std::bit_floor(unsigned(kinds[other])) != unsigned(blunt)) continue;
      job.notes.warn(fmt::format("the {} of {} do not cut the {} of {}{}", kind_names(blunt)[0],
                                 job.sources[other].name, kind_names(whole)[0], job.sources[cut].name, hint));
    }
  };
  for (std::size_t cut = 0; cut < (operation == Operation::identity ? 1 : kinds.size()); ++cut)
    warn(cut, Kinds::polygons, Kinds::lines, "; to split polygons along lines, use polygonize");
  warn(0, Kinds::lines, Kinds::points, "");
}

// A feature that was all slivers has no row to hold its share.
void warn_of_swallowed(const Source& source, std::span<const FeatureIndex> features, Notes& notes) {
  std::vector<std::int64_t> ids;
  for (const FeatureIndex feature : features) ids.push_back(source.ids[feature]);
  if (ids.empty()) return;
  notes.warn(fmt::format("{}: no row has the --apportion values of {} merged wholly into neighbours: id {}",
                         source.name, counted(ids.size(), "feature"), id_list(ids, "")));
}

}  // namespace

void run_selection(Job& job, Operation operation) {
  const bool has_masks = operation == Operation::clip || operation == Operation::difference;
  if (has_masks) check_masks(job, operation);
  if (!has_masks && operation != Operation::intersection) warn_of_uncut(job, operation);
  std::vector<const Source*> carried;
  for (const Source& source : std::span(job.sources).first(has_masks ? 1 : job.sources.size()))
    carried.push_back(&source);
  const Attributes attributes(job, carried, job.arguments.text("--overlaps") == "flat");

  OverlayRun run(
      job, carried.size(),
      {.selection = selection_for(job, operation), .with_pieces = job.arguments.has("--apportion")});
  write_rows(job, run, {attributes.fields(), [&](Cover cover, const OwnSizes& sizes, Batch& batch) {
                          attributes.add(cover, batch, sizes, &run.whole_sizes());
                        }});
  for (std::size_t layer = 0; layer < carried.size(); ++layer)
    if (attributes.apportions(layer)) warn_of_swallowed(job.sources[layer], run.swallowed(layer), job.notes);
}

}  // namespace overlace::driver
