#include "overlace/internal/sheets.hpp"

#include <deque>

#include "overlace/internal/progress.hpp"
#include "sheets/plan.hpp"
#include "sheets/surroundings.hpp"
#include "sheets/threads.hpp"

namespace overlace::detail {
namespace {

// One overlaid excerpt.
struct Sheet {
  PartitionRows rows;
  std::vector<PartitionRows> pieces;
};

class FamilyRun {
 public:
  FamilyRun(const SheetPlan& plan, const SheetPlan::Family& family, const SheetInput& input,
            const OverlayOptions& options, const SheetSinkMaker& open_batch)
      : plan_(plan),
        family_(family),
        input_(input),
        options_(options),
        open_batch_(open_batch),
        grid_(options.magnitude),
        rule_(rule_of(plan, family)),
        whole_rule_(plan.selection.operation, family.forms.size()),
        layers_(family.forms.size()) {
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      sources_.push_back(family.forms[layer] == SheetPlan::Form::outline ? layers_.size() + layer : layer);
      if (family.forms[layer] != SheetPlan::Form::absent) layers_[layer] = view_of(sources_[layer]);
    }
  }

  // Returns the number of the batch after its last.
  std::size_t run(std::size_t first_batch, const Control& control) const {
    return family_.apart.empty() ? run_single(first_batch, control) : run_apart(first_batch, control);
  }

 private:
  const KeyedLayer* view_of(std::size_t source) {
    std::span<const FeatureIndex> groups;
    if (source < options_.groups.size()) groups = options_.groups[source];
    return &views_.emplace_back(*input_.sources[source], groups, input_.contexts[source]);
  }

  std::size_t run_single(std::size_t batch, const Control& control) const {
    Excerpt all(layers_.size(), options_);
    for (std::size_t layer = 0; layer < layers_.size(); ++layer)
      if (layers_[layer]) all.add_all(layer, *layers_[layer]);
    all.options.control = share_of(control, 0, 0.7);
    const std::unique_ptr<SheetSink> for_flags = open_batch_(batch++);
    const Sheet sheet = overlay(all, *for_flags, share_of(control, 0.7, 0.7));
    for_flags->close();

    Workers workers(share_of(control, 0.7, 1));
    const auto hand_over = [&](const PartitionRows& rows, bool are_pieces) {
      constexpr std::size_t grain = 256;
      workers.for_blocks(rows.size(), grain, [&](std::size_t begin, std::size_t end) {
        const std::unique_ptr<SheetSink> sink = open_batch_(batch + begin / grain);
        sink->add_rows({rows, begin, end, are_pieces, sources_, all.keys});
        sink->close();
      });
      batch += block_count(rows.size(), grain);
    };
    if (!rule_.empty()) hand_over(sheet.rows, false);
    for (const PartitionRows& pieces : sheet.pieces) hand_over(pieces, true);
    return batch;
  }

  // The others are in the halo only, and another partition answers for their rows.
  Array<FeatureIndex> keys_near_extent(const KeyedLayer& layer, Workers& workers) const {
    const PixelWindow extent(in_pixels({input_.extent.min, input_.extent.max}, grid_));
    Array<FeatureIndex> keys = layer.keys_in_order(workers);
    keys.truncate(std::remove_if(keys.begin(), keys.end(), [&](FeatureIndex key) {
      return !extent.meets(in_pixels(layer.box_of(key), grid_));
    }));
    return keys;
  }

  // The keys of the second layer that is set apart, if there is one.
  struct Partners {
    Array<FeatureIndex> keys;
    std::optional<PackedTree> tree;

    // Positions in `keys`.
    Array<u32> meeting(const Array<PixelWindow>& windows) const {
      Array<u32> found;
      for (const PixelWindow& window : windows) {
        if (tree)
          tree->filter([&](const Box& box) { return window.meets(box); }, [&](u32 i) { found.push_back(i); });
      }
      sort_unique(found);
      return found;
    }
  };

  Partners find_partners(Workers& workers) const {
    Partners partners;
    if (family_.apart.size() < 2) return partners;
    const KeyedLayer& layer = *layers_[family_.apart[1]];
    partners.keys = keys_near_extent(layer, workers);
    const auto box_of = [&](std::size_t i) { return in_pixels(layer.box_of(partners.keys[i]), grid_); };
    if (!partners.keys.empty()) partners.tree.emplace(partners.keys.size(), box_of, workers);
    return partners;
  }

  std::size_t run_apart(std::size_t first_batch, const Control& control) const {
    std::vector<const KeyedLayer*> others = layers_;
    for (const std::size_t layer : family_.apart) others[layer] = nullptr;
    Workers preparing(share_of(control, 0, 0.1)), workers(share_of(control, 0.1, 1));
    const Surroundings surroundings(std::move(others), options_, preparing);
    const Array<FeatureIndex> keys = keys_near_extent(*layers_[family_.apart[0]], preparing);
    const Partners partners = find_partners(preparing);

    const std::size_t grain = std::clamp<std::size_t>(keys.size() / 128, 1, 64);
    std::atomic<std::size_t> done = 0;
    workers.for_blocks(keys.size(), grain, [&](std::size_t begin, std::size_t end) {
      Excerpt excerpt(layers_.size(), options_);
      Array<PixelWindow> windows;
      const std::unique_ptr<SheetSink> sink = open_batch_(first_batch + begin / grain);
      const auto finish = [&] {
        surroundings.gather(windows, excerpt);
        excerpt.options.control = control_within(workers, excerpt.point_count());
        const Sheet sheet = overlay(excerpt, *sink, excerpt.options.control);
        if (!rule_.empty()) sink->add_rows({sheet.rows, 0, sheet.rows.size(), false, sources_, excerpt.keys});
        for (const PartitionRows& pieces : sheet.pieces)
          sink->add_rows({pieces, 0, pieces.size(), true, sources_, excerpt.keys});
        workers.poll();
      };
      for (std::size_t i = begin; i < end; ++i) {
        windows.clear();
        take(family_.apart[0], keys[i], excerpt, windows);
        const std::size_t own_windows = windows.size();
        if (family_.apart.size() == 1) finish();
        for (const u32 partner : partners.meeting(windows)) {
          windows.resize(own_windows);
          take(family_.apart[1], partners.keys[partner], excerpt, windows);
          finish();
        }
        workers.report_progress(static_cast<double>(++done) / static_cast<double>(keys.size()));
      }
      sink->close();
    });
    return first_batch + block_count(keys.size(), grain);
  }

  void take(std::size_t layer, FeatureIndex key, Excerpt& excerpt, Array<PixelWindow>& windows) const {
    excerpt.clear(layer);
    excerpt.add_key(layer, *layers_[layer], key);
    add_windows(*layers_[layer], key, grid_, windows);
  }

  // Each layer is checked and measured by one family, whose sheets hold its features uncut and once each.
  bool answers_for(std::size_t layer) const {
    if (family_.apart.empty()) return std::ranges::find(plan_.apart, layer) == plan_.apart.end();
    return family_.apart.size() == 1 && family_.apart[0] == layer;
  }

  // The flags of an outline's features come with the outline.
  template <class Finding>
  std::vector<Finding> own_findings(std::vector<Finding> all, const Excerpt& excerpt) const {
    std::erase_if(all, [&](const Finding& each) {
      return !answers_for(each.layer) || family_.forms[each.layer] != SheetPlan::Form::given;
    });
    for (Finding& each : all) each.feature = excerpt.features[each.layer][each.feature];
    return all;
  }

  // The flags go to the sink.
  Sheet overlay(const Excerpt& excerpt, SheetSink& sink, const Control& selecting) const {
    const Partition partition(excerpt.layers, excerpt.contexts, input_.extent, excerpt.options);
    sink.add_flags(own_findings(partition.feature_flags(), excerpt),
                   own_findings(partition.ring_touches(), excerpt));
    Sheet sheet;
    if (!rule_.empty()) sheet.rows = partition.select(rule_, plan_.selection, selecting);
    for (std::size_t layer = 0; layer < layers_.size() && input_.with_pieces; ++layer) {
      if (answers_for(layer) && whole_rule_.keys_rows_by(layer))
        sheet.pieces.push_back(partition.select(Rule(layer, layers_.size()), {}, selecting));
    }
    return sheet;
  }

  const SheetPlan& plan_;
  const SheetPlan::Family& family_;
  const SheetInput& input_;
  const OverlayOptions& options_;
  const SheetSinkMaker& open_batch_;
  Grid grid_;
  Rule rule_, whole_rule_;
  std::vector<std::size_t> sources_;  // by layer
  std::deque<KeyedLayer> views_;
  std::vector<const KeyedLayer*> layers_;  // null where absent
};

}  // namespace

std::size_t run_sheets(const SheetPlan& plan, const SheetInput& input, const OverlayOptions& options,
                       const SheetSinkMaker& open_batch) {
  const auto count = static_cast<double>(plan.families.size());
  std::size_t batches = 0;
  double done = 0;
  for (const SheetPlan::Family& family : plan.families) {
    const Control control = share_of(options.control, done / count, (done + 1) / count);
    batches = FamilyRun(plan, family, input, options, open_batch).run(batches, control);
    ++done;
  }
  report_progress(options.control, 1);
  return batches;
}

}  // namespace overlace::detail
