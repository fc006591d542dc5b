/** The parts of a calculation that are announced and timed. */
export type ScfStep =
  | 'oneElectron'
  | 'grid'
  | 'fitting'
  | 'guess'
  | 'coulomb'
  | 'exchange'
  | 'xc'
  | 'vv10'
  | 'pcm'
  | 'stability'
  | 'gradient';

/** Seconds in each step that ran, and in all. `stability` and `total` overlap with the others. */
export type ScfTimings = Readonly<Partial<Record<ScfStep, number>> & { total: number }>;

export type ScfProgress =
  | {
      /** Comes once, before the heavy work. */
      readonly kind: 'size';
      /** The usual spellings of the names in the options. */
      readonly method: string;
      readonly basis: string;
      readonly numAtoms: number;
      /** Without those that core potentials replace. */
      readonly numElectrons: number;
      readonly numAO: number;
      readonly numAuxiliary: number;
      readonly numGridPoints: number;
      readonly numCavityPoints: number;
      /** An estimate of the process's peak. */
      readonly memoryBytes: number;
    }
  | {
      /** A step begins. */
      readonly kind: 'step';
      readonly step: ScfStep;
    }
  | {
      readonly kind: 'iteration';
      /** From 1. */
      readonly iteration: number;
      readonly energy: number;
      /** The largest element of the Fock matrix between an occupied and a virtual orbital. */
      readonly orbitalGradient: number;
      readonly solver: 'diis' | 'descent';
    };

/** Reports progress, keeps time, and stops a calculation at its next step once the signal is aborted. */
export class Monitor {
  private readonly seconds: Partial<Record<ScfStep, number>> = {};

  constructor(
    private readonly signal?: AbortSignal,
    private readonly onProgress?: (progress: ScfProgress) => void,
    private readonly start = performance.now(),
  ) {}

  report(progress: ScfProgress): void {
    this.signal?.throwIfAborted();
    this.onProgress?.(progress);
    this.signal?.throwIfAborted();
  }

  async step<Result>(step: ScfStep, work: () => Promise<Result>): Promise<Result> {
    this.report({ kind: 'step', step });
    const start = performance.now();
    const result = await work();
    this.seconds[step] = (this.seconds[step] ?? 0) + (performance.now() - start) / 1000;
    this.signal?.throwIfAborted();
    return result;
  }

  /** Obeys the same signal, but reports nothing and keeps its own time. */
  silent(): Monitor {
    return new Monitor(this.signal);
  }

  timings(): ScfTimings {
    return { ...this.seconds, total: (performance.now() - this.start) / 1000 };
  }
}
