title: Effective core potentials
order: 130

limits:
  - { name: MAX_PROJECTOR_L, value: 5, description: Angular momentum of an ECP's projectors. }
  - { name: MAX_RADIAL_POWER, value: 8, description: The n of an ECP term. }

objects:
  - name: ECPShell
    tag: 10
    description: The radial potential of one angular momentum.
    attributes:
      - { name: L, value: 0, type: uint64_t, description: Its angular momentum. }
      - { name: NUM_PRIMITIVE, value: 1, type: uint64_t, description: Its terms. }
  - name: ECPAtom
    tag: 11
    description: The core potential of one element.
    attributes:
      - { name: MAX_L, value: 0, type: uint64_t, description: The L of its top shell. }
      - { name: NUM_ELECTRON, value: 1, type: uint64_t, description: The electrons that it replaces. }
  - name: ECPIntPlan
    tag: 12
    description: Core potentials on some atoms of a basis.
    attributes:
      - { name: NUM_ACTIVE_ATOM, value: 0, type: uint64_t, description: The atoms with a potential. }
      - { name: NUM_ELECTRON, value: 1, type: uint64_t, description: The electrons replaced on all of them. }
      - { name: MAX_L, value: 2, type: uint64_t, description: The highest L of their top shells. }
      - { name: NUM_RADIAL_POINT, value: 3, type: uint64_t, description: The RADIAL_NUM_POINT that was set. }
      - { name: NUM_SPHERICAL_POINT, value: 4, type: uint64_t, description: The SPHERICAL_NUM_POINT that was set. }
      - { name: NUM_POINT, value: 5, type: uint64_t, description: The product of those two. }

parameters:
  - { name: ECPShell, tag: 35 }
  - { name: ECPAtom, tag: 36 }
  - name: ECPIntPlan
    tag: 37
    description: The grid on which cuEST integrates. These settings are stored, but the integrals here are exact.
    attributes:
      - { name: THRESHOLD_COLLOCATION, value: 0, type: double, default: 1.0e-18, description: Screens basis values. }
      - { name: ECP_CUTOFF, value: 1, type: double, default: 1.0e-14, description: Screens the potential. }
      - { name: R0, value: 2, type: double, default: 6, description: Shapes the radial rule. }
      - { name: MULTIPLIER, value: 3, type: double, default: 1.1, description: Shapes the radial rule. }
      - { name: RADIAL_NUM_POINT, value: 4, type: uint64_t, default: 80, description: The number of spheres. }
      - { name: SPHERICAL_NUM_POINT, value: 5, type: uint64_t, default: 302, description: The points on each. }
  - { name: ECPCompute, tag: 38 }
  - { name: ECPDerivativeCompute, tag: 39 }

shared:
  ecpPlan: { name: plan, type: cuestECPIntPlan_t, description: The ECP plan. }
  perTerm: { type: double, memory: host, shape: [numPrimitive] }

functions:
  - name: cuestECPShellCreate
    since: 0.2.2
    method: createECPShell
    description: >-
      Creates a radial potential, the sum of c r^(n-2) exp(-a r^2), from the numbers of a Gaussian-format file.
    parameters:
      - handle
      - { name: L, type: uint64_t, atMost: MAX_PROJECTOR_L + 1, description: The angular momentum. }
      - numPrimitive
      - { use: perTerm, name: radialPowers, type: uint64_t, atMost: MAX_RADIAL_POWER, description: The powers n. }
      - { use: perTerm, name: coefficients, description: The coefficients c. }
      - { use: exponents, rules: ['> 0'] }
      - { use: parameters, type: cuestECPShellParameters_t }
      - { name: outECPShell, type: cuestECPShell_t, direction: out, description: Receives the shell. }

  - name: cuestECPShellDestroy
    since: 0.2.2
    description: Destroys an ECP shell. An ECP atom has its own copy.
    parameters: [{ use: destroyed, name: shell, type: cuestECPShell_t }]

  - name: cuestECPAtomCreate
    since: 0.2.2
    method: createECPAtom
    description: Creates a core potential, the top shell plus each other shell times its projector.
    parameters:
      - handle
      - { name: numElectrons, type: uint64_t, rules: ['> 0'], description: 'The electrons replaced, an even number.' }
      - name: numShells
        type: uint64_t
        rules: ['> 0']
        atMost: MAX_PROJECTOR_L + 1
        description: The number of projectors.
      - {
          name: shells,
          type: cuestECPShell_t,
          memory: host,
          shape: [numShells],
          description: 'The shells from L = 0 up.',
        }
      - { name: topShell, type: cuestECPShell_t, description: 'The local part, whose L is the number of projectors.' }
      - { use: parameters, type: cuestECPAtomParameters_t }
      - { name: outECPAtom, type: cuestECPAtom_t, direction: out, description: Receives the potential. }
    refusals:
      - { status: EXCEPTION, when: numElectrons is odd or a shell has the wrong L }

  - name: cuestECPAtomDestroy
    since: 0.2.2
    description: Destroys an ECP atom. A plan has its own copy.
    parameters: [{ use: destroyed, name: atom, type: cuestECPAtom_t }]

  - name: cuestECPIntPlanCreate
    since: 0.2.2
    method: createECPIntPlan
    description: Places core potentials on atoms. The caller lowers their nuclear charges.
    parameters:
      - handle
      - basis
      - { use: xyz, name: xyzCPU, keyword: xyz, shape: [basis.natom, 3] }
      - { use: numAtoms, name: numECPAtoms, description: The number of atoms with a potential. }
      - name: activeIndices
        type: uint64_t
        memory: host
        shape: [numECPAtoms]
        rules: [< basis.natom]
        description: Those atoms, counted from 0.
      - { name: activeAtoms, type: cuestECPAtom_t, memory: host, shape: [numECPAtoms], description: Their potentials. }
      - { use: parameters, type: cuestECPIntPlanParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - { use: outPlan, type: cuestECPIntPlan_t, dimensions: { nao: basis.nao, natom: basis.natom } }
    refusals:
      - { status: INVALID_ARGUMENT, when: activeIndices names an atom twice }
      - { status: UNSUPPORTED_ARGUMENT, when: basis goes beyond MAX_ORBITAL_L, ours: true }

  - name: cuestECPIntPlanDestroy
    since: 0.2.2
    description: Destroys an ECP plan.
    parameters: [{ use: destroyed, name: plan, type: cuestECPIntPlan_t }]

  - name: cuestECPCompute
    since: 0.2.2
    method: matrix
    description: Computes the matrix U of all the core potentials.
    parameters:
      - handle
      - ecpPlan
      - { use: parameters, type: cuestECPComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - { use: outMatrix, name: outECPMatrix }
    refusals:
      - { status: EXCEPTION, when: variableBufferSize is too small (never here), inQuery: false }

  - name: cuestECPDerivativeCompute
    since: 0.2.2
    method: derivative
    description: Computes the gradient of the sum of D[p,q] U[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - ecpPlan
      - { use: parameters, type: cuestECPDerivativeComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - densityMatrix
      - outGradient
    refusals:
      - { status: EXCEPTION, when: variableBufferSize is too small (never here), inQuery: false }
