// A filter that spares most rings the noder. A ring is simple if both its halves are and they keep apart.
// A stretch that rises or falls steadily in x or y is simple, and stretches with disjoint boxes keep apart,
// so few pairs of segments are left for the exact test.
#include "buffer/curves.hpp"
#include "kernel/array.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

class SimplicityTest {
 public:
  explicit SimplicityTest(const Ring& ring)
      : ring_(ring), boxes_(2 * ring.size()), budget_(64 * static_cast<std::int64_t>(ring.size())) {}

  bool passes() { return examine({0, 0, ring_.size() - 1}) != touches; }

 private:
  // The segments from `begin` up to `end`, and their place in a tree that is stored in preorder.
  struct Run {
    std::size_t node, begin, end;

    std::size_t size() const { return end - begin; }
    Run front() const { return {node + 1, begin, begin + size() / 2}; }
    Run back() const { return {node + size() / 2 * 2, begin + size() / 2, end}; }
  };
  static constexpr int touches = -1;

  // A bit for each of the four directions in which all the run's segments advance, or `touches`.
  int examine(Run run) {
    if (run.size() == 1) {
      const Point a = ring_[run.begin], b = ring_[run.end];
      boxes_[run.node] = box_around({a, b});
      return a == b ? touches
                    : int(a.x < b.x) | int(a.x > b.x) << 1 | int(a.y < b.y) << 2 | int(a.y > b.y) << 3;
    }
    const int front = examine(run.front());
    const int back = front == touches ? touches : examine(run.back());
    if (back == touches) return touches;
    (boxes_[run.node] = boxes_[run.front().node]).add(boxes_[run.back().node]);
    return (front & back) || apart(run.front(), run.back()) ? front & back : touches;
  }

  bool apart(Run a, Run b) {
    return !boxes_meet(boxes_[a.node], boxes_[b.node]) || (--budget_ > 0 && parts_apart(a, b));
  }
  bool parts_apart(Run a, Run b) {
    if (a.size() > b.size()) return apart(a.front(), b) && apart(a.back(), b);
    if (b.size() > 1) return apart(a, b.front()) && apart(a, b.back());
    const Point p = ring_[a.begin], q = ring_[a.end], r = ring_[b.begin], s = ring_[b.end];
    // Neighbours share an end, and meet elsewhere only if one turns back along the other.
    if (a.end == b.begin || b.end - a.begin == ring_.size() - 1)
      return dot_sign(p, q, r, s) > 0 || cross_sign(p, q, r, s) != 0;
    return orient(p, q, r) * orient(p, q, s) > 0 || orient(r, s, p) * orient(r, s, q) > 0;
  }

  const Ring& ring_;
  Array<Box> boxes_;
  std::int64_t budget_;
};

}  // namespace

int simple_ring_direction(const Ring& ring) {
  if (ring.size() < 4 || !SimplicityTest(ring).passes()) return 0;
  const auto smallest = std::min_element(ring.begin(), ring.end(), before);
  return orient(smallest == ring.begin() ? ring.end()[-2] : smallest[-1], smallest[0], smallest[1]);
}

}  // namespace overlace::detail
