// Following edges from a source map, over the ground, onto a target map.
#pragma once
#include "overlace/internal/globe.hpp"

namespace overlace::detail {

struct Waypoint {
  enum class Origin : std::uint8_t {
    given,
    course,    // it keeps an edge near its course
    seam,      // an edge crosses the seam here
    scaffold,  // it only shows which way round the globe an edge goes, and may be left out where it is
               // straight
  };
  Point source, place, image;
  double z = 0, m = 0;
  Origin origin = Origin::given;
};
using Route = std::vector<Waypoint>;

// In the routes that it makes, two waypoints in a row are either both on the seam, or joined by a straight
// line on the target that does not cross the seam. All functions throw OffMap.
class EdgeFollower {
 public:
  EdgeFollower(const SourceMap& source, const TargetMap& target, double tolerance)
      : source_(source), target_(target), tolerance_(tolerance) {}

  // A ring's route ends where it began.
  Route follow(const Path& path) const;
  // Extends the route to a place, straight in longitude and latitude. Its longitude says which way round.
  void walk(Route& route, const Waypoint& to) const;

  bool on_seam(const Waypoint& at) const {
    return at.place.x == target_.west || at.place.x == target_.east();
  }
  Waypoint moved_to(Waypoint waypoint, Point place) const;
  Waypoint waypoint_at(Point source) const;

 private:
  void add_edge(const Waypoint& from, const Waypoint& to, Route& route) const;
  void divide(Waypoint from, Waypoint to, Route& route) const;
  void append(const Waypoint& next, Route& route) const;
  void bridge(const Waypoint& to, Route& route) const;

  Point framed(Point place, Point source) const;
  Point place_of(Point source) const;
  Point image_of(Point place, Point source) const;
  Waypoint between(const Waypoint& from, const Waypoint& to, double share) const;
  Waypoint seam_crossing(const Waypoint& from, const Waypoint& to) const;
  void aim_from_pole(Waypoint& end, const Waypoint& other) const;
  Waypoint placed_at(Waypoint waypoint, Point place) const;
  // Whether an edge is so short that it cannot stray, or that its middle shows how far it does.
  enum class Length : std::uint8_t { straight, one_bend, any };
  Length length_of(const Waypoint& from, const Waypoint& to) const;
  std::optional<Waypoint> needed_middle(const Waypoint& from, const Waypoint& to) const;
  bool strays(const Waypoint& sample, Point from, Point to) const;
  double metres_from_antipode(Point place) const;

  const SourceMap& source_;
  const TargetMap& target_;
  double tolerance_;
  bool on_ground_ = false;  // its source points are places
};

}  // namespace overlace::detail
