// Runs a loop with the widest vector instructions that the processor has.
//
// `with_simd` compiles its work once for each instruction set, with all that it calls inlined, so
// plain loops are vectorised to that width. Only products need instructions by name.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace hiero {

enum class Simd { kPlain, kAvx2, kAvx512 };

inline int32_t as_one(const int16_t* pair) {
  int32_t both;
  std::memcpy(&both, pair, sizeof both);
  return both;
}

struct Plain {
  static constexpr size_t kLanes = 4, kRegisters = 16;
  using Floats = float __attribute__((vector_size(16), aligned(4), may_alias));
  using Ints = int32_t __attribute__((vector_size(16), aligned(4), may_alias));

  // Adds to each lane the dot product of its two adjacent values in `many` with the two at `pair`.
  static void add_pair_products(Ints& sum, const int16_t* many, const int16_t* pair) {
#ifdef __aarch64__  // Every such processor has NEON.
    const int16x4x2_t halves = vld2_s16(many);
    sum = vmlal_n_s16(vmlal_n_s16(sum, halves.val[0], pair[0]), halves.val[1], pair[1]);
#elif defined(__x86_64__)  // Every such processor has SSE2.
    const __m128i loaded = _mm_loadu_si128(reinterpret_cast<const __m128i*>(many));
    sum += Ints(_mm_madd_epi16(loaded, _mm_set1_epi32(as_one(pair))));
#else
    for (size_t i = 0; i < kLanes; ++i) sum[i] += many[2 * i] * pair[0] + many[2 * i + 1] * pair[1];
#endif
  }
};

#ifdef __x86_64__
#define HIERO_AVX2 __attribute__((target("avx2,fma")))
#define HIERO_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vnni")))

struct Avx2 {
  static constexpr size_t kLanes = 8, kRegisters = 16;
  using Floats = float __attribute__((vector_size(32), aligned(4), may_alias));
  using Ints = int32_t __attribute__((vector_size(32), aligned(4), may_alias));

  HIERO_AVX2 static void add_pair_products(Ints& sum, const int16_t* many, const int16_t* pair) {
    const __m256i loaded = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(many));
    sum += Ints(_mm256_madd_epi16(loaded, _mm256_set1_epi32(as_one(pair))));
  }
};

struct Avx512 {
  static constexpr size_t kLanes = 16, kRegisters = 32;
  using Floats = float __attribute__((vector_size(64), aligned(4), may_alias));
  using Ints = int32_t __attribute__((vector_size(64), aligned(4), may_alias));

  HIERO_AVX512 static void add_pair_products(Ints& sum, const int16_t* many, const int16_t* pair) {
    const __m512i both = _mm512_set1_epi32(as_one(pair));
    sum = Ints(_mm512_dpwssd_epi32(__m512i(sum), _mm512_loadu_si512(many), both));
  }
};

template <class Work>
HIERO_AVX2 __attribute__((flatten)) auto with_avx2(Work& work) {
  return work(Avx2());
}

template <class Work>
HIERO_AVX512 __attribute__((flatten)) auto with_avx512(Work& work) {
  return work(Avx512());
}
#endif

inline Simd widest_simd() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vnni")) {
    return Simd::kAvx512;
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Simd::kAvx2;
#endif
  return Simd::kPlain;
}

// Calls `work` with the instruction set, which must be no wider than `widest_simd`.
template <class Work>
auto with_simd([[maybe_unused]] Simd simd, Work work) {
#ifdef __x86_64__
  if (simd == Simd::kAvx512) return with_avx512(work);
  if (simd == Simd::kAvx2) return with_avx2(work);
#endif
  return work(Plain());
}

}  // namespace hiero
