// The fitted tensor in a basis of orbitals: out[Q][i][a] = root[Q] sum L[i][mu] B[mu nu][Q] R[a][nu].
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernels/fitting/half_transform.h"
#include "kernels/fitting/plan.h"

namespace cuest {

class FittedMOIntegrals {
 public:
  // For each set, its counts of left and right orbitals. `bufferBytes` bounds what a direct plan holds at a time.
  FittedMOIntegrals(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numLeft,
                    std::span<const uint64_t> numRight, size_t bufferBytes);

  // The sets lie end to end in each array.
  void run(const double* left, const double* right, double* out) const;

 private:
  struct SetLayout {
    size_t numLeft, numRight;
    Panels left, right;
  };

  struct Set {
    PackedOrbitals left, right;
    Matrix out;  // a row for each fitting index
  };

  // What a direct plan needs to remake the integrals, a slice of the fitting basis at a time.
  struct Direct {
    Direct(Arena& arena, const FittingPlan& plan, size_t bufferBytes);

    size_t sliceWidth;
    Panels slice;
    FittingIntegralScratch integrals;
    TensorBuilder builder;
    Matrix fitted;  // some columns for each worker
  };

  void transform(ConstPanels tensor, size_t firstRow, size_t numColumns, std::span<const double> factors,
                 const Set& set) const;
  void transformSlices(std::span<const Set> sets) const;
  void fitInPlace(Matrix values) const;

  const FittingPlan& plan_;
  HalfTransform half_;
  std::vector<SetLayout> layouts_;
  std::optional<Direct> direct_;
};

}  // namespace cuest
