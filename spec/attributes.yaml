title: Parameters, results and queries
order: 20

shared:
  parameterType:
    keyword: parametersType
    type: cuestParametersType_t
    ifNoMember: INVALID_TYPE
    description: The type of the parameters.
  anyParameters: { name: parameters, type: void, selectedBy: parameterType, description: The parameters. }
  resultsType: { type: cuestResultsType_t, ifNoMember: INVALID_TYPE, description: The type of the results. }
  anyResults: { name: results, type: void, selectedBy: resultsType, description: The results. }
  attribute: { type: int, description: A member of that type's enum of attributes. }
  attributeValue:
    type: void
    direction: out
    attributeIn: attribute
    description: Receives the value. In C a string comes from malloc, and the caller frees it.
  attributeValueSize: { type: size_t, sizeOf: attributeValue, description: The exact size of the attribute's type. }

functions:
  - name: cuestParametersCreate
    since: 0.2.2
    description: Creates parameters that hold the defaults.
    parameters:
      - parameterType
      - { use: anyParameters, name: outParameters, direction: out, description: Receives the parameters. }

  - name: cuestParametersDestroy
    since: 0.2.2
    description: Destroys parameters.
    parameters: [parameterType, { use: anyParameters, lifetime: destroyed }]

  - name: cuestParametersQuery
    since: 0.2.2
    description: Reads one attribute of parameters.
    parameters: [parameterType, anyParameters, attribute, attributeValue, attributeValueSize]
    refusals: &parameterRefusals
      - { status: INVALID_PARAMETER, when: these parameters have no such attribute }
      - &wrongSize { status: INVALID_SIZE, when: the size is not that of the attribute's type }

  - name: cuestParametersConfigure
    since: 0.2.2
    description: Sets one attribute of parameters. The value is checked by the call that uses them.
    parameters:
      - parameterType
      - { use: anyParameters, direction: inout }
      - attribute
      - use: attributeValue
        direction: in
        description: The value. For a string or a CUDA handle, C takes the address of the pointer.
      - attributeValueSize
    refusals: *parameterRefusals

  - name: cuestQuery
    since: 0.2.2
    description: Reads one attribute of an object.
    parameters:
      - handle
      - { name: type, type: cuestType_t, ifNoMember: INVALID_TYPE, description: The type of the object. }
      - { name: object, type: void, selectedBy: type, description: The object. }
      - attribute
      - attributeValue
      - attributeValueSize
    refusals: &queryRefusals
      - { status: INVALID_ATTRIBUTE, when: this type has no such attribute }
      - *wrongSize

  - name: cuestResultsCreate
    since: 0.2.2
    description: Creates results for a compute call to fill. Until then every attribute is 0.
    parameters:
      - resultsType
      - use: anyResults
        name: outResults
        direction: out
        clearedOnFailure: true
        description: Receives the results, or null on failure.

  - name: cuestResultsDestroy
    since: 0.2.2
    description: Destroys results.
    parameters: [resultsType, { use: anyResults, lifetime: destroyed }]

  - name: cuestResultsQuery
    since: 0.2.2
    description: Reads one attribute of results.
    parameters:
      - resultsType
      - anyResults
      - attribute
      - { use: attributeValue, name: resultValue, keyword: attributeValue }
      - { use: attributeValueSize, name: resultValueSize, sizeOf: resultValue }
    refusals: *queryRefusals

results:
  - name: PCMResults
    tag: 0
    description: What a PCM call found.
    irregular: { tagName: CUEST_PCM_RESULTS, attributeStem: PCMResult }
    attributes:
      - { name: PCM_DIELECTRIC_ENERGY, value: 0, type: double, description: 'The energy of polarisation, in hartree.' }
      - { name: CONVERGED_RESIDUAL, value: 1, type: double, description: The largest magnitude in the last residual. }
      - { name: NUM_ITERATIONS_TAKEN, value: 2, type: uint64_t, description: The steps of conjugate gradients. }
      - { name: CONVERGED, value: 3, type: int32_t, boolean: true, description: Whether the threshold was met. }
