// 128-bit integers for compilers that have none, such as MSVC. They give the same results as GCC's, bit for
// bit, in the operations that the engine uses. Boost's are not two's complement, and cannot wrap around.
#pragma once
#include <bit>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>

namespace overlace::detail {

template <bool is_signed>
class WideInteger {
  using Word = std::uint64_t;

 public:
  WideInteger() = default;
  template <std::integral Narrow>
  constexpr WideInteger(Narrow value) : low_(static_cast<Word>(value)), high_(0) {
    if constexpr (std::signed_integral<Narrow>) high_ = value < 0 ? ~Word{0} : 0;
  }
  constexpr explicit WideInteger(WideInteger<!is_signed> other) : low_(other.low_), high_(other.high_) {}

  // Keeps the low bits.
  template <std::integral Narrow>
  requires(!std::same_as<Narrow, bool>) constexpr explicit operator Narrow() const {
    return static_cast<Narrow>(low_);
  }

  // Rounds to the nearest double.
  explicit operator double() const {
    if (is_negative()) return -static_cast<double>(WideInteger<false>(-*this));
    if (high_ == 0) return static_cast<double>(low_);
    // The top 63 bits are converted. The lowest of them is set if any bit below is, which breaks false ties.
    const int dropped = static_cast<int>(std::bit_width(high_)) + 1;
    const Word top = (*this >> dropped).low_;
    const bool inexact =
        dropped < 64 ? low_ << (64 - dropped) != 0 : (low_ | (high_ & Word(dropped - 64))) != 0;
    return std::ldexp(static_cast<double>(static_cast<std::int64_t>(top | Word{inexact})), dropped);
  }

  friend constexpr bool operator==(const WideInteger&, const WideInteger&) = default;
  friend constexpr std::strong_ordering operator<=>(WideInteger a, WideInteger b) {
    constexpr Word bias = Word{is_signed} << 63;
    return a.high_ != b.high_ ? (a.high_ ^ bias) <=> (b.high_ ^ bias) : a.low_ <=> b.low_;
  }

  friend constexpr WideInteger operator+(WideInteger a, WideInteger b) {
    const Word low = a.low_ + b.low_;
    return {a.high_ + b.high_ + Word{low < a.low_}, low};
  }
  friend constexpr WideInteger operator-(WideInteger a, WideInteger b) {
    return {a.high_ - b.high_ - Word{a.low_ < b.low_}, a.low_ - b.low_};
  }
  friend constexpr WideInteger operator*(WideInteger a, WideInteger b) {
    return {high_product(a.low_, b.low_) + a.low_ * b.high_ + a.high_ * b.low_, a.low_ * b.low_};
  }
  constexpr WideInteger operator-() const { return WideInteger(0) - *this; }
  constexpr WideInteger& operator+=(WideInteger other) { return *this = *this + other; }
  constexpr WideInteger& operator-=(WideInteger other) { return *this = *this - other; }

  // By 0 to 127 bits. A negative value keeps its sign.
  constexpr WideInteger operator>>(int bits) const {
    if (bits == 0) return *this;
    const Word fill = is_negative() ? ~Word{0} : 0;
    if (bits >= 64) return WideInteger(fill, high_) >> (bits - 64);
    return {high_ >> bits | fill << (64 - bits), low_ >> bits | high_ << (64 - bits)};
  }

 private:
  friend class WideInteger<!is_signed>;

  constexpr WideInteger(Word high, Word low) : low_(low), high_(high) {}
  constexpr bool is_negative() const { return is_signed && high_ >> 63 != 0; }

  // The upper half of a * b, by long multiplication in 32-bit digits. No partial sum can overflow.
  static constexpr Word high_product(Word a, Word b) {
    constexpr Word digit = 0xffffffff;
    const Word first = (a >> 32) * (b & digit) + ((a & digit) * (b & digit) >> 32);
    const Word second = (a & digit) * (b >> 32) + (first & digit);
    return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
  }

  Word low_, high_;
};

}  // namespace overlace::detail
