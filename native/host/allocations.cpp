#include "native/host/allocations.h"

#include <map>
#include <mutex>
#include <optional>

#include "native/host/memory.h"

namespace cuest::host {
namespace {

struct Block {
  size_t size;
  MemoryKind kind;
};

// By address. Never destroyed: programs free memory from exit handlers.
auto& blocks = *new std::map<uintptr_t, Block>;
std::mutex blocksMutex;

// The bytes from the address to the end of the block that holds it.
std::optional<size_t> bytesLeft(uintptr_t address) {
  const std::lock_guard lock(blocksMutex);
  const auto next = blocks.upper_bound(address);
  if (next == blocks.begin()) return std::nullopt;
  const auto& [start, block] = *std::prev(next);
  if (address - start >= block.size) return std::nullopt;
  return block.size - (address - start);
}

void* reach(const void* pointer, const Use& use, bool needsBlock) {
  const auto refusal = [&](const std::string& reason) { return Error(kInvalidValue, use.name + reason); };
  const auto address = reinterpret_cast<uintptr_t>(pointer);
  if (address == 0) throw refusal(" is null");
  if (address % use.alignment != 0) throw refusal(" is not a multiple of " + std::to_string(use.alignment));
  const auto available = bytesLeft(address);
  if (!available && needsBlock) throw refusal(" is not within live memory from cudaMalloc or cudaMallocHost");
  if (available && use.bytes > *available) {
    throw refusal(" has " + std::to_string(*available) + " bytes, but the call needs " + std::to_string(use.bytes));
  }
  return const_cast<void*>(pointer);
}

}  // namespace

void* allocateBlock(size_t size, MemoryKind kind) {
  if (size == 0) return nullptr;
  void* address = cuestHostAllocate(size);
  require(address != nullptr, "size is more than the memory that is left", kOutOfMemory);
  const std::lock_guard lock(blocksMutex);
  blocks.emplace(reinterpret_cast<uintptr_t>(address), Block{size, kind});
  return address;
}

void releaseBlock(void* address, MemoryKind kind) {
  if (address == nullptr) return;
  std::unique_lock lock(blocksMutex);
  const auto entry = blocks.find(reinterpret_cast<uintptr_t>(address));
  require(entry != blocks.end(), "the address is not the start of a live allocation");
  require(entry->second.kind == kind, "cudaFree goes with cudaMalloc, and cudaFreeHost with cudaMallocHost");
  const size_t size = entry->second.size;
  blocks.erase(entry);
  lock.unlock();
  cuestHostRelease(address, size);
}

Buffer deviceBuffer(const void* address) {
  return {[address](const Use& use) { return reach(address, use, true); }};
}

Buffer hostBuffer(const void* address) {
  return {[address](const Use& use) { return reach(address, use, false); }};
}

}  // namespace cuest::host
