#include "partitioning/partition_input.hpp"

#include <algorithm>
#include <cmath>

#include "overlace/internal/halo.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "partitioning/budget.hpp"

namespace overlace::processing {
namespace {

// The records of one layer that the halo has reached.
class FetchedRecords {
 public:
  FetchedRecords(const Plan& plan, std::size_t layer)
      : stored_(plan.layers[layer]), file_(plan.file(layer, "paths")), taken_(stored_.pages.size()) {}

  // One round. Adds to `bytes`, and gives up once that passes `most`.
  void fetch(detail::Halo& halo, std::size_t& bytes, std::size_t most, const Control& control) {
    for (std::size_t page = 0; page < stored_.pages.size() && bytes <= most; ++page) {
      if (!halo.may_need(stored_.pages[page].box)) continue;
      report_progress(control, 0);
      Unpacker in(file_.view(stored_.pages[page].offset, stored_.pages[page].size));
      for (std::size_t i = 0; !in.done(); ++i) {
        const char* const start = in.rest().data();
        const PathRecord record(in);
        const PathRecord::Head& head = record.head;
        if (i == taken_[page].size()) taken_[page].push_back(false);
        if (!halo.may_need(head.box)) continue;
        if (head.form != PathRecord::Form::outline)
          halo.visit(record.path.points, head.box,
                     head.form == PathRecord::Form::whole && head.kind >= PathKind::shell);
        if (taken_[page][i]) continue;
        taken_[page][i] = true;
        const bool is_block = head.form == PathRecord::Form::block;
        entries_.push_back(
            {std::uint64_t{head.feature} << 32 | head.place, is_block ? head.block + 1 : 0, arena_.size()});
        arena_.insert(arena_.end(), start, in.rest().data());
        points_ += head.points;
        bytes += overlay_bytes(head.points, !is_block, stored_.ordinates);
      }
    }
  }

  void add_samples(const detail::PartitionExtent& extent, std::size_t stride,
                   std::vector<detail::WorkSample>& samples) const {
    std::size_t seen = 0;
    for (const Entry& entry : entries_) {
      const std::span<const Point> points = record_of(entry).path.points;
      for (; seen < points.size(); seen += stride)
        if (extent.owns(points[seen])) samples.push_back({points[seen], 1});
      seen -= points.size();
    }
  }

  void assemble(Layer& layer, detail::LayerContext& context, PartitionInput::Numbers& numbers) {
    std::sort(entries_.begin(), entries_.end());
    layer.reserve(points_);
    std::uint32_t shell = no_shell;
    const auto add = [&](const Path& path, std::uint32_t place, std::uint64_t precedence) {
      layer.add_path(with_all_ordinates(path));
      if (path.kind == PathKind::shell) shell = place;
      numbers.places.push_back(place);
      context.precedence.push_back(precedence);
    };
    for (auto entry = entries_.cbegin(); entry != entries_.end();) {
      const PathRecord record = record_of(*entry++);
      const PathRecord::Head& head = record.head;
      const PathRecord::Context known = record.context();
      if (numbers.features.empty() || numbers.features.back() != head.feature) {
        layer.add_feature();
        numbers.features.push_back(head.feature);
        context.extents.push_back(known.feature);
        context.first_paths.push_back(static_cast<std::uint32_t>(numbers.places.size()));
        shell = no_shell;
      }
      // A hole may stray so far from its shell that the halo reaches only the hole.
      if (head.kind == PathKind::hole && shell != head.shell) {
        Path point = detail::slice(record.path, 0, 1);
        point.kind = PathKind::shell;
        add(point, head.shell, 0);
      }
      add(head.form == PathRecord::Form::outline ? filled_in(record.path, entry) : record.path, head.place,
          known.precedence);
    }
  }

 private:
  static constexpr std::uint32_t no_shell = UINT32_MAX;
  struct Entry {
    std::uint64_t path;  // its feature and place
    std::size_t block;   // from 1
    std::size_t offset;
    friend auto operator<=>(const Entry&, const Entry&) = default;
  };

  PathRecord record_of(const Entry& entry) const {
    Unpacker in(std::span(arena_).subspan(entry.offset));
    return PathRecord(in);
  }

  // The outline with those of its blocks that were fetched, which are the entries from `next` on.
  Path filled_in(const Path& outline, std::vector<Entry>::const_iterator& next) {
    const auto fetched = [&](std::size_t block) -> std::optional<Path> {
      if (next == entries_.end() || next->block != block + 1) return std::nullopt;
      return record_of(*next++).path;
    };
    return detail::fill_outline(outline, fetched, filled_);
  }

  // As in the whole layer, where all paths have Z if one does.
  Path with_all_ordinates(Path path) {
    if (ordinates_in(path) == stored_.ordinates) return path;
    unknown_.assign(path.points.size(), std::nan(""));
    if (path.z.empty() && (stored_.ordinates & 1)) path.z = unknown_;
    if (path.m.empty() && (stored_.ordinates & 2)) path.m = unknown_;
    return path;
  }

  const Plan::StoredLayer& stored_;
  SpillReader file_;
  std::vector<std::vector<bool>> taken_;  // by page and record
  Bytes arena_;
  std::vector<Entry> entries_;
  std::size_t points_ = 0;
  detail::PathBuffer filled_;
  std::vector<double> unknown_;
};

void fetch_groups(const Plan& plan, std::size_t layer, PartitionInput& input) {
  std::vector<FeatureIndex>&groups = input.groups[layer], &keys = input.numbers[layer].keys;
  SpillReader group_file(plan.file(layer, "groups")), extent_file(plan.file(layer, "extents"));
  for (const FeatureIndex feature : input.numbers[layer].features)
    groups.push_back(group_file.item<FeatureIndex>(feature));
  keys = groups;
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  for (FeatureIndex& group : groups)
    group = static_cast<FeatureIndex>(std::ranges::lower_bound(keys, group) - keys.begin());
  input.contexts[layer].extents.clear();
  for (const FeatureIndex key : keys)
    input.contexts[layer].extents.push_back(extent_file.item<detail::KeyExtent>(key));
}

}  // namespace

PartitionInput fetch_partition(const Plan& plan, const detail::PartitionExtent& extent,
                               const Control& control) {
  const std::size_t count = plan.layers.size(), allowance = plan.settings.allowance;
  // Fetched records take a quarter of what their overlay would.
  const std::size_t most = 3 * allowance;
  PartitionInput input;
  std::vector<FetchedRecords> fetched;
  fetched.reserve(count);
  for (std::size_t layer = 0; layer < count; ++layer) fetched.emplace_back(plan, layer);
  detail::Halo halo(extent, plan.overlay_options(), count);
  do {
    for (FetchedRecords& records : fetched) records.fetch(halo, input.bytes, most, control);
  } while (input.bytes <= most && halo.next_round());
  for (const FetchedRecords& records : fetched)
    records.add_samples(extent, input.bytes / (1 << 18) + 1, input.samples);
  if (input.bytes > allowance) return input;

  input.layers.resize(count);
  input.groups.resize(count);
  input.contexts.resize(count);
  input.numbers.resize(count);
  detail::Workers(control).for_each(count, 1, [&](std::size_t layer) {
    fetched[layer].assemble(input.layers[layer], input.contexts[layer], input.numbers[layer]);
    input.numbers[layer].keys = input.numbers[layer].features;
    if (plan.layers[layer].grouped) fetch_groups(plan, layer, input);
  });
  return input;
}

}  // namespace overlace::processing
