#include "native/host/stream_binding.h"

#include "native/host/blas.h"
#include "native/host/solver.h"

bool cuestHostIsOnOtherStream(const void* handle, const void* stream) {
  using namespace cuest::host;
  for (const auto streamOf : {blasStream, solverStream}) {
    if (const auto bound = streamOf(toHandle(handle))) return *bound != toHandle(stream);
  }
  return false;
}
