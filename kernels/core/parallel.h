// Threads. Results must not depend on timing: under parallelFor each task writes only its own outputs, and a sum over
// tasks uses parallelForStatic, whose partial sums by worker are the same in every run.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "kernels/core/arena.h"

namespace cuest {

// Fixed at first use, so that a workspace sized for per-worker scratch stays large enough.
size_t numWorkers();

// A task gets its index, and the number of a worker that runs no other task at the same time.
using ParallelTask = std::function<void(size_t index, size_t worker)>;

// Tasks start in the order of their indices, each on the next free worker. The first exception is thrown again here.
void parallelFor(size_t count, const ParallelTask& task);

// Task i runs on worker i % numWorkers(), in ascending order.
void parallelForStatic(size_t count, const ParallelTask& task);

// A parallelFor over light items, each task a run of them.
template <class Visit>
void forEachInRuns(size_t count, size_t runLength, Visit visit) {
  parallelFor(ceilDivide(count, runLength), [&](size_t run, size_t) {
    for (size_t i = run * runLength, end = std::min(i + runLength, count); i < end; ++i) visit(i);
  });
}

}  // namespace cuest
