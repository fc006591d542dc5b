/* cuest-ts host stand-in. Many programs include the driver API and never call it, so only its use is an error. */
#ifndef CUEST_STANDIN_CUDA_H
#define CUEST_STANDIN_CUDA_H

#define CUEST_NO_DRIVER_API \
  _Pragma("GCC error \"The cuest-ts host stand-ins have no driver API: CUDA kernels need a GPU.\"")
#define CUresult CUEST_NO_DRIVER_API
#define cuInit CUEST_NO_DRIVER_API
#define cuLaunchKernel CUEST_NO_DRIVER_API

#endif
