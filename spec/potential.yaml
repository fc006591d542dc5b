title: Potential of point charges
order: 50

limits:
  - { name: MAX_CHARGES, value: 1000000000, description: Point charges in one call. }

parameters:
  - name: PotentialCompute
    tag: 13
    attributes: [{ use: FFLOAT_NEEDING_JIT, value: 0 }, { use: JIT_USAGE_MODE, value: 1 }]
  - name: PotentialDerivativeCompute
    tag: 14
    attributes:
      - { use: FFLOAT_NEEDING_JIT, value: 0, default: CUEST_FFLOAT_USAGE_MODE_OFF }
      - { use: JIT_USAGE_MODE, value: 1 }

shared:
  numCharges: { type: uint64_t, rules: ['> 0'], atMost: MAX_CHARGES, description: The number of charges. }
  chargePositions:
    name: xyz
    type: double
    memory: device
    shape: [numCharges, 3]
    atLeast: -MAX_COORDINATE
    atMost: MAX_COORDINATE
    description: The positions of the charges, in bohr.
  q: { type: double, memory: device, shape: [numCharges], description: 'The charges. For nuclei, pass -Z.' }

functions:
  - name: cuestPotentialCompute
    since: 0.2.2
    method: potential
    description: Computes V[p,q], the sum over charges A of q[A] <p| 1/|r - R[A]| |q>.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestPotentialComputeParameters_t }
      - temporaryWorkspace
      - numCharges
      - chargePositions
      - q
      - { use: outMatrix, name: outVMatrix }

  - name: cuestPotentialDerivativeCompute
    since: 0.2.2
    method: potentialDerivative
    description: >-
      Computes the gradient of the sum of D[p,q] V[p,q] over p and q, at fixed D. For nuclei, add the two parts.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestPotentialDerivativeComputeParameters_t }
      - temporaryWorkspace
      - numCharges
      - chargePositions
      - q
      - densityMatrix
      - { use: outGradient, name: outBasisGradient, description: The derivative by each centre of the basis. }
      - {
          use: outGradient,
          name: outChargeGradient,
          shape: [numCharges, 3],
          description: The derivative by each charge's position.,
        }
