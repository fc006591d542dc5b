// What density fitting keeps between calls: the metric's transform and the fitted tensor.
#pragma once

#include <optional>

#include "kernels/fitting/metric.h"
#include "kernels/fitting/tensor.h"

namespace cuest {

struct FittingPlan {
  // Lays out the plan. The pair list must outlive it. A direct plan keeps no tensor.
  FittingPlan(Arena& persistent, const PairList& pairs, const Basis& fittingBasis, const MetricOptions& options,
              bool direct);

  size_t numFunctions() const { return pairs.basis.numFunctions; }
  size_t numFitting() const { return metric.size(); }

  const PairList& pairs;
  FittingBasis fitting;
  bool direct;
  FittingMetric metric;
  PairIndex index;
  Panels tensor;  // B[pair][Q] = sum_P (pair|P) X[Q][P]
};

// Like every call on a plan, this lays out its scratch when constructed and works when run.
class FittingPlanBuilder {
 public:
  FittingPlanBuilder(Arena& temporary, FittingPlan& plan);

  void run() const;

 private:
  FittingPlan& plan_;
  FittingIntegralScratch integrals_;
  MetricScratch metric_;
  std::optional<TensorBuilder> tensor_;
};

}  // namespace cuest
