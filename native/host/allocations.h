// The memory that C, Fortran and Python programs got from cudaMalloc and cudaMallocHost.
// TypeScript keeps its own record, which also knows typed arrays and the objects that use each block.
#pragma once

#include "native/host/arguments.h"

#pragma GCC visibility push(default)
namespace cuest::host {

enum class MemoryKind { device, pinned };

// A size of 0 gives null, and null may be released.
void* allocateBlock(size_t size, MemoryKind kind);
void releaseBlock(void* address, MemoryKind kind);

// An address that a GPU would have to reach, so one in a live block of either kind.
Buffer deviceBuffer(const void* address);
// Any address of the program's. Its bounds are known only if it lies in a live block.
Buffer hostBuffer(const void* address);

}  // namespace cuest::host
#pragma GCC visibility pop
