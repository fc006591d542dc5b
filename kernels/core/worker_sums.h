// A sum of vectors over parallel tasks that has the same bits in every run.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/parallel.h"

namespace cuest {

class WorkerSums {
 public:
  // Strides are whole cache lines, so that no two workers write to one.
  WorkerSums(Arena& arena, size_t length)
      : stride_(roundUp(length, Arena::kAlignment / sizeof(double))),
        parts_(arena.take<double>(numWorkers(), stride_)) {}

  // Runs task(index, part) for each index below `count`, and sets `total` to all that the tasks added to their parts.
  template <class Task>
  void sum(size_t count, const Task& task, std::span<double> total) const {
    const auto part = [&](size_t worker) { return parts_.subspan(worker * stride_, total.size()); };
    parallelForStatic(count, [&](size_t index, size_t worker) {
      if (index == worker) std::ranges::fill(part(worker), 0.0);
      task(index, part(worker));
    });
    parallelFor(ceilDivide(total.size(), kPiece), [&](size_t piece, size_t) {
      const size_t begin = piece * kPiece, end = std::min(total.size(), begin + kPiece);
      std::fill(total.begin() + begin, total.begin() + end, 0.0);
      for (size_t worker = 0; worker < std::min(count, numWorkers()); ++worker) {
        for (size_t i = begin; i < end; ++i) total[i] += parts_[worker * stride_ + i];
      }
    });
  }

 private:
  static constexpr size_t kPiece = 2048;

  size_t stride_;
  std::span<double> parts_;
};

}  // namespace cuest
