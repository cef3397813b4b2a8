// Refuses compiler settings under which the predicates would give wrong signs without any warning.
// Their error bounds and error-free sums assume that each operation is done as written and is rounded once
// to a double. NaN also stands for a missing Z or M, and infinity for an empty box.
#include <cfloat>
#include <limits>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error "Overlace needs IEEE arithmetic: build it without -ffast-math, any of its parts, -Ofast or /fp:fast"
#endif

#if FLT_EVAL_METHOD == 2
#error "Overlace needs IEEE arithmetic: on 32-bit x86, build it with -msse2 -mfpmath=sse"
#endif

static_assert(std::numeric_limits<double>::is_iec559, "Overlace needs IEEE arithmetic");
