"""Prints the seconds that a trivial call takes from Python. overhead.ts runs it under `cuest-ts exec`."""

import timeit

import cuest.bindings as ce

NUM_RUNS, CALLS_PER_RUN = 200, 2500

parameters, handle, version = ce.Parameters(), ce.cuestHandle(), ce.data_uint32_t()
ce.cuestParametersCreate(parametersType=ce.CuestParametersType.CUEST_HANDLE_PARAMETERS, outParameters=parameters)
ce.cuestCreate(parameters=parameters, handle=handle)


def call() -> None:
    if ce.cuestGetMajorVersion(handle=handle, majorVersion=version) != ce.CuestStatus.CUEST_STATUS_SUCCESS:
        raise RuntimeError("the timed call failed")


print(min(timeit.repeat(call, repeat=NUM_RUNS, number=CALLS_PER_RUN)) / CALLS_PER_RUN)
