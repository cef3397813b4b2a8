#include "partitioning/plan.hpp"

#include <fmt/core.h>

#include <bit>

#include "diagnostics/errors.hpp"
#include "request/tool.hpp"

namespace overlace::processing {
namespace {

// Partitions give the same rows only if all run the same code on the same kind of numbers.
std::string plan_signature() {
  return fmt::format("overlace {} {} {}", version(), sizeof(std::size_t),
                     std::endian::native == std::endian::little);
}

}  // namespace

void pack_signature(Bytes& out) { pack_list<char>(plan_signature(), out); }

void check_signature(Unpacker& in) {
  if (!std::ranges::equal(in.list<char>(), plan_signature()))
    throw Failure(code::bad_call,
                  "the job was planned by another version of overlace, or on another kind of processor");
}

OverlayOptions Plan::overlay_options() const {
  return {.grid = settings.grid,
          .tolerance = settings.tolerance,
          .magnitude = settings.magnitude,
          .snap = settings.snap};
}

detail::SheetPlan Plan::sheets() const {
  std::vector<detail::Crowding> surveys;
  for (const StoredLayer& layer : layers) surveys.push_back(layer.crowding);
  return {surveys, settings.query.selection, overlay_options()};
}

std::string Plan::file(std::size_t layer, std::string_view name) const {
  return fmt::format("{}/layer-{}-{}", folder, layer, name);
}

std::string Plan::result_of(std::size_t partition) const {
  return fmt::format("{}/part-{}", folder, partition);
}

void Plan::save() const {
  Bytes bytes;
  pack_signature(bytes);
  pack(settings, bytes);
  pack_list<detail::PartitionExtent>(extents, bytes);
  for (const StoredLayer& layer : layers) {
    pack_list<PathPage>(layer.pages, bytes);
    pack(layer.ordinates, bytes);
    pack(layer.grouped, bytes);
    pack(layer.crowding, bytes);
    pack_list<PathPage>(layer.outline_pages, bytes);
  }
  write_spill_file<char>(folder + "/plan", bytes);
}

Plan Plan::load(const std::string& folder) {
  if (!has_spill_folder(folder))
    throw Failure(code::temporary_files,
                  "there is no folder {folder} here; {option} must name one that all workers reach", folder,
                  option::temp_dir);
  SpillReader file(folder + "/plan");
  Unpacker in(file.view(0, file.size()));
  check_signature(in);
  Plan plan{folder, in.one<Settings>()};
  plan.extents = in.copied_list<detail::PartitionExtent>();
  while (!in.done())
    plan.layers.push_back({in.copied_list<PathPage>(), in.one<std::uint8_t>(), in.one<bool>(),
                           in.one<detail::Crowding>(), in.copied_list<PathPage>()});
  return plan;
}

}  // namespace overlace::processing
