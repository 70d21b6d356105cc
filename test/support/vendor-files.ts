/**
 * Writes other systems' recordings from their published layouts, sharing no code with the readers. Each holds Fp1, Cz
 * and ECG at 100 Hz, with `valueAt` µV in each recorded sample, and a spike at 0.5 s into its last stretch.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { bytesOf, latin1, sawtooth, series } from './odd-files.ts';

export type Files = Record<string, string | Uint8Array>;
/** As [seconds after 23:59:50 on 5 March 2024, seconds recorded]. */
export type Stretches = [onset: number, seconds: number][];

export const LABELS = ['Fp1', 'Cz', 'ECG'];
export const RATE_HZ = 100;
export const PAUSED: Stretches = [
  [0, 6],
  [20, 5],
];
export const valueAt = (channel: number, sample: number) => sawtooth(sample + 7 * channel) * 3.125;

const clockAt = (seconds: number) =>
  new Date(Date.UTC(2024, 2, 5, 23, 59, 50) + 1000 * seconds).toISOString();
const recordedBefore = (stretches: Stretches, count: number) =>
  stretches.slice(0, count).reduce((sum, [, seconds]) => sum + seconds, 0);
const samplesIn = (stretches: Stretches) => RATE_HZ * recordedBefore(stretches, stretches.length);
const spikeRecorded = (stretches: Stretches) => recordedBefore(stretches, stretches.length - 1) + 0.5;
const frames = (count: number, columns: number, value: (column: number, sample: number) => number) =>
  series(count * columns, (at) => value(at % columns, Math.floor(at / columns)));
const raw = (values: ArrayBufferView) => Buffer.from(values.buffer);
const words = (...values: number[]) => raw(Uint32Array.from(values));

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function nihonKohdenFiles(stretches = PAUSED, signature = 'EEG-1100C V01.00'): Files {
  const start = (size: number) => {
    const file = Buffer.alloc(size);
    for (const at of [0, 0x81]) file.write(signature, at);
    file[0x91] = 1;
    file.writeUInt32LE(0x400, 0x92);
    return file;
  };
  const digitsAt = (seconds: number) => clockAt(seconds).slice(2, 19).replaceAll(/\D/g, '');
  const parts = [start(0x17fe)];
  parts[0][0x411] = stretches.length;
  stretches.forEach(([onset, seconds], index) => {
    parts[0].writeUInt32LE(Buffer.concat(parts).length, 0x412 + 20 * index);
    const head = Buffer.alloc(0x27 + 30);
    head[0] = 1;
    head.write(digitsAt(onset), 0x14, 'hex');
    head.writeUInt16LE(0xc000 | RATE_HZ, 0x1a);
    head.writeUInt32LE(10 * seconds, 0x1c);
    head[0x26] = 3;
    [0, 17, 26].forEach((input, slot) => (head[0x27 + 10 * slot] = input));
    const first = RATE_HZ * recordedBefore(stretches, index);
    const stored = frames(
      seconds * RATE_HZ,
      4,
      (column, sample) => 32_768 + valueAt(column, first + sample) * 10.24,
    );
    parts.push(head, raw(Uint16Array.from(stored, Math.round)));
  });
  const patient = start(0x700);
  patient.write('20240305235950', 0x40);
  for (const [at, text] of [
    [0x604, '7734901'],
    [0x62e, 'Test Patient'],
    [0x64a, 'Female'],
    [0x660, '1961/04/17'],
  ] as const)
    patient.write(text, at);
  const log = start(0x500);
  log.writeUInt32LE(0x480, 0x92 + 22 * 20);
  log[0x412] = log[0x492] = 1;
  log.write('spike', 0x414);
  log.write(
    `0000${String(Math.floor(spikeRecorded(stretches))).padStart(2, '0')}(${digitsAt(stretches.at(-1)[0])})`,
    0x428,
  );
  log.write('0000500000', 0x4a8);
  return {
    'odd.EEG': Buffer.concat(parts),
    'odd.21E': '[ELECTRODE]\r\n0000=Fp1\r\n0017=Cz\r\n0026=ECG\r\n',
    'odd.PNT': patient,
    'odd.LOG': log,
  };
}

export function persystFiles(stretches = PAUSED, wide = false): Files {
  const stored = frames(samplesIn(stretches), 3, (column, sample) => valueAt(column, sample) * 8);
  const lay = [
    `[FileInfo] File=odd.dat FileType=Interleaved SamplingRate=${RATE_HZ} HeaderLength=0`,
    `Calibration=0.125 WaveformCount=3 DataType=${wide ? 7 : 0} [ChannelMap]`,
    ...LABELS.map((label, index) => `${label}-Ref=${index + 1}`),
    '[Patient] First=Test Last=Patient Sex=f Hand=r ID=7734901 BirthDate=04/17/61',
    'TestDate=03/05/2024 TestTime=23:59:50 [SampleTimes]',
    ...stretches.map(
      ([onset], index) => `${RATE_HZ * recordedBefore(stretches, index)}=${(86_390 + onset) % 86_400}`,
    ),
    `[Comments] ${spikeRecorded(stretches)},0.000,0,65536,spike `,
  ].flatMap((lines) => lines.split(' '));
  return { 'odd.lay': lay.join('\r\n'), 'odd.dat': raw((wide ? Int32Array : Int16Array).from(stored)) };
}

/** One block a second, with a header on the first only unless `headers` says on all. */
export function mffFiles(stretches = PAUSED, headers: 'all' | 'first' = 'first', blockSeconds = [1]): Files {
  const xml = (root: string, content: string) =>
    `<?xml version="1.0" encoding="UTF-8"?><${root} xmlns="http://www.egi.com/${root}">${content}</${root}>`;
  const tags = (name: string, fields: object) =>
    `<${name}>${Object.entries(fields)
      .map(([tag, text]) => `<${tag}>${text}</${tag}>`)
      .join('')}</${name}>`;
  const sizes = stretches.map(([, seconds]) => {
    const own = [];
    for (let left = seconds; left > 0; left -= own.at(-1))
      own.push(Math.min(left, blockSeconds[own.length % blockSeconds.length]));
    return own.map((each) => each * RATE_HZ);
  });
  const signal = (channels: number[]) => {
    let first = 0;
    const blocks = sizes.flat().flatMap((samples, block, all) => {
      const table = [
        ...channels.map((_, slot) => 4 * samples * slot),
        ...channels.map(() => (RATE_HZ << 8) | 32),
      ];
      const isHeaded = headers === 'all' || samples !== all[block - 1];
      const values = channels.flatMap((channel) => series(samples, (at) => valueAt(channel, first + at)));
      first += samples;
      return [
        isHeaded
          ? words(1, 20 + 4 * table.length, 4 * values.length, channels.length, ...table, 0)
          : words(0),
        raw(Float32Array.from(values)),
      ];
    });
    return Buffer.concat(blocks);
  };
  const epochs = stretches.map(([onset, seconds], index) => {
    const before = sizes.slice(0, index).flat().length;
    return tags('epoch', {
      beginTime: onset * 1e6,
      endTime: (onset + seconds) * 1e6,
      firstBlock: before + 1,
      lastBlock: before + sizes[index].length,
    });
  });
  const sensors = [
    ['Fp1', 0, -3, 9, 1],
    ['Cz', 0, 0, 1, 8],
    ['Nasion', 2, 0, 10, -2],
    ['Left periauricular point', 2, -8, 1, -2],
    ['Right periauricular point', 2, 8, 1, -2],
  ];
  const layout = sensors.map(([name, type, x, y, z], index) =>
    tags('sensor', { name, number: index + 1, type, x, y, z }),
  );
  const field = (name: string, data: string) => tags('field', { name, data });
  const zoned = (seconds: number) => `${clockAt(seconds).slice(0, 23)}000-08:00`;
  const files = {
    'info.xml': xml('fileInfo', `<mffVersion>3</mffVersion><recordTime>${zoned(0)}</recordTime>`),
    'info1.xml': xml(
      'dataInfo',
      '<generalInformation><fileDataType><EEG/></fileDataType></generalInformation>',
    ),
    'info2.xml': xml(
      'dataInfo',
      '<generalInformation><fileDataType><PNSData/></fileDataType></generalInformation>',
    ),
    'epochs.xml': xml('epochs', epochs.join('')),
    'coordinates.xml': xml(
      'coordinates',
      `<sensorLayout><sensors>${layout.join('')}</sensors></sensorLayout>`,
    ),
    'pnsSet.xml': xml(
      'PNSSet',
      `<sensors>${tags('sensor', { name: 'ECG', number: 0, unit: 'uV' })}</sensors>`,
    ),
    'subject.xml': xml(
      'patient',
      `<fields>${field('Last (Family) Name', 'Patient')}${field('First (Given) Name', 'Test')}${field('Patient ID', '7734901')}${field('Date of Birth', '1961-04-17')}${field('Gender', 'Female')}</fields>`,
    ),
    'Events_User.xml': xml(
      'eventTrack',
      `<name>User</name><trackType>EVNT</trackType>${tags('event', { beginTime: zoned(stretches.at(-1)[0] + 0.5), duration: 1000, code: 'comm', label: 'spike' })}`,
    ),
    'signal1.bin': signal([0, 1]),
    'signal2.bin': signal([2]),
  };
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`odd.mff/${name}`, content]));
}

export function simpleBinaryFiles(stretches = PAUSED, version = 4): Files {
  const count = samplesIn(stretches);
  const starts = stretches.map((_, index) => RATE_HZ * recordedBefore(stretches, index));
  const [bits, range] = version === 2 ? [16, 8192] : [0, 0];
  const head = raw(
    Uint16Array.of(
      0,
      version,
      2024,
      3,
      5,
      23,
      59,
      50,
      0,
      0,
      RATE_HZ,
      3,
      1,
      bits,
      range,
      count >> 16,
      count,
      2,
    ),
  ).swap16();
  const values = frames(count, 5, (column, sample) => {
    if (column < 3) return valueAt(column, sample) * (version === 2 ? 8 : 1);
    return Number(column === 3 ? starts.includes(sample) : sample === RATE_HZ * spikeRecorded(stretches));
  });
  const data =
    version === 2
      ? raw(Int16Array.from(values)).swap16()
      : version === 6
        ? raw(Float64Array.from(values)).swap64()
        : raw(Float32Array.from(values)).swap32();
  return { 'odd.raw': Buffer.concat([head, latin1('epocspik'), data]) };
}

export function curryFiles(stretches = PAUSED, settings: object = {}): Files {
  const block = (name: string, fields: object) => [
    `${name} START`,
    ...Object.entries(fields).map(([key, value]) => `   ${key} = ${value}`),
    `${name} END`,
  ];
  const list = (name: string, rows: string[]) => [
    `${name} START_LIST\t# Do not edit!`,
    ...rows,
    `${name} END_LIST`,
  ];
  const start = { StartYear: 2024, StartMonth: 3, StartDay: 5, StartHour: 23, StartMin: 59, StartSec: 50 };
  const sizes = { NumSamples: samplesIn(stretches), NumTrials: 1, NumChannels: 3, SampleFreqHz: RATE_HZ };
  const parameters = [
    block('DATA_PARAMETERS', {
      DataByteOrder: 'INTEL',
      DataSampOrder: 'SAMP',
      DataFormat: 6,
      ...start,
      ...sizes,
      ...settings,
    }),
    ...['', '_OTHERS'].map((group) => block(`DEVICE_PARAMETERS${group}`, { DataUnit: 'uV' })),
    list('LABELS', ['Cz', 'Ref', 'Fp1']),
    list('CHAN_IN_FILE', ['2', '0', '1']),
    list('SENSORS', ['0 0 100', '0 0 0', '30 -80 30']),
    list('LABELS_OTHERS', ['ECG']),
    list('CHAN_IN_FILE_OTHERS', ['3']),
  ];
  const resumed = RATE_HZ * (spikeRecorded(stretches) - 0.5);
  const events = [
    list('LOCATION_LIST', [clockAt(stretches.at(-1)[0]).split(/\D/).join('\t'), '0 0 0 -1 0 0 0']),
    list(
      'NUMBER_LIST',
      [resumed, resumed + 50].map((sample) => [sample, 0, 2, -1, sample, sample].join('\t')),
    ),
    list('REMARK_LIST', ['', 'spike']),
  ];
  return {
    'odd.cdt': raw(Float32Array.from(frames(samplesIn(stretches), 3, valueAt))),
    'odd.cdt.dpa': parameters.flat().join('\r\n'),
    'odd.cdt.ceo': events.flat().join('\r\n'),
  };
}

function matElement(type: number, ...parts: Uint8Array[]) {
  const content = Buffer.concat(parts);
  return Buffer.concat([words(type, content.length), content, Buffer.alloc(-content.length & 7)]);
}

/** A number, a text, a matrix of three rows, or an array of structs. */
function matArray(value, name = '') {
  const head = (kind: number, ...shape: number[]) => [
    matElement(6, words(kind, 0)),
    matElement(5, words(...shape)),
    matElement(1, bytesOf(name)),
  ];
  if (typeof value === 'number')
    return matElement(14, ...head(6, 1, 1), matElement(9, raw(Float64Array.of(value))));
  if (typeof value === 'string')
    return matElement(14, ...head(4, 1, value.length), matElement(4, Buffer.from(value, 'utf16le')));
  if (value instanceof Float32Array)
    return matElement(14, ...head(7, 3, value.length / 3), matElement(7, raw(value)));
  const keys = Object.keys(value[0]);
  const names = matElement(1, ...keys.map((key) => Buffer.concat([bytesOf(key)], 16)));
  return matElement(
    14,
    ...head(2, 1, value.length),
    words(0x4_0005, 16),
    names,
    ...value.flatMap((member) => keys.map((key) => matArray(member[key]))),
  );
}

export function eeglabFiles(
  stretches = PAUSED,
  { inside = false, flat = false, compressed = false } = {},
): Files {
  const data = Float32Array.from(frames(samplesIn(stretches), 3, valueAt));
  const cuts = stretches.slice(1).map((_, index) => RATE_HZ * recordedBefore(stretches, index + 1) + 0.5);
  const set = {
    subject: '7734901',
    nbchan: 3,
    trials: 1,
    pnts: data.length / 3,
    srate: RATE_HZ,
    xmin: 0,
    data: inside ? data : 'odd.fdt',
    chanlocs: LABELS.map((labels, index) => ({
      labels,
      X: [80, 0, NaN][index],
      Y: [30, 0, NaN][index],
      Z: [30, 100, NaN][index],
    })),
    event: [
      ...cuts.map((latency) => ({ type: 'boundary', latency, duration: 1400 })),
      { type: 'spike', latency: RATE_HZ * spikeRecorded(stretches) + 1, duration: 0 },
    ],
  };
  const variables = flat
    ? Object.entries(set).map(([name, value]) => matArray(value, name))
    : [matArray([set], 'EEG')];
  const packed = (variable: Buffer) => [words(15, deflateSync(variable).length), deflateSync(variable)];
  const file = Buffer.concat([
    latin1(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`),
    ...(compressed ? variables.flatMap(packed) : variables),
  ]);
  return { 'odd.set': file, ...(inside ? {} : { 'odd.fdt': raw(data) }) };
}

/** One sheet from B3, whose first column is formatted as elapsed time and so counts days. */
export function workbookBytes(rows: (string | number)[][]) {
  const cell = (value, column, row) =>
    typeof value === 'string'
      ? `<c r="${'BCD'[column]}${row}" t="inlineStr"><is><t>${value}</t></is></c>`
      : `<c r="${'BCD'[column]}${row}" s="${1 - column}"><v>${value}</v></c>`;
  const parts = {
    'xl/workbook.xml':
      '<workbook xmlns:r="r"><sheets><sheet name="Spikes" sheetId="1" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="s.xml"/></Relationships>',
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="46"/></cellXfs></styleSheet>',
    'xl/s.xml': `<worksheet><sheetData>${rows.map((row, at) => `<row r="${at + 3}">${row.map((value, column) => cell(value, column, at + 3)).join('')}</row>`).join('')}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}
