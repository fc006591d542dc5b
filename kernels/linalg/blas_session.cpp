#include "kernels/linalg/blas_session.h"

#include <omp.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <new>
#include <set>
#include <vector>

#include "kernels/core/parallel.h"
#include "kernels/core/team.h"

extern "C" {
// OpenBLAS's pool. A buffer stays mapped when it is given back.
void* blas_memory_alloc(int position);
void blas_memory_free(void* buffer);

// A static OpenBLAS is linked to call this as it loads, where it would map a buffer for each core with no way to fail.
// It makes up for that in its first threaded call, as it does after a fork.
int __wrap_blas_thread_init() { return 0; }
}

namespace cuest::blas {
namespace {

// BUFFER_SIZE on x86-64. Each of OpenBLAS's threads takes one buffer, and so does each caller.
constexpr size_t kBufferBytes = size_t{128} << 20;

struct OutOfMemory : std::bad_alloc {
  const char* what() const noexcept override { return "out of memory"; }
};

struct Sessions {
  std::mutex entrance;
  std::atomic<int> count = 0;
  std::set<void*> buffers;

  // With the entrance locked.
  void waitUntilNone() const {
    for (int seen = count; seen > 0; seen = count) count.wait(seen);
  }
};

Sessions& sessions();

void beforeFork() {
  sessions().entrance.lock();
  sessions().waitUntilNone();
}

void afterFork() { sessions().entrance.unlock(); }

// Made at first use: a fork handler that is registered after OpenBLAS's own runs before it.
Sessions& sessions() {
  static Sessions* const instance = (pthread_atfork(beforeFork, afterFork, afterFork), new Sessions);
  return *instance;
}

void growPool(std::set<void*>& buffers, size_t size) {
  std::vector<std::unique_ptr<void, void (*)(void*)>> held;
  while (buffers.size() < size) {
    void* trial = mmap(nullptr, kBufferBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED) throw OutOfMemory();
    munmap(trial, kBufferBytes);
    buffers.insert(held.emplace_back(blas_memory_alloc(0), blas_memory_free).get());
  }
}

int grantedThreads() {
  if (omp_get_max_active_levels() == 0) return 1;
  return std::min(static_cast<int>(numWorkers()), omp_get_thread_limit());
}

}  // namespace

Session::Session() : clientThreads_(omp_get_max_threads()), clientDynamic_(omp_get_dynamic()) {
  prepareTeam();
  Sessions& all = sessions();
  const std::lock_guard lock(all.entrance);
  const size_t numBuffers = grantedThreads() + all.count + 1;
  if (all.buffers.size() < numBuffers) {
    all.waitUntilNone();
    growPool(all.buffers, numBuffers);
  }
  ++all.count;
  omp_set_num_threads(grantedThreads());
  omp_set_dynamic(0);
}

Session::~Session() {
  omp_set_num_threads(clientThreads_);
  omp_set_dynamic(clientDynamic_);
  if (--sessions().count == 0) sessions().count.notify_all();
}

}  // namespace cuest::blas
