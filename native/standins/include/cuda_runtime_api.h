/* cuest-ts host stand-in: the other name under which programs include the CUDA runtime. */
#include "cuda_runtime.h"
