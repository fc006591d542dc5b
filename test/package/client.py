"""Prints the interface's minor version."""

import cuest.bindings as ce

parameters, handle, version = ce.Parameters(), ce.cuestHandle(), ce.data_uint32_t()
ce.cuestParametersCreate(parametersType=ce.CuestParametersType.CUEST_HANDLE_PARAMETERS, outParameters=parameters)
ce.cuestCreate(parameters=parameters, handle=handle)
ce.cuestGetMinorVersion(handle=handle, minorVersion=version)
print(version.value)
