// Records one call if CUEST_TRACE names a folder. A failure to record ends the trace with a warning, never the call.
#pragma once

#include <atomic>
#include <initializer_list>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "generated/include/cuest.h"

namespace cuest::trace {

extern std::atomic<bool> isOn;

// Entry points use a record only if it converts to true, so with tracing off it costs a few branches.
class Record {
 public:
  explicit operator bool() const { return active_; }

  // During the call: arrays, once their shapes are known to be sound.
  template <class T>
  void keep(const char* name, std::span<T> values, std::initializer_list<double> shape) noexcept {
    const char type[] = {'<', std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u', '0' + sizeof(T), 0};
    keepArray(name, type, shape, std::as_bytes(values));
  }
  void keepHandles(const char* name, void* const* handles, size_t count) noexcept;

  // After it: first the status, then each argument in order, then `write`.
  void begin(const char* function, cuestStatus_t status) noexcept;
  void real(const char* name, double value) noexcept;
  void integer(const char* name, long double value) noexcept;
  void handle(const char* name, const void* handle, bool withAttributes) noexcept;
  void newHandle(const char* name, void* const* handle) noexcept;
  void array(const char* name, const void* pointer) noexcept;
  template <class T>
  void box(const char* name, const T* value) noexcept {
    boxed(name, value, value && succeeded_ ? static_cast<double>(*value) : 0);
  }
  void attribute(const char* name, const void* value, const void* owner, int attribute) noexcept;
  void sizes(const char* name, const cuestWorkspace_t* workspace) noexcept;
  void sizes(const char* name, const cuestWorkspaceDescriptor_t* descriptor, bool isOutput) noexcept;
  void write() noexcept;

 private:
  struct Kept {
    std::string_view name;
    std::string json;
  };

  void keepArray(const char* name, const char* type, std::span<const double> shape,
                 std::span<const std::byte> bytes) noexcept;
  void boxed(const char* name, const void* pointer, double value) noexcept;
  template <class Json>
  void add(const char* name, const Json& json) noexcept;
  template <class Json>
  void addOutput(const char* name, const void* pointer, const Json& json) noexcept;

  const bool active_ = isOn.load(std::memory_order_relaxed);
  bool succeeded_ = false;
  std::vector<Kept> kept_;
  std::string line_;
};

}  // namespace cuest::trace
