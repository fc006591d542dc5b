import type { ScfProgress, ScfStep } from '../index.js';
import { formatBytes } from '../scf/size.js';

const STEP_NAMES: Readonly<Record<ScfStep, string>> = {
  guess: 'atomic densities',
  oneElectron: 'one-electron integrals',
  grid: 'integration grid',
  fitting: 'three-centre integrals',
  coulomb: 'Coulomb matrix',
  exchange: 'exchange matrix',
  xc: 'exchange-correlation matrix',
  vv10: 'VV10 correlation',
  pcm: 'solvent',
  stability: 'stability check',
  gradient: 'nuclear gradient',
};

const TICK_MILLISECONDS = 250;
/** How long a log may stay silent. It doubles with each notice, so that a slow iteration adds only a few lines. */
const FIRST_NOTICE_SECONDS = 2;
const ERASE_LINE = '\r\x1b[K';
const COLUMN_WIDTHS = [9, 20, 11, 10, 9];

function row(cells: readonly string[]): string {
  return cells.map((cell, column) => cell.padStart(COLUMN_WIDTHS[column])).join('');
}

function describeSize(size: ScfProgress & { kind: 'size' }): string {
  const counts = [
    [size.numAtoms, 'atom'],
    [size.numElectrons, 'electron'],
    [size.numAO, 'basis function'],
    [size.numAuxiliary, 'fitting function'],
    [size.numGridPoints, 'grid point'],
    [size.numCavityPoints, 'cavity point'],
  ] as const;
  const parts = counts
    .filter(([count]) => count > 0)
    .map(([count, noun]) => `${count} ${noun}${count === 1 ? '' : 's'}`);
  return `${size.method}/${size.basis}: ${parts.join(', ')}\nMemory needed: about ${formatBytes(size.memoryBytes)}`;
}

/** The table of iterations. A terminal also gets a line, rewritten in place, with the step that is running. */
export class ProgressDisplay implements Disposable {
  private readonly live: boolean;
  private readonly timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
  private readonly start = performance.now();
  private step: ScfStep | undefined;
  private lastEnergy: number | undefined;
  private solver = 'diis';
  private lastLineAt = 0;
  private noticeAfter = FIRST_NOTICE_SECONDS;

  constructor(private readonly stream: NodeJS.WritableStream & { isTTY?: boolean }) {
    this.live = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  readonly report = (progress: ScfProgress): void => {
    if (progress.kind === 'size') this.print(describeSize(progress));
    else if (progress.kind === 'iteration') this.printIteration(progress);
    else this.step = progress.step;
    if (progress.kind === 'step' && progress.step === 'stability') this.print('Checking that this is a minimum.');
  };

  [Symbol.dispose](): void {
    clearInterval(this.timer);
    if (this.live) this.stream.write(ERASE_LINE);
  }

  private get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  private print(line: string): void {
    this.stream.write(`${this.live ? ERASE_LINE : ''}${line}\n`);
    this.lastLineAt = this.seconds;
  }

  private printIteration({ iteration, energy, orbitalGradient, solver }: ScfProgress & { kind: 'iteration' }): void {
    if (iteration === 1) this.print(`\n${row(['iteration', 'energy', 'change', 'gradient', 'seconds'])}`);
    if (solver !== this.solver) this.print('Going on by level-shifted, damped descent.');
    const change = this.lastEnergy === undefined ? '' : (energy - this.lastEnergy).toExponential(1);
    this.print(
      row([String(iteration), energy.toFixed(10), change, orbitalGradient.toExponential(1), this.seconds.toFixed(1)]),
    );
    [this.lastEnergy, this.solver] = [energy, solver];
  }

  private tick(): void {
    if (this.step === undefined) return;
    const status = `  ${STEP_NAMES[this.step]} ... ${this.seconds.toFixed(0)} s`;
    if (this.live) {
      this.stream.write(ERASE_LINE + status);
    } else if (this.seconds - this.lastLineAt > this.noticeAfter) {
      this.print(status);
      this.noticeAfter *= 2;
    }
  }
}
