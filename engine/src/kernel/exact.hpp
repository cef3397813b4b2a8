// Exact sums and products of doubles: the last tier of every predicate.
#pragma once
#include <memory>

namespace overlace::detail {

// An integer of any size times a power of two.
class Exact {
 public:
  Exact(double value = 0);  // finite
  Exact(const Exact& other);
  Exact(Exact&& other) noexcept;
  Exact& operator=(Exact other) noexcept;
  ~Exact();

  int sign() const;
  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b);
  friend Exact operator*(const Exact& a, const Exact& b);
  Exact operator-() const { return Exact() - *this; }
  // The double nearest to a / b (to within one step if that is subnormal); b is not zero.
  friend double quotient(const Exact& a, const Exact& b);

 private:
  // Hidden, because Boost.Multiprecision's headers are slow to compile.
  struct Number;
  std::unique_ptr<Number> number_;
};

}  // namespace overlace::detail
