// Seeded maps with wiggly borders.
#pragma once
#include <algorithm>
#include <map>

#include "support/random_maps.hpp"
#include "support/rough_shapes.hpp"

namespace overlace::test {

// Unit squares with rough sides that fit, some missing, and some with an island in a lake.
inline Layer rough_coverage(int side, int detail, std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-1, 1);
  std::map<Segment, Ring> sides;
  const auto add_side = [&](Point a, Point b, Ring& ring) {
    const Segment key{std::min(a, b), std::max(a, b)};
    Ring& points = sides[key];
    const Point along{key.to.x - key.from.x, key.to.y - key.from.y};
    for (double aside = 0; std::ssize(points) <= detail;) {
      const double share = static_cast<double>(points.size()) / detail,
                   room = 0.8 * std::min(share, 1 - share);
      aside = std::clamp(aside + 0.06 * swing(random), -room * (0.9 + 0.1 * swing(random)),
                         room * (0.9 + 0.1 * swing(random)));
      points.push_back(
          {key.from.x + share * along.x - aside * along.y, key.from.y + share * along.y + aside * along.x});
    }
    a < b ? ring.insert(ring.end(), points.begin(), points.end() - 1)
          : ring.insert(ring.end(), points.rbegin(), points.rend() - 1);
  };
  Layer layer;
  for (double x = 0; x < side; ++x) {
    for (double y = 0; y < side; ++y) {
      if (random() % 8 == 0) continue;
      Polygon cell;
      const Point corners[] = {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}, {x, y}};
      for (int i = 0; i < 4; ++i) add_side(corners[i], corners[i + 1], cell.shell);
      cell.shell.push_back(cell.shell[0]);
      if (random() % 3 == 0) {
        Ring lake = island(16, {0, 0}, random);
        for (Point& p : lake) p = {x + 0.5 + p.x / 30, y + 0.5 + p.y / 30};
        lake.push_back(lake[0]);
        cell.holes.push_back(lake);
        if (random() % 2) layer.add_feature(MultiPolygon{{lake}});
      }
      layer.add_feature(MultiPolygon{cell});
    }
  }
  return layer;
}

// Copies of one wiggly line, this far above each other.
inline Layer contour_lines(int count, double spacing, std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-1, 1);
  Ring line{{0, 0}};
  for (double slope = 0; line.size() < 200;) {
    slope = 0.8 * slope + swing(random);
    line.push_back({line.back().x + 0.02, line.back().y + 0.02 * slope});
  }
  Layer layer;
  for (int i = 0; i < count; ++i) {
    layer.add_feature();
    layer.add_path({PathKind::line, line});
    for (Point& p : line) p.y += spacing;
  }
  return layer;
}

// Each feature is moved by itself, by up to this much each way.
inline Layer shaken(const Layer& layer, double most, std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-most, most);
  Layer out;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    const Point shift{swing(random), swing(random)};
    out.add_feature();
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      Ring points(path.points.begin(), path.points.end());
      for (Point& p : points) p = {p.x + shift.x, p.y + shift.y};
      out.add_path({path.kind, points});
    }
  }
  return out;
}

}  // namespace overlace::test
