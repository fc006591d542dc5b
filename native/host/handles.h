// Live streams, events and library handles.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "native/host/arguments.h"

namespace cuest::host {

// A handle is a serial number and is never dereferenced or reused, so a stale or foreign one is always recognised.
enum class Handle : uintptr_t { null = 0 };

inline Handle toHandle(const void* opaque) { return Handle{reinterpret_cast<uintptr_t>(opaque)}; }

inline Handle nextHandle() {
  static std::atomic<uintptr_t> next{0x1000};
  return Handle{next.fetch_add(0x10)};
}

template <class State>
class HandleTable {
 public:
  HandleTable(const char* refusal, Fault fault) : refusal_(refusal), fault_(fault) {}

  Handle create() {
    const std::lock_guard lock(mutex_);
    return states_.emplace(nextHandle(), State{}).first->first;
  }

  void destroy(Handle handle) {
    const std::lock_guard lock(mutex_);
    states_.erase(find(handle));
  }

  State get(Handle handle) {
    const std::lock_guard lock(mutex_);
    return find(handle)->second;
  }

  std::optional<State> getIfLive(Handle handle) {
    const std::lock_guard lock(mutex_);
    const auto entry = states_.find(handle);
    return entry == states_.end() ? std::nullopt : std::optional(entry->second);
  }

  void set(Handle handle, State state) {
    const std::lock_guard lock(mutex_);
    find(handle)->second = state;
  }

 private:
  auto find(Handle handle) {
    const auto entry = states_.find(handle);
    require(entry != states_.end(), refusal_, fault_);
    return entry;
  }

  const char* refusal_;
  Fault fault_;
  std::mutex mutex_;
  std::unordered_map<Handle, State> states_;
};

}  // namespace cuest::host
