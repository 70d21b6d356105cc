import { expect, test } from 'vitest';
import {
  montageText,
  parseMontage,
} from '../../../../src/renderer/workspaces/review/controls/montage-text.ts';
import { PageCache } from '../../../../src/renderer/workspaces/review/page/page-cache.ts';
import { pageSeconds, turned } from '../../../../src/renderer/workspaces/review/paging.ts';
import { momentText, parseClock, parseElapsed } from '../../../../src/shared/time.ts';

const WITH_GAP = {
  durationSeconds: 1000,
  segments: [
    { onset: 0, duration: 45.5 },
    { onset: 900.25, duration: 99.75 },
  ],
};

test('300 mm at 30 mm/s is ten seconds', () => {
  expect(pageSeconds({ mmPerSecond: 30 }, 1200, 4)).toBe(10);
});

test.each([1, -1])(
  'paging in direction %d shows every recorded moment and no page of mere gap',
  (direction) => {
    const duration = 8.7;
    const starts = [direction > 0 ? 0 : 992];
    for (
      let next;
      (next = turned({ onset: starts.at(-1), duration }, direction, WITH_GAP)) !== starts.at(-1);
    )
      starts.push(next);
    const recorded = WITH_GAP.segments.flatMap(({ onset, duration: length }) =>
      Array.from({ length: length * 4 }, (_, i) => onset + i / 4),
    );
    const shows = (start, seconds) => seconds >= start && seconds <= start + duration;
    expect(recorded.filter((seconds) => !starts.some((start) => shows(start, seconds)))).toEqual([]);
    expect(starts.filter((start) => !recorded.some((seconds) => shows(start, seconds)))).toEqual([]);
  },
);

test('a time is read as seconds, minutes or hours', () => {
  expect(['508.4', '8:28,4', '0:08:28.4', '508.4 s', '8:75', 'soon', ''].map(parseElapsed)).toEqual([
    508.4,
    508.4,
    508.4,
    508.4,
    null,
    null,
    null,
  ]);
});

test('a time of day falls on the day nearest the page', () => {
  const typed = ['D3 02:30', 'day 1, 22:00:00', 'D1 21:00', 'D2'];
  expect(typed.map((text) => parseClock(text, '2020-01-01T22:00:00', 72 * 3600, 0))).toEqual([
    28.5 * 3600,
    0,
    null,
    null,
  ]);
  const days = { startTime: '2020-01-01T22:00:00', durationSeconds: 72 * 3600 };
  expect([days, { ...days, startTime: null }].map((line) => momentText(line, 28.5 * 3600))).toEqual([
    'D3 02:30:00',
    '28:30:00',
  ]);
  expect(momentText(days, 7199.99, 1)).toBe('D2 00:00:00.0');
  const at = (nearHours) => parseClock('02:30', '2020-01-01T22:00:00', 72 * 3600, nearHours * 3600) / 3600;
  expect([0, 30, 72].map(at)).toEqual([4.5, 28.5, 52.5]);
});

test('pages that were left before their turn came are never fetched', async () => {
  const asked = [];
  const cache = new PageCache(async ({ onset }) => (asked.push(onset), { onset }));
  for (let onset = 0; onset < 50; onset++) cache.want([{ onset }, { onset: onset + 1 }]);
  await expect.poll(() => cache.get({ onset: 50 })).toEqual({ onset: 50 });
  expect(asked).toEqual([0, 49, 50]);
});

test('the cache lets old pages go', async () => {
  const cache = new PageCache(async ({ onset }) => ({ onset }));
  const onsets = [...Array(30).keys()];
  for (const onset of onsets) {
    cache.want([{ onset }]);
    await new Promise((resolve) => setTimeout(resolve));
  }
  expect(onsets.filter((onset) => cache.get({ onset }))).toEqual(onsets.slice(-8));
});

test('a typed montage takes old names, any case and quoted labels, and writes back the same', () => {
  const { chains, unknown } = parseMontage('fp1 - F7–t3\n\nF7-avg, "EMG 1-2", X9', [
    'Fp1',
    'F7',
    'T7',
    'Avg',
    'EMG 1-2',
  ]);
  expect(chains[0]).toEqual([
    { active: 'Fp1', reference: 'F7' },
    { active: 'F7', reference: 'T7' },
  ]);
  expect(montageText(chains)).toBe('Fp1-F7-T7\nF7-Avg, "EMG 1-2", X9');
  expect(unknown).toEqual(['X9']);
});
