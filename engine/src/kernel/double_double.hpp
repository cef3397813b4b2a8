// Error-free sums and products of doubles (Dekker, 1971), barring overflow and underflow.
#pragma once

namespace overlace::detail {

// The unevaluated sum high + low.
struct DoubleDouble {
  double high, low = 0;
};

inline DoubleDouble two_sum(double a, double b) {
  const double sum = a + b, from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

inline DoubleDouble two_product(double a, double b) {
  const auto halves = [](double value) {
    const double spread = value * (0x1p27 + 1), high = spread - (spread - value);
    return DoubleDouble{high, value - high};
  };
  const DoubleDouble p = halves(a), q = halves(b);
  const double product = a * b;
  return {product, ((p.high * q.high - product) + p.high * q.low + p.low * q.high) + p.low * q.low};
}

// These round, to about 100 bits of their operands.
inline DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = two_sum(a.high, b.high);
  return two_sum(sum.high, sum.low + (a.low + b.low));
}

inline DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + DoubleDouble{-b.high, -b.low}; }

inline DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble product = two_product(a.high, b.high);
  return two_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

inline DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double first = a.high / b.high;
  return two_sum(first, (a - b * DoubleDouble{first}).high / b.high);
}

}  // namespace overlace::detail
