// nvmath.bindings.cusolver: the types of cusolverDn.

export enum Status {
  SUCCESS = 0,
  NOT_INITIALIZED = 1,
  ALLOC_FAILED = 2,
  INVALID_VALUE = 3,
  INTERNAL_ERROR = 7,
}

export enum EigMode {
  NOVECTOR = 0,
  VECTOR = 1,
}

/** A call that cuSOLVER refuses. The message names the keyword. */
export class cuSOLVERError extends RangeError {
  override name = 'cuSOLVERError';

  constructor(
    message: string,
    readonly status: Status,
  ) {
    super(message);
  }
}
