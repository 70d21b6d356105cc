import { describe, expect, test } from 'vitest';
import { makeChannel } from '../../../../src/core/eeg/memory-recording.ts';
import { delimitedText, readColumns } from '../../../../src/core/formats/delimited.ts';
import { parseEventTable } from '../../../../src/core/formats/events/read-table.ts';
import { eventTable } from '../../../../src/core/formats/events/write-table.ts';
import { latin1, memorySource } from '../../../support/odd-files.ts';

const RECORDING = {
  channels: [makeChannel('Cz', 200)],
  durationSeconds: 7200,
  startTime: '2024-03-05T23:30:00',
};

function read(content: string | Uint8Array, recording?, choices = {}) {
  const context = { name: 'left.txt', recording, choices, warnings: [] };
  const events = parseEventTable(memorySource(context.name, content), context);
  return {
    events,
    rows: events.map(({ onset, duration, label }) => [onset, duration, label]),
    warnings: context.warnings.join('\n'),
  };
}
const onsets = (...table: Parameters<typeof read>) => read(...table).events.map(({ onset }) => onset);

describe('the same two events', () => {
  const BIDS = 'onset\tduration\ttrial_type\n1.5\t0\tspike\n1234.25\t2.5\tyeux fermés\n';
  test.each([
    ['BIDS', BIDS],
    ['a byte-order mark and CRLF', `\uFEFF${BIDS.replaceAll('\n', '\r\n')}`],
    ['old Mac line ends', BIDS.replaceAll('\n', '\r')],
    ['UTF-16 with a mark', Buffer.from(`\uFEFF${BIDS}`, 'utf16le')],
    ['big-endian UTF-16 without one', Buffer.from(BIDS, 'utf16le').swap16()],
    ['Latin-1', latin1(BIDS)],
    ['quoted CSV', '"Time","Duration","Label"\n"1.5","0","spike"\n"1,234.25","2.5","yeux fermés"'],
    ['German Excel', 'sep=;\nONSET;DURATION;TYPE;;\n1,5;n/a;spike;;\n;;;;\n1.234,25;2,5;yeux fermés;;\n'],
    [
      'titles and blank rows',
      'Spike onset times, ward 4\nStart time,10:00:00\n\nonset, duration, description\n\n1.5, , spike\n1234.25, 2.5, yeux fermés\n',
    ],
    ['start and end in another order', 'Event|End|Start\nspike|1.5|1.5\nyeux fermés|1236.75|1234.25'],
    ['milliseconds', 'latency (ms),duration_ms,type\n1500,0,spike\n1234250,2500,yeux fermés'],
    ['a row of units', 'onset;duration;label\nms;s;\n1500;0;spike\n1234250;2,5;yeux fermés'],
    ['samples', 'Onset [samples],Length [samples],Label\n300,0,spike\n246850,500,yeux fermés'],
    [
      'a BIDS sample column beside the onset',
      'sample\tonset\tduration\ttrial_type\tresponse_time\n7\t1.5\t0\tspike\t3\n9\t1234.25\t2.5\tyeux fermés\t4',
    ],
    ['hh:mm:ss', 'elapsed,duration,label\n00:00:01.5,0,spike\n0:20:34.25,00:00:02.5,yeux fermés'],
    ['times of day', 'time,end,label\n23:30:01.5,n/a,spike\n23:50:34.25,23:50:36.75,yeux fermés'],
    ['dates', 'time,duration,label\n2024-03-05 23:30:01.5,0,spike\n2024-03-05T23:50:34.25,2.5,yeux fermés'],
    [
      'aligned columns',
      'onset (s)   duration (s)  label\n---------   ------------  -----\n     1.5    0     spike\n  1234.25  2.5   yeux fermés',
    ],
    ['single spaces', 'onset duration label\n1.5 0 spike\n1234.25 2.5 yeux fermés'],
    [
      "MNE's annotations",
      '# MNE-Annotations\n# onset, duration, description\n1.5,0.0,spike\n1234.25,2.5,yeux fermés\n',
    ],
    ['the label first, as Brainstorm writes', 'spike, 1.5, 0\nyeux fermés, 1234.25, 2.5\n'],
    ['the label first, with decimal commas', 'spike;1,5;0\r\nyeux fermés;1234,25;2,5'],
    ['AnyWave', '// AnyWave Marker File\nspike\t-1\t1.5\t0\t#ff0000\nyeux fermés\t7\t1234.25\t2.5\tF7,T7'],
    [
      'AnyWave by way of a spreadsheet',
      '// ANYWAVE MARKER FILE;;;\nspike;-1;1,5;0\nyeux fermés;7;1234,25;2,5',
    ],
    ['a .tse file', 'version = tse_v1.0.0\n\n1.5000\t1.5000\tspike\t1.0\n1234.25\t1236.75\tyeux fermés\t0.5'],
    [
      'MNE without a date',
      'onset,duration,description\n1970-01-01 00:00:01.500,0.0,spike\n1970-01-01 00:20:34.250,2.5,yeux fermés',
    ],
    ['minutes and seconds', 'Min,Sec,Duration,Type\n0,1.5,0,spike\n20,34.25,2.5,yeux fermés'],
    [
      'starts and ends in two columns each',
      'Type;Start (min);(s);End min;End sec\nspike;0;1,5;;\nyeux fermés;20;34,25;20;36,75',
    ],
    [
      'the same time in two units',
      'onset (min),onset (s),duration,label\n0.03,1.5,0,spike\n20.57,1234.25,2.5,yeux fermés',
    ],
    [
      'a time of day in four columns',
      'h,m,s,ms,duration,label\n23,30,1,500,0,spike\n23,50,34,250,2.5,yeux fermés',
    ],
    ['dotted times of day', 'time;duration;label\n23.30.01,5;0;spike\n23.50.34.25;2,5;yeux fermés'],
    ['lettered times', 'time,duration,label\n0m1.5s,0,spike\n20 min 34.25 s,2.5,yeux fermés'],
    ['day numbers', 'time,duration,label\nd1 23:30:01.5,0,spike\nDay 1 23.50.34.25,2.5,yeux fermés'],
    ['day numbers and no header', 'd1 23:30:01.5\t0\tspike\nd1 23:50:34.25\t2.5\tyeux fermés'],
    ['dates and no header', '2024-03-05 23:30:01.5,0,spike\n2024-03-05 23:50:34.25,2.5,yeux fermés'],
    [
      'dates in either order',
      'time,duration,label\n05/03/2024 23:30:01.5,0,spike\n3/5/24 11:50:34.25 PM,2.5,yeux fermés',
    ],
    ['a decomposed accent', BIDS.normalize('NFD')],
    ['no header', '1.5,0,spike\n1234.25,2.5,yeux fermés'],
    ['no header, with tabs', '1,5\t0\tspike\n1234,25\t2,5\tyeux fermés'],
  ])('are read from %s', (_, content) => {
    expect(read(content, RECORDING).rows).toEqual([
      [1.5, 0, 'spike'],
      [1234.25, 2.5, 'yeux fermés'],
    ]);
  });
});

test.each([
  '2.8\n508.39\n',
  '2,8\n508,39',
  'Spike times\n2.8\n\n508.39',
  'Time (ms)\n2800\n508390',
  'onset\n2,8\n508,39',
  'From the second reading\n2.8 s\n08:28.39',
])('the bare column %j is two times', (content) => expect(onsets(content)).toEqual([2.8, 508.39]));

test('an FSL file takes its label from its name, and 0 0 0 means no events', () => {
  expect(read('0  30 1\n6.0e+01\t30\t0.5\n').events).toEqual([
    { onset: 0, duration: 30, label: 'left' },
    { onset: 60, duration: 30, label: 'left', score: 0.5 },
  ]);
  expect(read('0 0 0\n').events).toEqual([]);
});

test('rows keep their order, channels and scores, and a header alone is no events', () => {
  expect(read('onset\tchannels\tscore\n9\tF7,T7\t0.5\n1\tn/a\tn/a').events).toEqual([
    { onset: 9, duration: 0, label: 'event', channels: ['F7', 'T7'], score: 0.5 },
    { onset: 1, duration: 0, label: 'event' },
  ]);
  expect(read('onset\tduration\ttrial_type\n').events).toEqual([]);
});

test('a stray quote stays text and swallows no row', () => {
  expect(
    read('onset,label\n1,"sharp" wave\n2,5" lead\n3,"two\nlines"\n4,left, then right').events.map(
      ({ label }) => label,
    ),
  ).toEqual(['"sharp" wave', '5" lead', 'two\nlines', 'left, then right']);
});

test('one stray byte spoils no other letter, and an empty first cell shifts no column', () => {
  expect(read(Buffer.concat([Buffer.from('onset,label\n1,éé\n2,a'), latin1('\xff')])).rows[0]).toEqual([
    1,
    0,
    'éé',
  ]);
  expect(read('\t1.5\t1\n5\t2\t1')).toMatchObject({
    rows: [[5, 2, 'left']],
    warnings: expect.stringMatching(/onset: line 1/),
  });
});

test('times of day run on past midnight', () => {
  expect(onsets('time\n23:59:00\n00:10:00', RECORDING)).toEqual([1740, 2400]);
});

test('a guess is never silent', () => {
  expect(read(latin1('onset,label\n1,é')).warnings).toMatch(/encoding was guessed/);
  expect(read('2,8\n508,39').warnings).toMatch(/decimal comma, not as two columns/);
  expect(read('onset,label\nn/a,a\n2,b').warnings).toMatch(/want of an onset: line 2/);
  expect(read('onset (ms),duration\n1000,500').warnings).toMatch(/"duration" has no unit/);
});

test("the user's choices settle what a table leaves open", () => {
  expect(onsets('1500\n', undefined, { unit: 'ms' })).toEqual([1.5]);
  expect(read(latin1('onset,label\n1,\xef\xe8\xea'), undefined, { codePage: 'windows-1251' }).rows).toEqual([
    [1, 0, 'пик'],
  ]);
  expect(onsets('time\n23:31:00', { ...RECORDING, durationSeconds: 86_400 }, { origin: 'clock' })).toEqual([
    60,
  ]);
});

test.each([
  ['', /left.txt: the file is empty/],
  ['Dear colleague,\nthank you.', /no column of times/],
  ['PK\x03\x04…', /workbook/],
  ['a,b\n1,2', /none of the columns on line 1/],
  ['onset,Onset\n1,2', /could both be the onset/],
  ['10\t12\n20\t25', /durations or end times/],
  ['4100 4120 FIA\n9200 9232 FIA\n12000 None FIA', /durations or end times/],
  ['4100;4120\n9200;9232\n12000;1203', /durations or end times/],
  ['4100\t4120\tseizure', /durations or end times/],
  ['4100 4120 1', /durations or end times/],
  ['seizure, 4100, 4120', /third column could be/],
  ['1, 12.5, 0\n2, 14, 0\n1, 30, 0', /durations or end times/],
  ['Min,Sec\n2,5\n3,700', /line 3: "Min" and "Sec" neither add up/],
  ['Min,Sec\n2,5\n,20', /line 3: "Min" and "Sec" neither add up/],
  ['time\nd2 03:00:00', /needs a recording/],
  ['onset,duration,label\n1,5,0,spike', /line 2 has 4 cells/],
  ['onset,label\n"1,234",a', /line 2: "1,234" under "onset" could mean 1.234 or 1234/],
  ['title\n\nonset,label\n1,"a\nb"\nsoon,c', /line 6: "soon" under "onset" is not a time/],
  ['onset\tduration\nsoon\t1\n2\t1', /line 2: "soon"/],
  ['1\n2\nx\n', /line 3: "x"/],
  ['#DIV/0!\t1\t1\n5\t2\t1', /line 1: "#DIV\/0!"/],
  ['start,end\n5,4', /line 2: the event ends before it starts/],
  ['sample\n500', /in samples, so the recording is needed/],
  ['onset\n1e9', /line 2: .*limit of 30 days/],
  ['1\n'.repeat(1_100_000), /limit of 1,000,000 events/],
])('an unusable table is refused with its cause (%#)', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('times that fit both the clock and the elapsed time are refused', () => {
  expect(() => read('time\n23:31:00', { ...RECORDING, durationSeconds: 86_400 })).toThrow(
    /both as times of day and/,
  );
});

test('a table past the size limit is refused unread', () => {
  const source = { name: 'big.csv', size: 2 ** 30, readInto: () => expect.unreachable() };
  expect(() => parseEventTable(source, { name: source.name, choices: {}, warnings: [] })).toThrow(
    /limit of 200 MB/,
  );
});

test('text that a spreadsheet would run is guarded, and reads back as it was', () => {
  const texts = ['=1+1', '+A', '-2 uV', '@x', "'=already"];
  const text = delimitedText([['name', 'value'], ...texts.map((name) => [name, -1])], ',');
  expect(text.split('\n').slice(1, -1)).toEqual(texts.map((name) => `"'${name}",-1`));
  expect(
    readColumns(memorySource('a.csv', text), ['name', 'value']).rows.map(({ values }) => values.name),
  ).toEqual(texts);
});

test('an unnamed second column is what the user says, and a missing end is an instant', () => {
  expect(read('4100\t4120\ta\n12000\tNone\tb', undefined, { secondColumn: 'end' }).rows).toEqual([
    [4100, 20, 'a'],
    [12_000, 0, 'b'],
  ]);
  expect(read('10\t12', undefined, { secondColumn: 'duration' }).rows).toEqual([[10, 12, 'event']]);
});

test.each([
  'day,time,end\n1,23:59:50,00:00:10\n3,01:00:00,01:00:20\n,02:00:00,02:00:20',
  'Date;Start time;End time\n05.03.2024;23:59:50;00:00:10\n07.03.2024;01:00:00;01:00:20\n07.03.2024;02:00:00;02:00:20',
])('a day in its own column places times of day in a long recording (%#)', (table) => {
  expect(read(table, { ...RECORDING, durationSeconds: 3 * 86_400 }).rows).toEqual(
    [1790, 91_800, 95_400].map((onset) => [onset, 20, 'event']),
  );
});

test("a CHB-MIT summary gives the seizures of the recording's own file", () => {
  const block = (name: string, ...times: number[]) =>
    `File Name: ${name}\r\nFile Start Time: 10:00:00\r\nNumber of Seizures in File: ${times.length / 2}\r\n` +
    times
      .map((time, at) => `Seizure ${(at >> 1) + 1} ${at % 2 ? 'End' : 'Start'} Time:  ${time} seconds\r\n`)
      .join('');
  const summary = block('a_01.edf', 5, 6) + block('a_02.edf', 120, 165, 300, 310) + block('a_03.edf');
  const of = (path: string) => ({ ...RECORDING, source: { path } });
  for (const text of [summary, summary.toUpperCase()])
    expect(read(text, of('/eeg/a_02.edf')).rows).toEqual([
      [120, 45, 'seizure'],
      [300, 10, 'seizure'],
    ]);
  expect(read(summary, of('a_03.edf')).rows).toEqual([]);
  expect(() => read(summary, of('b.edf'))).toThrow(/not among them/);
  expect(() => read(summary)).toThrow(/recording is needed/);
});

test.each([',', '\t'] as const)(
  'labels that look like no label come back from a table with %j',
  (separator) => {
    const events = ['n/a', 'None', '?', '-', 'NaN'].map((label, onset) => ({ onset, duration: 0, label }));
    expect(read(eventTable(events, separator).text).events).toEqual(events);
  },
);

test.each([
  ['b7a2d7f7bfaacabc', '发作开始'],
  ['94ad8dec8a4a8e6e', '発作開始'],
  ['eff0e8f1f2f3ef', 'приступ'],
  ['c7c34f20e9e9', 'ÇÃO éé'],
])('the code page of %s is told from its bytes', (hex, label) => {
  expect(read(Buffer.concat([latin1('onset,label\n1,'), Buffer.from(hex, 'hex')])).rows).toEqual([
    [1, 0, label],
  ]);
});

test.each([
  ['start_m,start_s,end_m,end_s\n2,5,2,50', 125, 45],
  ['Minuten;Seconden\n2;5', 125, 0],
  ['Onset min,Sec,Duration\n2,5,3', 125, 3],
  ['Time (h:m:s),Duration\n0:02:05,3', 125, 3],
  ['Time (min.sec),Label\n2.05,spike', 125, 0],
  ['Clock time,Label\n23:45,spike', 900, 0],
  ['Uhrzeit;Typ\n23.45;spike', 900, 0],
  ['Seizure onset,Seizure offset\n100,120', 100, 20],
  ['EEG onset,EEG termination\n100,120', 100, 20],
  ['Minute,Onset\n2,125', 125, 0],
  ['Epoch,Onset\n2,25', 25, 0],
])('%j is at %d s for %d s', (table, onset, duration) =>
  expect(read(table, { ...RECORDING, durationSeconds: 1000 }).events).toMatchObject([{ onset, duration }]),
);

test.each([
  'Minute,Onset\n0,12.5\n2,5',
  'Epoch,Second\n4,5\n9,12',
  'Page,Sec\n4,5\n9,2',
  'Hour,Time\n1,02:05\n2,10:00',
])('the onsets of %j may be only a part of the time, and are refused', (table) =>
  expect(() => read(table, RECORDING)).toThrow(/or only within/),
);

test('minutes and seconds that lost a digit are refused, and unread ends are mentioned', () => {
  expect(() => read('Time (min.sec),Label\n2.5,spike')).toThrow(/needs two digits/);
  expect(read('Start,Koniec\n100,120\n300,345').warnings).toMatch(/Koniec.* is not read/);
  expect(read('Start,Amplitude\n100,120\n300,45').warnings).toBe('');
});
