title: Exchange and correlation
order: 90

enums:
  - name: cuestXCIntPlanParametersFunctional_t
    description: The built-in density functionals.
    prefix: CUEST_XCINTPLAN_PARAMETERS_FUNCTIONAL_
    members:
      - {
          name: HF,
          value: 0,
          libxc: [],
          description: Hartree-Fock. Its plan serves the advanced and the nonlocal calls.,
        }
      - { name: B3LYP1, value: 1, libxc: [HYB_GGA_XC_B3LYP], description: B3LYP with the RPA form of VWN. }
      - { name: B3LYP5, value: 2, libxc: [HYB_GGA_XC_B3LYP5], description: B3LYP with VWN5. }
      - { name: B97, value: 3, libxc: [HYB_GGA_XC_B97], description: B97. }
      - { name: BLYP, value: 4, libxc: [GGA_X_B88, GGA_C_LYP], description: BLYP. }
      - { name: M06L, value: 5, libxc: [MGGA_X_M06_L, MGGA_C_M06_L], description: M06-L. }
      - { name: PBE, value: 6, libxc: [GGA_X_PBE, GGA_C_PBE], description: PBE. }
      - { name: PBE0, value: 7, libxc: [HYB_GGA_XC_PBEH], description: PBE0. }
      - { name: R2SCAN, value: 8, libxc: [MGGA_X_R2SCAN, MGGA_C_R2SCAN], description: r2SCAN. }
      - { name: SVWN5, value: 9, libxc: [LDA_X, LDA_C_VWN], description: Slater exchange with VWN5. }
      - { name: B97MV, value: 10, libxc: [MGGA_XC_B97M_V], description: B97M-V. }
      - { name: LCWPBE, value: 11, libxc: [HYB_GGA_XC_LC_WPBE_WHS], description: LC-wPBE. }
      - { name: WB97X, value: 12, libxc: [HYB_GGA_XC_WB97X], description: wB97X. }
      - { name: WB97XV, value: 13, libxc: [HYB_GGA_XC_WB97X_V], description: wB97X-V. }
      - { name: WB97MV, value: 14, libxc: [HYB_MGGA_XC_WB97M_V], description: wB97M-V. }
      - { name: LCWPBEH, value: 15, libxc: [HYB_GGA_XC_LC_WPBEH_WHS], description: LC-wPBEh. }
      - { name: CAMB3LYP, value: 16, libxc: [HYB_GGA_XC_CAM_B3LYP], description: CAM-B3LYP. }
      - { name: HSE06, value: 17, libxc: [HYB_GGA_XC_HSE06], description: HSE06. }
      - { name: M06, value: 18, libxc: [HYB_MGGA_X_M06, MGGA_C_M06], description: M06. }
      - { name: M062X, value: 19, libxc: [HYB_MGGA_X_M06_2X, MGGA_C_M06_2X], description: M06-2X. }

objects:
  - name: XCIntPlan
    tag: 8
    description: A basis, a grid and a functional.
    attributes:
      - { name: EXCHANGE_SCALE, value: 0, type: double, description: The EXCHANGE_FRACTION to give a DF plan. }
      - { name: LRC_EXCHANGE_SCALE, value: 1, type: double, description: The LRC_EXCHANGE_FRACTION to give a DF plan. }
      - { name: LRC_OMEGA, value: 2, type: double, description: The LRC_EXCHANGE_OMEGA to give a DF plan. }
      - { name: VV10_SCALE, value: 3, type: double, description: The factor of the VV10 energy. }
      - { name: VV10_C, value: 4, type: double, description: The constant C of VV10. }
      - { name: VV10_B, value: 5, type: double, description: The constant b of VV10. }
      - { name: IS_HYBRID, value: 6, type: int32_t, boolean: true, description: Whether it has exact exchange. }
      - { name: IS_LRC_HYBRID, value: 7, type: int32_t, boolean: true, description: Whether that is range-separated. }
      - { name: IS_VV10, value: 8, type: int32_t, boolean: true, description: Whether it has VV10 correlation. }
      - { name: ENGINE_DESCRIPTION, value: 9, type: string, description: The library that evaluates it. }
      - { name: ENGINE_CITATION, value: 10, type: string, description: The paper on that library. }
      - { name: FUNCTIONAL_CITATION, value: 11, type: string, description: The papers on the functional. }
      - { name: FUNCTIONAL_DESCRIPTION, value: 12, type: string, description: What the functional is made of. }

parameters:
  - name: XCIntPlan
    tag: 8
    attributes:
      - name: THRESHOLD_COLLOCATION
        value: 0
        type: double
        default: 1.0e-18
        rules: [{ is: '>= 0', ours: true }]
        description: Products of basis functions below its two-thirds power are left out. 0 keeps all above 1e-26.
      - name: DERIVATIVE_LEVEL
        value: 1
        type: int32_t
        default: 1
        description: The highest derivative that the plan is prepared for. No effect here.
      - {
          name: NUM_THREADS,
          value: 2,
          type: int32_t,
          default: 12,
          description: Host threads beside a GPU. No effect here.,
        }
  - { name: XCPotentialRKSCompute, tag: 18 }
  - { name: XCPotentialUKSCompute, tag: 19 }
  - { name: XCDerivativeRKSCompute, tag: 20 }
  - { name: XCDerivativeUKSCompute, tag: 21 }

shared:
  xcPlan: { name: plan, type: cuestXCIntPlan_t, description: The XC plan. }
  numOccupiedAlpha: &spinCount
    type: uint64_t
    rules: ['> 0']
    atMost: MAX_ORBITALS
    description: The orbitals of this spin. An empty spin has one row of zeros.
  numOccupiedBeta: *spinCount
  coefficientMatrixAlpha:
    { type: double, memory: device, shape: [numOccupiedAlpha, plan.nao], description: One alpha orbital in each row. }
  coefficientMatrixBeta:
    { type: double, memory: device, shape: [numOccupiedBeta, plan.nao], description: One beta orbital in each row. }
  outXCEnergy: { type: double, direction: out, description: 'The energy of both spins, in host memory.' }
  outXCPotentialMatrix:
    type: double
    direction: out
    memory: device
    shape: [plan.nao, plan.nao]
    description: The matrix to add to the Fock matrix.

functions:
  - name: cuestXCIntPlanCreate
    since: 0.2.2
    method: createXCIntPlan
    description: Creates a plan that puts a basis on the atoms of a grid.
    parameters:
      - handle
      - basis
      - { name: grid, type: cuestMolecularGrid_t, description: The grid. }
      - {
          name: functional,
          type: cuestXCIntPlanParametersFunctional_t,
          description: The workspaces do not depend on it.,
        }
      - { use: parameters, type: cuestXCIntPlanParameters_t }
      - persistentWorkspace
      - temporaryWorkspace
      - {
          use: outPlan,
          type: cuestXCIntPlan_t,
          dimensions: { nao: basis.nao, natom: basis.natom, npoint: grid.npoint },
        }
    refusals:
      - { status: EXCEPTION, when: basis and grid differ in their number of atoms }
      - { status: UNSUPPORTED_ARGUMENT, when: basis goes beyond MAX_ORBITAL_L, ours: true }

  - name: cuestXCIntPlanDestroy
    since: 0.2.2
    description: Destroys an XC plan.
    parameters: [{ use: destroyed, name: plan, type: cuestXCIntPlan_t }]

  - name: cuestXCPotentialRKSCompute
    since: 0.2.2
    method: potentialRKS
    description: >-
      Computes the semilocal energy and matrix of doubly occupied orbitals, without exact exchange or VV10.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCPotentialRKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - outXCEnergy
      - outXCPotentialMatrix
    refusals:
      - &isHartreeFock { status: EXCEPTION, when: the functional of plan is HF }

  - name: cuestXCPotentialUKSCompute
    since: 0.2.2
    method: potentialUKS
    description: Computes the semilocal energy and the matrix of each spin, without exact exchange or VV10.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCPotentialUKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupiedAlpha
      - numOccupiedBeta
      - coefficientMatrixAlpha
      - coefficientMatrixBeta
      - outXCEnergy
      - { use: outXCPotentialMatrix, name: outXCPotentialMatrixAlpha }
      - { use: outXCPotentialMatrix, name: outXCPotentialMatrixBeta }
    refusals:
      - *isHartreeFock

  - name: cuestXCDerivativeRKSCompute
    since: 0.2.2
    method: derivativeRKS
    description: Computes the gradient of the restricted semilocal energy, with the full response of the grid.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCDerivativeRKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupied
      - coefficientMatrix
      - outGradient
    refusals:
      - *isHartreeFock

  - name: cuestXCDerivativeUKSCompute
    since: 0.2.2
    method: derivativeUKS
    description: Computes the gradient of the unrestricted semilocal energy, with the full response of the grid.
    parameters:
      - handle
      - xcPlan
      - { use: parameters, type: cuestXCDerivativeUKSComputeParameters_t }
      - variableBufferSize
      - temporaryWorkspace
      - numOccupiedAlpha
      - numOccupiedBeta
      - coefficientMatrixAlpha
      - coefficientMatrixBeta
      - outGradient
    refusals:
      - *isHartreeFock
