// Finds OpenBLAS, Libxc and Highway, and on Debian and Ubuntu unpacks the missing ones without root.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { outputOf, run, StepError } from './run.js';

/** Where packages are unpacked; cmake/dependencies.cmake searches it first. */
const SYSROOT = resolve('build/sysroot');

const INSTALL_COMMANDS: Record<string, string> = {
  fedora: 'sudo dnf install openblas-devel libxc-devel highway-devel',
  arch: 'sudo pacman -S openblas libxc highway',
  suse: 'sudo zypper install libopenblas_openmp-devel libxc-devel highway-devel',
  alpine: 'sudo apk add openblas-dev libxc-dev highway-dev',
};

function distributionFamily(): string[] {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  return [...release.matchAll(/^ID(?:_LIKE)?="?([^"\n]*)/gm)].flatMap((match) => match[1].split(' '));
}

/** The command that installs the three libraries here, for CMake to print if it misses one. */
export function installCommand(): string {
  const known = distributionFamily().find((name) => name in INSTALL_COMMANDS);
  return known
    ? INSTALL_COMMANDS[known]
    : 'conda install -c conda-forge "libopenblas=*=*openmp*" openblas libxc libhwy';
}

function debianPackages(): string[] {
  const gcc = (outputOf('gcc', ['-dumpversion']) ?? '').split('.')[0];
  return [
    'libhwy-dev',
    'libxc-dev',
    'libopenblas-openmp-dev',
    // The shared OpenBLAS serves PySCF in the benchmark.
    'libopenblas0-openmp',
    'libgfortran5',
    // LAPACK's Fortran runtime, as a static library.
    ...(gcc ? [`libgfortran-${gcc}-dev`] : []),
  ];
}

const isInstalled = (name: string): boolean =>
  outputOf('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name]) === 'installed';

/** Downloads with package lists of our own, since the system's may be empty or stale and need root to refresh. */
function download(packages: string[], folder: string): void {
  for (const part of ['lists/partial', 'cache/archives/partial']) mkdirSync(join(folder, part), { recursive: true });
  const options = [
    `Dir::State::Lists=${folder}/lists`,
    `Dir::Cache=${folder}/cache`,
    'Debug::NoLocking=1',
    'APT::Sandbox::User=root',
    'Acquire::Languages=none',
    'Acquire::Retries=3',
  ].flatMap((option) => ['-o', option]);
  try {
    // An unrelated source that fails must not stop us: the download below shows whether ours worked.
    outputOf('apt-get', [...options, 'update']);
    run('apt-get', ['-qq', ...options, 'download', ...packages], { cwd: folder });
  } catch {
    throw new StepError(`Could not download the libraries. Install them: sudo apt-get install ${packages.join(' ')}`);
  }
}

export function provideSystemLibraries(): void {
  if (existsSync(SYSROOT) || !distributionFamily().includes('debian')) return;
  const missing = debianPackages().filter((name) => !isInstalled(name));
  if (missing.length === 0) return;

  console.error(`Unpacking ${missing.join(', ')} into build/sysroot`);
  const folder = resolve('build/packages');
  rmSync(folder, { recursive: true, force: true });
  download(missing, folder);
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', join(folder, file), join(folder, 'root')]);
  }
  // Renamed last, so that an interrupted run leaves no half-filled sysroot.
  renameSync(join(folder, 'root'), SYSROOT);
  rmSync(folder, { recursive: true });
}
