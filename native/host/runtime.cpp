#include "native/host/runtime.h"

#include <chrono>
#include <cstdio>
#include <cstring>
#include <optional>
#include <variant>

namespace cuest::host {
namespace {

using Clock = std::chrono::steady_clock;

// The tables are never destroyed: programs release handles from exit handlers.
auto& streams =
    *new HandleTable<std::monostate>("stream is not a live stream", valueFault(cudaErrorInvalidResourceHandle));
auto& events = *new HandleTable<std::optional<Clock::time_point>>("event is not a live event", kInvalidHandle);

thread_local int selectedDevice = 0;
thread_local char failureReason[256] = "";

struct StatusText {
  int status;
  const char* name;
  const char* description;
};

StatusText describe(int status) {
  static constexpr StatusText texts[] = {
      {cudaSuccess, "cudaSuccess", "no error"},
      {cudaErrorInvalidValue, "cudaErrorInvalidValue", "invalid argument"},
      {cudaErrorMemoryAllocation, "cudaErrorMemoryAllocation", "out of memory"},
      {cudaErrorInvalidMemcpyDirection, "cudaErrorInvalidMemcpyDirection", "invalid copy direction"},
      {cudaErrorInvalidDevice, "cudaErrorInvalidDevice", "invalid device ordinal"},
      {cudaErrorInvalidResourceHandle, "cudaErrorInvalidResourceHandle", "invalid resource handle"},
      {cudaErrorUnknown, "cudaErrorUnknown", "unknown error"},
  };
  for (const StatusText& text : texts) {
    if (text.status == status) return text;
  }
  return {status, "unrecognized error code", "unrecognized error code"};
}

}  // namespace

int runtimeVersion() { return CUDART_VERSION; }
const char* errorName(int status) { return describe(status).name; }
const char* errorString(int status) { return describe(status).description; }

void noteReason(const char* reason) noexcept { std::snprintf(failureReason, sizeof failureReason, "%s", reason); }
const char* lastReason() { return failureReason; }

// Two, so that a program that spreads its work over GPUs takes that path.
int deviceCount() { return 2; }

void setDevice(int device) {
  require(device >= 0 && device < deviceCount(), "device must be 0 or 1", valueFault(cudaErrorInvalidDevice));
  selectedDevice = device;
}

int currentDevice() { return selectedDevice; }

void copy(const Buffer& dst, const Buffer& src, size_t count, int kind, Handle stream) {
  require(kind >= cudaMemcpyHostToHost && kind <= cudaMemcpyDefault, "kind is not a cudaMemcpyKind",
          valueFault(cudaErrorInvalidMemcpyDirection));
  checkStream(stream);
  if (count == 0) return;
  auto* target = dst.as<std::byte>("dst", count);
  std::memmove(target, src.as<const std::byte>("src", count), count);
}

void fill(const Buffer& devPtr, int value, size_t count, Handle stream) {
  checkStream(stream);
  if (count != 0) std::memset(devPtr.as<std::byte>("devPtr", count), value, count);
}

Handle createStream() { return streams.create(); }

void checkStream(Handle stream) {
  if (stream != Handle::null) streams.get(stream);
}

void destroyStream(Handle stream) { streams.destroy(stream); }

Handle createEvent() { return events.create(); }

void recordEvent(Handle event, Handle stream) {
  checkStream(stream);
  events.set(event, Clock::now());
}

void checkEvent(Handle event) { events.get(event); }

float elapsedMilliseconds(Handle start, Handle end) {
  const auto startTime = events.get(start);
  const auto endTime = events.get(end);
  require(startTime && endTime, "start and end must both have been recorded", kInvalidHandle);
  return std::chrono::duration<float, std::milli>(*endTime - *startTime).count();
}

void destroyEvent(Handle event) { events.destroy(event); }

}  // namespace cuest::host
