// A sum of vectors over parallel tasks that has the same bits in every run.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/parallel.h"
#include "kernels/core/worker_parts.h"

namespace cuest {

class WorkerSums {
 public:
  WorkerSums(Arena& arena, size_t length) : parts_(arena, length) {}

  // Runs task(index, part) for each index below `count`, and sets `total` to all that the tasks added to their parts.
  template <class Task>
  void sum(size_t count, const Task& task, std::span<double> total) const {
    parts_.clear();
    parallelForStatic(count, [&](size_t index, size_t worker) { task(index, parts_[worker]); });
    forEachInRuns(total.size(), kPiece, [&](size_t i) { total[i] = parts_.sum(i); });
  }

 private:
  static constexpr size_t kPiece = 512;

  WorkerParts parts_;
};

}  // namespace cuest
