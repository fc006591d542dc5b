// npm run bench: Markdown on standard output, progress on standard error.
import { writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { InputError, loadBasis, nuclearCharges, readXyz } from 'cuest-ts';
import { libraryInfo } from '../bindings/library.js';
import { parseArguments } from '../cli/arguments.js';
import { resolveName } from '../scf/files/names.js';
import { StepError } from '../scripts/run.js';
import { type Bar, drawChart } from './chart.js';
import { mebibytes, rounded, table } from './format.js';
import { growthWithCharges, growthWithMolecule } from './growth.js';
import { describeMachine, describeProcessor } from './machine.js';
import { measure } from './measure.js';
import { overheadTable } from './overhead.js';
import { compare, findPeer, measurePeer, type Peer } from './peer.js';
import { ROWS } from './rows.js';
import { BENCH_DIR, roughOrbitals, type Workload } from './workload.js';

const NUM_CHARGES = 10_000;

const HELP = `Usage: npm run bench -- [OPTIONS] [MOLECULE.xyz [BASIS [ROW ...]]]

Times each row for cuest-ts and, if $PYTHON, python3 or python has it, for PySCF, and checks that both got the same
numbers. The default is every row on benzylpenicillin in def2-SVP, and the cost of a call and of starting up.

  --json         only our side, as one {"row", "seconds"} a line
  --no-pyscf     only our side
  --scaling      also time each row on one thread
  --chart FILE   draw the ratios as SVG
  --growth       instead, the growth from 2 to 16 benzenes and from 1e4 to 1e6 charges

Rows: ${Object.keys(ROWS).join(' ')}`;

interface Comparison {
  readonly peer?: Peer;
  /** Whether to time each row on one thread too. */
  readonly scaling?: boolean;
}

/** Runs the rows, and sets the exit status to 1 if the two sides disagree. */
async function runRows(
  rows: readonly string[],
  workload: Workload,
  { peer, scaling }: Comparison,
): Promise<{ markdown: string; bars: Bar[] }> {
  const bars: Bar[] = [];
  const lines: Record<string, string>[] = [];
  for (const row of rows) {
    const { seconds, peakBytes, values = {} } = await measure({ row, workload, withValues: peer !== undefined });
    const line: Record<string, string> = { row, 'cuest-ts, s': rounded(seconds) };
    if (peer) {
      const theirs = measurePeer(peer, row, workload);
      const { difference, agrees } = compare(values, theirs.values);
      line['PySCF, s'] = rounded(theirs.seconds);
      line['times faster'] = (theirs.seconds / seconds).toFixed(1);
      line['largest difference'] = `${difference.toExponential(0)}${agrees ? '' : ' (too large)'}`;
      console.error(`${row} in PySCF: ${line['PySCF, s']} s, difference ${line['largest difference']}`);
      bars.push({ row, seconds, peerSeconds: theirs.seconds });
      if (!agrees) process.exitCode = 1;
    }
    line['peak memory, MiB'] = mebibytes(peakBytes);
    if (scaling) line['gain over 1 thread'] = ((await measure({ row, workload }, 1)).seconds / seconds).toFixed(2);
    lines.push(line);
  }
  return { markdown: table(Object.keys(lines[0]), lines.map(Object.values)), bars };
}

async function loadWorkload(path: string, basis: string, withOrbitals: boolean): Promise<Workload> {
  const [molecule] = readXyz(path);
  const numElectrons = nuclearCharges(molecule, basis).reduce((sum, z) => sum + z, -(molecule.charge ?? 0));
  if (numElectrons % 2 !== 0 || (molecule.multiplicity ?? 1) !== 1 || loadBasis(basis).cartesian) {
    throw new InputError('the benchmark needs a closed-shell molecule and a pure basis set');
  }
  return {
    molecule,
    basis,
    numCharges: NUM_CHARGES,
    orbitals: withOrbitals ? await roughOrbitals(molecule, basis) : undefined,
  };
}

async function main(args: string[]): Promise<void> {
  const kinds = { json: 'flag', 'no-pyscf': 'flag', scaling: 'flag', chart: 'text', growth: 'flag' } as const;
  const { values: options, positionals, help } = parseArguments(args, kinds);
  if (help) return console.log(HELP);
  if (
    (options.json || options.growth) &&
    Object.keys(options).some((name) => name !== 'no-pyscf' && name !== (options.json ? 'json' : 'growth'))
  ) {
    throw new InputError('--json and --growth each go with no other option');
  }
  // npm runs a script in the package's folder; the paths on the command line start from where the user stood.
  process.chdir(process.env.INIT_CWD ?? '.');
  const [path = relative('.', join(BENCH_DIR, 'molecules/benzylpenicillin.xyz')), basis = 'def2-SVP', ...named] =
    positionals;
  const rows = named.length > 0 ? named.map((name) => resolveName('row', name, Object.keys(ROWS))) : Object.keys(ROWS);

  const wantsPeer = !options.json && !options.growth && !options['no-pyscf'];
  const peer = wantsPeer ? findPeer(libraryInfo().threads) : undefined;
  if (options.chart !== undefined && !peer) throw new InputError('the chart compares with PySCF, which is not in use');
  const workload = await loadWorkload(
    path,
    basis,
    peer !== undefined || rows.some((row) => !ROWS[row].withoutOrbitals),
  );

  if (options.json) {
    for (const row of rows)
      console.log(JSON.stringify({ row, seconds: Number(rounded((await measure({ row, workload })).seconds)) }));
    return;
  }
  console.log(describeMachine());
  if (wantsPeer)
    console.log(`- ${peer?.description ?? 'No Python with PySCF was found; set PYTHON to compare with it'}`);
  const subject = `${basename(path, '.xyz')}, ${loadBasis(basis).name}`;
  console.log(`- Workload: ${subject}\n`);
  if (options.growth) {
    console.log(await growthWithMolecule(rows, workload));
    const chargeRows = rows.filter((row) => ROWS[row].usesCharges);
    if (chargeRows.length > 0) console.log(await growthWithCharges(chargeRows, workload));
    return;
  }
  const { markdown, bars } = await runRows(rows, workload, { peer, scaling: options.scaling });
  console.log(markdown);
  if (options.chart !== undefined) {
    writeFileSync(options.chart, drawChart('Times faster than PySCF', `${subject}; ${describeProcessor()}`, bars));
  }
  if (named.length === 0) console.log(overheadTable());
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError || error instanceof StepError)) throw error;
  console.error(error.message);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
