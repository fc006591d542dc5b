title: Solvation
order: 120

enums:
  - name: cuestPCMIntegrationWeightComputeParametersWeightType_t
    description: What is known of each point of the cavity.
    prefix: CUEST_PCMINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_
    members:
      - { name: SWITCHING, value: 0, description: 'The iSWIG function, which falls from 1 to 0 within other spheres.' }
      - { name: ZETA, value: 1, description: The square root of the exponent of its Gaussian charge. }

objects:
  - name: PCMIntPlan
    tag: 9
    description: A cavity in a conductor-like continuum.
    attributes:
      - { name: NUM_POINT, value: 0, type: uint64_t, description: The points of all spheres. }
      - { name: NUM_ACTIVE_POINT, value: 1, type: uint64_t, description: The points that pass CUTOFF. }

parameters:
  - name: PCMIntPlan
    tag: 32
    attributes:
      - name: CUTOFF
        value: 0
        type: double
        default: 1.0e-12
        rules: [{ is: '>= 0', ours: true }]
        description: A point whose switching function is below it carries no charge.
      - name: X_PREFACTOR
        value: 1
        type: double
        default: 0
        rules: [{ is: '> -1', ours: true }]
        description: The x in (epsilon - 1)/(epsilon + x). C-PCM has 0, and COSMO 0.5.
  - name: PCMPotentialCompute
    tag: 33
    attributes: &solverAttributes
      - name: CONVERGENCE_THRESHOLD
        value: 0
        type: double
        default: 1.0e-10
        rules: ['> 0']
        description: The largest magnitude allowed in the residual.
      - name: MAX_ITERATIONS
        value: 1
        type: uint64_t
        default: 200
        description: The most steps of conjugate gradients. With 0 the call uses inQ as it is.
      - { use: FFLOAT_USAGE_MODE, value: 2 }
      - { use: JIT_USAGE_MODE, value: 3 }
  - { name: PCMDerivativeCompute, tag: 34, attributes: *solverAttributes }
  - { name: PCMIntegrationGridCompute, tag: 47 }
  - { name: PCMIntegrationWeightCompute, tag: 48 }
  - { name: PCMRadiiDerivativeCompute, tag: 52, attributes: *solverAttributes }

shared:
  pcmPlan: { name: plan, type: cuestPCMIntPlan_t, description: The PCM plan. }
  perAtom: { type: double, memory: host, shape: [intPlan.natom], ignoredByQuery: true }
  inQ:
    type: double
    memory: device
    shape: [plan.npoint]
    defaultsToZeros: true
    description: The charges to start from.
  outQ: { type: double, direction: out, memory: device, shape: [plan.npoint], mayAlias: inQ, description: The charges. }
  outPCMResults:
    type: cuestPCMResults_t
    direction: inout
    description: The energy, and whether the charges converged. The call succeeds either way.

functions:
  - name: cuestPCMIntPlanCreate
    since: 0.2.2
    method: createPCMIntPlan
    description: Creates a cavity of one Lebedev sphere on each atom, smoothed by iSWIG.
    parameters:
      - handle
      - {
          use: oePlan,
          name: intPlan,
          lifetime: retained,
          description: The one-electron plan. It must outlive this one.,
        }
      - { use: parameters, type: cuestPCMIntPlanParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - use: perAtom
        name: numAngularPointsPerAtom
        type: uint64_t
        ignoredByQuery: false
        description: The size of each Lebedev rule.
      - { name: epsilon, type: double, rules: ['> 1'], description: The dielectric constant. }
      - { use: perAtom, name: zetas, rules: ['> 0'], description: The York-Karplus constant of each rule. }
      - { use: perAtom, name: atomicRadii, rules: ['> 0'], atMost: MAX_COORDINATE, description: 'The radii, in bohr.' }
      - { use: perAtom, name: effectiveNuclearCharges, description: 'Z, less the electrons in an ECP.' }
      - use: outPlan
        type: cuestPCMIntPlan_t
        dimensions: { nao: intPlan.nao, natom: intPlan.natom, npoint: sum(numAngularPointsPerAtom) }
    refusals:
      - { status: EXCEPTION, when: an angular count is that of no Lebedev rule with positive weights, ours: true }

  - name: cuestPCMIntPlanDestroy
    since: 0.2.2
    description: Destroys a PCM plan.
    parameters: [{ use: destroyed, name: plan, type: cuestPCMIntPlan_t }]

  - name: cuestPCMPotentialCompute
    since: 0.2.2
    method: potential
    description: Solves for the surface charges, and computes their energy and their matrix.
    parameters:
      - handle
      - pcmPlan
      - { use: parameters, type: cuestPCMPotentialComputeParameters_t }
      - temporaryWorkspace
      - { use: densityMatrix, description: The density of both spins. }
      - inQ
      - outQ
      - outPCMResults
      - { use: outMatrix, name: outPCMPotentialMatrix, description: The matrix to add to the Fock matrix. }

  - name: cuestPCMDerivativeCompute
    since: 0.2.2
    method: derivative
    description: Solves for the surface charges, and computes the gradient of their energy at fixed D.
    parameters:
      - handle
      - pcmPlan
      - { use: parameters, type: cuestPCMDerivativeComputeParameters_t }
      - temporaryWorkspace
      - { use: densityMatrix, description: The density of both spins. }
      - inQ
      - outQ
      - outPCMResults
      - { use: outGradient, name: outPCMGradient }

  - name: cuestPCMRadiiDerivativeCompute
    since: 0.2.2
    method: radiiDerivative
    description: Solves for the surface charges, and differentiates their energy by the radii at fixed D.
    parameters:
      - handle
      - pcmPlan
      - { use: parameters, type: cuestPCMRadiiDerivativeComputeParameters_t }
      - temporaryWorkspace
      - { use: densityMatrix, description: The density of both spins. }
      - inQ
      - outQ
      - outPCMResults
      - {
          use: outGradient,
          name: outPCMRadiiGradient,
          shape: [plan.natom],
          description: The derivative by each radius.,
        }

  - name: cuestPCMIntegrationGridCompute
    since: 0.2.2
    method: integrationGrid
    description: Gives the points of the cavity, inactive ones too, in the order of the charges.
    parameters:
      - handle
      - pcmPlan
      - { use: parameters, type: cuestPCMIntegrationGridComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outGridPoints, shape: [plan.npoint, 3], description: 'The positions, in bohr.' }

  - name: cuestPCMIntegrationWeightCompute
    since: 0.2.2
    method: integrationWeight
    description: Gives one number for each point of the cavity.
    parameters:
      - handle
      - pcmPlan
      - { name: weightType, type: cuestPCMIntegrationWeightComputeParametersWeightType_t, description: Which number. }
      - { use: parameters, type: cuestPCMIntegrationWeightComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outGridWeights, shape: [plan.npoint], description: The numbers. }
