#include "overlace/internal/predicates.hpp"

#include "kernel/double_double.hpp"
#include "kernel/exact.hpp"

namespace overlace::detail {

int exact_cross_sign(Point a, Point b, Point c, Point d) {
  const auto compare = [](double p, double q) { return (p > q) - (p < q); };
  const int left_sign = compare(b.x, a.x) * compare(d.y, c.y),
            right_sign = compare(b.y, a.y) * compare(d.x, c.x);
  if (left_sign != right_sign || left_sign == 0) return compare(left_sign, right_sign);
  if (a == c && b == d) return 0;

  // Nearby points have exact differences, and then two exact products decide.
  const DoubleDouble ux = two_sum(b.x, -a.x), uy = two_sum(b.y, -a.y);
  const DoubleDouble vx = two_sum(d.x, -c.x), vy = two_sum(d.y, -c.y);
  const auto plain = [](DoubleDouble v) {
    return v.low == 0 && std::abs(v.high) > 0x1p-400 && std::abs(v.high) < 0x1p400;
  };
  if (plain(ux) && plain(uy) && plain(vx) && plain(vy)) {
    const DoubleDouble left = two_product(ux.high, vy.high), right = two_product(uy.high, vx.high);
    return left.high != right.high ? compare(left.high, right.high) : compare(left.low, right.low);
  }
  return ((Exact(b.x) - a.x) * (Exact(d.y) - c.y) - (Exact(b.y) - a.y) * (Exact(d.x) - c.x)).sign();
}

}  // namespace overlace::detail
