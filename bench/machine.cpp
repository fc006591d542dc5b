// Prints the FP64 peak (GFLOP/s) and the read bandwidth (GB/s) of all threads. machine.ts builds it for this processor.
#include <omp.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <memory>

namespace {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
#elif defined(__AVX__)
constexpr int kLanes = 4;
#else
constexpr int kLanes = 2;
#endif
using Vector = double __attribute__((vector_size(kLanes * sizeof(double))));

// Read and written as volatile, so that the compiler can neither foresee nor drop the work.
volatile double opaque = 0.5;

template <typename Work>
double bestSeconds(Work work) {
  double best = 1e9;
  for (int run = 0; run < 5; ++run) {
    const double start = omp_get_wtime();
    opaque = 0.5 + 0 * work();
    best = std::min(best, omp_get_wtime() - start);
  }
  return best;
}

double peakFlops() {
  // Enough independent chains to hide the latency of a multiply-add, and few enough for 16 registers.
  constexpr int kChains = 12;
  constexpr long kSteps = 50'000'000;
  const double seconds = bestSeconds([] {
    double total = 0;
#pragma omp parallel reduction(+ : total)
    {
      const Vector factor = Vector{} + opaque;
      Vector chains[kChains];
      for (int chain = 0; chain < kChains; ++chain) chains[chain] = factor + static_cast<double>(chain);
      for (long step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
        for (Vector& chain : chains) chain = chain * factor + factor;
      }
      for (int chain = 1; chain < kChains; ++chain) chains[0] += chains[chain];
      for (int lane = 0; lane < kLanes; ++lane) total += chains[0][lane];
    }
    return total;
  });
  return 2.0 * kLanes * kChains * kSteps * omp_get_max_threads() / seconds;
}

double readBandwidth() {
  // Larger than any cache. Several streams a thread keep more reads in flight than one does.
  constexpr size_t kBytes = size_t{1} << 31;
  constexpr size_t kStreams = 4;
  constexpr size_t kLength = kBytes / sizeof(Vector) / kStreams;
  const std::unique_ptr<Vector[]> data(new Vector[kStreams * kLength]);
#pragma omp parallel for schedule(static)
  for (size_t i = 0; i < kLength; ++i) {
    for (size_t stream = 0; stream < kStreams; ++stream) data[stream * kLength + i] = Vector{} + opaque;
  }
  return kBytes / bestSeconds([&] {
           double total = 0;
#pragma omp parallel reduction(+ : total)
           {
             Vector sum{};
#pragma omp for schedule(static)
             for (size_t i = 0; i < kLength; ++i) {
               sum += (data[i] + data[kLength + i]) + (data[2 * kLength + i] + data[3 * kLength + i]);
             }
             for (int lane = 0; lane < kLanes; ++lane) total += sum[lane];
           }
           return total;
         });
}

}  // namespace

int main() { std::printf("%f %f\n", peakFlops() / 1e9, readBandwidth() / 1e9); }
