#include "overlace/internal/path_blocks.hpp"

#include "overlace/internal/parallel.hpp"

namespace overlace::detail {
namespace {

constexpr std::size_t block_segments = 128;

}  // namespace

Path slice(const Path& path, std::size_t first, std::size_t count) {
  const auto of = [&](std::span<const double> values) {
    return values.empty() ? values : values.subspan(first, count);
  };
  return {path.kind, path.points.subspan(first, count), of(path.z), of(path.m)};
}

void PathBuffer::append(const Path& path) {
  points.insert(points.end(), path.points.begin(), path.points.end());
  z.insert(z.end(), path.z.begin(), path.z.end());
  m.insert(m.end(), path.m.begin(), path.m.end());
}

std::size_t blocks_in(const Path& path) {
  if (path.points.size() <= 2 * block_segments) return 0;
  const bool open_ring = path.kind >= PathKind::shell && path.points.front() != path.points.back();
  return block_count(path.points.size() - 1, block_segments) + open_ring;
}

Path block_of(const Path& path, std::size_t block, PathBuffer& buffer) {
  const std::size_t first = block * block_segments, last = path.points.size() - 1;
  if (first < last) return slice(path, first, std::min(last - first, block_segments) + 1);
  buffer.clear();
  buffer.append(slice(path, last, 1));
  buffer.append(slice(path, 0, 1));
  return buffer.as(path.kind);
}

Path outline_of(const Path& path, PathBuffer& buffer) {
  PathBuffer closing;
  buffer.clear();
  buffer.append(slice(path, 0, 1));
  for (std::size_t i = 0, blocks = blocks_in(path); i < blocks; ++i) {
    const Path block = block_of(path, i, closing);
    buffer.append(slice(block, block.points.size() - 1, 1));
  }
  return buffer.as(path.kind);
}

Path fill_outline(const Path& outline, const std::function<std::optional<Path>(std::size_t)>& block,
                  PathBuffer& buffer) {
  buffer.clear();
  buffer.append(slice(outline, 0, 1));
  for (std::size_t i = 0; i + 1 < outline.points.size(); ++i) {
    const Path way = block(i).value_or(slice(outline, i, 2));
    buffer.append(slice(way, 1, way.points.size() - 1));
  }
  return buffer.as(outline.kind);
}

}  // namespace overlace::detail
