#pragma once

#include <cstddef>

#define CUEST_HOST_API extern "C" __attribute__((visibility("default")))

// Zeroed memory, aligned to 256 bytes as CUDA's is, on huge pages where it is large. Null if there is not enough.
CUEST_HOST_API void* cuestHostAllocate(size_t bytes);

// `bytes` is what was allocated.
CUEST_HOST_API void cuestHostRelease(void* block, size_t bytes);
