#include "native/objects/context.h"

#include "generated/native/calls.h"
#include "kernels/core/isa.h"
#include "native/host/stream_binding.h"

namespace cuest::calls {

std::shared_ptr<HandleBase> create(const CreateCall& call) {
  const HandleParameters& parameters = call.parameters;
  if ((parameters.cublas || parameters.cusolver) && !parameters.cudastream) {
    throw Refusal(CUEST_STATUS_EXCEPTION, "parameters has a cuBLAS or cuSOLVER handle, but no stream");
  }
  if (isOnOtherStream(parameters.cublas, parameters.cudastream) ||
      isOnOtherStream(parameters.cusolver, parameters.cudastream)) {
    throw Refusal(CUEST_STATUS_EXCEPTION, "parameters has a cuBLAS or cuSOLVER handle that is not set to its stream");
  }
  instructionSet();  // reports a bad CUEST_ISA now, not in the first kernel
  return std::make_shared<HandleObject>(parameters);
}

void setMathMode(const SetMathModeCall& call) { call.handle->mathMode = call.mode; }

void getMathMode(const GetMathModeCall& call) { *call.mode = call.handle->mathMode; }

void setComputeCapabilityTarget(const SetComputeCapabilityTargetCall& call) {
  call.handle->computeCapability = {call.targetMajorVersion, call.targetMinorVersion};
}

void getComputeCapabilityTarget(const GetComputeCapabilityTargetCall& call) {
  const HandleObject::ComputeCapability target = call.handle->computeCapability;
  *call.targetMajorVersion = target.major;
  *call.targetMinorVersion = target.minor;
}

void getMajorVersion(const GetMajorVersionCall& call) { *call.majorVersion = CUEST_VER_MAJOR; }

void getMinorVersion(const GetMinorVersionCall& call) { *call.minorVersion = CUEST_VER_MINOR; }

void getPatchVersion(const GetPatchVersionCall& call) { *call.patchVersion = CUEST_VER_PATCH; }

}  // namespace cuest::calls
