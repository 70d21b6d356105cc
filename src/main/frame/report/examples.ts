/** The best example of a finding across the whole line, and its field. */
import { badChannelsOf } from '../../../core/artefacts/summary.ts';
import { peakToPeak } from '../../../core/dsp/band-power.ts';
import { artefactOn } from '../../../core/eeg/artefact-map.ts';
import { picked } from '../../../core/eeg/derived.ts';
import { endOf, type Span } from '../../../core/eeg/events.ts';
import { allChannels, channelName, type Recording, type RecordingFile } from '../../../core/eeg/recording.ts';
import { onsetSpan, type Pattern } from '../../../core/patterns/pattern.ts';
import { mappableEeg } from '../../../core/review/field.ts';
import { classMean } from '../../../core/spikes/class-means.analysis.ts';
import { layoutOf } from '../../../core/spikes/eeg.ts';
import { standardDeviation } from '../../../core/stats/descriptive.ts';
import type { Figure } from '../../../shared/figures/figure.ts';
import { headPlotFigure } from '../../../shared/figures/head-plot.ts';
import type { Overlay } from '../../../shared/figures/page/overlays.ts';
import { LIGHT } from '../../../shared/figures/palette.ts';
import type { Finding } from '../../../shared/findings/finding.ts';
import type { LetterLine } from '../../../shared/findings/letter.ts';
import { patternsOf } from '../../../shared/findings/list.ts';
import { withinTest } from '../../../shared/findings/tally.ts';
import { findingName } from '../../../shared/findings/wording.ts';
import { capitalised, counted, formatNumber } from '../../../shared/format.ts';
import { fieldFigure, hasField, templateFigure } from '../../../shared/spikes/figures/waveforms.ts';
import { EVENT_STATUSES, isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import type { Block } from './blocks.ts';
import { excerptFigure } from './excerpt.ts';
import type { RecordingSubject } from './section.ts';
import { unlessUnreadable } from './subjects.ts';

const FIELD_SIZE = 170;
/** A rhythm's field is measured over this much of its start, between its frequency over and times the ratio. */
const RHYTHM_FIELD = { seconds: 10, bandRatio: 1.5 };
/** `excerptFigure` adds its own seconds on each side, which makes a page of ten. */
const BACKGROUND_SECONDS = 7;

/** `marked or accepted`. */
function statusesOf(events: readonly StudyEvent[]): string {
  return EVENT_STATUSES.filter((status) => events.some((event) => event.status === status)).join(' or ');
}

function meanBlocks(file: RecordingFile, { isMixed }: Finding, events: readonly StudyEvent[]): Block[] {
  const mean = classMean(file, layoutOf(file).layout, isMixed ? events.slice(0, 1) : events);
  if (!mean) return [];
  const waveforms = templateFigure(mean, LIGHT, { width: hasField(mean) ? 460 : 680, height: FIELD_SIZE });
  const what =
    isMixed || events.length === 1
      ? 'That discharge'
      : `The mean of ${mean.count < events.length ? `${mean.count} of ` : ''}${counted(events.length, `${statusesOf(events)} discharge`)}`;
  return [
    {
      kind: 'figure',
      figures: hasField(mean) ? [waveforms, fieldFigure(mean, LIGHT, FIELD_SIZE)] : [waveforms],
      caption: `${what} on every channel${hasField(mean) ? ', and its field at the peak' : ''}.`,
      isSequel: true,
    },
  ];
}

/** One faulty electrode would otherwise be all that a field shows, by itself or through the average. */
function soundChannels({ file, artefacts, header }: RecordingSubject): Recording {
  const faulty = artefacts ? badChannelsOf(artefacts, header.segments) : [];
  return picked(
    file(),
    allChannels(file()).filter((index) => !faulty.includes(channelName(file().channels[index]))),
  );
}

function fieldBlock(figure: Figure, caption: string): Block {
  return { kind: 'figure', figures: [figure], caption, isSequel: true };
}

function sizesBlock(electrodes: string[], values: number[], caption: string): Block {
  const field = { electrodes, values, scale: 'statistic', unit: 'µV' } as const;
  return fieldBlock(headPlotFigure(field, LIGHT, { size: FIELD_SIZE }), caption);
}

function rhythmFieldBlocks(
  subject: RecordingSubject,
  { frequencyHz }: Finding,
  { onset, duration }: Span,
  measured?: Pattern,
): Block[] {
  const file = soundChannels(subject);
  if (measured?.discharges.length && /spike|discharge/.test(measured.morphology)) {
    const mean = classMean(
      file,
      layoutOf(file).layout,
      measured.discharges.map((time) => ({ onset: time, duration: 0 })),
    );
    if (!mean || !hasField(mean)) return [];
    // One side often leads by some milliseconds, so that any single moment would show a side.
    if (measured.side === 'generalised')
      return [
        sizesBlock(
          mean.names,
          mean.waveforms.map(peakToPeak),
          'Its field: the size of its mean discharge, from peak to trough.',
        ),
      ];
    return [
      fieldBlock(fieldFigure(mean, LIGHT, FIELD_SIZE), 'The mean field of its discharges, at their peak.'),
    ];
  }
  if (!frequencyHz || duration === 0) return [];
  const [lowHz, highHz] = [frequencyHz / RHYTHM_FIELD.bandRatio, frequencyHz * RHYTHM_FIELD.bandRatio];
  const eeg = mappableEeg(file, { lowHz, highHz, notchHz: null });
  const { rateHz } = eeg.channels[0];
  const seconds = Math.min(duration, RHYTHM_FIELD.seconds);
  const values = eeg
    .read(allChannels(eeg), Math.round(onset * rateHz), Math.round(seconds * rateHz))
    .map((signal) => standardDeviation(signal.filter(Number.isFinite)));
  const caption = `Its field: the size of waves of ${formatNumber(lowHz)} to ${formatNumber(highHz)} Hz over its first ${formatNumber(seconds)} s.`;
  return [sizesBlock(eeg.channels.map(channelName), values, caption)];
}

function shownSpan({ kind, counts }: Finding, example: Span): Span {
  if (kind === 'seizure' || kind === 'run')
    return onsetSpan({ ...example, duration: example.duration || Infinity });
  return counts
    ? example
    : { onset: (example.onset + endOf(example) - BACKGROUND_SECONDS) / 2, duration: BACKGROUND_SECONDS };
}

/** Only the example has a flag, so that its label has room; the others of its kind have a tick at the foot. */
function overlaysOf(
  { kind, counts, label, terms }: Finding,
  example: Span,
  [first, ...others]: readonly StudyEvent[],
): Overlay[] {
  if (!counts) return [];
  const flag = kind === 'discharges' ? terms.morphology || 'discharge' : label;
  return [
    { ...example, label: flag, status: first?.status ?? 'proposed' },
    ...others.map(({ onset }) => ({ onset, duration: 0, label: '', isTick: true })),
  ];
}

export function exampleBlocks(
  subject: RecordingSubject,
  finding: Finding,
  { terms, state, findings }: LetterLine,
): Block[] {
  const { file, view, events, artefacts } = subject;
  const { example, kind } = finding;
  if (!example || example.onset < 0 || example.onset >= file().durationSeconds) return [];
  const patterns = Object.values(patternsOf({ ...subject, signal: undefined }))
    .flat()
    .filter(({ status }) => status !== 'rejected');
  const isInRun = withinTest(
    kind === 'discharges' && finding.occurrence?.count ? patterns.filter(({ duration }) => duration > 0) : [],
  );
  const measured = finding.counts && patterns.find(({ onset }) => onset === example.onset)?.measured;
  const ids = new Set(finding.eventIds);
  const isExample = ({ onset }: Span): number => Number(onset === example.onset);
  const own = events
    .filter(
      (event) =>
        ids.has(event.id) &&
        !isInRun(event.onset) &&
        (finding.state === 'confirmed' ? isConfirmed(event) : event.status === 'proposed'),
    )
    .sort((a, b) => isExample(b) - isExample(a));
  const chosen = findings.length === 1 ? terms : finding.terms;
  const overlays = overlaysOf({ ...finding, terms: chosen }, example, own);
  const name = findingName(finding, chosen);
  const what =
    state === 'proposed'
      ? `Only proposed: ${kind === 'seizure' || kind === 'discharges' ? 'possible ' : ''}${name}`
      : capitalised(name);
  const which =
    kind === 'seizure' || kind === 'run'
      ? own.length > 1
        ? '; the start of the longest'
        : '; the start'
      : '';
  const shown = shownSpan(finding, example);
  const faulty = artefacts?.channels.filter((channel) =>
    artefactOn(artefacts, channel, shown, ['electrode']),
  );
  const field = unlessUnreadable(() =>
    kind === 'discharges'
      ? meanBlocks(file(), finding, own)
      : rhythmFieldBlocks(subject, finding, example, measured),
  );
  return [
    {
      kind: 'figure',
      figures: [
        excerptFigure(file(), shown, LIGHT, {
          settings: view,
          startTime: subject.header.startTime,
          overlays,
          faulty,
        }),
      ],
      caption: `${what}${which}.`,
      shows: finding,
    },
    ...(field ?? []),
  ];
}
