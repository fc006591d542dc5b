title: Functionals of your own
order: 100

enums:
  - name: cuestXCIntegrationWeightComputeParametersWeightType_t
    description: The factors of a grid point's weight.
    prefix: CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_
    members:
      - { name: TOTAL, value: 0, description: The product of the other two. }
      - { name: BECKE, value: 1, description: The share of the point's atom in the partition. }
      - { name: QUADRATURE, value: 2, description: Radial times angular weight. }
  - name: cuestXCAdvancedComputeParametersApproximation_t
    description: The ndim numbers that describe the density at a point.
    prefix: CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_
    members:
      - { name: LDA, value: 0, dimensions: { ndim: 1 }, description: Rho. }
      - { name: GGA, value: 1, dimensions: { ndim: 4 }, description: Rho and its gradient. }
      - { name: METAGGA, value: 2, dimensions: { ndim: 5 }, description: 'Rho, its gradient and tau.' }

parameters:
  - { name: XCDensityCompute, tag: 26 }
  - { name: XCPotentialCompute, tag: 27 }
  - { name: XCDerivativeCompute, tag: 28 }
  - { name: XCGridDerivativeCompute, tag: 29 }
  - { name: XCIntegrationGridCompute, tag: 30 }
  - { name: XCIntegrationWeightCompute, tag: 31 }
  - { name: XCNonsymmetricDensityCompute, tag: 50 }
  - { name: XCNonsymmetricDerivativeCompute, tag: 51 }

shared:
  approximation: { type: cuestXCAdvancedComputeParametersApproximation_t, description: The columns of the grid arrays. }
  outGridDensity:
    type: double
    direction: out
    memory: device
    shape: [plan.npoint, approximation.ndim]
    description: The density of one spin, without weights.
  gridXCPotential:
    type: double
    memory: device
    shape: [plan.npoint, approximation.ndim]
    description: v, the derivative of the energy density by each column of one spin's density, times the total weight.
  outGridGradient:
    type: double
    direction: out
    memory: device
    shape: [plan.npoint, 3]
    description: The derivative by the position of each point.

functions:
  - name: cuestXCIntegrationGridCompute
    since: 0.2.2
    method: integrationGrid
    description: Gives the points of the grid, in the order of every grid array.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCIntegrationGridComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outGridPoints, shape: [plan.npoint, 3], description: 'The positions, in bohr.' }

  - name: cuestXCIntegrationWeightCompute
    since: 0.2.2
    method: integrationWeight
    description: Gives the weights of the grid.
    parameters:
      - handle
      - xcPlan
      - { name: weightType, type: cuestXCIntegrationWeightComputeParametersWeightType_t, description: Which weights. }
      - { use: parameters, type: cuestXCIntegrationWeightComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outGridWeights, shape: [plan.npoint], description: The weights. }

  - name: cuestXCDensityCompute
    since: 0.2.2
    method: density
    description: >-
      Computes rho, the sum of psi^2 over the orbitals, with its gradient and tau, half the sum of |grad psi|^2.
    parameters:
      - handle
      - xcPlan
      - approximation
      - { use: parameters, type: cuestXCDensityComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - outGridDensity

  - name: cuestXCNonsymmetricDensityCompute
    since: 0.2.2
    method: nonsymmetricDensity
    description: >-
      Computes rho, the sum of psiL psiR over the orbitals, with its gradient and tau, half the sum of
      grad psiL . grad psiR.
    parameters:
      - handle
      - xcPlan
      - approximation
      - { use: parameters, type: cuestXCNonsymmetricDensityComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - { use: coefficientMatrix, name: leftCoefficientMatrix }
      - { use: coefficientMatrix, name: rightCoefficientMatrix }
      - outGridDensity

  - name: cuestXCPotentialCompute
    since: 0.2.2
    method: potential
    description: >-
      Computes V[p,q], the sum over the points of v[0] p q + v[1..3] . grad(p q) + v[4]/2 grad p . grad q.
    parameters:
      - handle
      - xcPlan
      - approximation
      - { use: parameters, type: cuestXCPotentialComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - gridXCPotential
      - outXCPotentialMatrix

  - name: cuestXCDerivativeCompute
    since: 0.2.2
    method: derivative
    description: Differentiates the sum over the points of v times the density, at fixed v and orbitals.
    parameters:
      - handle
      - xcPlan
      - approximation
      - { use: parameters, type: cuestXCDerivativeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - gridXCPotential
      - { use: outGradient, name: outBasisGradient, description: The derivative by each centre of the basis. }
      - outGridGradient

  - name: cuestXCNonsymmetricDerivativeCompute
    since: 0.2.2
    method: nonsymmetricDerivative
    description: >-
      Differentiates the sum over the points of v times the non-symmetric density, at fixed v and orbitals.
    parameters:
      - handle
      - xcPlan
      - approximation
      - { use: parameters, type: cuestXCNonsymmetricDerivativeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - { use: coefficientMatrix, name: leftCoefficientMatrix }
      - { use: coefficientMatrix, name: rightCoefficientMatrix }
      - gridXCPotential
      - { use: outGradient, name: outBasisGradient, description: The derivative by each centre of the basis. }
      - outGridGradient

  - name: cuestXCGridDerivativeCompute
    since: 0.2.2
    method: gridDerivative
    description: >-
      Computes the response of the grid, whose weights change and whose points move with their atoms. Add
      outBasisGradient for the whole gradient.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCGridDerivativeComputeParameters_t }
      - temporaryWorkspace
      - {
          name: gridXCEnergy,
          type: double,
          memory: device,
          shape: [plan.npoint],
          description: The unweighted energy density.,
        }
      - { name: gridGradient, type: double, memory: device, shape: [plan.npoint, 3], description: An outGridGradient. }
      - outGradient
