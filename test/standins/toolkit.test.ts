// The stand-ins for CUDA, from C, C++ and Python.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { client, COMPILERS, outputOf, run, scratchFolder, underExec } from '../support/processes.js';

const folder = scratchFolder();

function compile(name: string, source: string, ...flags: string[]) {
  writeFileSync(join(folder, name), source);
  return run(underExec(name.endsWith('.c') ? 'cc' : 'c++', '-fsyntax-only', ...flags, join(folder, name)));
}

test.each(COMPILERS)('a $language program copies, multiplies and is refused as on a GPU', ({ language, command }) => {
  const program = join(folder, language);
  outputOf(underExec(...command, client('toolkit.c'), '-lcudart', '-lcublas', '-lcusolver', '-lm', '-o', program));
  expect(outputOf([program])).toBe('done\n');
});

test('C++ may pass typed pointers and leave out the stream', () => {
  const source = '#include <cuda_runtime.h>\nvoid f(double* p) { cudaMalloc(&p, 8); cudaMemsetAsync(p, 0, 8); }\n';
  expect(compile('typed.cpp', source)).toMatchObject({ status: 0, stderr: '' });
});

test('a Python program copies, multiplies and is refused as on a GPU', () => {
  expect(run(underExec('python3', '-B', client('toolkit.py')))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Ran \d+ tests.*\n\nOK/),
  });
});

test('kernels and the driver API fail with the reason', () => {
  const results = [
    run(underExec('nvcc', '-c', 'kernel.cu')),
    compile('nvrtc.c', '#include <nvrtc.h>\n'),
    compile('driver.c', '#include <cuda.h>\nint main(void) { return cuInit(0); }\n'),
  ];
  for (const result of results)
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/need a GPU/) });
});
