title: Nonlocal correlation
order: 110

parameters:
  - name: NonlocalXCPotentialRKSCompute
    tag: 22
    attributes: &vv10Attributes
      - { name: VV10_SCALE, value: 0, type: double, default: 0, description: The factor of the energy. }
      - name: VV10_C
        value: 1
        type: double
        default: 0
        rules: [{ is: '>= 0', ours: true }]
        description: The constant C, which governs the long range.
      - name: VV10_B
        value: 2
        type: double
        default: 0
        rules: [{ is: '> 0', when: VV10_SCALE != 0, ours: true }]
        description: The constant b, which damps the short range.
      - { use: FFLOAT_USAGE_MODE, value: 3 }
  - { name: NonlocalXCPotentialUKSCompute, tag: 23, attributes: *vv10Attributes }
  - { name: NonlocalXCDerivativeRKSCompute, tag: 24, attributes: *vv10Attributes }
  - { name: NonlocalXCDerivativeUKSCompute, tag: 25, attributes: *vv10Attributes }

functions:
  - name: cuestNonlocalXCPotentialRKSCompute
    since: 0.2.2
    method: nonlocalPotentialRKS
    description: Computes the VV10 energy and matrix of doubly occupied orbitals, whatever the plan's functional.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestNonlocalXCPotentialRKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - outXCEnergy
      - outXCPotentialMatrix

  - name: cuestNonlocalXCPotentialUKSCompute
    since: 0.2.2
    method: nonlocalPotentialUKS
    description: Computes the VV10 energy and one matrix that serves both spins, whatever the plan's functional.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestNonlocalXCPotentialUKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupiedAlpha
      - numOccupiedBeta
      - coefficientMatrixAlpha
      - coefficientMatrixBeta
      - outXCEnergy
      - outXCPotentialMatrix

  - name: cuestNonlocalXCDerivativeRKSCompute
    since: 0.2.2
    method: nonlocalDerivativeRKS
    description: Computes the gradient of the restricted VV10 energy, with the full response of the grid.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestNonlocalXCDerivativeRKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - outGradient

  - name: cuestNonlocalXCDerivativeUKSCompute
    since: 0.2.2
    method: nonlocalDerivativeUKS
    description: Computes the gradient of the unrestricted VV10 energy, with the full response of the grid.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestNonlocalXCDerivativeUKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupiedAlpha
      - numOccupiedBeta
      - coefficientMatrixAlpha
      - coefficientMatrixBeta
      - outGradient
