import { expect, test } from 'vitest';
import { makeChannel } from '../../../../src/core/eeg/memory-recording.ts';
import { readDigitisation } from '../../../../src/core/formats/electrode-files.ts';
import { placeElectrodes } from '../../../../src/core/source/electrode-places.ts';
import { distance, type Point, rigid, transform } from '../../../../src/core/space/affine.ts';
import { mne } from '../../../support/sources.ts';

const channels = mne.names.map((name) => makeChannel(name, 100));
const inHead = mne.names.map((name, slot) => [name, mne.placesMm[slot] as Point] as const);
const LANDMARKS = [
  ['Nz', [0, 114, 0]],
  ['LPA', [-82, 0, 0]],
  ['RPA', [82, 0, 0]],
] as [string, Point][];
/** As a digitiser has them: on axes of its own. */
const askew = (places: readonly (readonly [string, Point])[], unitMm = 1) =>
  places.map(
    ([name, mm]) =>
      [name, transform(rigid([20, -35, 12, 0.2, -0.1, 1.6]), mm).map((value) => value / unitMm)] as const,
  );

function fileOf(name: string, text: string) {
  const bytes = new TextEncoder().encode(text);
  return {
    name,
    size: bytes.length,
    readInto: (target: Uint8Array, at: number) => target.set(bytes.subarray(at, at + target.length)),
  };
}
const rows = (places, separator = '\t') =>
  places.map(([name, mm]) => [name, ...mm].join(separator)).join('\r\n');
const degrees = (radians: number) => (180 * radians) / Math.PI;
const bvef = (places) =>
  `<?xml version="1.0"?><Electrodes>${places
    .map(
      ([name, [x, y, z]]) =>
        `<Electrode><Name>${name}</Name><Theta>${degrees(Math.atan2(Math.hypot(x, y), z))}</Theta><Phi>${degrees(Math.atan2(y, x))}</Phi><Radius>${Math.hypot(x, y, z)}</Radius></Electrode>`,
    )
    .join('')}</Electrodes>`;
const all = [...LANDMARKS, ...inHead];
const sidecar = JSON.stringify({
  EEGCoordinateUnits: 'm',
  AnatomicalLandmarkCoordinates: Object.fromEntries(askew(LANDMARKS, 1000)),
});

test.each([
  [
    'an .sfp in cm',
    'a.sfp',
    rows(askew(all, 10), '  ').replace('Nz', 'FidNz').replace('LPA', 'FidT9').replace('RPA', 'FidT10'),
    0.1,
  ],
  [
    'an .elc with labels below',
    'a.ELC',
    `# ASA\nUnitPosition mm\nPositions\n${askew(all)
      .map(([, mm]) => mm.join(' '))
      .join('\n')}\nLabels\n${all.map(([name]) => name).join('\t')}\n`,
    0.1,
  ],
  [
    'an .elc with a name on each line',
    'a.elc',
    `Positions\n${askew(all)
      .map(([name, mm]) => `${name} :\t${mm.join('\t')}`)
      .join('\n')}\nNumberHeadShapePoints= 1\nHeadShapePoints\n1 2 3`,
    0.1,
  ],
  ['a .bvef', 'a.bvef', bvef(askew(all)), 0.1],
  [
    'a BIDS table in m, with landmarks beside it',
    'electrodes.tsv',
    `name\tx\ty\tz\n${rows(askew(inHead, 1000))}\nECG\tn/a\tn/a\tn/a`,
    0.1,
    sidecar,
  ],
  [
    'a table in the head frame, with old names',
    'electrodes.tsv',
    `name\tx\ty\tz\n${rows(inHead).replace(/^T7/m, 't3')}`,
    0.1,
  ],
  ['a table on unknown axes', 'electrodes.tsv', `name\tx\ty\tz\n${rows(askew(inHead))}`, 4],
])('%s gives the places in the head frame', (_, name, text, withinMm, beside?) => {
  const placed = placeElectrodes(
    channels,
    readDigitisation(fileOf(name, text), beside && fileOf('coordsystem.json', beside)),
  );
  expect(placed).toMatchObject({ origin: 'digitised', warnings: [] });
  expect(Math.max(...inHead.map(([, mm], slot) => distance(mm, placed.electrodes[slot].mm)))).toBeLessThan(
    withinMm,
  );
});

const placedBy = (name: string, text: string) =>
  placeElectrodes(channels, readDigitisation(fileOf(name, text)));

test('an electrode that was not digitised takes its standard place, with a warning', () => {
  const { electrodes, warnings } = placedBy('a.sfp', rows(all.filter(([name]) => name !== 'C3')));
  expect(warnings).toEqual(['Standard positions stand in for C3.']);
  expect(distance(electrodes[8].mm, inHead[8][1])).toBeLessThan(10);
});

test("a numbered net is placed by its recording's own positions", () => {
  const net = inHead.map(([, positionMm], slot) =>
    makeChannel(`E${slot + 1}`, 100, { kind: 'eeg', positionMm }),
  );
  expect(placeElectrodes(net, null)).toMatchObject({
    origin: 'recording',
    electrodes: inHead.map(([, mm]) => ({ mm })),
  });
});

test.each([
  ['a.sfp', rows(inHead.map(([name, [x, y, z]]) => [name, [-x, y, z]])), /do not lie where their names say/],
  ['a.sfp', rows(inHead.map(([, mm], slot) => [`X${slot}`, mm])), /name only 0 of/],
  ['a.sfp', rows(inHead.map(([name, [x, y]]) => [name, [4 * x, 4 * y, 1]])), /size and shape of a head/],
  ['a.sfp', rows([...inHead, inHead[0]]), /a\.sfp.*"Fp1" more than one/],
  ['a.sfp', '', /a\.sfp.*no list of electrodes/],
  ['a.tsv', 'onset\tduration\n1\t2', /a\.tsv.*name, x, y and z/],
  ['a.elc', 'Positions\n1 2 3\n4 5 6\nLabels\nCz', /2 positions and 1 labels/],
  ['a.bvef', '<Electrodes><Electrode>', /a\.bvef.*not valid XML/],
  ['a.edf', '0', /no file of electrode positions/],
])('a faulty %s is refused with the cause (%#)', (name, text, message) => {
  expect(() => placedBy(name, text)).toThrow(message);
});
