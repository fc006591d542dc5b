// Layout and wording that the emitters share.
import { shapeText } from '../../spec/evaluate.js';
import type { ApiFunction, Parameter } from '../../spec/model.js';

const WIDTH = 116;

export function wrap(paragraph: string, width = WIDTH): string[] {
  const lines = [''];
  for (const word of paragraph.split(' ')) {
    const last = lines.length - 1;
    if (lines[last] && lines[last].length + word.length >= width) lines.push(word);
    else lines[last] += (lines[last] && ' ') + word;
  }
  return lines;
}

/** A documentation comment for C, C++ or TypeScript. */
export function docComment(...paragraphs: string[]): string[] {
  const lines = paragraphs.flatMap((text) => text.replaceAll('*/', '* /').split('\n')).flatMap((line) => wrap(line));
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

export const indent = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

export const joinLines = (lines: readonly string[]): string => `${lines.join('\n').trimEnd()}\n`;

/** The description, and what the other keys of the spec add to it. */
export function parameterText(parameter: Parameter): string {
  if (!('shape' in parameter) || parameter.ignored) return parameter.description;
  const memory = parameter.kind === 'array' && parameter.memory === 'device' ? 'Device' : 'Host';
  const nullable = parameter.ifNull ? '' : ' May be null.';
  return `${parameter.description} ${memory} array, ${shapeText(parameter.shape)}.${nullable}`;
}

/** Each status with its causes. Those that only this library promises are marked. */
export function statusTexts({ refusals }: ApiFunction): [status: string, causes: string][] {
  return [...new Set(refusals.map(({ status }) => status))].map((status) => [
    status,
    refusals
      .filter((refusal) => refusal.status === status)
      .map(({ when, ours }) => (ours ? `${when} (ours)` : when))
      .join('; '),
  ]);
}
