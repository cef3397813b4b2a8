// A layer's shapes on disk, so that a partition reads little more than it needs. Each chunk of the input is
// sorted along a Hilbert curve and cut into pages, whose boxes are the index.
//
// A record is a short path, or a block of a long one, or the outline of a long one: the chords of its blocks.
#pragma once
#include "overlace/internal/partition.hpp"
#include "overlace/internal/path_blocks.hpp"
#include "partitioning/spill_files.hpp"

namespace overlace::processing {

struct PathRecord {
  enum class Form : std::uint8_t { whole, outline, block };
  struct Head {
    Box box;  // for an outline, of all its blocks
    FeatureIndex feature;
    std::uint32_t place, shell;  // the path's position in its feature, and for a hole its shell's
    std::uint32_t block, points;
    PathKind kind;
    Form form;
    std::uint8_t ordinates;  // 1: Z, 2: M
    bool has_context;
  };
  // What cannot be told from the record alone.
  struct Context {
    detail::KeyExtent feature;
    std::uint64_t precedence;
  };

  explicit PathRecord(Unpacker& in);
  // Not for a block.
  Context context() const;

  const Head& head;
  const Context* stored_context;
  Path path;
};

struct PathPage {
  Box box;
  std::size_t offset, size;
};

class PathStore {
 public:
  explicit PathStore(std::string path) : file_(std::move(path)) {}

  // The chunk's features are numbered from `first`.
  void add(const Layer& chunk, FeatureIndex first);
  // Returns the index.
  std::vector<PathPage> close();

 private:
  SpillWriter file_;
  std::vector<PathPage> pages_;
};

// A path's coordinates, without its kind and size.
void pack_coordinates(const Path& path, Bytes& out);
Path unpack_coordinates(Unpacker& in, PathKind kind, std::size_t points, unsigned ordinates);
// As in a whole layer, where all paths have Z if one does. What is missing becomes a view of `unknown`.
Path with_ordinates(Path path, std::uint8_t ordinates, std::vector<double>& unknown);
inline std::uint8_t ordinates_in(const Path& path) {
  return (path.z.empty() ? 0 : 1) | (path.m.empty() ? 0 : 2);
}

}  // namespace overlace::processing
