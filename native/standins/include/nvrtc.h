#error "The cuest-ts host stand-ins have no NVRTC: CUDA kernels need a GPU and the CUDA toolkit."
