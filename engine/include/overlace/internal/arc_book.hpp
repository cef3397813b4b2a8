// Remembers which stretches of which paths stand for circular arcs. A path is known by its coordinates, so
// the record holds wherever the path is copied to, and a Layer need know nothing of arcs.
#pragma once
#include <mutex>
#include <unordered_map>

#include "overlace/internal/wkb.hpp"

namespace overlace {

// add() and has() are safe from several threads, and so is the rest once nothing is added any more.
class ArcBook {
 public:
  struct Entry {
    std::size_t input;
    std::vector<PathArc> arcs;
  };

  // Of paths that have the same coordinates, that of the earliest input counts.
  void add(std::size_t input, const PathArcs& path);
  bool has(const Path& path);
  // Empty if the path is not known.
  std::span<const PathArc> arcs_of(const Path& path) const;
  const std::unordered_map<std::uint64_t, Entry>& entries() const { return entries_; }

 private:
  std::unordered_map<std::uint64_t, Entry> entries_;
  std::mutex mutex_;
};

// A hash of a path's coordinates.
std::uint64_t fingerprint_of(const Path& path);

}  // namespace overlace
