import { matchOnsets } from '../../../../core/eeg/matching.ts';
import { classMean } from '../../../../core/spikes/class-means.analysis.ts';
import { layoutOf } from '../../../../core/spikes/eeg.ts';
import { classLabel, namesDischarge, UNASSIGNED } from '../../../../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../../../../core/spikes/marks.ts';
import {
  countsAt,
  proposalSetOf,
  proposalsAt,
  type Search,
  type SpikeResult,
} from '../../../../core/spikes/search.ts';
import sort from '../../../../core/spikes/sort.analysis.ts';
import { describeDischarge, peakToTroughUv } from '../../../../core/spikes/sorting/description.ts';
import spikes from '../../../../core/spikes/spikes.analysis.ts';
import type { Template } from '../../../../core/spikes/template.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { dischargeText } from '../../../../shared/spikes/classes.ts';
import { scoresFigure } from '../../../../shared/spikes/figures/detections.ts';
import { fieldFigure, hasField, templateFigure } from '../../../../shared/spikes/figures/waveforms.ts';
import { counted, formatNumber, formatPercent } from '../../../../shared/format.ts';
import { METHOD_TITLES, placesOf, SCORE_UNITS } from '../../../../shared/spikes/wording.ts';
import { isConfirmed, type StudyEvent } from '../../../../shared/study.ts';
import type { Block } from '../blocks.ts';
import { type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

const MOST_ILLUSTRATED = 6;
/** A reader may nudge a sorted event by this much, and it is still the same one. */
const SAME_EVENT_SECONDS = 0.05;

function meanBlock(mean: Template, caption: string): Block {
  const waveforms = templateFigure(mean, LIGHT, { width: hasField(mean) ? 440 : 680, height: 180 });
  return {
    kind: 'figure',
    figures: hasField(mean) ? [waveforms, fieldFigure(mean, LIGHT, 170)] : [waveforms],
    caption,
  };
}

function describeSearch(search: Search, { method }: SpikeResult, events: readonly StudyEvent[]): Block {
  const { marked, found, fresh } = countsAt(search, search.threshold);
  const threshold = `${formatNumber(search.threshold)} ${SCORE_UNITS[method]}`;
  const source = marked > 0 ? counted(marked, 'mark') : 'a saved template';
  const start = search.template
    ? `“${search.label}”, largest at ${placesOf(search)}, was searched for from ${source} (${METHOD_TITLES[method].toLowerCase()}).`
    : 'Sharp transients were ranked without marks.';
  const outcome =
    marked > 0
      ? `${marked === 1 && found === 1 ? 'the mark' : `${found} of the marks`} and ${counted(fresh, 'other event')}`
      : counted(fresh, 'event');
  const proposed = events.filter(({ proposalSet }) => proposalSet === proposalSetOf(search.label));
  const [accepted, rejected, open] = ['accepted', 'rejected', 'proposed'].map(
    (wanted) => proposed.filter(({ status }) => status === wanted).length,
  );
  const review =
    proposed.length > 0
      ? ` Of the detections listed, the reader accepted ${accepted}, rejected ${rejected} and left ${open} unreviewed.`
      : '';
  return {
    kind: 'text',
    text: `${start} The automatic threshold, ${threshold}, was reached by ${outcome}.${review}`,
  };
}

function searchBlocks({ recording, events, runsOf }: RecordingSubject, withTemplates: boolean): Block[] {
  const searches = runsOf(spikes).flatMap(({ result }) =>
    result.searches.map((search) => ({ search, result })),
  );
  return searches.flatMap(({ search, result }, index): Block[] => {
    const warnings = search === result.searches[0] ? result.warnings : [];
    const texts = [
      describeSearch(search, result, events),
      ...warnings.map((text): Block => ({ kind: 'text', isNote: true, text })),
    ];
    if (index >= MOST_ILLUSTRATED || countsAt(search, search.threshold).fresh === 0) return texts;
    const found = { search, threshold: search.threshold, unit: SCORE_UNITS[result.method] };
    const scores: Block = {
      kind: 'figure',
      figures: [scoresFigure(found, recording.header, LIGHT, 680)],
      caption: `The scores of the search for “${search.label}”. The dashed line is the automatic threshold.`,
    };
    if (!search.template || !withTemplates) return [...texts, scores];
    const caption = `The template of “${search.label}” (the mean of ${counted(search.template.count, 'event')}) on every channel.`;
    return [...texts, meanBlock(search.template, caption), scores];
  });
}

/** The classes as the reader has left them: the sorted events that are not rejected, by their labels now. */
function classBlocks({ events, file, runsOf }: RecordingSubject): Block[] {
  const [run] = runsOf(sort);
  if (!run) return [];
  const kept = events.filter(
    ({ status, duration }) => status !== 'rejected' && duration <= LONGEST_MARK_SECONDS,
  );
  const sorted = matchOnsets(kept, run.result.spans, SAME_EVENT_SECONDS).pairs.map(([index]) => kept[index]);
  if (sorted.length === 0) return [];
  const { layout } = layoutOf(file());
  const classes = [...Map.groupBy(sorted, ({ label }) => label)]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([label, members]) => ({ label, members, mean: classMean(file(), layout, members) }));
  const table: Block = {
    kind: 'table',
    columns: ['Class', 'Events', 'Confirmed', 'Share', 'Largest at', 'Peak to trough (µV)'],
    rows: classes.map(({ label, members, mean }) => [
      label,
      formatNumber(members.length),
      formatNumber(members.filter(isConfirmed).length),
      formatPercent(members.length / sorted.length),
      mean ? describeDischarge(mean).largestAt : '–',
      formatNumber(mean && peakToTroughUv(mean), 0),
    ]),
  };
  const figures = classes
    .filter(({ label }) => label !== classLabel(UNASSIGNED))
    .slice(0, MOST_ILLUSTRATED)
    .flatMap(({ label, members, mean }) =>
      mean
        ? [
            meanBlock(
              mean,
              `The mean of the class “${label}” (${counted(members.length, 'event')}). ${dischargeText(mean)}`,
            ),
          ]
        : [],
    );
  return [table, ...figures];
}

export default {
  title: 'Spike detection and sorting',
  order: 30,
  ofRecording(subject) {
    const classes = classBlocks(subject);
    return [...searchBlocks(subject, classes.length === 0), ...classes];
  },
  analyses: [
    sectionAnalysis(
      spikes,
      ({ marks }) => ({ marks: marks.filter(({ label }) => namesDischarge(label)) }),
      ({ searches }) => searches.flatMap((search) => proposalsAt(search, search.threshold)),
    ),
  ],
} satisfies ReportSection;
