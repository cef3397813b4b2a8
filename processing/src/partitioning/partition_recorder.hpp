// Writes one batch of what was computed for an extent, in the numbers of the whole job.
#pragma once
#include "partitioning/partition_input.hpp"
#include "partitioning/result_file.hpp"

namespace overlace::processing {

class PartitionRecorder final : public detail::SheetSink {
 public:
  // Batches of whole rows are read back in the order of their ranks.
  PartitionRecorder(const PartitionInput& input, ResultWriter& file, std::uint64_t rank);

  // Rows of an overlay of all the input's layers.
  void add_rows(const detail::PartitionRows& rows, std::size_t begin, std::size_t end, RowRole role);
  void add_rows(const detail::SheetRowRange& range) override;
  void add_flags(std::span<const detail::FeatureFlags> flags,
                 std::span<const detail::RingTouch> touches) override;
  void add_fates(std::span<const detail::PartFate> fates);
  void close() override;

 private:
  struct OpenBlock {
    ResultBlock head;
    Bytes bytes = {};
  };
  using KeyPacker = std::function<void(detail::Key, Bytes&)>;

  void add_range(const detail::PartitionRows& rows, std::size_t begin, std::size_t end, RowRole role,
                 const KeyPacker& pack_key);
  void add_fragment(const detail::PartitionRows& rows, std::size_t row, RowRole role,
                    const KeyPacker& pack_key);
  std::uint32_t place_in_job(std::size_t layer, FeatureIndex feature, std::uint32_t place) const;
  void flush(OpenBlock& block);

  const PartitionInput& input_;
  ResultWriter& file_;
  OpenBlock rows_, pieces_, flags_, touches_, fates_;
  detail::Fragments traced_;
  std::vector<std::uint32_t> words_;
};

}  // namespace overlace::processing
