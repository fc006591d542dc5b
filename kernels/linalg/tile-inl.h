// The register tile of every matrix product. Compiled once per instruction set.
#if defined(CUEST_LINALG_TILE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CUEST_LINALG_TILE_INL_H
#undef CUEST_LINALG_TILE_INL_H
#else
#define CUEST_LINALG_TILE_INL_H
#endif

#include <array>
#include <utility>

#include "kernels/core/vector-inl.h"
#include "kernels/linalg/panels.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

// 8 x 3 sums fill the 32 registers of AVX-512, and 4 x 3 the 16 of the others.
inline constexpr size_t kTileRows = kLanes == 8 ? 8 : 4;
inline constexpr size_t kTileVectors = 3;
inline constexpr size_t kTileColumns = kTileVectors * kLanes;

// Rows x (Vectors * kLanes) sums of outer products, held in registers.
template <size_t Rows, size_t Vectors>
class Tile {
 public:
  // Where each vector of a row lies, counted from the row's start.
  using Offsets = std::array<size_t, Vectors>;

  static HWY_INLINE Offsets offsetsOf(size_t panelStride, size_t firstColumn) {
    Offsets offsets;
    for (size_t v = 0; v < Vectors; ++v) {
      const size_t column = firstColumn + v * kLanes;
      offsets[v] = column / kPanelWidth * panelStride + column % kPanelWidth;
    }
    return offsets;
  }

  HWY_INLINE Tile() {
#pragma GCC unroll 24
    for (size_t i = 0; i < Rows * Vectors; ++i) sums_[i] = zero();
  }

  HWY_INLINE void addOuterProduct(const double* left, size_t leftStride, const double* right, const Offsets& offsets) {
    Vector factors[Vectors];
#pragma GCC unroll 3
    for (size_t v = 0; v < Vectors; ++v) factors[v] = load(right + offsets[v]);
#pragma GCC unroll 8
    for (size_t row = 0; row < Rows; ++row) {
      const Vector factor = broadcast(left[row * leftStride]);
#pragma GCC unroll 3
      for (size_t v = 0; v < Vectors; ++v) {
        sums_[row * Vectors + v] = hn::MulAdd(factor, factors[v], sums_[row * Vectors + v]);
      }
    }
  }

  HWY_INLINE void scaleColumns(const double* factors) {
#pragma GCC unroll 24
    for (size_t i = 0; i < Rows * Vectors; ++i) sums_[i] = hn::Mul(sums_[i], load(factors + i % Vectors * kLanes));
  }

  // out = alpha sums + beta out.
  HWY_INLINE void write(double alpha, double beta, double* out, size_t rowStride, const Offsets& offsets) const {
    const Vector alphas = broadcast(alpha);
    const Vector betas = broadcast(beta);
    if (beta == 0) {
#pragma GCC unroll 24
      for (size_t i = 0; i < Rows * Vectors; ++i) {
        store(hn::Mul(alphas, sums_[i]), out + i / Vectors * rowStride + offsets[i % Vectors]);
      }
    } else {
#pragma GCC unroll 24
      for (size_t i = 0; i < Rows * Vectors; ++i) {
        double* target = out + i / Vectors * rowStride + offsets[i % Vectors];
        const Vector old = hn::Mul(betas, load(target));
        store(hn::MulAdd(alphas, sums_[i], old), target);
      }
    }
  }

 private:
  Vector sums_[Rows * Vectors];
};

// Kernel<Rows, Vectors>::run for a tile of any shape that fits; columns count in whole vectors.
template <template <size_t, size_t> class Kernel>
auto tileKernel(size_t rows, size_t columns) {
  static constexpr auto kKernels = []<size_t... Index>(std::index_sequence<Index...>) {
    return std::array{&Kernel<Index / kTileVectors + 1, Index % kTileVectors + 1>::run...};
  }(std::make_index_sequence<kTileRows * kTileVectors>());
  return kKernels[(rows - 1) * kTileVectors + (columns - 1) / kLanes];
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
