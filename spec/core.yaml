title: Types and limits
order: 0
version: [0, 2, 2]

limits:
  - { name: MAX_ATOMS, value: 20000, description: Atoms in a basis or a grid. }
  - { name: MAX_SHELLS_PER_ATOM, value: 1000, description: Shells on one atom. }
  - { name: MAX_PRIMITIVES, value: 64, description: Primitives in one shell. }
  - { name: MAX_SHELL_L, value: 10, description: Angular momentum of a shell that is created and queried. }
  - { name: MAX_ORBITAL_L, value: 6, description: Angular momentum of an orbital basis in a pair list or a plan. }
  - { name: MAX_FITTING_L, value: 7, description: Angular momentum of a fitting basis. }
  - { name: MIN_EXPONENT, value: 1.0e-10, description: 'The smallest Gaussian exponent, in 1/bohr^2.' }
  - { name: MAX_EXPONENT, value: 1.0e+14, description: 'The largest Gaussian exponent, in 1/bohr^2.' }
  - { name: MAX_COORDINATE, value: 1.0e+12, description: 'The magnitude of a coordinate, in bohr.' }
  - { name: MAX_MAGNITUDE, value: 1.0e+75, description: The magnitude of any real number in an array. }
  - { name: MAX_ORBITALS, value: 10000000, description: Rows in one matrix of orbital coefficients. }
  - { name: MAX_MATRICES, value: 1000000, description: Matrices in one batch. }

structs:
  - name: cuestWorkspace_t
    description: Memory that the caller lends to a call. A buffer of size 0 may be null.
    fields:
      - { name: hostBuffer, type: uintptr_t, description: The address of the host buffer. }
      - { name: hostBufferSizeInBytes, type: size_t, description: Its size. }
      - { name: deviceBuffer, type: uintptr_t, description: The address of the device buffer. }
      - { name: deviceBufferSizeInBytes, type: size_t, description: Its size. }
  - name: cuestWorkspaceDescriptor_t
    description: The sizes of a workspace's two buffers.
    fields:
      - { name: hostBufferSizeInBytes, type: size_t, description: Bytes of host memory. }
      - { name: deviceBufferSizeInBytes, type: size_t, description: Bytes of device memory. }

externals:
  - { name: cudaStream_t, struct: CUstream_st, header: cuda_runtime.h }
  - { name: cublasHandle_t, struct: cublasContext, header: cublas_v2.h }
  - { name: cusolverDnHandle_t, struct: cusolverDnContext, header: cusolverDn.h }

families:
  - { name: objects, enum: cuestType_t, description: The types of object that cuestQuery takes. }
  - { name: parameters, enum: cuestParametersType_t, holder: Parameters, description: The types of parameters. }
  - { name: results, enum: cuestResultsType_t, holder: Results, description: The types of results. }

enums:
  - name: cuestStatus_t
    description: How a call ended. After a failure, cuestExtGetLastError gives the reason.
    prefix: CUEST_STATUS_
    members:
      - { name: SUCCESS, value: 0, description: The call did its job. }
      - { name: EXCEPTION, value: 1, description: The call failed on its way. }
      - { name: NULL_POINTER, value: 2, description: A required pointer is null. }
      - { name: INVALID_ARGUMENT, value: 3, description: An argument or attribute has a bad value. }
      - { name: INVALID_SIZE, value: 4, description: A value or a workspace has the wrong size. }
      - { name: INVALID_TYPE, value: 5, description: A handle is of another type or is destroyed. }
      - { name: INVALID_PARAMETER, value: 6, description: These parameters have no such attribute. }
      - { name: INVALID_ATTRIBUTE, value: 7, description: This object has no such attribute. }
      - { name: INVALID_HANDLE, value: 8, description: The context is null. }
      - { name: UNKNOWN_ERROR, value: 9, description: The call failed for no known cause. }
      - { name: UNSUPPORTED_ARGUMENT, value: 10, description: The request is beyond what the library does. }
      - { name: UNSUPPORTED_ARCHITECTURE, value: 11, description: The GPU is not supported. Never returned here. }
      - { name: INVALID_PLAN, value: 12, description: The plan cannot serve this call. }
      - { name: HOME_NOT_FOUND, value: 13, description: There is no place for a JIT cache. Never returned here. }
  - name: cuestJITUsageMode_t
    description: Whether a GPU compiles kernels at run time. Both modes give the same results here.
    prefix: CUEST_JIT_USAGE_MODE_
    members:
      - { name: 'ON', value: 0, description: Compile at run time. }
      - { name: 'OFF', value: 1, description: Use the kernels that are built in. }
  - name: cuestFfloatUsageMode_t
    description: Whether a GPU may compute with pairs of floats. All arithmetic is FP64 here.
    prefix: CUEST_FFLOAT_USAGE_MODE_
    members:
      - { name: DEFAULT, value: 0, description: The library chooses. }
      - { name: 'ON', value: 1, description: Pairs of floats. }
      - { name: 'OFF', value: 2, description: Doubles. }

shared:
  handle: { type: cuestHandle_t, ifNull: INVALID_HANDLE, description: The context. }
  parameters: { description: The settings of this call. They may be destroyed after it. }
  destroyed: { keyword: handle, lifetime: destroyed, description: What to destroy. }
  persistentWorkspace:
    type: cuestWorkspace_t
    persistent: true
    description: Memory for the new object, which it uses until it is destroyed.
  temporaryWorkspace: { type: cuestWorkspace_t, description: Scratch memory for this call alone. }
  variableBufferSize:
    type: cuestWorkspaceDescriptor_t
    description: Its device size is a hint for scratch that can be traded for speed. Give the query the same one.
  numAtoms: { type: uint64_t, rules: ['> 0'], atMost: MAX_ATOMS, description: The number of atoms. }
  xyz:
    type: double
    memory: host
    shape: [numAtoms, 3]
    atLeast: -MAX_COORDINATE
    atMost: MAX_COORDINATE
    description: The positions of the atoms, in bohr.
  numPrimitive: { type: uint64_t, rules: ['> 0'], atMost: MAX_PRIMITIVES, description: The number of Gaussians. }
  exponents:
    type: double
    memory: host
    shape: [numPrimitive]
    rules: [{ is: '> 0', ours: true }]
    atLeast: MIN_EXPONENT
    atMost: MAX_EXPONENT
    description: The exponents, in 1/bohr^2.
  numOccupied: { type: uint64_t, rules: ['> 0'], atMost: MAX_ORBITALS, description: The number of orbitals. }
  coefficientMatrix:
    type: double
    memory: device
    shape: [numOccupied, plan.nao]
    description: One orbital in each row. The rows need not be orthonormal.
  densityMatrix:
    { type: double, memory: device, shape: [plan.nao, plan.nao], description: 'The matrix D, used as it is given.' }
  outMatrix: { type: double, direction: out, memory: device, shape: [plan.nao, plan.nao], description: The matrix. }
  outGradient:
    type: double
    direction: out
    memory: device
    shape: [plan.natom, 3]
    description: The derivative by the position of each atom.
  FFLOAT_USAGE_MODE:
    type: cuestFfloatUsageMode_t
    default: CUEST_FFLOAT_USAGE_MODE_DEFAULT
    description: Reduced precision on a GPU. No effect here.
  FFLOAT_NEEDING_JIT:
    name: FFLOAT_USAGE_MODE
    type: cuestFfloatUsageMode_t
    default: CUEST_FFLOAT_USAGE_MODE_DEFAULT
    rules: [{ is: '!= CUEST_FFLOAT_USAGE_MODE_ON', when: JIT_USAGE_MODE == CUEST_JIT_USAGE_MODE_OFF }]
    description: Reduced precision on a GPU. No effect here.
  JIT_USAGE_MODE:
    type: cuestJITUsageMode_t
    default: CUEST_JIT_USAGE_MODE_ON
    description: Compilation at run time on a GPU. No effect here.

extensions:
  - name: cuestExtGetLastError
    returns: string
    description: Why this thread's last failed call failed, with the argument at fault. Empty until one fails.
  - name: cuestExtGetInstructionSet
    returns: string
    description: The kernels in use, avx512, avx2 or baseline. Empty if CUEST_ISA is none of those.
  - { name: cuestExtGetThreadCount, returns: uint32_t, description: The number of threads that a call works on. }
  - { name: cuestExtGetBlasVersion, returns: string, description: The BLAS library and the kernel that it chose. }
  - { name: cuestExtGetLibxcVersion, returns: string, description: The version of Libxc. }
