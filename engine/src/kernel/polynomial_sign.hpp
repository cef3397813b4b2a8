// The exact sign of any polynomial in doubles, for predicates that have no error bound of their own.
#pragma once
#include <cmath>
#include <limits>
#include <type_traits>

#include "kernel/double_double.hpp"
#include "kernel/exact.hpp"

namespace overlace::detail {

inline double leading_part(double value) { return value; }
inline double leading_part(DoubleDouble value) { return value.high; }

// A double or a DoubleDouble with a running bound on its error. Overflow leaves it uncertain.
template <class Value>
struct RoundedNumber {
  RoundedNumber(double exact = 0) : value{exact}, error(0) {}
  RoundedNumber(Value rounded, double bound) : value(rounded), error(bound) {}

  double size() const { return std::abs(leading_part(value)); }
  // 0 if it is uncertain. The bound is itself rounded a few times at each level of the expression, and the
  // factor covers 2^13 such roundings.
  int certain_sign() const { return size() > error * (1 + 0x1p-40) ? (leading_part(value) > 0 ? 1 : -1) : 0; }

  friend RoundedNumber operator+(RoundedNumber a, RoundedNumber b) { return sum(a.value + b.value, a, b); }
  friend RoundedNumber operator-(RoundedNumber a, RoundedNumber b) { return sum(a.value - b.value, a, b); }
  friend RoundedNumber operator*(RoundedNumber a, RoundedNumber b) {
    constexpr double underflow = 0x1p-900;
    const Value product = a.value * b.value;
    const double inherited = a.size() * b.error + a.error * (b.size() + b.error);
    return {product, inherited + (precision * std::abs(leading_part(product)) + underflow)};
  }

  Value value;
  double error;

 private:
  static constexpr bool plain = std::is_same_v<Value, double>;
  static constexpr double precision = plain ? 0x1p-53 : 0x1p-100;

  // A double rounds relative to the sum, a DoubleDouble relative to its terms.
  static RoundedNumber sum(Value total, RoundedNumber a, RoundedNumber b) {
    return {total,
            a.error + b.error + precision * (plain ? std::abs(leading_part(total)) : a.size() + b.size())};
  }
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

template <class Polynomial>
int sign_of_close_call(const Polynomial& polynomial) {
  if (const double value = polynomial(UnroundedNumber()).value; !std::isnan(value))
    return (value > 0) - (value < 0);
  if (const int sign = polynomial(RoundedNumber<DoubleDouble>()).certain_sign()) return sign;
  return polynomial(Exact()).sign();
}

// `polynomial` is called with the zero of a number type, and computes in that type with +, - and *:
//   polynomial_sign([&]<class N>(N) { return N(a) * b - N(c) * d; })
template <class Polynomial>
int polynomial_sign(const Polynomial& polynomial) {
  const int sign = polynomial(RoundedNumber<double>()).certain_sign();
  return sign != 0 ? sign : sign_of_close_call(polynomial);
}

}  // namespace overlace::detail
