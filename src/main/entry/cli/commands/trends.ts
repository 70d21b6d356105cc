import { z } from 'zod';
import { stage } from '../../../../core/analysis.ts';
import { artefactsOf } from '../../../../core/artefacts/find-artefacts.ts';
import type { EegEvent } from '../../../../core/eeg/events.ts';
import type { Recording } from '../../../../core/eeg/recording.ts';
import { hypnogramOf } from '../../../../core/eeg/sleep-stages.ts';
import { InputError } from '../../../../core/errors.ts';
import { dischargeClasses } from '../../../../core/trends/rates.ts';
import { type TrendTable, trendTable } from '../../../../core/trends/table.ts';
import trends from '../../../../core/trends/trends.analysis.ts';
import { EPOCH_SECONDS } from '../../../../core/trends/trends.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { formatNumber, formatPercent } from '../../../../shared/format.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { eventLane, rateLanes } from '../../../../shared/trends/figures/event-lanes.ts';
import type { Lane } from '../../../../shared/trends/figures/lane.ts';
import { artefactLane } from '../../../../shared/trends/figures/level-lanes.ts';
import { sleepLanes } from '../../../../shared/trends/figures/sleep-lane.ts';
import { lanesOfKinds, signalLanes } from '../../../../shared/trends/figures/stack.ts';
import { trendsFigure } from '../../../../shared/trends/figures/trends-figure.ts';
import { ALL_TRENDS, SIDE_NAMES } from '../../../../shared/trends/wording.ts';
import { writeAtomically } from '../../../frame/files/atomic.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable } from '../command.ts';

interface TrendFlags {
  events?: string;
  figure?: string;
}

/** The default step is the first of these that gives a table of at most so many rows. */
const STEPS_SECONDS = [10, 60, 300, 900, 1800, 3600, 14_400];
const MOST_ROWS = 100;
/** With the spectrograms, the JSON of so many steps is some 100 MB. */
const MOST_STEPS = 50_000;

const parameters = z.object({
  stepSeconds: z
    .number()
    .min(EPOCH_SECONDS)
    .max(86_400)
    .optional()
    .meta({
      title: 'Step',
      unit: 's',
      description: `The length of each row. By default a round one that gives at most ${MOST_ROWS} rows.`,
    }),
});

function stepOf(durationSeconds: number, given: number | undefined): number {
  if (given && durationSeconds / given > MOST_STEPS) {
    const least = Math.ceil(durationSeconds / MOST_STEPS);
    throw new InputError(`--step-seconds must be at least ${least} for a recording of this length.`);
  }
  return given ?? STEPS_SECONDS.find((step) => durationSeconds / step <= MOST_ROWS) ?? STEPS_SECONDS.at(-1)!;
}

function textOf(table: TrendTable): string {
  const whole = (value: number): string => formatNumber(value, 0);
  const columns: [title: string, values: number[], cell: (value: number, step: number) => string][] = [
    ['From', table.onsets, (onset) => elapsedText(onset)],
    ...table.sides.flatMap(({ side, aeegLowerUv, aeegUpperUv, rhythmicity, rhythmHz }): typeof columns => [
      [
        `${SIDE_NAMES[side]} aEEG (µV)`,
        aeegLowerUv,
        (uv, step) => `${whole(uv)}–${whole(aeegUpperUv[step])}`,
      ],
      [
        `${SIDE_NAMES[side]} rhythm`,
        rhythmHz,
        (hz, step) => `${formatPercent(rhythmicity[step])} at ${hz} Hz`,
      ],
    ]),
    ['Asymmetry', table.asymmetry, (index) => `${formatPercent(Math.abs(index))} ${index < 0 ? 'L' : 'R'}`],
    ['Suppressed', table.suppressedShare, (share) => formatPercent(share)],
    ['Heart rate', table.heartRate, whole],
    ['Artefact', table.artefactShare, (share) => formatPercent(share)],
    ...table.classes.map(({ label, perHour }): (typeof columns)[number] => [`${label} (/h)`, perHour, whole]),
  ];
  const shown = columns.filter(([, values]) => values.some(Number.isFinite));
  return textTable([
    shown.map(([title]) => title),
    ...table.onsets.map((_, step) =>
      shown.map(([, values, cell]) => (Number.isNaN(values[step]) ? '–' : cell(values[step], step))),
    ),
  ]);
}

function markLanes(events: readonly EegEvent[], { durationSeconds, segments }: Recording): Lane[] {
  const marks = events.map((event) => ({ ...event, status: 'marked' as const }));
  const labels = dischargeClasses(events).map(([label]) => label);
  return [
    ...sleepLanes(hypnogramOf(events, durationSeconds)),
    ...rateLanes(marks, segments, (label, { series }) => series.at(labels.indexOf(label) % series.length)!),
    eventLane(marks),
  ];
}

export default analysisCommand({
  analysis: {
    ...trends,
    parameters,
    async run(
      request: {
        recording: Recording;
        parameters: z.output<typeof parameters>;
        input: { events: EegEvent[] };
      },
      context,
    ) {
      const { recording, input } = request;
      const step = stepOf(recording.durationSeconds, request.parameters.stepSeconds);
      const found = await trends.run({ recording, parameters: {}, input: undefined }, stage(context, 0, 0.5));
      const artefacts = await artefactsOf(request, stage(context, 0.5, 1));
      return {
        table: trendTable(found, recording, { ...input, artefacts }, step),
        lanes: [
          ...signalLanes(found, true),
          artefactLane(artefacts, recording),
          ...markLanes(input.events, recording),
        ],
      };
    },
  },
  summary:
    'Trends of a long recording: spectra, aEEG, rhythmicity, asymmetry, suppression, heart rate, artefact',
  configure(command) {
    command
      .option('--events <table>', "events besides the file's own, for the rate of each class of discharge")
      .option('--figure <file>', 'draw the trends into an .svg file');
  },
  input({ events, figure }: TrendFlags, recording) {
    if (figure && !/\.svg$/i.test(figure))
      throw new InputError(`--figure writes SVG, so ${figure} must end in .svg.`);
    return { events: recording.annotations().concat(events ? readEventTable(events, recording) : []) };
  },
  output({ table, lanes }, { figure }, recording) {
    if (figure) {
      const whole = { onset: 0, duration: recording.durationSeconds };
      const { svg } = trendsFigure(lanesOfKinds(lanes, ALL_TRENDS), whole, recording, LIGHT);
      writeAtomically(
        figure,
        svg.replace('<svg ', '<svg font-family="sans-serif" style="background:white" '),
      );
    }
    return { json: table, text: textOf(table) };
  },
});
