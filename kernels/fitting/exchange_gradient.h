// The part of the exchange gradient that comes from the three-centre integrals. Their weights,
//
//   2 scale sum_ij C[i][mu] C[j][nu] c[ij][P],  c[ij][P] = sum_Q B[ij][Q] w[Q] X[Q][P],
//
// are made for a few shell pairs at a time and contracted at once, so only c is stored.
#pragma once

#include <span>
#include <vector>

#include "kernels/fitting/half_transform.h"
#include "kernels/fitting/plan.h"

namespace cuest {

class ExchangeGradient {
 public:
  // `bufferBytes` bounds a batch of half-made weights, down to one shell.
  ExchangeGradient(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numOrbitals, size_t bufferBytes);

  // Makes c, and sets exchangeDensity[P][Q] = scale sum_ij B[ij][P] B[ij][Q].
  void fit(double scale, const double* coefficients, Matrix exchangeDensity) const;

  // Contracts the weights, to which density[mu][nu] potential[P] is added: the Coulomb part rides along for nothing.
  void add(const double* coefficients, ConstMatrix density, std::span<const double> potential,
           const FittingIntegralScratch& integrals, std::span<double> gradient) const;

 private:
  struct Set {
    size_t firstOrbital, numOrbitals;
    size_t firstPair;  // pair (i, j <= i) is row firstPair + i (i + 1) / 2 + j of c
  };

  // Shell pairs with the same first shell, whose weights are made together.
  using Run = std::span<const ShellPair>;

  struct Batch {
    size_t firstFunction, numFunctions;  // of its first shells
    std::vector<Run> runs;
  };

  struct Worker {
    Panels gathered;     // a strip of c[.j], or the orbitals of a run's second shells
    Matrix rows;         // a task of fit(), or the weights of a run
    Matrix pairWeights;  // of one shell pair
  };

  void planBatches(size_t maxFunctions);
  void transformSet(const Set& set, ConstMatrix orbitals) const;
  void expandFirstIndex(const Batch& batch, ConstMatrix orbitals) const;
  size_t expandSecondIndex(const Batch& batch, Run run, ConstMatrix orbitals, const Worker& worker) const;

  const FittingPlan& plan_;
  HalfTransform half_;
  std::vector<Set> sets_;
  size_t numOrbitals_ = 0;
  std::vector<Batch> batches_;
  Panels packedOrbitals_;
  Matrix pairs_;     // B[ij][Q], then c[ij][P]
  Matrix expanded_;  // for each mu of a batch, packed panels of sum_i C[i][mu] c[ij][P] with a row for each j
  Matrix shares_;    // of the gradient, a row for each run of a batch
  std::vector<Worker> workers_;
};

}  // namespace cuest
