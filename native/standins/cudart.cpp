// libcudart.so
#include <utility>

#include "native/host/runtime.h"
#include "native/standins/boundary.h"

using namespace cuest::host;

namespace {

thread_local cudaError_t lastStatus = cudaSuccess;

template <class Call>
cudaError_t run(Call call) {
  const cudaError_t status = report(&Fault::runtime, call);
  if (status != cudaSuccess) lastStatus = status;
  return status;
}

cudaError_t allocateInto(const char* name, void** address, size_t size, MemoryKind kind) {
  return run([&] {
    void*& block = output(name, address);
    block = allocateBlock(size, kind);
  });
}

}  // namespace

cudaError_t cudaRuntimeGetVersion(int* version) {
  return run([&] { output("runtimeVersion", version) = runtimeVersion(); });
}

cudaError_t cudaGetLastError() { return std::exchange(lastStatus, cudaSuccess); }
const char* cudaGetErrorName(cudaError_t error) { return errorName(error); }
const char* cudaGetErrorString(cudaError_t error) { return errorString(error); }
const char* cuestHostGetLastError() { return lastReason(); }

cudaError_t cudaGetDeviceCount(int* count) {
  return run([&] { output("count", count) = deviceCount(); });
}

cudaError_t cudaSetDevice(int device) {
  return run([&] { setDevice(device); });
}

cudaError_t cudaGetDevice(int* device) {
  return run([&] { output("device", device) = currentDevice(); });
}

cudaError_t cudaDeviceSynchronize() { return cudaSuccess; }

cudaError_t cudaMalloc(void** devPtr, size_t size) { return allocateInto("devPtr", devPtr, size, MemoryKind::device); }

cudaError_t cudaFree(void* devPtr) {
  return run([&] { releaseBlock(devPtr, MemoryKind::device); });
}

cudaError_t cudaMallocHost(void** ptr, size_t size) { return allocateInto("ptr", ptr, size, MemoryKind::pinned); }

cudaError_t cudaFreeHost(void* ptr) {
  return run([&] { releaseBlock(ptr, MemoryKind::pinned); });
}

cudaError_t cudaMemcpy(void* dst, const void* src, size_t count, cudaMemcpyKind kind) {
  return cudaMemcpyAsync(dst, src, count, kind, nullptr);
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, size_t count, cudaMemcpyKind kind, cudaStream_t stream) {
  const bool toDevice = kind == cudaMemcpyHostToDevice || kind == cudaMemcpyDeviceToDevice;
  const bool fromDevice = kind == cudaMemcpyDeviceToHost || kind == cudaMemcpyDeviceToDevice;
  return run([&] {
    copy(toDevice ? deviceBuffer(dst) : hostBuffer(dst), fromDevice ? deviceBuffer(src) : hostBuffer(src), count, kind,
         toHandle(stream));
  });
}

cudaError_t cudaMemset(void* devPtr, int value, size_t count) { return cudaMemsetAsync(devPtr, value, count, nullptr); }

cudaError_t cudaMemsetAsync(void* devPtr, int value, size_t count, cudaStream_t stream) {
  return run([&] { fill(deviceBuffer(devPtr), value, count, toHandle(stream)); });
}

cudaError_t cudaStreamCreate(cudaStream_t* pStream) {
  return run([&] { createInto("pStream", pStream, createStream); });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return run([&] { checkStream(toHandle(stream)); });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return run([&] { destroyStream(toHandle(stream)); });
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  return run([&] { createInto("event", event, createEvent); });
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return run([&] { recordEvent(toHandle(event), toHandle(stream)); });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return run([&] { checkEvent(toHandle(event)); });
}

cudaError_t cudaEventElapsedTime(float* ms, cudaEvent_t start, cudaEvent_t end) {
  return run([&] { output("ms", ms) = elapsedMilliseconds(toHandle(start), toHandle(end)); });
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return run([&] { destroyEvent(toHandle(event)); });
}
