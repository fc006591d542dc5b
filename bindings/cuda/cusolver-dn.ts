// nvmath.bindings.cusolverDn on host memory. Matrices are column-major.
import { doubles, handle, int, memory, stream, throwing } from './calls.js';
import { cuSOLVERError } from './cusolver.js';
import { host } from './host.js';

const define = throwing((message, statuses) => new cuSOLVERError(message, statuses.solver));

const context = handle('handle');
const eigenproblem = [context, int('jobz'), int('uplo'), int('n'), doubles('a'), int('lda'), doubles('w')] as const;

export const create = define('create', [], host.createSolver);
export const destroy = define('destroy', [context], host.destroySolver);
export const set_stream = define('set_stream', [context, stream('stream_id')], host.setSolverStream);

/** The least `lwork`, in doubles. `a` and `w` are not read, and may be null. */
export const dsyevd_buffer_size = define('dsyevd_buffer_size', eigenproblem, (solver, jobz, uplo, n, _a, lda) =>
  host.dsyevdBufferSize(solver, jobz, uplo, n, lda),
);

/**
 * Puts ascending eigenvalues in `w` and eigenvectors in the columns of `a`. The 32-bit integer at `info` becomes 0, or
 * a positive number if the solver did not converge, as on a matrix that is not finite.
 */
export const dsyevd = define('dsyevd', [...eigenproblem, doubles('work'), int('lwork'), memory('info')], host.dsyevd);
