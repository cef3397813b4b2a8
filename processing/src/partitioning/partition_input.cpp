#include "partitioning/partition_input.hpp"

#include <algorithm>

#include "overlace/internal/halo.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "partitioning/budget.hpp"

namespace overlace::processing {
namespace {

// The records of one layer that the halo has reached.
class FetchedRecords {
 public:
  FetchedRecords(std::span<const PathPage> pages, std::uint8_t ordinates, std::string file)
      : pages_(pages), ordinates_(ordinates), file_(std::move(file)), taken_(pages.size()) {}

  // One round. Adds to `bytes`, and gives up once that passes `most`.
  void fetch(detail::Halo& halo, std::size_t& bytes, std::size_t most, const Control& control) {
    for (std::size_t page = 0; page < pages_.size() && bytes <= most; ++page) {
      if (!halo.may_need(pages_[page].box)) continue;
      report_progress(control, 0);
      Unpacker in(file_.view(pages_[page].offset, pages_[page].size));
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
        bytes += overlay_bytes(head.points, !is_block, ordinates_);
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
      layer.add_path(with_ordinates(path, ordinates_, unknown_));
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
    Unpacker in{std::span(arena_).subspan(entry.offset)};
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

  std::span<const PathPage> pages_;
  std::uint8_t ordinates_;
  SpillReader file_;
  std::vector<std::vector<bool>> taken_;  // by page and record
  Bytes arena_;
  std::vector<Entry> entries_;
  std::size_t points_ = 0;
  detail::PathBuffer filled_;
  std::vector<double> unknown_;
};

// The layers and, if there are sheets, their outlines. What no sheet needs has no pages.
std::vector<FetchedRecords> open_sources(const Plan& plan) {
  using Form = detail::SheetPlan::Form;
  const detail::SheetPlan sheets = plan.sheets();
  std::vector<FetchedRecords> sources;
  sources.reserve(2 * plan.layers.size());
  for (std::size_t layer = 0; layer < plan.layers.size(); ++layer) {
    std::span<const PathPage> pages = plan.layers[layer].pages;
    if (sheets.uses_sheets() && !sheets.needs(layer, Form::given)) pages = {};
    sources.emplace_back(pages, plan.layers[layer].ordinates, plan.file(layer, "paths"));
  }
  for (std::size_t layer = 0; sheets.uses_sheets() && layer < plan.layers.size(); ++layer) {
    sources.emplace_back(plan.layers[layer].outline_pages, plan.layers[layer].ordinates,
                         plan.file(layer, sheets.needs(layer, Form::outline) ? "outline" : "paths"));
  }
  return sources;
}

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
  std::vector<FetchedRecords> fetched = open_sources(plan);
  detail::Halo halo(extent, plan.overlay_options(), count);
  do {
    for (FetchedRecords& records : fetched) records.fetch(halo, input.bytes, most, control);
  } while (input.bytes <= most && halo.next_round());
  for (const FetchedRecords& records : fetched)
    records.add_samples(extent, input.bytes / (1 << 18) + 1, input.samples);
  if (input.bytes > allowance) return input;

  input.layers.resize(fetched.size());
  input.groups.resize(count);
  input.contexts.resize(fetched.size());
  input.numbers.resize(fetched.size());
  detail::Workers(control).for_each(fetched.size(), 1, [&](std::size_t source) {
    fetched[source].assemble(input.layers[source], input.contexts[source], input.numbers[source]);
    input.numbers[source].keys = input.numbers[source].features;
    if (source < count && plan.layers[source].grouped) fetch_groups(plan, source, input);
  });
  return input;
}

}  // namespace overlace::processing
