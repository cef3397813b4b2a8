#include "overlace/internal/partition_extent.hpp"
#include "overlace/internal/median_split.hpp"

namespace overlace::detail {
namespace {

void cut_extent(const PartitionExtent& whole, std::span<WorkSample> samples, std::size_t count,
                std::vector<PartitionExtent>& out) {
  Box box;
  double total = 0;
  for (const WorkSample& sample : samples) box.add(sample.point), total += sample.weight;
  if (count < 2 || box.empty() || box.min == box.max) return out.push_back(whole);
  const Axis axis = longer_axis(box);
  std::ranges::sort(samples, {}, [&](const WorkSample& sample) { return sample.point.*axis; });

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
  PartitionExtent lower = whole, upper = whole;
  lower.max.*axis = upper.min.*axis = samples[cut].point.*axis;
  cut_extent(lower, samples.first(cut), lower_count, out);
  cut_extent(upper, samples.subspan(cut), count - lower_count, out);
}

}  // namespace

std::vector<PartitionExtent> divide_extent(const PartitionExtent& whole, std::span<WorkSample> samples,
                                           std::size_t count) {
  std::vector<PartitionExtent> pieces;
  cut_extent(whole, samples, count, pieces);
  return pieces;
}

}  // namespace overlace::detail
