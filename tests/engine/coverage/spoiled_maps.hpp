// Coverages whose features have each been spoiled by themselves.
#pragma once
#include "engine/borders/rough_maps.hpp"

namespace overlace::test {

enum class Spoiling { shifted, thinned, rounded, drawn_anew, shrunk, grown };
inline constexpr unsigned spoilings = 6;

inline Ring spoiled_ring(std::span<const Point> ring, Spoiling how, double amount, Point centre,
                         std::mt19937_64& random) {
  std::uniform_real_distribution<double> swing(-amount, amount);
  Ring out;
  for (std::size_t i = 0; i + 1 < ring.size(); ++i) {
    const Point p = ring[i], next = ring[i + 1];
    if (how == Spoiling::thinned) {
      if (i < 3 || random() % 3 > 0) out.push_back(p);
    } else if (how == Spoiling::rounded) {
      const double step = centre.x - std::floor(centre.x / 2) * 2 < 1 ? amount : 2 * amount;
      out.push_back({std::round(p.x / step) * step, std::round(p.y / step) * step});
    } else if (how == Spoiling::drawn_anew) {
      const auto steps = static_cast<int>(1 + random() % 3);
      for (int step = 0; step < steps; ++step) {
        out.push_back({p.x + (next.x - p.x) * step / steps + swing(random),
                       p.y + (next.y - p.y) * step / steps + swing(random)});
      }
    } else {
      const double scale = how == Spoiling::grown ? 1 + 2 * amount : 1 - 2 * amount;
      out.push_back({centre.x + (p.x - centre.x) * scale, centre.y + (p.y - centre.y) * scale});
    }
  }
  return out;
}

// For closed rings of about unit size. Vertices move by about `amount`.
inline Layer spoiled(const Layer& layer, Spoiling how, double amount, std::mt19937_64& random) {
  if (how == Spoiling::shifted) return shaken(layer, amount, random);
  Layer out;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    const Box box = layer.bounds(feature);
    const Point centre{(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2};
    out.add_feature();
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      out.add_path({path.kind, spoiled_ring(path.points, how, amount, centre, random)});
    }
  }
  return out;
}

}  // namespace overlace::test
