// Runs the manual's samples: each ts, python, c and sh block is a whole program. Blocks marked console install, build or
// measure, which .ci/run and the benchmark do themselves.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli, outputOf, underExec } from './support/processes.js';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
/** Within the package, so that samples can import it by name. */
const folder = resolve('build/samples');
const env = { ...process.env, PATH: [join(folder, 'bin'), process.env.PATH].join(delimiter) };

const samples = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(ts|python|c|sh)\n([^]*?)^```$/gm)].map(
    ([, language, source], index) => {
      const stem = `${page.replace(/^docs\/|\.md$/g, '')}-${index + 1}`;
      return { language, source, stem, file: `${stem}.${language === 'python' ? 'py' : language}` };
    },
  ),
);

const COMMANDS = {
  ts: ({ stem }) => [[process.execPath, `${stem}.js`]],
  python: ({ file }) => [underExec('python3', file)],
  c: ({ file, stem }) => [
    underExec('cc', '-Wall', '-Werror', file, '-o', stem, '-lcuest', '-lcudart', '-lm'),
    underExec(`./${stem}`),
  ],
  sh: ({ file }) => [['bash', '-e', file]],
};

describe('samples', () => {
  beforeAll(() => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(join(folder, 'bin'), { recursive: true });
    symlinkSync(cli, join(folder, 'bin/cuest-ts'));
    cpSync('examples', join(folder, 'examples'), { recursive: true });
    for (const { file, source } of samples) writeFileSync(join(folder, file), source);
    const files = samples.filter(({ language }) => language === 'ts').map(({ file }) => file);
    const options = ['--strict', '--skipLibCheck', '--target', 'es2022', '--module', 'nodenext', '--types', 'node'];
    outputOf([resolve('node_modules/.bin/tsc'), ...options, ...files], { cwd: folder });
  });

  test.each(samples)('$file', (sample) => {
    const outputs = COMMANDS[sample.language](sample).map((command) => outputOf(command, { cwd: folder, env }));
    expect(outputs.join('')).not.toMatch(/\b(NaN|undefined)\b/);
  });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = readFileSync(page, 'utf8').replace(/^```[^]*?^```$/gm, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== '' && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
