#!/usr/bin/env node
import { createRequire } from 'node:module';
import { InputError } from '../scf/files/input-error.js';
import { resolveName } from '../scf/files/names.js';

interface Command {
  readonly usage: string;
  readonly summary: string;
  /** Commands load on demand, so that each starts quickly. `run` gives the exit status. */
  readonly load: () => Promise<{ run: (args: string[]) => Promise<number> }>;
}

const COMMANDS: Readonly<Record<string, Command>> = {
  scf: {
    usage: 'FILE.xyz',
    summary: 'Hartree-Fock or DFT energy, dipole and gradient',
    load: () => import('./scf.js'),
  },

  info: {
    usage: '[--json]',
    summary: 'where the library is, and what it runs on',
    load: () => import('./info.js'),
  },

  exec: {
    usage: '-- COMMAND',
    summary: 'run a Python, C or Fortran cuEST program against this library',
    load: () => import('./exec.js'),
  },

  conform: {
    usage: '[OPTIONS]',
    summary: "test any libcuest against cuEST's C interface",
    load: () => import('./conform.js'),
  },

  diff: {
    usage: 'A B',
    summary: 'the first call in which two traces differ (record one with CUEST_TRACE=DIR)',
    load: () => import('./diff.js'),
  },

  replay: {
    usage: 'DIR',
    summary: 'make the calls of a trace again, and compare',
    load: () => import('./replay.js'),
  },
};

const EXIT_BAD_INPUT = 2;
const EXIT_FAILURE = 3;

function help(): string {
  const rows = Object.entries(COMMANDS).map(
    ([name, { usage, summary }]) => `  ${`${name} ${usage}`.padEnd(22)} ${summary}`,
  );
  return `Usage: cuest-ts COMMAND [OPTIONS]

${rows.join('\n')}

  cuest-ts COMMAND --help describes a command; cuest-ts --version gives the version.

Examples:
  cuest-ts scf water.xyz
  cuest-ts scf water.xyz --method B3LYP --basis def2-TZVP --gradient --json`;
}

function version(): string {
  return (createRequire(import.meta.url)('cuest-ts/package.json') as { version: string }).version;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(help());
    return EXIT_BAD_INPUT;
  }
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (['--help', '-h', 'help'].includes(name)) console.log(help());
  else if (['--version', '-V', '-v'].includes(name)) console.log(version());
  else return (await COMMANDS[resolveName('command', name, Object.keys(COMMANDS))].load()).run(args);
  return 0;
}

// A reader such as `head` has gone: end as quietly as a program that SIGPIPE kills.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`cuest-ts: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 141 : EXIT_FAILURE);
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`cuest-ts: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
