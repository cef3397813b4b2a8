#include "support/random_maps.hpp"

#include <algorithm>
#include <cmath>

namespace overlace::test {

RandomMaps::RandomMaps(unsigned seed, Style style)
    : random_(seed), style_(style), cells_(3 + static_cast<int>(below(6))) {
  for (int i = 0; i < 5; ++i) pool_.push_back({2 * unit() - 1, 2 * unit() - 1});
}

RandomMaps::RandomMaps(unsigned seed)
    : RandomMaps(seed, static_cast<Style>(seed % static_cast<unsigned>(Style::styles))) {
  if (below(2)) scale_ = std::pow(10.0, static_cast<double>(below(25)) - 9);
  if (below(3) == 0) shift_ = {scale_ * 1000 * unit(), scale_ * -3000 * unit()};
}

Point RandomMaps::plain_point() {
  const auto cell = [&] { return static_cast<double>(below(cells_)) - std::floor(cells_ / 2.0); };
  const Point known = pool_[below(pool_.size())];
  switch (style_) {
    case Style::lattice:
      return {cell(), cell()};
    case Style::decimal:
      return {cell() / 10 + 0.3, cell() / 10};
    case Style::one_bit:
      return {known.x * (1 + cell() * 0x1p-51), known.y * (1 + cell() * 0x1p-51)};
    case Style::turned: {
      const double angle = cell() * 1e-15 * cells_;
      return {known.x - angle * known.y, known.y + angle * known.x};
    }
    case Style::fan: {
      const double x = below(2) ? 2 * unit() - 1 : below(2) ? 1 : -1;
      return {x, x * pool_[0].y + std::ldexp(unit() - 0.5, 2 * cells_ - 56)};
    }
    case Style::pixels:
      return {1 + std::ldexp(unit(), cells_ - 50), 1 + std::ldexp(unit(), cells_ - 50)};
    default:
      return {2 * unit() - 1, 2 * unit() - 1};
  }
}

Point RandomMaps::point() {
  const Point p = plain_point();
  return {p.x * scale_ + shift_.x, p.y * scale_ + shift_.y};
}

Ring RandomMaps::path(std::size_t size) {
  Ring points(size);
  std::generate(points.begin(), points.end(), [&] { return point(); });
  return points;
}

Layer RandomMaps::polygons(std::size_t features) {
  Layer layer;
  while (layer.size() < features) {
    layer.add_feature();
    do {
      layer.add_path({PathKind::shell, path(3 + below(4))});
      while (below(4) == 0) layer.add_path({PathKind::hole, path(3 + below(2))});
    } while (below(5) == 0);
  }
  return layer;
}

Layer RandomMaps::triangles(std::size_t features) {
  Layer layer;
  while (layer.size() < features) layer.add_feature(MultiPolygon{{path(3)}});
  return layer;
}

Layer RandomMaps::lines(std::size_t features) {
  Layer layer;
  while (layer.size() < features) {
    layer.add_feature();
    do layer.add_path({PathKind::line, path(2 + below(4))});
    while (below(4) == 0);
  }
  return layer;
}

Layer RandomMaps::points(std::size_t features) {
  Layer layer;
  while (layer.size() < features) {
    layer.add_feature();
    do layer.add_path({PathKind::point, path(1)});
    while (below(3) == 0);
  }
  return layer;
}

bool RandomMaps::probe(std::span<const Layer> layers, double clearance, Point& point) {
  const std::span<const Point> all = layers[below(layers.size())].points();
  const std::size_t at = below(all.size() - 1);
  const Point a = all[at], b = all[at + 1];
  const double length = std::hypot(b.x - a.x, b.y - a.y), along = unit();
  if (length == 0) return false;
  const double aside = (below(2) ? 2 : -2) * clearance * std::pow(length / clearance, unit()) / length;
  point = {a.x + along * (b.x - a.x) - aside * (b.y - a.y), a.y + along * (b.y - a.y) + aside * (b.x - a.x)};
  return std::ranges::all_of(layers,
                             [&](const Layer& layer) { return distance_to_paths(layer, point) > clearance; });
}

double nearness_bound(std::span<const Layer> layers) {
  double magnitude = 0;
  for (const Layer& layer : layers)
    for (const Point p : layer.points()) magnitude = std::max({magnitude, std::abs(p.x), std::abs(p.y)});
  return std::ldexp(magnitude, -44);
}

double distance_to_paths(const Layer& layer, Point point) {
  long double nearest = std::numeric_limits<double>::infinity();
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t p = 0; p < layer.path_count(feature); ++p) {
      const Path path = layer.path(feature, p);
      for (std::size_t i = 0; i < path.points.size(); ++i) {
        const Point a = path.points[i];
        const Point b = i + 1 < path.points.size()     ? path.points[i + 1]
                        : path.kind >= PathKind::shell ? path.points[0]
                                                       : a;
        using Wide = long double;
        const Wide dx = Wide{b.x} - a.x, dy = Wide{b.y} - a.y, px = Wide{point.x} - a.x,
                   py = Wide{point.y} - a.y;
        const Wide t = a == b ? 0 : std::clamp<Wide>((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
        nearest = std::min(nearest, (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy));
      }
    }
  }
  return static_cast<double>(std::sqrt(nearest));
}

}  // namespace overlace::test
