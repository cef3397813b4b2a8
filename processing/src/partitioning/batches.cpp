#include "partitioning/batches.hpp"

#include <algorithm>
#include <optional>

namespace overlace::processing {
namespace {

using BlockContent = ResultBlock::Content;

// Joining and writing a row holds its points several times over.
std::size_t weight_of(const ResultBlock& block) {
  return block.size * (block.content == BlockContent::rows ? 1 : 6);
}

class ResultBatch {
 public:
  // The blocks are of one content.
  ResultBatch(const Plan& plan, std::vector<ResultBlock> blocks) : layers_(plan.layers.size()) {
    if (blocks.empty()) return;
    fetch(plan, blocks);
    if (blocks[0].content == BlockContent::rows) {
      for (Unpacker in(bytes_); !in.done();)
        rows_.push_back({in.list<std::uint32_t>(), in.list<char>(), {}, in.list<Weight>()});
      return;
    }
    for (Unpacker in(bytes_); !in.done();) {
      pieces_.push_back({in.list<std::uint32_t>(), in.list<std::uint32_t>(), &in.one<detail::Ordinates>(),
                         in.list<detail::Fragments::Passage>(), in.list<char>(), in.list<Weight>()});
    }
    blocks[0].content == BlockContent::region ? join_regions() : match_pieces();
  }

  std::size_t size() const { return rows_.size(); }

  // They refer to this batch.
  Rows rows(const BatchOrder& order) const {
    std::vector<std::vector<FeatureIndex>> numbers(layers_);
    std::vector<bool> renumbered;
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      for (const Row& row : rows_)
        for (const FeatureIndex feature : detail::features_in(row.key, layer))
          numbers[layer].push_back(feature);
      renumbered.push_back(order.renumber(layer, numbers[layer]));
    }
    const auto number_of = [&](std::size_t layer, FeatureIndex feature) {
      const std::vector<FeatureIndex>& known = numbers[layer];
      return renumbered[layer]
                 ? static_cast<FeatureIndex>(std::ranges::lower_bound(known, feature) - known.begin())
                 : feature;
    };
    std::vector<std::uint32_t> words;
    return detail::stored_rows(
        rows_.size(),
        [&](std::size_t row) { return detail::renumber_key(rows_[row].key, layers_, number_of, words); },
        order.dimensions, [this](std::size_t row, Layer& out) { trace(row, out); },
        [this](std::size_t row) { return weights(row); });
  }

 private:
  struct Piece {
    detail::Key key, shape_key;
    const detail::Ordinates* fallback;
    std::span<const detail::Fragments::Passage> passages;
    std::span<const char> shape;
    std::span<const Weight> weights;
  };
  struct Row {
    detail::Key key;
    std::span<const char> shape = {};  // if it is whole
    std::span<const Piece> pieces = {};
    std::span<const Weight> weights = {};  // if it is whole
  };

  void fetch(const Plan& plan, std::vector<ResultBlock>& blocks) {
    std::ranges::stable_sort(blocks, {}, &ResultBlock::partition);
    std::size_t total = 0;
    for (const ResultBlock& block : blocks) total += block.size;
    bytes_.reserve(total);
    std::optional<ResultReader> file;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (i == 0 || blocks[i].partition != blocks[i - 1].partition)
        file.emplace(plan.result_of(blocks[i].partition));
      file->append_to(bytes_, blocks[i].offset, blocks[i].size);
    }
  }

  void match_pieces() {
    const auto less = [](const Piece& a, const Piece& b) {
      return std::ranges::equal(a.key, b.key) ? std::ranges::lexicographical_compare(a.shape_key, b.shape_key)
                                              : std::ranges::lexicographical_compare(a.key, b.key);
    };
    std::ranges::sort(pieces_, less);
    for (auto first = pieces_.begin(), last = first; first != pieces_.end(); first = last) {
      last = std::upper_bound(first, pieces_.end(), *first, less);
      rows_.push_back({first->key, {}, {first, last}});
    }
  }

  static detail::Fragments gather(std::span<const Piece> pieces) {
    detail::Fragments fragments{.fallback = *pieces[0].fallback};
    std::size_t bytes = 0;
    for (const Piece& piece : pieces) bytes += piece.shape.size();
    fragments.paths.reserve(bytes / sizeof(Point));
    for (const Piece& piece : pieces) {
      unpack_shape(piece.shape, fragments.paths);
      fragments.passages.insert(fragments.passages.end(), piece.passages.begin(), piece.passages.end());
    }
    return fragments;
  }

  void join_regions() {
    detail::join_regions(gather(pieces_), regions_);
    rows_.assign(regions_.size(), {pieces_[0].key});
  }

  void trace(std::size_t row, Layer& out) const {
    if (!rows_[row].shape.empty()) return unpack_shape(rows_[row].shape, out);
    if (!rows_[row].pieces.empty()) return detail::join_row(gather(rows_[row].pieces), out);
    out.add_feature(regions_, static_cast<FeatureIndex>(row));
  }

  std::vector<Weight> weights(std::size_t row) const {
    std::vector<Weight> all(rows_[row].weights.begin(), rows_[row].weights.end());
    for (const Piece& piece : rows_[row].pieces)
      all.insert(all.end(), piece.weights.begin(), piece.weights.end());
    std::ranges::sort(all);
    return all;
  }

  std::size_t layers_;
  Bytes bytes_;
  std::vector<Piece> pieces_;
  std::vector<Row> rows_;
  Layer regions_;
};

// The fragments of one row stay together, and so do those of all regions.
std::vector<std::span<const ResultBlock>> cut_into_batches(std::span<const ResultBlock> blocks,
                                                           std::size_t bytes_per_row, std::size_t most) {
  constexpr std::size_t row_overhead = 128;
  std::vector<std::span<const ResultBlock>> batches;
  for (std::size_t first = 0, end = 1, bytes = 0; end <= blocks.size(); ++end) {
    const ResultBlock& last = blocks[end - 1];
    bytes += weight_of(last) + last.rows * (bytes_per_row + row_overhead);
    if (end < blocks.size() && blocks[end].content == last.content &&
        (bytes < most || last.content == BlockContent::region ||
         (last.content == BlockContent::fragment && blocks[end].rank == last.rank)))
      continue;
    batches.push_back(blocks.subspan(first, end - first));
    first = end;
    bytes = 0;
  }
  return batches;
}

}  // namespace

unsigned dimensions_of(const Plan& plan, std::span<const ResultBlock> blocks, RowRole role) {
  constexpr unsigned polygons = 1U << 2;
  unsigned dimensions = 0;
  std::vector<ResultBlock> regions;
  for (const ResultBlock& block : blocks) {
    if (block.role != role) continue;
    if (block.content == BlockContent::region) regions.push_back(block);
    if (block.content < BlockContent::region) dimensions |= block.dimensions;
  }
  // Only joining the regions shows whether they enclose anything.
  if (!(dimensions & polygons) && ResultBatch(plan, std::move(regions)).size() > 0) dimensions |= polygons;
  return dimensions;
}

void read_batches(const Plan& plan, std::span<const ResultBlock> all, const BatchOrder& order,
                  const std::function<void(const Rows&, double, double)>& visit) {
  std::vector<ResultBlock> blocks;
  std::ranges::copy_if(all, std::back_inserter(blocks), [&](const ResultBlock& block) {
    return block.role == order.role && block.content < BlockContent::flags;
  });
  std::ranges::stable_sort(blocks, {}, [](const ResultBlock& block) {
    return std::pair(block.content, block.content == BlockContent::fragment ? block.rank : 0);
  });
  // Large batches, because each fetches values from all over their file if the input is in no spatial order.
  const std::size_t most = std::min<std::size_t>(plan.settings.allowance / 4, 512 << 20);
  const std::vector<std::span<const ResultBlock>> batches =
      cut_into_batches(blocks, order.bytes_per_row, most);
  std::size_t largest = 0;
  for (const std::span<const ResultBlock> batch : batches) {
    std::size_t bytes = 0;
    for (const ResultBlock& block : batch) bytes += weight_of(block);
    largest = std::max(largest, bytes);
  }
  order.expect(largest);

  bool visited = false;
  for (std::size_t i = 0; i < batches.size(); ++i) {
    const ResultBatch batch(plan, {batches[i].begin(), batches[i].end()});
    if (batch.size() == 0) continue;
    visited = true;
    visit(batch.rows(order), double(i) / batches.size(), double(i + 1) / batches.size());
  }
  if (!visited) visit(ResultBatch(plan, {}).rows(order), 0, 1);
}

}  // namespace overlace::processing
