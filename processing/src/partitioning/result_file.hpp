// What a partition leaves behind: one file of blocks, and their index at its end.
#pragma once
#include <mutex>

#include "partitioning/path_store.hpp"

namespace overlace::processing {

// The rows that were asked for, or the pieces of OverlayQuery::with_pieces.
enum class RowRole : std::uint8_t { rows, pieces };

struct ResultBlock {
  enum class Content : std::uint8_t {
    rows,      // for each: its key, its shape and its weights
    fragment,  // of one row: its key, the key of its shape, the fragment and its weights
    region,    // the same for a face or a gap
    flags,     // FeatureFlags
    touches,   // RingTouches
    fates,     // PartFates
    excess,    // the bytes that an extent needed, if that was more than the plan allows
  };
  Content content;
  RowRole role = RowRole::rows;
  std::uint8_t dimensions = 0;  // bit d: a shape has some of dimension d
  std::uint32_t rows = 0;
  // Rows are read in this order. For a fragment, the hash of its keys.
  std::uint64_t rank = 0;
  std::size_t partition = 0, offset = 0, size = 0;
};

// Blocks may be added from several threads.
class ResultWriter {
 public:
  explicit ResultWriter(const std::string& folder) : file_(folder + "/result") {}
  void add(ResultBlock block, std::span<const char> bytes);
  // For taking back the blocks of an attempt that failed.
  std::size_t block_count() const { return blocks_.size(); }
  void keep_first_blocks(std::size_t count) { blocks_.resize(count); }
  void close();

 private:
  std::mutex mutex_;
  SpillWriter file_;
  std::vector<ResultBlock> blocks_;
};

class ResultReader : public SpillReader {
 public:
  explicit ResultReader(const std::string& folder) : SpillReader(folder + "/result") {}
  std::vector<ResultBlock> blocks();
};

// The layer's last feature. Returns its dimensions, as bits.
std::uint8_t pack_shape(const Layer& layer, Bytes& out);
// Adds a feature from the list of bytes that pack_shape() wrote.
void unpack_shape(std::span<const char> bytes, Layer& out);

}  // namespace overlace::processing
