// Guards by three-colouring a triangulation (Fisk, "A short proof of Chvatal's watchman theorem", 1978).
// Colours spread along a spanning tree of the triangles, which cuts each hole open and leaves n + 2 h
// corners (O'Rourke, "Art Gallery Theorems and Algorithms", 1987, section 5.1). Every triangle has a
// corner of each colour, and some colour has at most a third of them.
#include <algorithm>

#include "overlace/internal/predicates.hpp"
#include "overlace/mesh.hpp"
#include "overlace/visibility.hpp"

namespace overlace {
namespace {

// Corner c is vertex c % 3 of triangle c / 3, and also stands for the side that starts there.
class Gallery {
 public:
  explicit Gallery(const Polygon& polygon) : mesh_(triangulate(std::span(&polygon, 1))) {
    for (std::size_t corner = 0; corner < 3 * mesh_.triangles.size(); ++corner)
      sides_.push_back({{vertex(corner), vertex(next(corner))}, corner});
    std::sort(sides_.begin(), sides_.end());
    twins_.resize(sides_.size(), wall);
    for (const auto& [ends, corner] : sides_) {
      const Link reversed{ends[1], ends[0]};
      if (const auto twin = first_side(reversed); twin != sides_.end() && twin->first == reversed)
        twins_[corner] = twin->second;
    }
    colour_corners();
  }

  // The vertices of one colour, without those whose triangles the other guards see already.
  std::vector<Point> guards_of_colour(std::uint8_t colour) const {
    std::vector<Point> posts;
    std::vector<bool> seen(mesh_.triangles.size());
    for (const auto& [ends, corner] : sides_) {
      if (colours_[corner] != colour || seen[corner / 3]) continue;
      posts.push_back(point(corner));
      for (auto side = first_side({ends[0], 0}); side != sides_.end() && side->first[0] == ends[0]; ++side)
        look_from(side->second, seen);
    }
    return posts;
  }

 private:
  using Sides = std::vector<std::pair<Link, std::size_t>>;
  static constexpr std::size_t wall = ~std::size_t{0};
  static constexpr std::uint8_t uncoloured = 3;

  static std::size_t next(std::size_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
  std::uint32_t vertex(std::size_t corner) const { return mesh_.triangles[corner / 3][corner % 3]; }
  Point point(std::size_t corner) const { return mesh_.points[vertex(corner)]; }
  Sides::const_iterator first_side(Link ends) const {
    return std::ranges::lower_bound(sides_, ends, {}, &Sides::value_type::first);
  }

  void colour_corners() {
    colours_.resize(sides_.size(), uncoloured);
    std::vector<std::size_t> pending;  // coloured sides, whose twins may not be
    const auto paint = [&](std::size_t corner, std::uint8_t first, std::uint8_t second) {
      for (const int colour : {+first, +second, 3 - first - second}) {
        colours_[corner] = static_cast<std::uint8_t>(colour);
        pending.push_back(corner);
        corner = next(corner);
      }
    };
    for (std::size_t root = 0; root < colours_.size(); root += 3) {
      if (colours_[root] == uncoloured) paint(root, 0, 1);
      while (!pending.empty()) {
        const std::size_t side = pending.back(), twin = twins_[side];
        pending.pop_back();
        if (twin != wall && colours_[twin] == uncoloured) paint(twin, colours_[next(side)], colours_[side]);
      }
    }
  }

  // Beyond a side that is wholly in view, a triangle is too if its third corner lies behind that side.
  // Each guard looks across only a few triangles that are seen already, so the total time stays linear.
  void look_from(std::size_t corner, std::vector<bool>& seen) const {
    const Point guard = point(corner);
    seen[corner / 3] = true;
    int patience = 32;
    for (std::vector<std::size_t> windows{twins_[next(corner)]}; !windows.empty();) {
      const std::size_t left = windows.back();
      windows.pop_back();
      if (left == wall || (seen[left / 3] && --patience < 0)) continue;
      const std::size_t right = next(left), far = next(right);
      if (detail::orient(guard, point(left), point(far)) > 0 ||
          detail::orient(guard, point(right), point(far)) < 0)
        continue;
      seen[left / 3] = true;
      windows.insert(windows.end(), {twins_[right], twins_[far]});
    }
  }

  Mesh mesh_;
  Sides sides_;  // by their two vertices
  std::vector<std::size_t> twins_;
  std::vector<std::uint8_t> colours_;
};

}  // namespace

std::vector<Point> guards(const Polygon& polygon) {
  const Gallery gallery(polygon);
  std::vector<Point> fewest =
      std::min({gallery.guards_of_colour(0), gallery.guards_of_colour(1), gallery.guards_of_colour(2)},
               [](const auto& a, const auto& b) { return a.size() < b.size(); });
  std::sort(fewest.begin(), fewest.end());
  return fewest;
}

}  // namespace overlace
