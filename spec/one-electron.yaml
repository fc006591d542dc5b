title: Overlap and kinetic energy
order: 40

parameters:
  - { name: OverlapCompute, tag: 9 }
  - { name: OverlapDerivativeCompute, tag: 10 }
  - { name: KineticCompute, tag: 11 }
  - { name: KineticDerivativeCompute, tag: 12 }

functions:
  - name: cuestOverlapCompute
    since: 0.2.2
    method: overlap
    description: Computes the overlap matrix, S[p,q] = <p|q>.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestOverlapComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outSMatrix }

  - name: cuestOverlapDerivativeCompute
    since: 0.2.2
    method: overlapDerivative
    description: Computes the gradient of the sum of D[p,q] S[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestOverlapDerivativeComputeParameters_t }
      - temporaryWorkspace
      - densityMatrix
      - outGradient

  - name: cuestKineticCompute
    since: 0.2.2
    method: kinetic
    description: Computes the kinetic-energy matrix, T[p,q] = <p| -laplacian/2 |q>.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestKineticComputeParameters_t }
      - temporaryWorkspace
      - { use: outMatrix, name: outTMatrix }

  - name: cuestKineticDerivativeCompute
    since: 0.2.2
    method: kineticDerivative
    description: Computes the gradient of the sum of D[p,q] T[p,q] over p and q, at fixed D.
    parameters:
      - handle
      - oePlan
      - { use: parameters, type: cuestKineticDerivativeComputeParameters_t }
      - temporaryWorkspace
      - densityMatrix
      - outGradient
