#include <xc.h>

#include "generated/include/cuest_ext.h"
#include "kernels/core/isa.h"
#include "kernels/core/parallel.h"
#include "kernels/linalg/blas.h"
#include "native/runtime/error.h"

const char* cuestExtGetLastError() { return cuest::lastError(); }

const char* cuestExtGetInstructionSet() {
  const char* name = "";
  cuest::guarded("cuestExtGetInstructionSet", [&] { name = cuest::instructionSetName(); });
  return name;
}

uint32_t cuestExtGetThreadCount() { return static_cast<uint32_t>(cuest::numWorkers()); }

const char* cuestExtGetBlasVersion() {
  const char* text = "";
  cuest::guarded("cuestExtGetBlasVersion", [&] {
    static const std::string description = cuest::blas::description();
    text = description.c_str();
  });
  return text;
}

const char* cuestExtGetLibxcVersion() { return xc_version_string(); }
