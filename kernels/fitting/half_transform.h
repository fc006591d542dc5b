// The first index of a tensor taken to orbitals, a strip of fitting indices at a time. Screened pairs cost nothing.
#pragma once

#include <span>

#include "kernels/fitting/tensor.h"

namespace cuest {

// Orbitals as the micro-kernel reads them: a row for each function, and a column for each orbital.
struct PackedOrbitals {
  // `coefficients` has a row for each orbital. The storage has room for at least that many.
  PackedOrbitals(ConstMatrix coefficients, Panels storage);

  size_t count;
  ConstPanels panels;
  bool isEchelon = false;  // orbital i is zero on the functions whose ranks in the PairIndex are below i
};

// At most kStripWidth columns of a tensor, in whole panels.
struct TensorStrip {
  ConstPanels values;
  size_t width;
  const double* factors;  // one for each column, or null for ones
};

// The strip that starts at column `first`. `factors` is empty, or covers all columns and their padding.
inline TensorStrip stripOf(ConstPanels tensor, size_t numColumns, size_t first, std::span<const double> factors = {}) {
  return {tensor.from(0, first), stripWidthAt(first, numColumns), factors.empty() ? nullptr : &factors[first]};
}

// out[i outStride + q] = factors[q] sum_nu C[i][nu] strip[mu nu][q], on the calling thread.
void halfTransformFunction(const PairIndex& index, const TensorStrip& strip, const PackedOrbitals& orbitals, size_t mu,
                           double* out, size_t outStride);

// The same for every function, on all workers.
class HalfTransform {
 public:
  HalfTransform(Arena& arena, size_t numFunctions, size_t maxOrbitals);

  void run(const PairIndex& index, const TensorStrip& strip, const PackedOrbitals& orbitals) const;

  // The result for one orbital: a row for each function, and the strip's columns.
  Panels of(size_t orbital) const { return {&values_[orbital * orbitalStride_], kStripWidth, kPanelWidth}; }

 private:
  size_t numFunctions_, orbitalStride_;
  std::span<double> values_;
};

}  // namespace cuest
