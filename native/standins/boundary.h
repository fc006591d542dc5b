// What the three C libraries share: they turn pointers into buffers and handles, and exceptions into statuses.
#pragma once

#include "native/host/allocations.h"
#include "native/host/runtime.h"

namespace cuest::host {

// Runs a call and gives the status, of the library that `status` selects, for its outcome. 0 is success in all three.
template <class Status, class Call>
Status report(Status Fault::* status, Call call) noexcept {
  try {
    call();
    return Status{};
  } catch (const std::exception& exception) {
    noteReason(exception.what());
    return faultOf(exception).*status;
  }
}

template <class T>
T& output(const char* name, T* address) {
  return *hostBuffer(address).template as<T>(name);
}

template <class Opaque>
void createInto(const char* name, Opaque** address, Handle (*create)()) {
  Opaque*& opaque = output(name, address);
  opaque = reinterpret_cast<Opaque*>(create());
}

}  // namespace cuest::host
