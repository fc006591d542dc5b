title: Basis sets
order: 30

objects:
  - name: AOShell
    tag: 1
    description: A contracted Gaussian shell, without a position.
    attributes:
      - { name: IS_PURE, value: 0, type: int32_t, boolean: true, description: Whether it has solid harmonics. }
      - { name: L, value: 1, type: uint64_t, description: Its angular momentum. }
      - { name: NUM_PRIMITIVE, value: 2, type: uint64_t, description: Its Gaussians. }
      - { name: NUM_AO, value: 3, type: uint64_t, description: Its functions. }
      - { name: NUM_PURE, value: 4, type: uint64_t, description: Its functions if it were pure. }
      - { name: NUM_CART, value: 5, type: uint64_t, description: Its functions if it were Cartesian. }
  - name: AOBasis
    tag: 2
    description: Shells grouped by atom, without positions.
    attributes:
      - { name: IS_PURE, value: 0, type: int32_t, boolean: true, description: Whether its shells are pure. }
      - { name: IS_CART, value: 1, type: int32_t, boolean: true, description: Whether its shells are Cartesian. }
      - { name: IS_MIXED, value: 2, type: int32_t, boolean: true, description: 'Whether it has both, which none can.' }
      - { name: NUM_ATOM, value: 3, type: uint64_t, description: Its atoms. }
      - { name: NUM_SHELL, value: 4, type: uint64_t, description: Its shells. }
      - { name: NUM_AO, value: 5, type: uint64_t, description: Its functions. }
      - { name: NUM_CART, value: 6, type: uint64_t, description: Its functions if it were Cartesian. }
      - { name: NUM_PRIMITIVE, value: 7, type: uint64_t, description: The Gaussians of all its shells. }
      - { name: MAX_L, value: 8, type: uint64_t, description: Its highest angular momentum. }
  - { name: AOPairList, tag: 3, description: 'A basis at one geometry, with the pairs of shells that matter.' }
  - { name: OEIntPlan, tag: 4, description: A plan for one-electron integrals. }

parameters:
  - { name: AOShell, tag: 1 }
  - { name: AOBasis, tag: 2 }
  - { name: AOPairList, tag: 3 }
  - { name: OEIntPlan, tag: 4 }

shared:
  basis: { type: cuestAOBasis_t, description: The orbital basis. }
  pairList: { type: cuestAOPairList_t, lifetime: retained, description: The pair list. It must outlive the plan. }
  oePlan: { name: plan, type: cuestOEIntPlan_t, description: The one-electron plan. }
  outPlan: { direction: out, description: Receives the plan. }

functions:
  - name: cuestAOShellCreate
    since: 0.2.2
    method: createAOShell
    description: >-
      Creates a shell, a polynomial of degree L times the sum of c exp(-a r^2). Pure functions run m = 0, +1, -1, +2, ...
      (so p is z, x, y), and Cartesian ones alphabetically.
    parameters:
      - handle
      - { name: isPure, type: int32_t, boolean: true, description: 'Nonzero for solid harmonics, 0 for Cartesians.' }
      - { name: L, type: uint64_t, atMost: MAX_SHELL_L, description: The angular momentum. }
      - numPrimitive
      - exponents
      - name: coefficients
        type: double
        memory: host
        shape: [numPrimitive]
        description: The coefficients c. The library does not normalise them.
      - { use: parameters, type: cuestAOShellParameters_t }
      - name: outShell
        type: cuestAOShell_t
        direction: out
        dimensions: { nao: 'isPure ? 2 * L + 1 : (L + 1) * (L + 2) / 2' }
        description: Receives the shell.

  - name: cuestAOShellDestroy
    since: 0.2.2
    description: Destroys a shell. A basis has its own copy.
    parameters: [{ use: destroyed, name: shell, type: cuestAOShell_t }]

  - name: cuestAOBasisCreate
    since: 0.2.2
    method: createAOBasis
    description: Creates a basis. Its functions keep the order of the shells.
    parameters:
      - handle
      - numAtoms
      - name: numShellsPerAtom
        type: uint64_t
        memory: host
        shape: [numAtoms]
        rules: ['> 0']
        atMost: MAX_SHELLS_PER_ATOM
        description: How many shells each atom has.
      - name: shells
        type: cuestAOShell_t
        memory: host
        shape: [sum(numShellsPerAtom)]
        description: The shells, atom by atom.
      - { use: parameters, type: cuestAOBasisParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - name: outBasis
        type: cuestAOBasis_t
        direction: out
        dimensions: { nao: sum(shells.nao), natom: numAtoms }
        description: Receives the basis.
    refusals:
      - { status: UNSUPPORTED_ARGUMENT, when: pure and Cartesian shells are mixed }
      - { status: EXCEPTION, when: an atom lacks an angular momentum below its highest, inQuery: false }

  - name: cuestAOBasisDestroy
    since: 0.2.2
    description: Destroys a basis.
    parameters: [{ use: destroyed, name: basis, type: cuestAOBasis_t }]

  - name: cuestAOPairListCreate
    since: 0.2.2
    method: createAOPairList
    description: Places a basis in space, and lists the pairs of shells whose products are not negligible.
    parameters:
      - handle
      - basis
      - use: numAtoms
        rules: ['> 0', { is: == basis.natom, ours: true }]
      - xyz
      - name: thresholdPQ
        type: double
        rules: ['>= 0']
        description: Products below it are left out of every plan on this list. 1e-14 is usual.
      - { use: parameters, type: cuestAOPairListParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - { name: outPairList, type: cuestAOPairList_t, direction: out, description: Receives the pair list. }
    refusals:
      - { status: UNSUPPORTED_ARGUMENT, when: basis goes beyond MAX_ORBITAL_L, ours: true }

  - name: cuestAOPairListDestroy
    since: 0.2.2
    description: Destroys a pair list.
    parameters: [{ use: destroyed, name: pairList, type: cuestAOPairList_t }]

  - name: cuestOEIntPlanCreate
    since: 0.2.2
    method: createOEIntPlan
    description: Creates a plan for one-electron integrals.
    parameters:
      - handle
      - { use: basis, lifetime: retained, description: The basis of the pair list. It must outlive the plan. }
      - pairList
      - { use: parameters, type: cuestOEIntPlanParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - { use: outPlan, type: cuestOEIntPlan_t, dimensions: { nao: basis.nao, natom: basis.natom } }
    refusals:
      - { status: INVALID_ARGUMENT, when: pairList was made from another basis, ours: true }

  - name: cuestOEIntPlanDestroy
    since: 0.2.2
    description: Destroys a one-electron plan.
    parameters: [{ use: destroyed, name: plan, type: cuestOEIntPlan_t }]
