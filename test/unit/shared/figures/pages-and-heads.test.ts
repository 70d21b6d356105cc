import { expect, test } from 'vitest';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { readPage } from '../../../../src/core/review/page.ts';
import { argMax } from '../../../../src/core/stats/descriptive.ts';
import { headPlotFigure } from '../../../../src/shared/figures/head-plot.ts';
import { electrodePoint, headFor, unmappedRings } from '../../../../src/shared/figures/head.ts';
import { drawPage } from '../../../../src/shared/figures/page/draw-page.ts';
import { layOutPage } from '../../../../src/shared/figures/page/geometry.ts';
import { LIGHT } from '../../../../src/shared/figures/palette.ts';
import { tracesFigure } from '../../../../src/shared/figures/traces.ts';
import { eegOf, NO_FILTERS, sine, spike } from '../../../support/review.ts';

const PIXELS_PER_MM = 4.4;
const PAGE = readPage(
  eegOf((name, t) => (name === 'F7' ? -70 * spike(t - 14.25) : 0)),
  { onset: 10, duration: 10 },
  { montage: 'LB-18.1', filters: NO_FILTERS },
);

/** The lines that drawing the page gives at 7 µV/mm. */
function linesDrawn(overlays = [], gains = {}) {
  const lines = [];
  const line = (points, stroke) =>
    lines.push({
      ...stroke,
      xs: [...points].filter((_, i) => i % 2 === 0),
      ys: [...points].filter((_, i) => i % 2 === 1),
    });
  const layout = layOutPage(
    PAGE,
    { left: 0, top: 0, width: 1400, height: 1200 },
    { pixelsPerUv: PIXELS_PER_MM / 7, gains },
  );
  const scene = { layout, gaps: [], overlays, startTime: null, resolution: 1, traceWidth: 1 };
  drawPage({ line, polygon: line, box() {}, text() {} }, scene, LIGHT);
  return lines;
}
const leftTraces = (lines) => lines.filter(({ colour }) => colour === LIGHT.left);
const riseMm = ({ ys }) => (ys[0] - Math.min(...ys)) / PIXELS_PER_MM;

test('a negative peak of 70 µV rises 10 mm at 7 µV/mm, and twice that at double gain', () => {
  expect(riseMm(leftTraces(linesDrawn())[1])).toBeCloseTo(10, 3);
  expect(riseMm(leftTraces(linesDrawn([], { 'F7-T7': 2 }))[1])).toBeCloseTo(20, 3);
});

test('an overlay sits on its sample', () => {
  const lines = linesDrawn([{ onset: 14.25, duration: 0, label: 'spike', colour: 'green' }]);
  const { xs, ys } = leftTraces(lines)[1];
  expect(lines.find(({ colour }) => colour === 'green').xs[0]).toBeCloseTo(xs[argMax(ys.map((y) => -y))], 2);
});

test('the four statuses differ in shape, whatever their colour', () => {
  const shapes = ['marked', 'proposed', 'accepted', 'rejected'].map((status) =>
    JSON.stringify(
      linesDrawn([{ onset: 12, duration: 0, label: 'spike', status }]).map(({ xs, dash }) => [
        xs.length < 9 && xs,
        dash,
      ]),
    ),
  );
  expect(new Set(shapes).size).toBe(4);
});

test('an excerpt states montage, filters, time and calibration, and keeps a label as text', () => {
  const overlays = [{ onset: 12, duration: 1, label: '<script>&' }];
  const { svg } = tracesFigure(PAGE, LIGHT, { overlays, startTime: '2020-01-01T23:59:55' });
  expect(svg).toMatch(/LB-18\.1\); LFF off, HFF off, notch off.*From 00:00:05, 0:00:10\.0/);
  expect(svg).toMatch(/\d+ µV, 1 s/);
  expect(svg).toContain('&#60;script&#62;&#38;');
});

test("an excerpt's calibration mark lies under the time axis, where it covers no trace", () => {
  const { svg } = tracesFigure(PAGE, LIGHT);
  const yOf = (text: string) => Number(new RegExp(`y="([\\d.]+)"[^>]*>${text}<`).exec(svg)[1]);
  expect(yOf('\\d+ µV, 1 s')).toBeGreaterThan(yOf('0:00:1\\d') + 14);
});

test('a left frontal negativity is drawn blue at the front left, under the letter L', () => {
  const values = STANDARD_19.map((name) => (name === 'F3' ? -100 : 0));
  const { svg } = headPlotFigure({ electrodes: STANDARD_19, values, scale: 'voltage', unit: 'µV' }, LIGHT, {
    size: 200,
  });
  const placeOf = (text) =>
    svg
      .match(new RegExp(`<text x="([\\d.]+)" y="([\\d.]+)"[^>]*>${text}<`))
      .slice(1)
      .map(Number);
  expect(['L', 'T7', 'F3', 'F4', 'T8', 'R'].map((text) => placeOf(text)[0] < 100)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(placeOf('Fz')[1]).toBeLessThan(placeOf('Pz')[1]);
  // The first band above the lowest covers all but a hole around the deepest point.
  const hole = svg
    .match(/<path d="([^"]+)"/)[1]
    .split('Z')[1]
    .match(/[\d.]+/g)
    .map(Number);
  const away = STANDARD_19.map((name) => Math.hypot(hole[0] - placeOf(name)[0], hole[1] - placeOf(name)[1]));
  expect(STANDARD_19[argMax(away.map((distance) => -distance))]).toBe('F3');
});

test('a head plot is blank where no electrode lies, as at the back without O1 and O2', () => {
  const ringsOf = (electrodes) => unmappedRings(headFor(electrodes, 0, 0, 1), electrodes);
  expect(ringsOf(STANDARD_19)).toEqual([]);
  const [, mapped] = ringsOf(STANDARD_19.filter((name) => !name.startsWith('O')));
  const downward = mapped.filter((_, index) => index % 2 === 1);
  const head = headFor(STANDARD_19, 0, 0, 1);
  expect(Math.min(...downward)).toBeCloseTo(-1, 2);
  expect(Math.max(...downward)).toBeGreaterThan(electrodePoint(head, 'P7')[1]);
  expect(Math.max(...downward)).toBeLessThan(electrodePoint(head, 'O1')[1]);
});

test('only significant electrodes are ringed', () => {
  const plot = {
    electrodes: STANDARD_19,
    values: STANDARD_19.map((_, index) => index),
    scale: 'statistic',
    unit: 'F',
  };
  const { svg } = headPlotFigure({ ...plot, significant: ['O1', 'O2'] }, LIGHT);
  expect(svg.match(/<circle[^>]*fill="#ffffff" stroke=/g)).toHaveLength(2);
});

test.each([
  ['a large 3 Hz seizure', 3, 200, false],
  ['gradient artefact', 60, 250, true],
  ['a unit 1,000 times too large', 1, 20_000, true],
])('%s is clipped only if it would ink over the page', (_, hz, uv, isOffScale) => {
  const page = readPage(
    eegOf((__, t) => uv * sine(hz, t)),
    { onset: 10, duration: 10 },
    { montage: 'recorded', filters: NO_FILTERS },
  );
  expect(
    layOutPage(page, { left: 0, top: 0, width: 1060, height: 560 }, { pixelsPerUv: 0.54 }).isOffScale,
  ).toBe(isOffScale);
});
