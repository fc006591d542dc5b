// cuest-ts exec: runs a Python, C or Fortran cuEST program against our libraries and the host stand-ins.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { includeDir, libraryDir, nativeDir, pythonDir } from '../bindings/paths.js';

const HELP = `Usage: cuest-ts exec -- COMMAND [ARGUMENT ...]

Runs COMMAND with libcuest, cuest.bindings and host stand-ins for CUDA on its search paths.
No shell reads the arguments. The exit status and the signals are COMMAND's own.

Examples:
  cuest-ts exec -- python3 scf.py water.xyz
  cuest-ts exec -- cc main.c -lcuest -lcudart -o main
  cuest-ts exec -- cmake -S . -B build
`;

const toolkitDir = join(nativeDir, 'standins');
const libraryDirs = [libraryDir, join(toolkitDir, 'lib64')];

const SEARCH_PATHS: Record<string, string[]> = {
  PATH: [join(toolkitDir, 'bin')],
  PYTHONPATH: [pythonDir, join(toolkitDir, 'python')],
  CPATH: [includeDir, join(toolkitDir, 'include')],
  LIBRARY_PATH: libraryDirs,
  LD_LIBRARY_PATH: libraryDirs,
  // CMake records no run path for a folder on LIBRARY_PATH. With this, what is linked under exec also runs outside it.
  LD_RUN_PATH: libraryDirs,
  CMAKE_PREFIX_PATH: [nativeDir],
  PKG_CONFIG_PATH: [join(libraryDir, 'pkgconfig')],
};

/** What execvp searches when PATH is not set. */
const DEFAULT_PATH = '/bin:/usr/bin';

function extendEnvironment(environment: NodeJS.ProcessEnv): void {
  environment.PATH ??= DEFAULT_PATH;
  for (const [name, folders] of Object.entries(SEARCH_PATHS)) {
    // An empty entry would put the working directory on the path.
    environment[name] = [...folders, environment[name]].filter(Boolean).join(delimiter);
  }
  for (const name of ['CUDAToolkit_ROOT', 'CUDA_PATH', 'CUDA_HOME']) environment[name] = toolkitDir;
}

function fail(message: string, status: number): number {
  process.stderr.write(`cuest-ts exec: ${message}\n`);
  return status;
}

/** Becomes the command. It returns only if that cannot start: with 127 or 126, as a shell does, or 2 for bad usage. */
export async function run(args: string[]): Promise<number> {
  if (args[0] === '--help' || args[0] === '-h') {
    process.stdout.write(HELP);
    return 0;
  }
  if (args[0] !== '--' && args[0]?.startsWith('-')) {
    return fail(`unknown option ${JSON.stringify(args[0])}; the command goes after --.`, 2);
  }
  const command = args[0] === '--' ? args.slice(1) : args;
  if (command.length === 0) return fail('name a command, as in: cuest-ts exec -- python3 program.py', 2);

  const modulePath = join(toolkitDir, 'replace_process.node');
  if (!existsSync(modulePath)) return fail(`${modulePath} is missing. Build it with "npm run build".`, 2);
  if (nativeDir.includes(delimiter)) return fail(`no search path can hold ${nativeDir}, for its "${delimiter}".`, 2);
  const { replaceProcess } = createRequire(import.meta.url)(modulePath) as { replaceProcess(words: string[]): number };

  extendEnvironment(process.env);
  const errno = replaceProcess(command);
  const isMissing = errno === constants.errno.ENOENT;
  const reason = isMissing ? 'command not found' : (getSystemErrorMap().get(-errno)?.[1] ?? `error ${errno}`);
  return fail(`cannot run ${JSON.stringify(command[0])}: ${reason}.`, isMissing ? 127 : 126);
}
