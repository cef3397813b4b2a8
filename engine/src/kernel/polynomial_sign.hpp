// The exact sign of any polynomial in doubles, for predicates that have no error bound of their own.
#pragma once
#include <cmath>
#include <limits>

#include "kernel/double_double.hpp"
#include "kernel/exact.hpp"

namespace overlace::detail {

// A double with a running bound on its error. Overflow leaves it uncertain.
struct RoundedNumber {
  RoundedNumber(double rounded = 0, double bound = 0) : value(rounded), error(bound) {}
  // The factor covers the rounding of the bound itself.
  bool certain() const { return std::abs(value) > error * (1 + 0x1p-40); }

  friend RoundedNumber operator+(RoundedNumber a, RoundedNumber b) {
    const double sum = a.value + b.value;
    return {sum, a.error + b.error + 0x1p-53 * std::abs(sum)};
  }
  friend RoundedNumber operator-(RoundedNumber a, RoundedNumber b) {
    return a + RoundedNumber(-b.value, b.error);
  }
  friend RoundedNumber operator*(RoundedNumber a, RoundedNumber b) {
    constexpr double underflow = 0x1p-900;
    const double product = a.value * b.value;
    const double inherited = std::abs(a.value) * b.error + a.error * (std::abs(b.value) + b.error);
    return {product, inherited + (0x1p-53 * std::abs(product) + underflow)};
  }

  double value, error;
};

// A double that turns into NaN rather than round. It settles the ties of gridded data without allocating.
struct UnroundedNumber {
  UnroundedNumber(double exact = 0) : value(exact) {}

  friend UnroundedNumber operator+(UnroundedNumber a, UnroundedNumber b) {
    const DoubleDouble sum = two_sum(a.value, b.value);
    return sum.low == 0 ? sum.high : lost;
  }
  friend UnroundedNumber operator-(UnroundedNumber a, UnroundedNumber b) { return a + -b.value; }
  friend UnroundedNumber operator*(UnroundedNumber a, UnroundedNumber b) {
    if (a.value == 0 || b.value == 0) return 0;
    const DoubleDouble product = two_product(a.value, b.value);
    return product.low == 0 && std::abs(product.high) > 0x1p-900 ? product.high : lost;
  }

  static constexpr double lost = std::numeric_limits<double>::quiet_NaN();
  double value;
};

// `polynomial` is called with the zero of a number type, and computes in that type with +, - and *:
//   polynomial_sign([&]<class N>(N) { return N(a) * b - N(c) * d; })
template <class Polynomial>
int polynomial_sign(const Polynomial& polynomial) {
  if (const RoundedNumber rounded = polynomial(RoundedNumber()); rounded.certain())
    return rounded.value > 0 ? 1 : -1;
  if (const double value = polynomial(UnroundedNumber()).value; !std::isnan(value))
    return (value > 0) - (value < 0);
  return polynomial(Exact()).sign();
}

}  // namespace overlace::detail
