// cuestCreate refuses a cuBLAS or cuSOLVER handle that is not bound to its stream. Only the stand-ins know a handle's
// stream, and libcuest works without them, so it asks them only if the program has loaded them.
#pragma once

#include <dlfcn.h>

#include "native/host/memory.h"

// False for a handle that the stand-ins did not make.
CUEST_HOST_API bool cuestHostIsOnOtherStream(const void* handle, const void* stream);

namespace cuest {

inline bool isOnOtherStream(const void* handle, const void* stream) {
  void* standIns = handle ? dlopen("libcuest_host.so", RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  if (!standIns) return false;
  const auto ask = reinterpret_cast<decltype(&cuestHostIsOnOtherStream)>(dlsym(standIns, "cuestHostIsOnOtherStream"));
  const bool answer = ask && ask(handle, stream);
  dlclose(standIns);
  return answer;
}

}  // namespace cuest
