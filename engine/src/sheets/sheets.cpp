#include "overlace/internal/sheets.hpp"

#include <deque>

#include "overlace/internal/progress.hpp"
#include "sheets/plan.hpp"
#include "sheets/surroundings.hpp"
#include "sheets/threads.hpp"

namespace overlace::detail {
namespace {

using SheetReceiver = std::function<void(const Sheet&)>;

class FamilyRun {
 public:
  FamilyRun(const SheetPlan& plan, const SheetPlan::Family& family, const SheetInput& input,
            const OverlayOptions& options, const SheetReceiver& receive)
      : plan_(plan),
        family_(family),
        input_(input),
        options_(options),
        receive_(receive),
        grid_(options.magnitude),
        rule_(rule_of(plan, family)),
        whole_rule_(plan.selection.operation, family.forms.size()),
        layers_(family.forms.size()) {
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) layers_[layer] = view_of(layer);
  }

  // Returns the number of batches.
  std::size_t run(std::size_t first_batch, const Control& control) const {
    if (!family_.apart.empty()) return run_apart(first_batch, control);
    Excerpt all(layers_.size(), options_);
    for (std::size_t layer = 0; layer < layers_.size(); ++layer)
      if (layers_[layer]) all.add_all(layer, *layers_[layer]);
    all.options.control = share_of(control, 0, 0.9);
    overlay(all, first_batch, share_of(control, 0.9, 0.9));
    return 1;
  }

 private:
  const KeyedLayer* view_of(std::size_t layer) {
    if (family_.forms[layer] == SheetPlan::Form::absent) return nullptr;
    std::span<const FeatureIndex> groups;
    if (family_.forms[layer] == SheetPlan::Form::outline) {
      const Layer& outline = input_.outlines[layer];
      return &views_.emplace_back(outline, groups, outline_contexts_.emplace_back(context_of(outline, {})));
    }
    if (layer < options_.groups.size()) groups = options_.groups[layer];
    return &views_.emplace_back(input_.layers[layer], groups, input_.contexts[layer]);
  }

  // The others are in the halo only, and another partition answers for their rows.
  Array<FeatureIndex> keys_near_extent(const KeyedLayer& layer, Workers& workers) const {
    const SheetWindow extent(in_pixels({input_.extent.min, input_.extent.max}, grid_));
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
    Array<u32> meeting(const Array<SheetWindow>& windows) const {
      Array<u32> found;
      for (const SheetWindow& window : windows) {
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
      Array<SheetWindow> windows;
      const auto finish = [&] {
        surroundings.gather(windows, excerpt);
        excerpt.options.control = control_within(workers, excerpt.point_count());
        overlay(excerpt, first_batch + begin / grain, excerpt.options.control);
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
    });
    return block_count(keys.size(), grain);
  }

  void take(std::size_t layer, FeatureIndex key, Excerpt& excerpt, Array<SheetWindow>& windows) const {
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

  void overlay(const Excerpt& excerpt, std::size_t batch, const Control& selecting) const {
    const Partition partition(excerpt.layers, excerpt.contexts, input_.extent, excerpt.options);
    Sheet sheet{batch,
                {},
                {},
                excerpt.keys,
                own_findings(partition.feature_flags(), excerpt),
                own_findings(partition.ring_touches(), excerpt)};
    if (!rule_.empty()) sheet.rows = partition.select(rule_, plan_.selection, selecting);
    for (std::size_t layer = 0; layer < layers_.size() && input_.with_pieces; ++layer) {
      if (answers_for(layer) && whole_rule_.keys_rows_by(layer))
        sheet.pieces.push_back(partition.select(Rule(layer, layers_.size()), {}, selecting));
    }
    receive_(sheet);
  }

  const SheetPlan& plan_;
  const SheetPlan::Family& family_;
  const SheetInput& input_;
  const OverlayOptions& options_;
  const SheetReceiver& receive_;
  Grid grid_;
  Rule rule_, whole_rule_;
  std::deque<LayerContext> outline_contexts_;
  std::deque<KeyedLayer> views_;
  std::vector<const KeyedLayer*> layers_;  // null where absent
};

}  // namespace

void for_each_sheet(const SheetPlan& plan, const SheetInput& input, const OverlayOptions& options,
                    const SheetReceiver& receive) {
  const auto count = static_cast<double>(plan.families.size());
  std::size_t batches = 0;
  double done = 0;
  for (const SheetPlan::Family& family : plan.families) {
    const Control control = share_of(options.control, done / count, (done + 1) / count);
    batches += FamilyRun(plan, family, input, options, receive).run(batches, control);
    ++done;
  }
  report_progress(options.control, 1);
}

}  // namespace overlace::detail
