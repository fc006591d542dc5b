import { cublas, cusolver, cusolverDn } from '../bindings/cuda/index.js';

let handles: { blas: ReturnType<typeof cublas.create>; solver: ReturnType<typeof cusolverDn.create> } | undefined;

function libraryHandles(): NonNullable<typeof handles> {
  return (handles ??= { blas: cublas.create(), solver: cusolverDn.create() });
}

const [ZERO, ONE] = [Float64Array.of(0), Float64Array.of(1)];

/** Ascending eigenvalues, and their eigenvectors as rows. */
export interface Spectrum {
  readonly values: Float64Array;
  readonly vectors: Matrix;
}

/** A dense, row-major matrix. Either dimension may be 0. Sets of vectors, such as orbitals, are rows. */
export class Matrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array = new Float64Array(rows * columns),
  ) {}

  static from(rows: number, columns: number, element: (row: number, column: number) => number): Matrix {
    return new Matrix(rows, columns).map((_, row, column) => element(row, column));
  }

  /** The rows of each block in turn. */
  static stack(columns: number, blocks: readonly Matrix[]): Matrix {
    const stacked = new Matrix(
      blocks.reduce((sum, { rows }) => sum + rows, 0),
      columns,
    );
    let offset = 0;
    for (const { data } of blocks) {
      stacked.data.set(data, offset);
      offset += data.length;
    }
    return stacked;
  }

  get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  set(row: number, column: number, value: number): this {
    this.data[row * this.columns + column] = value;
    return this;
  }

  /** A view of rows `start` up to, but without, `end`. */
  rowRange(start: number, end = this.rows): Matrix {
    return new Matrix(end - start, this.columns, this.data.subarray(start * this.columns, end * this.columns));
  }

  map(element: (value: number, row: number, column: number) => number): Matrix {
    const { rows, columns, data } = this;
    const mapped = new Float64Array(data.length);
    for (let row = 0, i = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, i++) mapped[i] = element(data[i], row, column);
    }
    return new Matrix(rows, columns, mapped);
  }

  scaled(factor: number): Matrix {
    return new Matrix(this.rows, this.columns).add(this, factor);
  }

  /** Adds `factor` times `other` in place. */
  add(other: { readonly data: Float64Array }, factor = 1): this {
    const [target, source] = [this.data, other.data];
    for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
    return this;
  }

  /** The sum of the products of all elements. */
  dot(other: Matrix): number {
    const [left, right] = [this.data, other.data];
    let sum = 0;
    for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
    return sum;
  }

  maxAbs(): number {
    return this.data.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  }

  /** A B */
  times(other: Matrix): Matrix {
    return product(this, false, other, false);
  }

  /** A B^T */
  timesTransposed(other: Matrix): Matrix {
    return product(this, false, other, true);
  }

  /** A^T B */
  transposedTimes(other: Matrix): Matrix {
    return product(this, true, other, false);
  }

  /** V A V^T: this operator in the basis of the rows of V. */
  inBasis(vectors: Matrix): Matrix {
    return vectors.times(this).timesTransposed(vectors);
  }

  /** Of a symmetric matrix. */
  eigen(): Spectrum {
    const n = this.rows;
    const values = new Float64Array(n);
    const vectors = new Matrix(n, n, this.data.slice());
    if (n === 0) return { values, vectors };
    const problem = {
      handle: libraryHandles().solver,
      jobz: cusolver.EigMode.VECTOR,
      uplo: cublas.FillMode.LOWER,
      n,
      a: vectors.data,
      lda: n,
      w: values,
    };
    const lwork = cusolverDn.dsyevd_buffer_size(problem);
    const info = new Int32Array(1);
    cusolverDn.dsyevd({ ...problem, work: new Float64Array(lwork), lwork, info });
    if (info[0] !== 0) throw new Error(`the eigensolver failed on a matrix of order ${n} (info ${info[0]})`);
    return { values, vectors };
  }
}

function product(left: Matrix, transposeLeft: boolean, right: Matrix, transposeRight: boolean): Matrix {
  const [rows, inner] = transposeLeft ? [left.columns, left.rows] : [left.rows, left.columns];
  const result = new Matrix(rows, transposeRight ? right.rows : right.columns);
  if (inner === 0 || result.data.length === 0) return result;
  const operation = (transpose: boolean) => (transpose ? cublas.Operation.T : cublas.Operation.N);
  // cuBLAS is column-major, so it is asked for the transpose of the result: the factors swap.
  cublas.dgemm({
    handle: libraryHandles().blas,
    transa: operation(transposeRight),
    transb: operation(transposeLeft),
    m: result.columns,
    n: result.rows,
    k: inner,
    alpha: ONE,
    a: right.data,
    lda: right.columns,
    b: left.data,
    ldb: left.columns,
    beta: ZERO,
    c: result.data,
    ldc: result.columns,
  });
  return result;
}

/** One vector made of several matrices, such as one for each spin. */
export type Blocks = readonly Matrix[];

export function dot(left: Blocks, right: Blocks): number {
  return left.reduce((sum, block, i) => sum + block.dot(right[i]), 0);
}

/** The sum of `vectors`, each times its weight. */
export function combine(weights: ArrayLike<number>, vectors: readonly Blocks[]): Matrix[] {
  return vectors[0].map(({ rows, columns }, block) =>
    vectors.reduce((sum, vector, i) => sum.add(vector[block], weights[i]), new Matrix(rows, columns)),
  );
}
