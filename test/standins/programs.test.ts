// cuEST programs in C, C++ and Python, built and run as their authors would.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import * as ce from '../../bindings/index.js';
import { Context } from '../../bindings/owned/index.js';
import { includeDir, libraryDir, nativeDir, pythonDir } from '../../bindings/paths.js';
import { client, COMPILERS, outputOf, run, scratchFolder, underExec } from '../support/processes.js';

const folder = scratchFolder();
const numbersIn = (text: string) => text.trim().split('\n').map(Number);

/** The problem of clients/coulomb.c and clients/coulomb.py. */
function coulombMatrix(): number[] {
  using context = new Context();
  const ladderBasis = (maxL: number, firstExponent: number) => {
    const count = maxL + 1;
    const shells = Array.from({ length: 2 * count }, (_, i) => {
      const exponents = [firstExponent + 0.25 * i, 3];
      return context.createAOShell({ isPure: true, L: i % count, exponents, coefficients: [1, 0.5] });
    });
    return context.createAOBasis({ numShellsPerAtom: [count, count], shells });
  };
  const [basis, auxiliaryBasis] = [ladderBasis(2, 0.5), ladderBasis(3, 1)];
  const pairList = context.createAOPairList({ basis, xyz: [0, 0, 0, 0.5, -0.75, 1.25], thresholdPQ: 1e-14 });
  const plan = context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis, pairList });
  const nao = basis.numAO;
  const densityMatrix = Array.from({ length: nao * nao }, (_, i) => 1 / (1 + Math.floor(i / nao) + (i % nao)));
  return [...plan.coulomb({ densityMatrix })];
}

describe('the Coulomb matrix of TypeScript, bit for bit', () => {
  let expected: number[];
  beforeAll(() => {
    expected = coulombMatrix();
    expect(new Set(expected).size).toBeGreaterThan(100);
  });

  test.each(COMPILERS)('from $language, with no Node in the process', ({ language, command }) => {
    const program = join(folder, language);
    outputOf(underExec(...command, client('coulomb.c'), '-lcuest', '-lcudart', '-o', program));
    expect(numbersIn(outputOf([program]))).toEqual(expected);
    const libraries = outputOf(['ldd', program])
      .match(/^\s*\S+/gm)!
      .map((name) => name.trim());
    expect(libraries).toContain('libcuest.so.0');
    expect(libraries.filter((name) => /node|v8/.test(name))).toEqual([]);
  });

  // Elsewhere the build links the system's shared OpenBLAS and Libxc, which a client then shares.
  test.runIf(existsSync('/etc/debian_version'))('from C that has a BLAS and a Libxc of its own', () => {
    const program = join(folder, 'own-libraries');
    const sources = [client('coulomb.c'), client('own-libraries.c')];
    outputOf(underExec('cc', '-rdynamic', ...sources, '-lcuest', '-lcudart', '-o', program));
    expect(numbersIn(outputOf([program]))).toEqual(expected);
  });

  test('from a CMake project that asks for CUDAToolkit and cuest', () => {
    const build = join(folder, 'cmake');
    outputOf(underExec('cmake', '-S', client('cmake'), '-B', build));
    outputOf(underExec('cmake', '--build', build));
    expect(numbersIn(outputOf([join(build, 'coulomb')]))).toEqual(expected);
    expect(outputOf([join(build, 'toolkit')])).toBe('done\n');
  });

  test('from Python', () => {
    expect(numbersIn(outputOf(underExec('python3', '-B', client('coulomb.py'))))).toEqual(expected);
  });
});

describe('the C library', () => {
  const symbols = (library: string) =>
    outputOf(['nm', '--dynamic', '--demangle', '--defined-only', library]).match(/(?<=^.{17}\w ).*/gm)!;

  test('exports the functions of the bindings and nothing else', () => {
    const exported = symbols(join(libraryDir, 'libcuest.so'));
    expect(exported.filter((name) => !name.startsWith('cuest') || typeof ce[name] !== 'function')).toEqual([]);
    expect(exported).toContain('cuestDFCoulombCompute');
  });

  test('behind the stand-ins exports only names of its own', () => {
    const exported = symbols(join(libraryDir, 'libcuest_host.so'));
    expect(exported.filter((name) => !name.startsWith('cuest'))).toEqual([]);
  });

  test.each(COMPILERS)('has headers that are clean $language with and without those of CUDA', ({ command }) => {
    const input = '#include <cuest.h>\n#include <cuest_ext.h>\ncudaStream_t stream;\ncuestHandle_t handle;\n';
    const compile = [...command, '-fsyntax-only', `-I${includeDir}`, ...(command[0] === 'cc' ? ['-x', 'c'] : []), '-'];
    outputOf(compile, { input });
    outputOf(underExec(...compile), { input: `${input}#include <cusolverDn.h>\n` });
  });

  test.skipIf(run(['gfortran', '--version']).error)('serves a Fortran program', () => {
    const program = join(folder, 'fortran');
    outputOf(underExec('gfortran', client('context.f90'), '-lcuest', '-lcudart', '-o', program));
    expect(outputOf([program])).toBe('2\n');
  });

  describe('in a folder that has been moved, without exec', () => {
    const moved = join(folder, 'moved here');
    const source = join(folder, 'version.c');
    beforeAll(() => {
      cpSync(nativeDir, moved, {
        recursive: true,
        verbatimSymlinks: true,
        filter: (path) => !/_host|\.node/.test(path),
      });
      const body = 'void* p; printf("%d %d", cuestParametersCreate(CUEST_HANDLE_PARAMETERS, &p), CUEST_VER_MINOR);';
      writeFileSync(source, `#include <cuest.h>\n#include <stdio.h>\nint main(void) { ${body} }\n`);
    });
    const expectToUseMoved = (program: string) => {
      expect(outputOf([program])).toBe('0 2');
      expect(outputOf(['ldd', program])).toContain(moved);
    };

    test('is found by CMake', () => {
      const lines = [
        'cmake_minimum_required(VERSION 3.20)',
        'project(version C)',
        'find_package(cuest 0.2.2 REQUIRED)',
        'add_executable(version version.c)',
        'target_link_libraries(version cuest::cuest)',
      ];
      writeFileSync(join(folder, 'CMakeLists.txt'), lines.join('\n'));
      const build = join(folder, 'moved-build');
      outputOf(['cmake', '-S', folder, '-B', build, `-DCMAKE_PREFIX_PATH=${moved}`]);
      outputOf(['cmake', '--build', build]);
      expectToUseMoved(join(build, 'version'));
    });

    test.skipIf(run(['pkg-config', '--version']).error)('is found by pkg-config', () => {
      const env = { ...process.env, PKG_CONFIG_PATH: join(moved, 'lib/pkgconfig') };
      const flags = outputOf(['pkg-config', '--cflags', '--libs', 'cuest >= 0.2.2'], { env });
      const words = flags.match(/(\\.|\S)+/g)!.map((word) => word.replace(/\\(.)/g, '$1'));
      outputOf(['cc', source, ...words, '-o', join(folder, 'version')]);
      expectToUseMoved(join(folder, 'version'));
    });
  });
});

describe('cuest.bindings', () => {
  test('takes what Python programs pass, and refuses what C would misread', () => {
    expect(run(underExec('python3', '-B', client('bindings.py')))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Ran \d+ tests.*\n\nOK/),
    });
  });

  test('has the names of cuest-ts/bindings, each with a stub, and needs no exec', () => {
    const script = 'import cuest.bindings as ce; print(*ce.cuest.__all__)';
    const env = { ...process.env, PYTHONPATH: pythonDir };
    const names = outputOf(['python3', '-B', '-c', script], { env }).trim().split(' ');
    expect([...names, 'Workspace', 'WorkspaceDescriptor'].sort()).toEqual(Object.keys(ce).sort());
    const stubs = readFileSync(join(pythonDir, 'cuest/bindings/cuest.pyi'), 'utf8');
    const declared = new Set(stubs.match(/(?<=^def |^class )\w+|^\w+(?= = )/gm));
    expect(names.filter((name) => !declared.has(name))).toEqual([]);
  });
});
