#include "kernel/exact.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>

namespace overlace::detail {

struct Exact::Number {
  using Backend = boost::multiprecision::cpp_int_backend<512>;  // inline up to that size, then on the heap
  boost::multiprecision::number<Backend, boost::multiprecision::et_off> digits;
  int exponent = 0;
};

Exact::Exact(double value) : number_(std::make_unique<Number>()) {
  if (value == 0) return;
  const auto digits = static_cast<std::int64_t>(std::frexp(value, &number_->exponent) * 0x1p53);
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(digits));
  number_->digits = digits >> zeros;
  number_->exponent += zeros - 53;
}

Exact::Exact(const Exact& other) : number_(std::make_unique<Number>(*other.number_)) {}
Exact::Exact(Exact&& other) noexcept = default;
Exact::~Exact() = default;

Exact& Exact::operator=(Exact other) noexcept {
  number_.swap(other.number_);
  return *this;
}

int Exact::sign() const { return number_->digits.sign(); }

Exact operator+(const Exact& a, const Exact& b) {
  if (a.sign() == 0 || b.sign() == 0) return a.sign() ? a : b;
  const bool a_finer = a.number_->exponent < b.number_->exponent;
  const Exact::Number& fine = *(a_finer ? a : b).number_;
  Exact sum = a_finer ? b : a;
  sum.number_->digits <<= sum.number_->exponent - fine.exponent;
  sum.number_->digits += fine.digits;
  sum.number_->exponent = fine.exponent;
  return sum;
}

Exact operator-(const Exact& a, const Exact& b) {
  Exact negated = b;
  negated.number_->digits.backend().negate();
  return a + negated;
}

Exact operator*(const Exact& a, const Exact& b) {
  Exact product;
  multiply(product.number_->digits, a.number_->digits, b.number_->digits);
  product.number_->exponent = a.number_->exponent + b.number_->exponent;
  return product;
}

double quotient(const Exact& a, const Exact& b) {
  if (a.sign() == 0) return 0;
  auto top = abs(a.number_->digits), bottom = abs(b.number_->digits);
  const int shift = 62 + static_cast<int>(msb(bottom)) - static_cast<int>(msb(top));
  (shift > 0 ? top : bottom) <<= std::abs(shift);
  // A remainder sets the lowest bit, so that the conversion rounds the right way.
  const std::uint64_t digits = static_cast<std::uint64_t>(top / bottom) | (top % bottom != 0);
  const int exponent = a.number_->exponent - b.number_->exponent - shift;
  return a.sign() * b.sign() * std::ldexp(static_cast<double>(digits), exponent);
}

}  // namespace overlace::detail
