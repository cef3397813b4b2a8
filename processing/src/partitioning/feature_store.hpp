// A layer's features on disk, each in one piece with its values, for tools that work in batches. The boxes of
// each chunk are sorted along a Hilbert curve and cut into pages, whose own boxes are the index.
#pragma once
#include "partitioning/path_store.hpp"
#include "partitioning/value_store.hpp"

namespace overlace::processing {

// One row of a Table or a RowBuffer to bytes, and back onto the end of one with the same fields.
template <class Rows>
void pack_row(const Rows& rows, FeatureIndex row, Bytes& out) {
  pack(row < rows.ids.size() ? rows.ids[row] : 0, out);
  for (const Column& column : rows.columns) pack_value(column, row, out);
  pack(rows.shapes.path_count(row), out);
  for (std::size_t i = 0; i < rows.shapes.path_count(row); ++i) {
    const Path path = rows.shapes.path(row, i);
    pack(path.points.size() << 4 | std::size_t{ordinates_in(path)} << 2 | static_cast<std::size_t>(path.kind),
         out);
    pack_coordinates(path, out);
  }
}
template <class Rows>
void unpack_row(std::span<const char> bytes, Rows& rows) {
  Unpacker in(bytes);
  rows.ids.push_back(in.one<std::int64_t>());
  for (Column& column : rows.columns) unpack_value(in, column);
  rows.shapes.add_feature();
  for (auto paths = in.one<std::size_t>(); paths > 0; --paths) {
    const auto head = in.one<std::size_t>();
    rows.shapes.add_path(unpack_coordinates(in, static_cast<PathKind>(head & 3), head >> 4, head >> 2 & 3));
  }
}

struct StoredFeature {
  Box box;
  std::size_t offset, size;  // of its packed row
  std::size_t weight;        // the memory that working on it takes
  std::size_t number;

  Point centre() const { return {box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2}; }
};

struct FeaturePage {
  // Empty for a page of features without shapes. No page has both kinds.
  Box box;
  std::size_t first, count;  // of its entries
  std::size_t chunk;
};

// What reading the store takes, beside its files.
struct FeatureCatalogue {
  std::string prefix;
  std::vector<FeaturePage> pages = {};
  std::size_t weight = 0;

  // Visits, in the layer's order, the features that pass the second test, on the pages that pass the first.
  void for_each(const std::function<bool(const Box&)>& page_test,
                const std::function<bool(const StoredFeature&)>& test,
                const std::function<void(const StoredFeature&)>& visit) const;
  // Appends these features, which ascend, to the table.
  void load(std::span<const StoredFeature> features, Table& into) const;
};

class FeatureStore {
 public:
  // Its two files have names that start so.
  explicit FeatureStore(const std::string& prefix);

  // Features are numbered in the order in which they come.
  void add(const Table& chunk);
  FeatureCatalogue close();

 private:
  void add_pages(std::span<const StoredFeature> features);

  FeatureCatalogue catalogue_;
  SpillWriter rows_, entries_;
  std::size_t count_ = 0;
};

}  // namespace overlace::processing
