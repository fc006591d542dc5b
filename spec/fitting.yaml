title: Density fitting
order: 70

limits:
  - { name: MAX_FITTING_FUNCTIONS, value: 32000, description: The functions of a fitting basis. }

enums:
  - name: cuestDFIntPlanParametersFittingAlgorithm_t
    description: How the metric is inverted. Both give the same integrals here.
    prefix: CUEST_DFINTPLAN_PARAMETERS_FITTING_ALGORITHM_
    members:
      - { name: QR, value: 0, description: 'By a triangular factor, unless the cutoff would drop something.' }
      - { name: MATRIXPOWER, value: 1, description: By eigenvectors. }
  - name: cuestDFSymmetricDerivativeComputeMemoryPolicy_t
    description: Where a GPU keeps the intermediates of the exchange gradient. Here all cost the same.
    prefix: CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_
    members:
      - { name: DEVICECACHE, value: 0, description: In device memory. }
      - { name: HOSTCACHE, value: 1, description: In host memory. }
      - { name: OVERWRITE, value: 2, description: 'In the plan, which serves no call afterwards.' }
      - { name: RECOMPUTE, value: 3, description: 'In the plan, which is then built again.' }

objects:
  - { name: DFIntPlan, tag: 5, description: 'Two-electron integrals, fitted in the Coulomb metric.' }

parameters:
  - name: DFIntPlan
    tag: 5
    attributes:
      - name: FITTING_CUTOFF
        value: 0
        type: double
        default: 1.0e-12
        rules: [{ is: '>= 0', ours: true }]
        description: Eigenvalues of the metric below it are dropped.
      - name: FITTING_RELATIVE_CONDITIONING
        value: 1
        type: int32_t
        boolean: true
        default: 1
        description: Whether the cutoff is relative to the largest eigenvalue.
      - name: EXCHANGE_FRACTION
        value: 2
        type: double
        default: 1
        rules: ['>= 0']
        description: The factor of 1/r in the exchange operator.
      - name: FITTING_ALGORITHM
        value: 3
        type: cuestDFIntPlanParametersFittingAlgorithm_t
        default: CUEST_DFINTPLAN_PARAMETERS_FITTING_ALGORITHM_QR
        description: How the metric is inverted.
      - name: LRC_EXCHANGE_FRACTION
        value: 4
        type: double
        default: 0
        rules: ['>= -EXCHANGE_FRACTION']
        description: The factor of erf(omega r)/r in the exchange operator.
      - name: LRC_EXCHANGE_OMEGA
        value: 5
        type: double
        default: 0
        rules: ['>= 0']
        description: Omega, in 1/bohr.
      - name: THREE_INDEX_INTEGRAL_DIRECT
        value: 6
        type: int32_t
        boolean: true
        default: 0
        description: Whether the plan keeps no tensor. It then serves only MO integrals.
  - name: DFCoulombCompute
    tag: 15
    attributes: [{ use: FFLOAT_NEEDING_JIT, value: 0 }, { use: JIT_USAGE_MODE, value: 1 }]
  - name: DFSymmetricExchangeCompute
    tag: 16
    attributes: &int8Attributes
      - name: INT8_SLICE_COUNT
        value: 0
        type: uint64_t
        default: 5
        description: Slices in a GPU's 8-bit emulation of products. No effect here.
      - name: INT8_MODULUS_COUNT
        value: 1
        type: uint64_t
        default: 8
        description: Moduli in a GPU's 8-bit emulation of products. No effect here.
  - name: DFSymmetricDerivativeCompute
    tag: 17
    attributes:
      - name: MEMORY_POLICY
        value: 0
        type: cuestDFSymmetricDerivativeComputeMemoryPolicy_t
        default: CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_DEVICECACHE
        description: Where the exchange intermediates go.
      - { use: FFLOAT_NEEDING_JIT, value: 1 }
      - { use: JIT_USAGE_MODE, value: 2 }
  - { name: DFNonsymmetricExchangeCompute, tag: 40, attributes: *int8Attributes }
  - { name: DFMOIntegralsCompute, tag: 49 }

shared:
  dfPlan: { name: plan, type: cuestDFIntPlan_t, description: The density-fitting plan. }
  numCoefficientMatrices: { type: uint64_t, rules: ['> 0'], atMost: MAX_MATRICES, description: The size of the batch. }
  orbitalCounts:
    type: uint64_t
    memory: host
    shape: [numCoefficientMatrices]
    rules: ['> 0']
    atMost: MAX_ORBITALS
    description: The rows of each matrix.

functions:
  - name: cuestDFIntPlanCreate
    since: 0.2.2
    method: createDFIntPlan
    description: >-
      Fits the products of orbital functions. J always uses 1/r; all else uses the exchange operator,
      g = EXCHANGE_FRACTION/r + LRC_EXCHANGE_FRACTION erf(omega r)/r.
    parameters:
      - handle
      - {
          use: basis,
          name: primaryBasis,
          lifetime: retained,
          description: The basis of the pair list. It must outlive the plan.,
        }
      - {
          use: basis,
          name: auxiliaryBasis,
          lifetime: retained,
          description: The pure fitting basis. It must outlive the plan.,
        }
      - pairList
      - { use: parameters, type: cuestDFIntPlanParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - use: outPlan
        type: cuestDFIntPlan_t
        dimensions: { nao: primaryBasis.nao, naux: auxiliaryBasis.nao, natom: primaryBasis.natom }
    refusals:
      - { status: EXCEPTION, when: auxiliaryBasis is Cartesian or has another number of atoms }
      - { status: INVALID_ARGUMENT, when: pairList was made from another basis, ours: true }
      - {
          status: UNSUPPORTED_ARGUMENT,
          when: auxiliaryBasis goes beyond MAX_FITTING_L or MAX_FITTING_FUNCTIONS,
          ours: true,
        }

  - name: cuestDFIntPlanDestroy
    since: 0.2.2
    description: Destroys a density-fitting plan.
    parameters: [{ use: destroyed, name: plan, type: cuestDFIntPlan_t }]

  - name: cuestDFCoulombCompute
    since: 0.2.2
    method: coulomb
    description: Computes J[p,q], the sum over r and s of (pq|rs) D[r,s].
    parameters:
      - handle
      - dfPlan
      - { use: parameters, type: cuestDFCoulombComputeParameters_t }
      - temporaryWorkspace
      - densityMatrix
      - { use: outMatrix, name: outCoulombMatrix }
    refusals:
      - &noTensor { status: INVALID_PLAN, when: plan keeps no tensor or an OVERWRITE gradient has spent it }

  - name: cuestDFSymmetricExchangeCompute
    since: 0.2.2
    method: symmetricExchange
    description: Computes K[p,q], the sum over orbitals i of (p i|g|q i). The exchange fractions are within g.
    parameters:
      - handle
      - dfPlan
      - { use: parameters, type: cuestDFSymmetricExchangeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - { use: outMatrix, name: outExchangeMatrix }
    refusals:
      - *noTensor

  - name: cuestDFNonsymmetricExchangeCompute
    since: 0.2.2
    method: nonsymmetricExchange
    description: >-
      Computes K[n,p,q], the sum over i of (p L[i]|g|q R[n,i]), for one left matrix and a batch of right ones.
    parameters:
      - handle
      - dfPlan
      - { use: parameters, type: cuestDFNonsymmetricExchangeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numCoefficientMatrices
      - numOccupied
      - { use: coefficientMatrix, name: leftCoefficientMatrix }
      - use: coefficientMatrix
        name: rightCoefficientMatrices
        shape: [numCoefficientMatrices, numOccupied, plan.nao]
      - use: outMatrix
        name: outExchangeMatrices
        shape: [numCoefficientMatrices, plan.nao, plan.nao]
        description: The matrices.
    refusals:
      - *noTensor

  - name: cuestDFSymmetricDerivativeCompute
    since: 0.2.2
    method: symmetricDerivative
    description: >-
      Computes the gradient of densityScale E_J + coefficientScale E_K at fixed D and orbitals. E_J is the sum of
      D[p,q] J[p,q], and E_K that of (ij|g|ij) within each set of orbitals. A restricted calculation passes one spin's D
      and the scales 2 and -1; an unrestricted one the total D, 0.5 and -0.5. There is no exchange if coefficientScale
      and both fractions of the plan are 0, and the orbitals are then ignored.
    parameters:
      - handle
      - dfPlan
      - { use: parameters, type: cuestDFSymmetricDerivativeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - { name: densityScale, type: double, description: The factor of E_J. }
      - densityMatrix
      - { name: coefficientScale, type: double, description: The factor of E_K. }
      - { use: numCoefficientMatrices, rules: [], description: The number of sets of orbitals. }
      - { use: orbitalCounts, name: numOccupied, rules: [], nullable: true }
      - use: coefficientMatrix
        name: coefficientMatrices
        shape: [sum(numOccupied), plan.nao]
        nullable: true
        description: The sets, end to end, with one orbital in each row.
      - outGradient
    refusals:
      - *noTensor
      - { status: NULL_POINTER, when: there is exchange and numOccupied or coefficientMatrices is null }
      - {
          status: INVALID_ARGUMENT,
          when: there is exchange and numCoefficientMatrices or an element of numOccupied is 0,
        }

  - name: cuestDFMOIntegralsCompute
    since: 0.2.2
    method: moIntegrals
    description: >-
      Computes B[A,i,a] for each pair of a left and a right matrix, such that the sum over A of B[A,i,a] B[A,j,b] is
      (ia|g|jb). That fixes B only up to a rotation of A.
    parameters:
      - handle
      - dfPlan
      - { use: parameters, type: cuestDFMOIntegralsComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numCoefficientMatrices
      - { use: orbitalCounts, name: numLeftOrbitals }
      - { use: orbitalCounts, name: numRightOrbitals }
      - { use: coefficientMatrix, name: leftCoefficientMatrices, shape: [sum(numLeftOrbitals), plan.nao] }
      - { use: coefficientMatrix, name: rightCoefficientMatrices, shape: [sum(numRightOrbitals), plan.nao] }
      - use: outMatrix
        name: outTensors
        shape: [sum(plan.naux * numLeftOrbitals * numRightOrbitals)]
        description: The tensors, end to end.
    refusals:
      - { status: INVALID_PLAN, when: an OVERWRITE gradient has spent plan }
