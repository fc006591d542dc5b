title: Multipoles, nabla and angular momentum
order: 60

limits:
  - { name: MAX_MULTIPOLE_POWER, value: 128, description: 'Each power of a multipole, whatever MAX_GAUSS_HERMITE.' }

enums:
  - name: cuestAngularMomentumComputeParametersComponent_t
    description: A component of r x nabla.
    prefix: CUEST_ANGULARMOMENTUMCOMPUTE_PARAMETERS_COMPONENT_
    members:
      - { name: LX, value: 0, description: y d/dz - z d/dy. }
      - { name: LY, value: 1, description: z d/dx - x d/dz. }
      - { name: LZ, value: 2, description: x d/dy - y d/dx. }
  - name: cuestNablaComputeParametersComponent_t
    description: A component of nabla.
    prefix: CUEST_NABLACOMPUTE_PARAMETERS_COMPONENT_
    members:
      - { name: X, value: 0, description: d/dx. }
      - { name: Y, value: 1, description: d/dy. }
      - { name: Z, value: 2, description: d/dz. }

parameters:
  - { name: MultipoleCompute, tag: 41 }
  - { name: MultipoleDerivativeCompute, tag: 42 }
  - { name: AngularMomentumCompute, tag: 43 }
  - { name: AngularMomentumDerivativeCompute, tag: 44 }
  - { name: NablaCompute, tag: 45 }
  - { name: NablaDerivativeCompute, tag: 46 }

shared:
  multipoleOrder: { type: uint32_t, memory: host, shape: [3], description: 'The powers l, m and n.' }
  origin:
    type: double
    memory: host
    shape: [3]
    defaultsToZeros: true
    atLeast: -MAX_COORDINATE
    atMost: MAX_COORDINATE
    description: The point that x, y and z are measured from, in bohr. It stays fixed in derivatives.

functions:
  - name: cuestMultipoleCompute
    since: 0.2.2
    method: multipole
    description: Computes one Cartesian moment, M[p,q] = <p| x^l y^m z^n |q>, with no factor for the charge.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestMultipoleComputeParameters_t }
      - temporaryWorkspace
      - multipoleOrder
      - origin
      - outMatrix
    refusals:
      - status: EXCEPTION
        when: the order needs a larger rule than the MAX_GAUSS_HERMITE of the context
        inQuery: false
      - { status: UNSUPPORTED_ARGUMENT, when: a power goes beyond MAX_MULTIPOLE_POWER, ours: true }

  - name: cuestMultipoleDerivativeCompute
    since: 0.2.2
    method: multipoleDerivative
    description: Computes the gradient of the sum of D[p,q] M[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestMultipoleDerivativeComputeParameters_t }
      - temporaryWorkspace
      - multipoleOrder
      - origin
      - densityMatrix
      - outGradient
    refusals:
      - status: EXCEPTION
        when: the order needs a larger rule than the MAX_GAUSS_HERMITE of the context
        inQuery: false
      - { status: UNSUPPORTED_ARGUMENT, when: a power goes beyond MAX_MULTIPOLE_POWER, ours: true }

  - name: cuestAngularMomentumCompute
    since: 0.2.2
    method: angularMomentum
    description: Computes one component of L[p,q] = <p| r x nabla |q>, which is real and lacks the factor -i.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestAngularMomentumComputeParameters_t }
      - temporaryWorkspace
      - { name: component, type: cuestAngularMomentumComputeParametersComponent_t, description: The component of L. }
      - origin
      - outMatrix

  - name: cuestAngularMomentumDerivativeCompute
    since: 0.2.2
    method: angularMomentumDerivative
    description: Computes the gradient of the sum of D[p,q] L[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestAngularMomentumDerivativeComputeParameters_t }
      - temporaryWorkspace
      - { name: component, type: cuestAngularMomentumComputeParametersComponent_t, description: The component of L. }
      - origin
      - densityMatrix
      - outGradient

  - name: cuestNablaCompute
    since: 0.2.2
    method: nabla
    description: Computes one component of N[p,q] = <p| nabla |q>.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestNablaComputeParameters_t }
      - temporaryWorkspace
      - { name: component, type: cuestNablaComputeParametersComponent_t, description: The direction. }
      - outMatrix

  - name: cuestNablaDerivativeCompute
    since: 0.2.2
    method: nablaDerivative
    description: Computes the gradient of the sum of D[p,q] N[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestNablaDerivativeComputeParameters_t }
      - temporaryWorkspace
      - { name: component, type: cuestNablaComputeParametersComponent_t, description: The direction. }
      - densityMatrix
      - outGradient
