import { expect, test } from 'vitest';
import { heatMap } from '../../../../src/shared/figures/heat-map.ts';
import { cssColourAt, LIGHT } from '../../../../src/shared/figures/palette.ts';

const scale = { title: 'Power', low: 0, high: 1 };
const svgOf = (map) => (heatMap({ x: { from: 0, to: 1 }, scale, ...map }, LIGHT) as { svg: string }).svg;
const topOf = (svg: string, share: number) => {
  const path = svg.split('<path').find((part) => part.includes(cssColourAt(LIGHT.sequential, share)));
  return Number(/M\S+ ([\d.]+)H/.exec(path!)![1]);
};

test('numeric rows rise from the bottom and named rows fall from the top', () => {
  const numeric = svgOf({ rows: [[0], [1]], y: { from: 0, to: 2 } });
  const named = svgOf({ rows: [[0], [1]], y: { labels: ['a', 'b'] } });
  expect(topOf(numeric, 0)).toBeGreaterThan(topOf(numeric, 1));
  expect(topOf(named, 0)).toBeLessThan(topOf(named, 1));
});

test('labels stay text and missing values leave no trace', () => {
  const svg = svgOf({ rows: [[NaN]], y: { labels: ['<script>'] } });
  expect(svg).not.toMatch(/<script>|NaN/);
});
