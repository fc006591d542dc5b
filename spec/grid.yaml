title: Integration grids
order: 80

limits:
  - { name: MAX_RADIAL_POINTS, value: 100000, description: Spheres in an atom grid. }
  - { name: MAX_GRID_POINTS, value: 1000000000, description: Points in a molecular grid. }

objects:
  - name: AtomGrid
    tag: 6
    description: Lebedev spheres around one centre.
    attributes:
      - { name: NUM_POINT, value: 0, type: uint64_t, description: Its points. }
      - { name: NUM_RADIAL_POINT, value: 1, type: uint64_t, description: Its spheres. }
      - { name: MAX_ANGULAR_POINT, value: 2, type: uint64_t, description: The points of its largest sphere. }
  - name: MolecularGrid
    tag: 7
    description: Atom grids joined by the partition of Stratmann, Scuseria and Frisch.
    attributes:
      - { name: NUM_ATOM, value: 0, type: uint64_t, description: Its atoms. }
      - { name: NUM_POINT, value: 1, type: uint64_t, description: Its points. }
      - { name: MAX_POINT, value: 2, type: uint64_t, description: The most points on one atom. }
      - { name: NUM_RADIAL_POINT, value: 3, type: uint64_t, description: The spheres of all atoms. }
      - { name: MAX_RADIAL_POINT, value: 4, type: uint64_t, description: The most spheres on one atom. }
      - { name: MAX_ANGULAR_POINT, value: 5, type: uint64_t, description: The points of its largest sphere. }

parameters:
  - { name: AtomGrid, tag: 6 }
  - { name: MolecularGrid, tag: 7 }

shared:
  perSphere: { type: double, memory: host, shape: [numRadialPoints] }

functions:
  - name: cuestAtomGridCreate
    since: 0.2.2
    method: createAtomGrid
    description: >-
      Creates an atom grid. Its weights and angular counts are checked when a molecular grid is made of it.
    parameters:
      - handle
      - name: numRadialPoints
        type: uint64_t
        rules: ['> 0']
        atMost: MAX_RADIAL_POINTS
        description: The number of spheres.
      - use: perSphere
        name: radialNodes
        rules: [{ is: '>= 0', ours: true }]
        atMost: MAX_COORDINATE
        description: The radii, in bohr.
      - { use: perSphere, name: radialWeights, description: The weights with r^2 but without 4 pi. }
      - use: perSphere
        name: numAngularPoints
        type: uint64_t
        atMost: MAX_GRID_POINTS
        description: The size of each Lebedev rule.
      - { use: parameters, type: cuestAtomGridParameters_t }
      - name: outAtomGrid
        type: cuestAtomGrid_t
        direction: out
        dimensions: { npoint: sum(numAngularPoints) }
        description: Receives the grid.

  - name: cuestAtomGridDestroy
    since: 0.2.2
    description: Destroys an atom grid. A molecular grid has its own copy.
    parameters: [{ use: destroyed, name: atomGrid, keyword: atomGrid, type: cuestAtomGrid_t }]

  - name: cuestMolecularGridCreate
    since: 0.2.2
    method: createMolecularGrid
    description: Creates a molecular grid.
    parameters:
      - handle
      - numAtoms
      - { name: atomGrid, type: cuestAtomGrid_t, memory: host, shape: [numAtoms], description: The grid of each atom. }
      - xyz
      - { use: parameters, type: cuestMolecularGridParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - name: outGrid
        type: cuestMolecularGrid_t
        direction: out
        dimensions: { npoint: sum(atomGrid.npoint) }
        description: Receives the grid.
    refusals:
      - { status: EXCEPTION, when: a radial weight is negative or an angular count is that of no rule, inQuery: false }
      - { status: UNSUPPORTED_ARGUMENT, when: there are more than MAX_GRID_POINTS points, ours: true }

  - name: cuestMolecularGridDestroy
    since: 0.2.2
    description: Destroys a molecular grid. An XC plan has its own copy.
    parameters: [{ use: destroyed, name: grid, keyword: grid, type: cuestMolecularGrid_t }]
