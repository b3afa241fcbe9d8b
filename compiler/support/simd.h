// Portable vectors. Kernels use only operations whose result is the same at any vector width, and
// the build forbids fused multiply-add, so every machine computes the same bytes.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
/// Compiles a function twice, and picks the wider form at run time where the processor has it.
#define FABC_VECTOR_KERNEL [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define FABC_VECTOR_KERNEL
#endif

namespace fabc {

using Float4 = float __attribute__((vector_size(16)));
using Int4 = int32_t __attribute__((vector_size(16)));

template <class Vector, class T>
Vector loadVector(const T* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
Vector lanewiseMax(Vector a, Vector b) {
  return a > b ? a : b;
}

/// e^x for |x| up to 80, to 2 parts in 100,000. The library's differs between processors.
inline Float4 exponential(Float4 x) {
  constexpr float kLog2E = 1.44269504F;
  const Float4 biased = x * kLog2E + 127;
  const Int4 whole = __builtin_convertvector(biased, Int4);
  const Float4 part = biased - __builtin_convertvector(whole, Float4);
  const Float4 mantissa =
      1 + part * (0.69304486F + part * (0.24128023F + part * (0.05224243F + part * 0.01342669F)));
  return mantissa * std::bit_cast<Float4>(whole << 23);
}

inline float exponential(float x) { return exponential(Float4{x})[0]; }

}  // namespace fabc
