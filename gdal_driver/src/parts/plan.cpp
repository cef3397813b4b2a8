#include "parts/plan.hpp"

#include <fmt/core.h>

#include "job/usage.hpp"
#include "layers/notes.hpp"

namespace overlace::driver {
namespace {

// Parts give the same rows only if all run the same code on the same kind of numbers.
std::string plan_signature() {
  return fmt::format("overlace {} {} {}", version(), sizeof(std::size_t),
                     std::endian::native == std::endian::little);
}

void cut_territory(const detail::PartitionExtent& whole, std::span<Sample> samples, std::size_t count,
                   std::vector<detail::PartitionExtent>& out) {
  Box box;
  double total = 0;
  for (const Sample& sample : samples) box.add(sample.point), total += sample.weight;
  if (count < 2 || box.empty() || box.min == box.max) return out.push_back(whole);
  double Point::*const axis = box.max.x - box.min.x >= box.max.y - box.min.y ? &Point::x : &Point::y;
  std::ranges::sort(samples, {}, [&](const Sample& sample) { return sample.point.*axis; });

  // Of the places between two different coordinates, the first with enough before it, or else the last.
  const std::size_t lower_count = count / 2;
  std::size_t cut = 0;
  double before = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    before += samples[i - 1].weight;
    if (samples[i].point.*axis == samples[i - 1].point.*axis) continue;
    cut = i;
    if (before * static_cast<double>(count) >= total * static_cast<double>(lower_count)) break;
  }
  detail::PartitionExtent lower = whole, upper = whole;
  lower.max.*axis = upper.min.*axis = samples[cut].point.*axis;
  cut_territory(lower, samples.first(cut), lower_count, out);
  cut_territory(upper, samples.subspan(cut), count - lower_count, out);
}

}  // namespace

OverlayOptions Plan::overlay_options() const {
  return {.grid = settings.grid, .tolerance = settings.tolerance, .magnitude = settings.magnitude};
}

std::string Plan::file(std::size_t layer, std::string_view name) const {
  return fmt::format("{}/layer-{}-{}", folder, layer, name);
}

std::string Plan::result_of(std::size_t part) const { return fmt::format("{}/part-{}", folder, part); }

void Plan::save() const {
  Bytes bytes;
  pack_list<char>(plan_signature(), bytes);
  pack(settings, bytes);
  pack_list<detail::PartitionExtent>(territories, bytes);
  for (const StoredLayer& layer : layers) {
    pack_list<PathPage>(layer.pages, bytes);
    pack(layer.ordinates, bytes);
    pack(layer.grouped, bytes);
  }
  write_spill_file<char>(folder + "/plan", bytes);
}

Plan Plan::load(const std::string& folder) {
  if (!is_folder(folder))
    throw Failure("there is no folder " + folder + " here; --temp-dir must name one that all workers reach");
  SpillReader file(folder + "/plan");
  Unpacker in(file.view(0, file.size()));
  if (!std::ranges::equal(in.list<char>(), plan_signature()))
    throw Failure("the job was planned by another version of overlace, or on another kind of processor");
  Plan plan{folder, in.one<Settings>()};
  plan.territories = in.copied_list<detail::PartitionExtent>();
  while (!in.done())
    plan.layers.push_back({in.copied_list<PathPage>(), in.one<std::uint8_t>(), in.one<bool>()});
  return plan;
}

std::vector<detail::PartitionExtent> divide_territory(const detail::PartitionExtent& whole,
                                                      std::span<Sample> samples, std::size_t count) {
  std::vector<detail::PartitionExtent> pieces;
  cut_territory(whole, samples, count, pieces);
  return pieces;
}

}  // namespace overlace::driver
