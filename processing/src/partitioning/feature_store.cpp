#include "partitioning/feature_store.hpp"

#include <algorithm>

#include "overlace/internal/hilbert.hpp"
#include "partitioning/budget.hpp"

namespace overlace::processing {

FeatureStore::FeatureStore(const std::string& prefix)
    : catalogue_{prefix}, rows_(prefix + "rows"), entries_(prefix + "boxes") {}

void FeatureStore::add(const Table& chunk) {
  std::vector<StoredFeature> features;
  Bytes row;
  for (FeatureIndex feature = 0; feature < chunk.size(); ++feature) {
    row.clear();
    pack_row(chunk, feature, row);
    const std::size_t paths = chunk.shapes.path_count(feature);
    std::size_t points = 0;
    for (std::size_t i = 0; i < paths; ++i) points += chunk.shapes.path(feature, i).points.size();
    const std::size_t weight = overlay_bytes(points, std::max<std::size_t>(paths, 1), false) + row.size();
    features.push_back({chunk.shapes.bounds(feature), rows_.size(), row.size(), weight, count_ + feature});
    catalogue_.weight += weight;
    rows_.append(row);
  }
  add_pages(features);
  count_ += chunk.size();
}

void FeatureStore::add_pages(std::span<const StoredFeature> features) {
  constexpr std::size_t page_entries = 128;
  Box frame;
  for (const StoredFeature& feature : features) frame.add(feature.box);
  const detail::HilbertCurve curve(frame);
  std::vector<std::pair<std::uint64_t, const StoredFeature*>> order;
  for (const StoredFeature& feature : features)
    order.emplace_back(feature.box.empty() ? ~std::uint64_t{0} : curve(feature.centre()), &feature);
  std::ranges::sort(order);

  std::vector<FeaturePage>& pages = catalogue_.pages;
  for (const auto& [rank, feature] : order) {
    if (pages.empty() || pages.back().chunk != count_ || pages.back().count == page_entries ||
        pages.back().box.empty() != feature->box.empty())
      pages.push_back({{}, entries_.size() / sizeof(StoredFeature), 0, count_});
    pages.back().box.add(feature->box);
    ++pages.back().count;
    entries_.append({reinterpret_cast<const char*>(feature), sizeof(StoredFeature)});
  }
}

FeatureCatalogue FeatureStore::close() {
  rows_.close();
  entries_.close();
  return std::move(catalogue_);
}

void FeatureCatalogue::for_each(const std::function<bool(const Box&)>& page_test,
                                const std::function<bool(const StoredFeature&)>& test,
                                const std::function<void(const StoredFeature&)>& visit) const {
  SpillReader file(prefix + "boxes");
  std::vector<StoredFeature> passed;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    const FeaturePage& page = pages[i];
    if (page_test(page.box)) {
      Unpacker in(file.view(page.first * sizeof(StoredFeature), page.count * sizeof(StoredFeature)));
      std::ranges::copy_if(in.items<StoredFeature>(page.count), std::back_inserter(passed), std::cref(test));
    }
    if (i + 1 < pages.size() && pages[i + 1].chunk == page.chunk) continue;
    std::ranges::sort(passed, {}, &StoredFeature::number);
    for (const StoredFeature& feature : passed) visit(feature);
    passed.clear();
  }
}

void FeatureCatalogue::load(std::span<const StoredFeature> features, Table& into) const {
  SpillReader file(prefix + "rows");
  for (const StoredFeature& feature : features) unpack_row(file.view(feature.offset, feature.size), into);
}

}  // namespace overlace::processing
