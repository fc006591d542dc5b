#include "kernels/core/team.h"

#include <omp.h>
#include <pthread.h>

#include <future>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

#include "kernels/core/parallel.h"

namespace cuest {
namespace {

thread_local bool hasTeam = false;

void dismissTeam() {
  if (hasTeam) hasTeam = omp_pause_resource_all(omp_pause_soft) != 0;
}

const int forkHandler = pthread_atfork(dismissTeam, nullptr, nullptr);

// Throws std::system_error unless so many threads can live at once.
void tryThreads(size_t count) {
  std::vector<std::jthread> threads;
  std::promise<void> end;  // destroyed first, which wakes them
  const std::shared_future<void> ended = end.get_future();
  for (size_t i = 0; i < count; ++i) threads.emplace_back([ended] { ended.wait(); });
}

}  // namespace

void prepareTeam() {
  if (hasTeam || omp_in_parallel()) return;
  try {
    tryThreads(numWorkers() - 1);
  } catch (const std::system_error&) {
    throw std::runtime_error("out of memory or of threads: cannot start " + std::to_string(numWorkers()) +
                             " threads; OMP_NUM_THREADS sets their number");
  }
  hasTeam = true;
}

}  // namespace cuest
