import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { run } from './run.js';

const ENVIRONMENT = resolve('build/python');

/** Installs requirements-dev.txt in an environment of the project's own, and gives the folder of its commands. */
export function providePythonTools(): string {
  const [wanted, stamp] = [readFileSync('requirements-dev.txt', 'utf8'), `${ENVIRONMENT}/installed.txt`];
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    run('python3', ['-m', 'venv', ENVIRONMENT]);
    run(`${ENVIRONMENT}/bin/pip`, ['install', '--quiet', '--requirement', 'requirements-dev.txt']);
    writeFileSync(stamp, wanted);
  }
  return `${ENVIRONMENT}/bin`;
}
