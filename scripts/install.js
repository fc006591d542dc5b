// Installs the npm dependencies if any is missing or out of date. Plain JavaScript: it runs before tsx exists.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';

/** @type {(path: string) => any} */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const isMissing = Object.entries(readJson('package-lock.json').packages).some(([folder, { version, optional }]) => {
  if (folder === '' || optional) return false;
  const manifest = `${folder}/package.json`;
  return !existsSync(manifest) || readJson(manifest).version !== version;
});

if (isMissing) {
  const { status } = spawnSync('npm', ['ci', '--ignore-scripts', '--include=dev'], { stdio: ['ignore', 2, 2] });
  process.exit(status ?? 1);
}
