// Fitted exchange matrices: T[i Q][mu] = root[Q] sum_nu C[i][nu] B[mu nu][Q], then K = T_left^T T_right.
#pragma once

#include "kernels/fitting/half_transform.h"
#include "kernels/fitting/plan.h"

namespace cuest {

class FittedExchange {
 public:
  // `bufferBytes` bounds a batch of T, down to one strip of fitting indices.
  FittedExchange(Arena& arena, const FittingPlan& plan, size_t numOrbitals, size_t numRightSets, size_t bufferBytes);

  // Needs no right sets.
  void runSymmetric(ConstMatrix coefficients, Matrix exchange) const;

  // The right sets lie one below the other, and so do their exchange matrices.
  void runNonsymmetric(ConstMatrix left, ConstMatrix rights, Matrix exchanges) const;

 private:
  PackedOrbitals packInEchelon(ConstMatrix coefficients) const;
  size_t transformBatch(const PackedOrbitals& orbitals, size_t firstColumn, Panels out) const;

  const FittingPlan& plan_;
  size_t stripsPerBatch_ = 1;
  Matrix echelon_;
  std::span<double> echelonScratch_;
  Panels leftOrbitals_, rightOrbitals_;  // the right sets start on whole panels
  Panels left_, right_;                  // batches of T
  Matrix rows_;                          // for each worker, a panel of T before its transposition
};

}  // namespace cuest
