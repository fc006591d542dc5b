#include "native/host/memory.h"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>

#include "kernels/core/arena.h"

namespace {

constexpr size_t kHugePage = size_t{2} << 20;

bool isMapped(size_t bytes) { return bytes >= kHugePage; }

}  // namespace

void* cuestHostAllocate(size_t bytes) {
  if (bytes > cuest::kMaxBytes) return nullptr;
  if (!isMapped(bytes)) {
    void* block = nullptr;
    return posix_memalign(&block, 256, bytes) == 0 && block ? std::memset(block, 0, bytes) : nullptr;
  }
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return nullptr;
  // First touch of small pages is slow on virtual machines. This is only advice, so its failure is none.
  madvise(block, bytes, MADV_HUGEPAGE);
  return block;
}

void cuestHostRelease(void* block, size_t bytes) {
  if (isMapped(bytes)) {
    munmap(block, bytes);
  } else {
    std::free(block);
  }
}
