/** The posterior rhythm, voltage, continuity and slowing. A measure whose conditions are not met is not given. */
import type { AlphaResult } from '../../core/alpha/alpha.analysis.ts';
import { cutWindows, WINDOW_SECONDS } from '../../core/alpha/windows.ts';
import { type ArtefactMap, artefactOn } from '../../core/eeg/artefact-map.ts';
import { mergeSpans, type Span, subtractSpans } from '../../core/eeg/events.ts';
import { overruledPatterns } from '../../core/eeg/reading.ts';
import { prevalenceTerm } from '../../core/eeg/score-terms.ts';
import { stateSpans } from '../../core/eeg/states.ts';
import type { SlowingResult } from '../../core/slowing/slowing.analysis.ts';
import { regionOf } from '../../core/spikes/sorting/field-extent.ts';
import { argMax } from '../../core/stats/descriptive.ts';
import { spreadOut } from '../../core/stats/sampling.ts';
import { posteriorAlphaPercent } from '../alpha/wording.ts';
import { formatNumber, formatPercent, listText } from '../format.ts';
import { continuityText } from '../slowing/wording.ts';
import { isConfirmed, type Run } from '../study.ts';
import type { FindingOutline } from './finding.ts';
import type { SeizuresAndRuns } from './patterns.ts';
import { areVoltagesSound, type TimelineSource } from './source.ts';
import { withinTest } from './tally.ts';

/** From this version on, closed eyes must be marked or plainly seen. */
const EYES_CHECKED_VERSION = 3;
/** The ACNS's limits of a marked asymmetry (Hirsch et al. 2021). */
const ASYMMETRY = { percent: 50, hz: 1 };
/** Below these the two sides are called the same. Between the two sets the numbers are left to speak. */
const SYMMETRY = { percent: 35, hz: 0.5 };
/** The limits of generalised slowing were set on adults, and children have more slow waves. */
const YOUNGEST_FOR_SLOWING_YEARS = 16;
const SLOWEST_ALPHA_HZ = 8;
/** A rhythm from less EEG than this says how little it rests on. */
const AMPLE_SECONDS = 40;
const WINDOWS_COMPARED = 20;
/** A result is out of date when more than this share of its EEG has since been marked as unfit for it. */
const MOST_UNFIT_SHARE = 0.25;

/** Why a stored background result no longer holds, or null. */
export function whyAlphaIsStale(
  { version, result }: Run<AlphaResult>,
  { events, header }: Pick<TimelineSource, 'events' | 'header'>,
): string | null {
  const { source } = result.eyes;
  if (source === 'whole' || source === 'unseen') return null;
  if (version < EYES_CHECKED_VERSION && source !== 'marked')
    return 'it was measured without checking that the eyes were closed';
  const confirmed = events.filter(isConfirmed);
  const states = (['eyesOpen', 'drowsy', 'sleep'] as const).flatMap((state) =>
    stateSpans(confirmed, state, header.durationSeconds),
  );
  const isUnfit = withinTest(mergeSpans([...states, ...overruledPatterns([], { confirmed })]));
  const unfit = result.windowOnsets.filter((onset) => isUnfit(onset + WINDOW_SECONDS / 2));
  return unfit.length > MOST_UNFIT_SHARE * result.windowOnsets.length
    ? 'its EEG has since been marked as sleep, open eyes, a seizure or a run'
    : null;
}

function symmetryTerm(slowerLeftHz: number, lowerLeftPercent: number | null): string {
  const [hz, percent] = [Math.abs(slowerLeftHz), Math.abs(lowerLeftPercent ?? NaN)];
  if (percent >= ASYMMETRY.percent) return `lower on the ${lowerLeftPercent! > 0 ? 'left' : 'right'}`;
  if (hz > ASYMMETRY.hz) return `slower on the ${slowerLeftHz > 0 ? 'left' : 'right'}`;
  return hz <= SYMMETRY.hz && percent < SYMMETRY.percent ? 'symmetrical' : '';
}

function cleanestWindow(onsets: readonly number[], artefacts: ArtefactMap | null): Span | undefined {
  const windows = spreadOut(onsets, WINDOWS_COMPARED).map((onset) => ({ onset, duration: WINDOW_SECONDS }));
  const spoilt = (window: Span): number =>
    artefacts?.channels.filter((name) => artefactOn(artefacts, name, window)).length ?? 0;
  return windows[argMax(windows.map((window) => -spoilt(window)))];
}

export function rhythmFindings(source: TimelineSource): FindingOutline[] {
  const run = source.runOf<AlphaResult>('alpha');
  if (!run) return [];
  const common = { kind: 'posterior rhythm', state: 'measured', label: 'posterior rhythm' } as const;
  const stale = whyAlphaIsStale(run, source);
  if (stale)
    return [
      {
        ...common,
        facts: ['not measured'],
        doubt: `The background result is left out, as ${stale}. Run it again.`,
      },
    ];
  const { eyes, measures, windowOnsets } = run.result;
  if (eyes.source === 'unseen')
    return [
      { ...common, facts: ['not measured, as no waking EEG with closed eyes is marked or plainly seen'] },
    ];

  const { left, right } = measures.dominantHz;
  const remarks =
    eyes.source === 'whole' ? ['Measured over the whole recording, whatever the state of the eyes.'] : [];
  const seconds = windowOnsets.length * WINDOW_SECONDS;
  if (seconds < AMPLE_SECONDS) remarks.push(`From only ${seconds} s of EEG.`);
  if (left === null && right === null) return [{ ...common, facts: ['none stands out'], remarks }];
  const example = cleanestWindow(windowOnsets, source.artefacts);
  const hz = (value: number): string => `${value.toFixed(1)} Hz`;
  if (left === null || right === null) {
    const [side, other] = left === null ? ['right', 'left'] : ['left', 'right'];
    const frequencyHz = (left ?? right)!;
    return [
      {
        ...common,
        frequencyHz,
        example,
        remarks,
        facts: [`${hz(frequencyHz)} on the ${side}`, `not clear on the ${other}`],
      },
    ];
  }
  const lowerRight = posteriorAlphaPercent(measures);
  const frequencyHz = (left + right) / 2;
  return [
    {
      ...common,
      frequencyHz,
      example,
      remarks,
      terms: { symmetry: symmetryTerm(right - left, lowerRight === null ? null : -lowerRight) },
      facts: [
        Math.abs(left - right) <= SYMMETRY.hz
          ? hz(frequencyHz)
          : `${hz(left)} on the left and ${hz(right)} on the right`,
      ],
    },
  ];
}

/** That of the largest electrode, when most of the others lie in the same lobe. */
function sharedRegion(electrodes: readonly string[]): string {
  const regions = electrodes.map((name) => regionOf(name) ?? '');
  const lobeOf = (region: string): string => region.replace(/^\w+ /, '').replace('frontopolar', 'frontal');
  const alike = regions.filter((region) => lobeOf(region) === lobeOf(regions[0]));
  return alike.length > regions.length / 2
    ? new Set(alike).size === 1
      ? regions[0]
      : lobeOf(regions[0])
    : '';
}

export function slowingFindings(
  { runOf, header, ageYears, artefacts, signal }: TimelineSource,
  { seizures, runs }: SeizuresAndRuns,
  posteriorHz = 0,
): FindingOutline[] {
  const result = runOf<SlowingResult>('slowing')?.result;
  if (!result || signal?.humHz?.()) return [];
  const { focal, generalised, voltage, continuity, isDuringRuns } = result;
  // Where runs fill the recording, their own example shows the background too.
  const taken = [...seizures, ...runs].filter(({ status }) => status !== 'rejected');
  const example = cleanestWindow(cutWindows(subtractSpans(header.segments, taken)), artefacts);
  const during = isDuringRuns ? ['Measured during the runs, whose own waves add to it.'] : [];
  const findings = focal.map(({ side, band, electrodes, share, exampleSeconds }): FindingOutline => ({
    id: `slowing: measured ${side}`,
    kind: 'slowing',
    state: 'proposed',
    label: 'slowing',
    terms: { side, band, region: sharedRegion(electrodes), prevalence: prevalenceTerm(share) },
    electrodes,
    facts: [`${formatPercent(share)} of the time`, `largest at ${listText(electrodes)}`],
    remarks: during,
    example: { onset: exampleSeconds, duration: 4 },
  }));
  if (areVoltagesSound(header)) {
    const { term } = continuity;
    const size = `about ${formatNumber(voltage.usualUv, 0)} µV${voltage.term === 'low' ? ' (low voltage)' : ''}`;
    const [, lulls] = continuityText(result).split(': ');
    findings.push(
      term === 'continuous' || term === 'nearly continuous'
        ? { kind: 'continuity', state: 'measured', label: 'background activity', facts: [term, size] }
        : {
            kind: 'discontinuity',
            state: 'proposed',
            label: term === 'discontinuous' ? 'discontinuous background' : term,
            facts: [lulls ?? size],
            example,
          },
    );
  }
  // The waves of a generalised run are no slowing of the background, and a background with its alpha is not slow.
  const isRunItself =
    isDuringRuns &&
    runs.some(({ status, measured }) => status !== 'rejected' && measured?.side === 'generalised');
  const canBeJudged =
    !isRunItself && posteriorHz < SLOWEST_ALPHA_HZ && (ageYears ?? Infinity) >= YOUNGEST_FOR_SLOWING_YEARS;
  if (generalised?.isPresent && canBeJudged) {
    findings.push({
      kind: 'generalised slowing',
      state: 'proposed',
      label: 'slowing',
      example,
      terms: { side: 'generalised', band: generalised.band },
      remarks: isDuringRuns ? during : ['Sleep, sedation or childhood would give the same.'],
    });
  }
  return findings;
}
