// Arenas on the caller's workspaces. Everything goes in the device buffer; the host buffer is never needed.
#pragma once

#include "kernels/core/arena.h"
#include "native/runtime/error.h"

namespace cuest {

inline Arena arenaOn(const cuestWorkspace_t& workspace) {
  if (workspace.deviceBuffer == 0) return Arena();
  return Arena(workspace.deviceBuffer, workspace.deviceBufferSizeInBytes);
}

inline cuestWorkspaceDescriptor_t sizeOf(const Arena& arena) {
  return {.hostBufferSizeInBytes = 0, .deviceBufferSizeInBytes = arena.requiredBytes()};
}

inline void requireRoom(const char* argument, const cuestWorkspace_t& workspace, const Arena& arena) {
  if (arena.fits()) return;
  if (workspace.deviceBufferSizeInBytes >= arena.requiredBytes()) {
    throw Refusal(CUEST_STATUS_NULL_POINTER, std::string("the deviceBuffer of ") + argument + " is null");
  }
  throw Refusal(CUEST_STATUS_INVALID_SIZE,
                std::string(argument) + " has " + std::to_string(workspace.deviceBufferSizeInBytes) +
                    " device bytes, but the call needs " + std::to_string(arena.requiredBytes()));
}

}  // namespace cuest
