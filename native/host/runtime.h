// The CUDA runtime on the host. Like the other stand-ins, these throw Error and then have changed nothing.
#pragma once

#include "native/host/handles.h"

#pragma GCC visibility push(default)
namespace cuest::host {

int runtimeVersion();
const char* errorName(int status);
const char* errorString(int status);

// Why this thread's last failed call to any of the three C libraries failed.
void noteReason(const char* reason) noexcept;
const char* lastReason();

int deviceCount();
void setDevice(int device);
int currentDevice();

void copy(const Buffer& dst, const Buffer& src, size_t count, int kind, Handle stream);
void fill(const Buffer& devPtr, int value, size_t count, Handle stream);

Handle createStream();
// Work is done before a call returns, so this is all there is to synchronising. The null stream is always live.
void checkStream(Handle stream);
void destroyStream(Handle stream);

Handle createEvent();
void recordEvent(Handle event, Handle stream);
void checkEvent(Handle event);
float elapsedMilliseconds(Handle start, Handle end);
void destroyEvent(Handle event);

}  // namespace cuest::host
#pragma GCC visibility pop
