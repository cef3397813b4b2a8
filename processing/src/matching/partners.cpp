#include "matching/partners.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "overlace/internal/shared_sizes.hpp"

namespace overlace::processing {
namespace {

// Holds the partners' values after their portions have gone.
class PartnerValues {
 public:
  // Gives each partner its `other` and `row`, in place of its row in the portion.
  void keep(const Excerpt& portion, std::span<Partner> partners) {
    if (!portion.numbers) {
      whole_ = portion.table;
      for (Partner& partner : partners) partner.other = partner.row;
      return;
    }
    if (!copies_) copies_ = std::make_shared<Table>(without_rows(*portion.table));
    std::vector<std::optional<FeatureIndex>> copied(portion.table->size());
    for (Partner& partner : partners) {
      std::optional<FeatureIndex>& copy = copied[partner.row];
      if (!copy) {
        copy = static_cast<FeatureIndex>(copies_->size());
        copies_->append_values(*portion.table, partner.row);
      }
      partner.other = portion.number(partner.row);
      partner.row = *copy;
    }
  }
  SharedTable table() const { return whole_ ? whole_ : copies_; }

 private:
  SharedTable whole_;
  std::shared_ptr<Table> copies_;
};

using PartnerRun = std::span<const Partner>;

// Merges two lists that are each in order, and keeps what `choose` does of each feature's partners.
template <class Choose>
void merge_partners(std::vector<Partner>& list, std::vector<Partner> more, const Choose& choose) {
  const std::size_t earlier = list.size();
  earlier == 0 ? list.swap(more) : void(list.insert(list.end(), more.begin(), more.end()));
  std::inplace_merge(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(earlier), list.end(),
                     [](const Partner& a, const Partner& b) {
                       return std::tie(a.feature, a.distance, a.other) <
                              std::tie(b.feature, b.distance, b.other);
                     });
  std::size_t kept = 0;
  for (std::size_t first = 0, end = 0; first < list.size(); first = end) {
    while (end < list.size() && list[end].feature == list[first].feature) ++end;
    for (const Partner& partner : choose(PartnerRun(list).subspan(first, end - first)))
      list[kept++] = partner;
  }
  list.resize(kept);
}

// Searches ever wider around the features whose nearest could still lie beyond what was searched.
class NearestSearch {
 public:
  NearestSearch(const Batch& batch, const Surface& surface, const NearestRule& rule, const Control& control)
      : batch_(batch), surface_(surface), rule_(rule), control_(control) {}

  Partners run(double first_radius) {
    const SharedTable& own = batch_.own().table;
    std::shared_ptr<const Layer> shapes = surface_.shapes_of(own, share_of(control_, 0, 0));
    const std::shared_ptr<const Layer> all_shapes = shapes;
    for (FeatureIndex feature = 0; feature < own->size(); ++feature)
      pending_.push_back({feature, std::min(first_radius, rule_.max_distance)});
    std::vector<Partner> settled;
    do {
      std::vector<Partner> found = search(*shapes);
      settle(found);
      merge_partners(settled, std::move(found), [](PartnerRun run) { return run; });
      auto rest = std::make_shared<Layer>();
      for (const Pending& each : pending_) rest->add_feature(*all_shapes, each.feature);
      shapes = rest;
    } while (!pending_.empty());
    return {std::move(settled), values_.table()};
  }

 private:
  struct Pending {
    FeatureIndex feature;
    double radius;
  };

  // The nearest among those within the radii, and perhaps some beyond.
  std::vector<Partner> search(const Layer& shapes) {
    std::vector<Box> windows;
    if (!batch_.is_whole()) {
      for (const auto& [feature, radius] : pending_)
        surface_.add_windows(batch_.own().table->shapes.bounds(feature), radius, windows);
    }
    const Control aside = share_of(control_, 0, 0);
    std::vector<Partner> found;
    batch_.for_each_nearby(1, windows, [&](const Excerpt& portion) {
      const std::shared_ptr<const Layer> others = surface_.shapes_of(portion.table, aside);
      std::vector<Partner> more;
      for (const NearPair& pair :
           LayerIndex(*others, surface_.metric(), aside).nearest(shapes, rule_, control_))
        more.push_back({pending_[pair.feature].feature, 0, pair.other, pair.distance});
      values_.keep(portion, more);
      merge_partners(found, std::move(more), [&](PartnerRun run) { return nearest_of(run); });
      saw_all_ = portion.is_complete;
    });
    return found;
  }

  PartnerRun nearest_of(PartnerRun run) const {
    std::size_t count = std::min(run.size(), rule_.count);
    while (rule_.with_ties && count < run.size() && run[count].distance == run[count - 1].distance) ++count;
    return run.first(count);
  }

  // Leaves in `found` the partners that are certain, and in pending_ the other features, with wider radii.
  void settle(std::vector<Partner>& found) {
    if (saw_all_) return pending_.clear();
    std::vector<Pending> still;
    std::vector<Partner> certain;
    auto next = found.begin();
    for (const auto& [feature, radius] : pending_) {
      const auto first = next;
      while (next != found.end() && next->feature == feature) ++next;
      const PartnerRun run(first, next);
      const bool has_enough = run.size() >= rule_.count;
      const double needed = has_enough ? run.back().distance : rule_.max_distance;
      if (needed <= radius || batch_.own().table->shapes.path_count(feature) == 0) {
        certain.insert(certain.end(), run.begin(), run.end());
      } else {
        still.push_back({feature, std::min(needed, 4 * radius)});
      }
    }
    found = std::move(certain);
    pending_ = std::move(still);
  }

  const Batch& batch_;
  const Surface& surface_;
  const NearestRule& rule_;
  const Control& control_;
  std::vector<Pending> pending_;
  PartnerValues values_;
  bool saw_all_ = false;
};

}  // namespace

Partners matching_partners(const Batch& batch, const Matching& matching, MatchRule::Keep keep,
                           const Control& control) {
  const auto choose = [keep](PartnerRun run) {
    if (keep == MatchRule::Keep::largest) return PartnerRun(detail::largest_pair(run), 1);
    return keep == MatchRule::Keep::all ? run : run.first(1);
  };
  std::vector<Partner> list;
  PartnerValues values;
  matching.match(batch, control, [&](const Excerpt& portion, std::span<const MatchedPair> pairs) {
    std::vector<Partner> more;
    more.reserve(pairs.size());
    for (const MatchedPair& pair : pairs) more.push_back({pair.feature, 0, pair.other, 0, pair.shared});
    values.keep(portion, more);
    merge_partners(list, std::move(more), choose);
  });
  return {std::move(list), values.table()};
}

Partners nearest_partners(const Batch& batch, const Surface& surface, const NearestRule& rule,
                          const Survey& others, const Control& control) {
  const double radius =
      surface.spacing(others.extent, others.features) * std::sqrt(static_cast<double>(rule.count));
  return NearestSearch(batch, surface, rule, control).run(radius > 0 ? radius : HUGE_VAL);
}

}  // namespace overlace::processing
