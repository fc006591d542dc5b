title: Context
order: 10

enums:
  - name: cuestMathMode_t
    description: Whether a GPU may use reduced precision. All arithmetic is FP64 here.
    prefix: CUEST_
    members:
      - { name: DEFAULT_MATH_MODE, value: 0, description: Reduced precision is allowed. }
      - { name: NATIVE_FP64_MATH_MODE, value: 1, description: Doubles throughout. }
  - name: cuestHandleParametersRysScheme_t
    description: The edition of the Rys quadrature tables.
    prefix: CUEST_HANDLE_PARAMETERS_RYS_SCHEME_
    members:
      - { name: '06_21_2025', value: 0, description: The only edition. }

objects:
  - name: Handle
    tag: 0
    description: A context, which every call that creates or computes takes first.
    irregular: { className: cuestHandle, ownedName: Context }

parameters:
  - name: Handle
    tag: 0
    description: The settings of a context.
    attributes:
      - { name: CUDASTREAM, value: 0, type: cudaStream_t, default: 0, description: The caller's stream. Not used here. }
      - { name: CUBLAS, value: 1, type: cublasHandle_t, default: 0, description: The caller's cuBLAS. Not used here. }
      - name: CUSOLVER
        value: 2
        type: cusolverDnHandle_t
        default: 0
        description: The caller's cuSOLVER. Not used here.
      - name: MAX_GAUSS_HERMITE
        value: 3
        type: uint64_t
        default: 20
        description: The largest Gauss-Hermite rule, which bounds the order of multipoles.
      - name: MAX_L_SOLID_HARMONIC
        value: 4
        type: uint64_t
        default: 10
        description: The size of the table of solid harmonics. No effect here.
      - name: MAX_RYS
        value: 5
        type: uint64_t
        default: 0
        description: The largest Rys rule, or 0 for all. No effect here.
      - name: RYS_SCHEME
        value: 6
        type: cuestHandleParametersRysScheme_t
        default: CUEST_HANDLE_PARAMETERS_RYS_SCHEME_06_21_2025
        description: The Rys tables. No effect here.
      - name: JIT_CACHE_DIR
        value: 7
        type: string
        default: ''
        description: The folder of compiled GPU kernels. Neither looked at nor made here.
      - name: JIT_COMPILE_THREADS
        value: 8
        type: int32_t
        default: 16
        rules: ['>= 1']
        description: Threads that compile GPU kernels. No effect here.

shared:
  outVersion: { type: uint32_t, direction: out, description: Receives the number. }

functions:
  - name: cuestCreate
    since: 0.2.2
    description: Creates a context. Separate contexts may work on separate threads at once.
    parameters:
      - { use: parameters, type: cuestHandleParameters_t }
      - { name: handle, type: cuestHandle_t, direction: out, description: Receives the context. }
    refusals:
      - { status: EXCEPTION, when: CUBLAS or CUSOLVER is set without CUDASTREAM or is not bound to it }
      - { status: UNSUPPORTED_ARCHITECTURE, when: the GPU is not supported (never here) }
      - { status: HOME_NOT_FOUND, when: neither HOME nor JIT_CACHE_DIR is set (never here) }

  - name: cuestDestroy
    since: 0.2.2
    description: Destroys a context. Objects that were made with it live on.
    parameters: [{ use: destroyed, name: handle, type: cuestHandle_t }]

  - name: cuestSetMathMode
    since: 0.2.2
    method: setMathMode
    description: Sets the context's math mode.
    parameters:
      - { use: handle, direction: inout }
      - { name: mode, type: cuestMathMode_t, description: The new mode. }

  - name: cuestGetMathMode
    since: 0.2.2
    method: getMathMode
    description: Reads the context's math mode.
    parameters:
      - handle
      - { name: mode, type: cuestMathMode_t, direction: out, description: Receives the mode. }

  - name: cuestSetComputeCapabilityTarget
    since: 0.2.2
    method: setComputeCapabilityTarget
    description: Names the GPU generation to choose algorithms for. It is stored, and has no effect here.
    parameters:
      - { use: handle, direction: inout }
      - { name: targetMajorVersion, type: uint32_t, description: The major compute capability. }
      - { name: targetMinorVersion, type: uint32_t, description: The minor compute capability. }

  - name: cuestGetComputeCapabilityTarget
    since: 0.2.2
    method: getComputeCapabilityTarget
    description: Reads the compute capability that was set, which is 0.0 at first.
    parameters:
      - handle
      - { use: outVersion, name: targetMajorVersion }
      - { use: outVersion, name: targetMinorVersion }

  - name: cuestGetMajorVersion
    since: 0.2.2
    method: getMajorVersion
    description: Reads the first number of the interface's version.
    parameters: [handle, { use: outVersion, name: majorVersion }]

  - name: cuestGetMinorVersion
    since: 0.2.2
    method: getMinorVersion
    description: Reads the second number of the interface's version.
    parameters: [handle, { use: outVersion, name: minorVersion }]

  - name: cuestGetPatchVersion
    since: 0.2.2
    method: getPatchVersion
    description: Reads the third number of the interface's version.
    parameters: [handle, { use: outVersion, name: patchVersion }]
