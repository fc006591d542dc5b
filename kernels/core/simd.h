// Chooses Highway's targets. A SIMD source file is compiled once for each, and has this form:
//
//   #include "kernels/core/simd.h"  // before any Highway header
//   #undef HWY_TARGET_INCLUDE
//   #define HWY_TARGET_INCLUDE "kernels/area/file.cpp"
//   #include <hwy/foreach_target.h>
//   #include "kernels/core/vector-inl.h"
//   HWY_BEFORE_NAMESPACE();
//   namespace cuest::HWY_NAMESPACE { void sumKernel(...) { ... } }
//   HWY_AFTER_NAMESPACE();
//   #if HWY_ONCE
//   namespace cuest { void sum(...) { CUEST_DISPATCH(sumKernel)(...); } }
//   #endif
#pragma once

#include "kernels/core/isa.h"

#ifdef __x86_64__
// Every x86 target is a bit below 1 << 15. The portable fallback, far above, serves as the baseline.
#define HWY_DISABLED_TARGETS (((1LL << 15) - 1) & ~(HWY_AVX2 | HWY_AVX3))

// We dispatch by ourselves: Highway's own choice is global, so CUEST_ISA would change it for the whole process.
#define CUEST_DISPATCH(function)                                                     \
  (::cuest::instructionSet() == ::cuest::InstructionSet::kAvx512 ? &N_AVX3::function \
   : ::cuest::instructionSet() == ::cuest::InstructionSet::kAvx2 ? &N_AVX2::function \
                                                                 : &HWY_STATIC_DISPATCH(function))
#else
#define HWY_COMPILE_ONLY_STATIC
#define CUEST_DISPATCH(function) (&HWY_STATIC_DISPATCH(function))
#endif
