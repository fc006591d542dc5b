// Scratch arrays that hold one equal part for each worker.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/isa.h"
#include "kernels/core/parallel.h"

namespace cuest {

class WorkerParts {
 public:
  // Parts begin on cache lines of their own.
  WorkerParts(Arena& arena, size_t partSize)
      : stride_(roundUp(partSize, kMaxLanes)), all_(arena.take<double>(numWorkers(), stride_)) {}

  std::span<double> operator[](size_t worker) const { return all_.subspan(worker * stride_, stride_); }

  void clear() const {
    parallelForStatic(numWorkers(), [&](size_t worker, size_t) { std::ranges::fill((*this)[worker], 0.0); });
  }

  // Adds in the order of the workers, so that the bits do not depend on timing.
  double sum(size_t index) const {
    double total = 0;
    for (size_t place = index; place < all_.size(); place += stride_) total += all_[place];
    return total;
  }

 private:
  size_t stride_;
  std::span<double> all_;
};

}  // namespace cuest
