// Which of a layer's features lie at a point, by GEOS.
#pragma once
#include <array>

#include "verify/geos.hpp"

namespace overlace::driver {

// The layer must outlive it. Features are prepared when first asked about. Throws GeosFailure.
class Locator {
 public:
  struct Found {
    // The polygons that cover the whole disc, however their rings are read.
    std::vector<FeatureIndex> surely;
    // All features that may reach into it.
    std::vector<FeatureIndex> perhaps;
  };

  // `play` is empty, or says for each feature how far off its paths may be.
  Locator(const Geos& geos, const Layer& shapes, std::span<const double> play = {});

  // Adds what lies in the disc.
  void locate(Point centre, double radius, Found& found) const;
  // Those whose boxes meet this one, ascending.
  std::vector<FeatureIndex> near(const Box& box) const;
  bool any_meets(const Box& box, Geos::View geometry) const;

 private:
  struct Prepared {
    Geos::Geometry geometry;
    std::shared_ptr<const GEOSPreparedGeometry> index;
  };
  struct Feature {
    Prepared points, edges, area;
    // Of an invalid polygon: what its rings enclose when they are nested by their places, not their order.
    Prepared nested_area;
    bool is_valid = true;
  };

  Prepared prepare(Geos::Geometry geometry) const;
  const Feature& feature(FeatureIndex index) const;
  bool meets(const Prepared& prepared, Geos::View geometry) const;

  const Geos& geos_;
  const Layer& shapes_;
  std::span<const double> play_;
  mutable std::vector<std::unique_ptr<Feature>> features_;
  std::vector<Geos::Geometry> diagonals_;
  std::shared_ptr<GEOSSTRtree> tree_;
};

}  // namespace overlace::driver
