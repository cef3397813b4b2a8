#include "partitioning/partition_recorder.hpp"

namespace overlace::processing {

PartitionRecorder::PartitionRecorder(const PartitionInput& input, ResultWriter& file, std::uint64_t rank)
    : input_(input),
      file_(file),
      rows_{{.content = ResultBlock::Content::rows, .rank = rank}},
      pieces_{{.content = ResultBlock::Content::rows, .role = RowRole::pieces, .rank = rank}},
      flags_{{ResultBlock::Content::flags}},
      touches_{{ResultBlock::Content::touches}},
      fates_{{ResultBlock::Content::fates}} {}

void PartitionRecorder::add_rows(const detail::PartitionRows& rows, std::size_t begin, std::size_t end,
                                 RowRole role) {
  const auto in_job = [&](std::size_t layer, FeatureIndex key) { return input_.numbers[layer].keys[key]; };
  add_range(rows, begin, end, role, [&](detail::Key key, Bytes& out) {
    pack_list(detail::renumber_key(key, input_.numbers.size(), in_job, words_), out);
  });
}

void PartitionRecorder::add_rows(const detail::SheetRowRange& range) {
  const auto in_job = [&](std::size_t layer, FeatureIndex key) {
    return input_.numbers[range.sources[layer]].keys[range.keys[layer][key]];
  };
  add_range(range.rows, range.begin, range.end, range.are_pieces ? RowRole::pieces : RowRole::rows,
            [&](detail::Key key, Bytes& out) {
              pack_list(detail::renumber_key(key, range.keys.size(), in_job, words_), out);
            });
}

void PartitionRecorder::add_flags(std::span<const detail::FeatureFlags> flags,
                                  std::span<const detail::RingTouch> touches) {
  for (detail::FeatureFlags seen : flags) {
    seen.feature = input_.numbers[seen.layer].features[seen.feature];
    pack(seen, flags_.bytes);
  }
  for (detail::RingTouch touch : touches) {
    for (std::uint32_t& place : touch.places) place = place_in_job(touch.layer, touch.feature, place);
    touch.feature = input_.numbers[touch.layer].features[touch.feature];
    pack(touch, touches_.bytes);
  }
}

void PartitionRecorder::add_fates(std::span<const detail::PartFate> fates) {
  for (detail::PartFate fate : fates) {
    fate.path = place_in_job(fate.layer, fate.feature, fate.path);
    fate.feature = input_.numbers[fate.layer].features[fate.feature];
    pack(fate, fates_.bytes);
  }
}

void PartitionRecorder::close() {
  for (OpenBlock* block : {&rows_, &pieces_, &flags_, &touches_, &fates_}) flush(*block);
}

void PartitionRecorder::add_range(const detail::PartitionRows& rows, std::size_t begin, std::size_t end,
                                  RowRole role, const KeyPacker& pack_key) {
  using Share = detail::PartitionRows::Share;
  constexpr std::size_t block_bytes = 1 << 20;
  OpenBlock& block = role == RowRole::rows ? rows_ : pieces_;
  for (std::size_t row = begin; row < end; ++row) {
    traced_.paths.clear();
    traced_.passages.clear();
    const Share share = rows.trace(row, traced_);
    if (share == Share::fragment) add_fragment(rows, row, role, pack_key);
    if (share != Share::whole) continue;
    pack_key(rows.key(row), block.bytes);
    block.head.dimensions |= pack_shape(traced_.paths, block.bytes);
    pack_list<Weight>(rows.weights(row), block.bytes);
    ++block.head.rows;
    if (block.bytes.size() >= block_bytes) flush(block);
  }
}

void PartitionRecorder::add_fragment(const detail::PartitionRows& rows, std::size_t row, RowRole role,
                                     const KeyPacker& pack_key) {
  Bytes bytes;
  pack_key(rows.key(row), bytes);
  pack_key(rows.shape_key(row), bytes);
  ResultBlock block{rows.are_regions() ? ResultBlock::Content::region : ResultBlock::Content::fragment, role,
                    0, 1};
  for (const char byte : bytes) block.rank = (block.rank ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  pack(traced_.fallback, bytes);
  pack_list<detail::Fragments::Passage>(traced_.passages, bytes);
  block.dimensions = pack_shape(traced_.paths, bytes);
  pack_list<Weight>(rows.weights(row), bytes);
  file_.add(block, bytes);
}

std::uint32_t PartitionRecorder::place_in_job(std::size_t layer, FeatureIndex feature,
                                              std::uint32_t place) const {
  return input_.numbers[layer].places[input_.contexts[layer].first_paths[feature] + place];
}

void PartitionRecorder::flush(OpenBlock& block) {
  file_.add(block.head, block.bytes);
  block.bytes.clear();
  block.head.dimensions = 0;
  block.head.rows = 0;
}

}  // namespace overlace::processing
