// nvmath.bindings.cublas on host memory. Matrices are column-major, and scalars are passed by address.
import { doubles, handle, int, scalar, stream, throwing } from './calls.js';
import { host } from './host.js';

export enum Status {
  SUCCESS = 0,
  NOT_INITIALIZED = 1,
  ALLOC_FAILED = 3,
  INVALID_VALUE = 7,
  INTERNAL_ERROR = 14,
}

export enum Operation {
  N = 0,
  T = 1,
  C = 2,
}

export enum FillMode {
  LOWER = 0,
  UPPER = 1,
}

export enum PointerMode {
  HOST = 0,
  DEVICE = 1,
}

/** A call that cuBLAS refuses. The message names the keyword. */
export class cuBLASError extends RangeError {
  override name = 'cuBLASError';

  constructor(
    message: string,
    readonly status: Status,
  ) {
    super(message);
  }
}

const define = throwing((message, statuses) => new cuBLASError(message, statuses.blas));

const context = handle('handle');
const [m, n, k] = [int('m'), int('n'), int('k')];
const [alpha, beta] = [scalar('alpha'), scalar('beta')];
const operations = [int('transa'), int('transb')] as const;
const x = [doubles('x'), int('incx')] as const;
const y = [doubles('y'), int('incy')] as const;
const a = [doubles('a'), int('lda')] as const;
const b = [doubles('b'), int('ldb')] as const;
const c = [doubles('c'), int('ldc')] as const;

export const create = define('create', [], host.createBlas);
export const destroy = define('destroy', [context], host.destroyBlas);
export const set_stream = define('set_stream', [context, stream('stream_id')], host.setBlasStream);
export const set_pointer_mode = define('set_pointer_mode', [context, int('mode')], host.setPointerMode);

/** result = x . y */
export const ddot = define('ddot', [context, n, ...x, ...y, doubles('result')], host.ddot);
/** y += alpha x */
export const daxpy = define('daxpy', [context, n, alpha, ...x, ...y], host.daxpy);
/** y = x */
export const dcopy = define('dcopy', [context, n, ...x, ...y], host.dcopy);
/** x *= alpha */
export const dscal = define('dscal', [context, n, alpha, ...x], host.dscal);
/** C = alpha op(A) op(B) + beta C, where C is m x n and op(A) is m x k. */
export const dgemm = define('dgemm', [context, ...operations, m, n, k, alpha, ...a, ...b, beta, ...c], host.dgemm);
/** C = alpha op(A) + beta op(B), where C is m x n. C may be an operand that is not transposed. */
export const dgeam = define('dgeam', [context, ...operations, m, n, alpha, ...a, beta, ...b, ...c], host.dgeam);
