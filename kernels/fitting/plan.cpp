#include "kernels/fitting/plan.h"

#include "kernels/core/parallel.h"

namespace cuest {
namespace {

// The first batches of pairs all write to the start of every panel, so every worker would fault in, and clear, the
// same fresh huge pages. Here each takes pages of its own.
void touchPages(std::span<double> memory) {
  constexpr size_t kHugePage = (size_t{2} << 20) / sizeof(double), kPagesPerTask = 8;
  forEachInRuns(ceilDivide(memory.size(), kHugePage), kPagesPerTask,
                [&](size_t page) { memory[page * kHugePage] = 0; });
}

}  // namespace

FittingPlan::FittingPlan(Arena& persistent, const PairList& pairList, const Basis& fittingBasis,
                         const MetricOptions& options, bool isDirect)
    : pairs(pairList),
      fitting(fittingBasis, pairList.centres),
      direct(isDirect),
      metric(persistent, fittingBasis.numFunctions, options) {
  if (!direct) tensor = takePanels(persistent, pairs.numFunctionPairs, numFitting());
}

FittingPlanBuilder::FittingPlanBuilder(Arena& temporary, FittingPlan& plan)
    : plan_(plan), integrals_(temporary, plan.pairs, plan.fitting), metric_(temporary, plan.numFitting()) {
  if (!plan.direct) tensor_.emplace(temporary, plan.pairs, plan.numFitting());
}

void FittingPlanBuilder::run() const {
  plan_.index = PairIndex(plan_.pairs);
  plan_.metric.build(plan_.fitting, integrals_, metric_);
  if (!tensor_) return;

  // The metric's scratch is free again, and its padded rows make it large enough for whole panels.
  const Panels transform = packedPanels(metric_.matrix.data, plan_.numFitting());
  packPanelsThreaded(plan_.metric.transform.transposed(), transform);
  touchPages({plan_.tensor.data, plan_.tensor.at(0, roundUp(plan_.numFitting(), kPanelWidth))});
  tensor_->fillFitted(plan_.fitting, integrals_, transform, plan_.metric.triangular, plan_.tensor);
}

}  // namespace cuest
