#include "overlace/internal/undirected_lines.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace overlace {
namespace {

// Twice the number of a path for its start, and one more for its end.
using LineEnd = std::size_t;

std::size_t vertex_at(const Path& line, LineEnd end) { return end % 2 == 0 ? 0 : line.points.size() - 1; }

// For each end, the one to which it is joined.
std::vector<std::optional<LineEnd>> pair_line_ends(const std::vector<Path>& paths) {
  std::vector<std::pair<Point, LineEnd>> ends;
  for (LineEnd end = 0; end < 2 * paths.size(); ++end) {
    const Path& path = paths[end / 2];
    if (path.kind == PathKind::line) ends.emplace_back(path.points[vertex_at(path, end)], end);
  }
  std::sort(ends.begin(), ends.end());
  const auto differ = [&](std::span<const double> Path::*ordinate, LineEnd a, LineEnd b) {
    const Path &one = paths[a / 2], &other = paths[b / 2];
    return !(one.*ordinate).empty() &&
           std::islessgreater((one.*ordinate)[vertex_at(one, a)], (other.*ordinate)[vertex_at(other, b)]);
  };
  std::vector<std::optional<LineEnd>> partners(2 * paths.size());
  for (std::size_t first = 0, last = 0; first < ends.size(); first = last) {
    while (last < ends.size() && ends[last].first == ends[first].first) ++last;
    if (last - first != 2) continue;
    const LineEnd a = ends[first].second, b = ends[first + 1].second;
    if (differ(&Path::z, a, b) || differ(&Path::m, a, b)) continue;
    partners[a] = b;
    partners[b] = a;
  }
  return partners;
}

struct JoinedLine {
  std::vector<Point> points;
  std::vector<double> z, m;

  void append(const Path& line, LineEnd from) {
    const std::size_t count = line.points.size();
    for (std::size_t step = points.empty() ? 0 : 1; step < count; ++step) {
      const std::size_t i = from % 2 == 0 ? step : count - 1 - step;
      points.push_back(line.points[i]);
      if (!line.z.empty()) z.push_back(line.z[i]);
      if (!line.m.empty()) m.push_back(line.m[i]);
    }
  }
};

}  // namespace

void add_with_joined_lines(const Layer& layer, FeatureIndex feature, Layer& out) {
  std::vector<Path> paths;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) paths.push_back(layer.path(feature, i));
  const std::vector<std::optional<LineEnd>> partners = pair_line_ends(paths);
  std::vector<bool> taken(paths.size());
  out.add_feature();
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (paths[i].kind != PathKind::line) out.add_path(paths[i]);
    if (paths[i].kind != PathKind::line || taken[i]) continue;
    // Back to a loose end, or once around a loop.
    LineEnd start = 2 * i;
    while (partners[start]) {
      start = *partners[start] ^ 1;
      if (start == 2 * i) break;
    }
    JoinedLine joined;
    for (std::optional from = start; from && !taken[*from / 2]; from = partners[*from ^ 1]) {
      taken[*from / 2] = true;
      joined.append(paths[*from / 2], *from);
    }
    out.add_path({PathKind::line, joined.points, joined.z, joined.m});
  }
}

}  // namespace overlace
