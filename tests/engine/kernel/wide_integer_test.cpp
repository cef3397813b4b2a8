// The portable 128-bit integers against the compiler's own, where it has them.
#include "kernel/wide_integer.hpp"

#include <random>

#include "support/catch.hpp"
#include "support/seeds.hpp"

#ifdef __SIZEOF_INT128__
namespace {

__extension__ using NativeSigned = __int128;
__extension__ using NativeUnsigned = unsigned __int128;

// A few runs of ones. These reach the carries, the extremes and the ties of rounding, as random bits do not.
NativeUnsigned runs_of_ones(std::mt19937_64& random) {
  NativeUnsigned bits = random() % 4 == 0 ? NativeUnsigned{random()} * random() : 0;
  for (auto edges = random() % 7; edges > 0; --edges) bits ^= ~NativeUnsigned{0} << random() % 128;
  return bits;
}

template <class Portable>
Portable portable_from(NativeUnsigned bits) {
  const Portable half_word = std::uint64_t{1} << 32;
  return Portable(std::uint64_t(bits >> 64)) * half_word * half_word + std::uint64_t(bits);
}

template <class Portable>
NativeUnsigned bits_of(Portable value) {
  return NativeUnsigned{std::uint64_t(value >> 64)} << 64 | std::uint64_t(value);
}

template <class Portable, class Native>
void compare_with_native() {
  std::mt19937_64 random(1);
  for (unsigned i = 0; i < overlace::test::seeds(50000); ++i) {
    const NativeUnsigned x = runs_of_ones(random), y = runs_of_ones(random);
    const auto a = portable_from<Portable>(x), b = portable_from<Portable>(y);
    const int shift = static_cast<int>(random() % 128);
    INFO("try " << i);
    REQUIRE((bits_of(a) == x && bits_of(-a) == -x));
    REQUIRE((bits_of(a + b) == x + y && bits_of(a - b) == x - y && bits_of(a * b) == x * y));
    REQUIRE((bits_of(a >> shift) == NativeUnsigned(Native(x) >> shift)));
    REQUIRE(((a <=> b) == (Native(x) <=> Native(y)) && (a == b) == (x == y)));
    REQUIRE((bits_of(Portable(std::int64_t(x))) == NativeUnsigned(std::int64_t(x))));
    REQUIRE(static_cast<double>(a) == static_cast<double>(Native(x)));
  }
}

}  // namespace

TEST_CASE("portable 128-bit integers give the compiler's results") {
  compare_with_native<overlace::detail::WideInteger<true>, NativeSigned>();
  compare_with_native<overlace::detail::WideInteger<false>, NativeUnsigned>();
}
#endif
