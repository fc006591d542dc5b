import { existsSync, readdirSync } from 'node:fs';
import { type GeneratedFile, writeIfChanged } from './output.js';

async function numericalTables(): Promise<GeneratedFile[]> {
  const folder = new URL('tables/', import.meta.url);
  const modules = await Promise.all(
    (existsSync(folder) ? readdirSync(folder) : []).map(
      (file): Promise<{ default: () => GeneratedFile[] }> => import(new URL(file, folder).href),
    ),
  );
  return modules.flatMap((table) => table.default());
}

export async function generate(): Promise<void> {
  (await numericalTables()).forEach(writeIfChanged);
}
