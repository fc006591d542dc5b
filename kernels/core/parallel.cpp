#include "kernels/core/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "kernels/core/team.h"

namespace cuest {
namespace {

// Workers are logical: if OpenMP grants fewer threads, as inside a client's parallel region, they take turns.
template <class Work>
void runWorkers(size_t numTasks, const Work& work) {
  std::atomic<bool> failed = false;
  if (numTasks <= 1 || numWorkers() == 1) return work(0, failed);
  prepareTeam();
  std::exception_ptr failure;
#pragma omp parallel for num_threads(numWorkers()) schedule(static, 1)
  for (size_t worker = 0; worker < numWorkers(); ++worker) {
    try {
      work(worker, failed);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

size_t numWorkers() {
  static const size_t count = std::max(1, omp_get_max_threads());
  return count;
}

void parallelFor(size_t count, const ParallelTask& task) {
  std::atomic<size_t> next = 0;
  runWorkers(count, [&](size_t worker, const std::atomic<bool>& failed) {
    for (size_t index = next++; index < count && !failed; index = next++) task(index, worker);
  });
}

void parallelForStatic(size_t count, const ParallelTask& task) {
  runWorkers(count, [&](size_t worker, const std::atomic<bool>& failed) {
    for (size_t index = worker; index < count && !failed; index += numWorkers()) task(index, worker);
  });
}

}  // namespace cuest
