import { rounded } from './format.js';

export interface Bar {
  readonly row: string;
  readonly seconds: number;
  readonly peerSeconds: number;
}

const WIDTH = 800;
const LEFT = 150;
const PLOT_WIDTH = 420;
const TOP = 64;
const PITCH = 24;

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{C}/gu, '');
  return `<text x="${x.toFixed(1)}" y="${y}"${attributes && ` ${attributes}`}>${escaped}</text>`;
}

/** An SVG with one bar for each row: how many times faster than the peer, from 1 on a logarithmic axis. */
export function drawChart(title: string, subtitle: string, bars: readonly Bar[]): string {
  const ratios = bars.map(({ seconds, peerSeconds }) => peerSeconds / seconds);
  const low = Math.floor(Math.log2(Math.min(1, ...ratios)));
  const high = Math.ceil(Math.log2(Math.max(2, ...ratios)));
  const xOf = (ratio: number): number => LEFT + (PLOT_WIDTH * (Math.log2(ratio) - low)) / (high - low);
  const bottom = TOP + PITCH * bars.length;

  const axis = Array.from({ length: high - low + 1 }, (_, step) => 2 ** (low + step)).flatMap((ratio) => [
    `<path d="M${xOf(ratio).toFixed(1)} ${TOP}V${bottom}" stroke="${ratio === 1 ? '#57606a' : '#e1e4e8'}"/>`,
    text(xOf(ratio), bottom + 18, `${ratio}×`, 'text-anchor="middle" fill="#57606a"'),
  ]);
  const marks = bars.flatMap(({ row, seconds, peerSeconds }, index) => {
    const [ratio, y] = [ratios[index], TOP + PITCH * index];
    const [from, to] = [xOf(Math.min(1, ratio)), xOf(Math.max(1, ratio))];
    const colour = ratio < 1 ? '#bc4c00' : '#2f6fb5';
    return [
      text(LEFT - 10, y + 16, row, 'text-anchor="end"'),
      `<rect x="${from.toFixed(1)}" y="${y + 4}" width="${(to - from).toFixed(1)}" height="16" fill="${colour}"/>`,
      text(to + 6, y + 16, `${ratio.toFixed(1)}×`, 'font-weight="bold"'),
      text(WIDTH - 16, y + 16, `${rounded(peerSeconds)} → ${rounded(seconds)} s`, 'text-anchor="end" fill="#57606a"'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<!-- Drawn by the benchmark: bench/chart.ts. -->',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 26, title, 'font-size="16" font-weight="bold"'),
    text(16, 46, subtitle, 'fill="#57606a"'),
    ...axis,
    ...marks,
    '</svg>\n',
  ].join('\n');
}
