#include "overlace/internal/arc_book.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace overlace {

std::uint64_t fingerprint_of(const Path& path) {
  std::uint64_t hash = path.points.size();
  const auto mix = [&](double value) {
    // A layer fills in NaN where a path has no Z or M.
    if (std::isnan(value)) return;
    // The finaliser of SplitMix64.
    hash += std::bit_cast<std::uint64_t>(value) + 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9;
    hash = (hash ^ hash >> 27) * 0x94D049BB133111EB;
    hash ^= hash >> 31;
  };
  for (const Point point : path.points) mix(point.x), mix(point.y);
  std::ranges::for_each(path.z, mix);
  std::ranges::for_each(path.m, mix);
  return hash;
}

void ArcBook::add(std::size_t input, const PathArcs& path) {
  const std::lock_guard lock(mutex_);
  const auto [place, is_new] = entries_.try_emplace(path.fingerprint);
  Entry& entry = place->second;
  if (is_new || input < entry.input ||
      (input == entry.input &&
       std::ranges::lexicographical_compare(path.arcs, entry.arcs, {}, &PathArc::via, &PathArc::via)))
    entry = {input, path.arcs};
}

bool ArcBook::has(const Path& path) {
  const std::lock_guard lock(mutex_);
  return !arcs_of(path).empty();
}

std::span<const PathArc> ArcBook::arcs_of(const Path& path) const {
  if (path.kind == PathKind::point) return {};
  const auto found = entries_.find(fingerprint_of(path));
  if (found == entries_.end()) return {};
  const PathArc& last = found->second.arcs.back();
  if (last.last >= path.points.size() || path.points[last.last] != last.to) return {};
  return found->second.arcs;
}

}  // namespace overlace
