import { spawnSync, type SpawnSyncOptions } from 'node:child_process';

/** A failure that its message explains in full, so that no stack trace is shown. */
export class StepError extends Error {}

/** Runs a command with its output on standard error, which keeps standard output free for results. */
export function run(command: string, args: readonly string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) throw new StepError(`Could not start ${command}: ${error.message}`);
  if (status !== 0) throw new StepError(`${command} ${args.slice(0, 3).join(' ')} failed`);
}

/** A command's standard output, or undefined if it is missing or fails. */
export function outputOf(command: string, args: readonly string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** Runs the steps named on the command line, or all of them, in order. */
export async function runSteps(steps: Record<string, () => void | Promise<void>>): Promise<void> {
  const wanted = process.argv.slice(2);
  try {
    const unknown = wanted.find((name) => !(name in steps));
    if (unknown) throw new StepError(`No step "${unknown}". The steps are: ${Object.keys(steps).join(', ')}.`);
    for (const [name, step] of Object.entries(steps)) {
      if (wanted.length === 0 || wanted.includes(name)) await step();
    }
  } catch (error) {
    if (!(error instanceof StepError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
