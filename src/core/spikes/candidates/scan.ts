/** The candidates of one block, each judged alone. */
import { EegBlock } from '../../eeg/eeg-block.ts';
import { endOf, type Span } from '../../eeg/events.ts';
import type { Recording } from '../../eeg/recording.ts';
import { type Peak, REFRACTORY_SECONDS, strongest } from '../peaks.ts';
import { type Appearance, appearanceOf } from './appearance.ts';
import { weakestPoints } from './doubts.ts';
import { headOf } from './head.ts';
import { beatsRegularly, followsEcg } from './heartbeat.ts';
import { binAt, rmsOf } from './levels.ts';
import type { CandidateModel } from './model.ts';
import { allLogOdds, type Network } from './network.ts';
import { type Traces, tracesOf, WIDTHS_SECONDS } from './traces.ts';
import { type TraitGroup, traitsOf } from './traits.ts';
import { EDGE_SECONDS, extremeIn, spikesBeside, type Wave, wavesIn } from './waves.ts';

/** No company lifts a wave with lower log odds than this to the threshold. */
const LEAST_LOG_ODDS = -3.5;
/** But a run that was found lifts its own complexes from this much lower. The fit knows of no runs, and leaves those out. */
const LOWER_IN_A_RUN = 2.5;
/** A discharge is timed by its spike: a narrow peak at least this large against the wave that was judged. */
const LEAST_SPIKE_SHARE = 0.4;
const LEAST_SPIKE_PROMINENCE = 2.3;
/** It is looked for this long before a wave of each width, which may be its slow wave, and this long after. */
const SPIKE_BEFORE_SECONDS = [0.1, 0.14, 0.2];
const SPIKE_AFTER_SECONDS = 0.05;
/** A QRS complex is at least this pointed at the narrow width, against the middle one. */
const NARROW_AS_QRS = 0.7;
/** A complex starts this long before its spike. */
const COMPLEX_LEAD_SECONDS = 0.07;
/** A discharge's size is measured around its peak, as far as the rise of a slow wave. */
const SIZE_SECONDS = { before: 0.05, after: 0.2 };

export interface Candidate {
  onset: number;
  /** The layout's channel where it is largest. */
  channel: number;
  /** Its root mean square over the head. */
  sizeUv: number;
  /** By each of the model's routes, before its company is known. */
  logOdds: number[];
  appearance: Appearance;
  weakestPoint: TraitGroup;
  /** One of four or more like complexes, evenly spaced. */
  isInRun: boolean;
  /** It is more pointed at the widest width than at the next, so it has no spike. */
  isBlunt: boolean;
  /** It is narrow and recurs at a steady heart rate, and there is no ECG to ask. */
  mayBeHeartbeat: boolean;
}

export interface TimedWave {
  wave: Wave;
  onset: number;
  traits: number[];
}

/** Those in a span, and those near enough to it to outdo one of them. */
export function measuredWaves(traces: Traces, span: Span): TimedWave[] {
  const [from, to] = [span.onset - 1, endOf(span) + 1].map(
    (seconds) => seconds * traces.rateHz - traces.firstSample,
  );
  return wavesIn(traces, from, to)
    .map((wave) => timedWave(traces, wave))
    .sort((a, b) => a.onset - b.onset);
}

function timedWave(traces: Traces, wave: Wave): TimedWave {
  const onset = (traces.firstSample + peakOf(traces, wave)) / traces.rateHz;
  return { wave, onset, traits: traitsOf(traces, wave) };
}

/**
 * The spikes next to those of a run that are not yet among them. A faint one cannot find its run by itself: it takes
 * any wave of half its size for the next spike.
 */
function skippedSpikes(traces: Traces, ofRuns: readonly TimedWave[]): TimedWave[] {
  const { rateHz, firstSample } = traces;
  const beside = ofRuns.flatMap(({ wave }) => {
    const pointed = traces.pointed[wave.width].rows[wave.row];
    return spikesBeside(traces, wave, COMPLEX_LEAD_SECONDS * rateHz)
      .filter((tip) => Math.min(tip, pointed.length - tip) > EDGE_SECONDS * rateHz)
      .map((tip) => ({
        onset: (firstSample + tip) / rateHz,
        wave,
        tip,
        share: pointed[tip] / pointed[wave.tip],
      }));
  });
  const isSkipped = ({ onset }: { onset: number }): boolean =>
    ofRuns.every((other) => Math.abs(other.onset - onset) >= REFRACTORY_SECONDS);
  // It stands over the same pauses as its neighbour does.
  return beside.filter(isSkipped).map(({ wave, tip, share }) =>
    timedWave(traces, {
      ...wave,
      tip,
      overBefore: share * wave.overBefore,
      overAfter: share * wave.overAfter,
      overPauses: share * wave.overPauses,
      overRun: share * wave.overRun,
    }),
  );
}

/** The sample of the discharge's spike where it has one, and else of the wave's own top. */
function peakOf({ pointed, smooth, bins, rateHz }: Traces, { row, width, tip }: Wave): number {
  const [narrow, own] = [pointed[0].rows[row], pointed[width].rows[row]];
  const spike = extremeIn(
    narrow,
    tip - SPIKE_BEFORE_SECONDS[width] * rateHz,
    tip + SPIKE_AFTER_SECONDS * rateHz,
    0,
  );
  const least = Math.max(
    LEAST_SPIKE_SHARE * Math.abs(own[tip]),
    LEAST_SPIKE_PROMINENCE * pointed[0].levels[row][binAt(bins, tip)],
  );
  if (Math.abs(narrow[spike]) >= least) return spike;
  const reach = WIDTHS_SECONDS[width] * rateHz;
  return extremeIn(smooth.rows[row], tip - reach, tip + reach, Math.sign(own[tip]));
}

/** Of each discharge's waves the likeliest, in time order. */
export function likeliestOf<W extends TimedWave>(
  waves: readonly W[],
  networks: readonly Network[],
  isInRun: (timed: W) => boolean = () => false,
): (Peak & { timed: W; logOdds: number[] })[] {
  const peaks = [];
  const byNetwork = allLogOdds(
    networks,
    waves.map(({ traits }) => traits),
  );
  for (let at = 0; at < waves.length; at++) {
    const timed = waves[at];
    const odds = byNetwork.map((own) => own[at]);
    const score = Math.max(...odds) - LEAST_LOG_ODDS + LOWER_IN_A_RUN;
    if (score > (isInRun(timed) ? 0 : LOWER_IN_A_RUN))
      peaks.push({ onset: timed.onset, score, timed, logOdds: odds });
  }
  return strongest(peaks);
}

/** Those in the block's own span, in time order. */
export function candidatesIn(eeg: EegBlock, model: CandidateModel, ecgSignal?: Float32Array): Candidate[] {
  const traces = tracesOf(eeg, headOf(eeg.layout.names), ecgSignal);
  const { rateHz, ecg, pointed, firstSample } = traces;
  const { span } = eeg;
  const networks = model.routes.map(({ wave }) => wave);
  const isInRun = ({ wave }: TimedWave): boolean => wave.overRun > 0;
  const found = likeliestOf(measuredWaves(traces, span), networks, isInRun);
  const skipped = skippedSpikes(traces, found.map(({ timed }) => timed).filter(isInRun));
  const added = likeliestOf(
    skipped.sort((a, b) => a.onset - b.onset),
    networks,
    isInRun,
  );
  const likeliest = strongest([...found, ...added].sort((a, b) => a.onset - b.onset));
  const weakest = weakestPoints(
    model,
    likeliest.map(({ timed }) => timed.traits),
  );
  return likeliest.flatMap(({ onset, timed, logOdds: odds }, index) => {
    const { wave } = timed;
    const at = Math.round(onset * rateHz) - firstSample;
    if (onset < span.onset || onset >= endOf(span)) return [];
    if (ecg && followsEcg(pointed[0].rows[wave.row], ecg, at, rateHz)) return [];
    return {
      onset,
      channel: largestChannel(traces, wave),
      sizeUv: sizeAt(traces, at),
      logOdds: odds,
      appearance: appearanceOf(traces, wave, onset),
      weakestPoint: weakest[index],
      isInRun: isInRun(timed),
      isBlunt: Math.abs(pointed[2].rows[wave.row][at]) > Math.abs(pointed[1].rows[wave.row][at]),
      // An ECG lead that is unplugged or saturated reads as zero once filtered, and is as good as none.
      mayBeHeartbeat: !ecg?.[at] && isSteadyAndNarrow(traces, wave, onset),
    };
  });
}

function sizeAt({ smooth, rateHz }: Traces, at: number): number {
  const [from, to] = [at - SIZE_SECONDS.before * rateHz, at + SIZE_SECONDS.after * rateHz];
  let squares = 0;
  for (const row of smooth.rows) squares += rmsOf(row, from, to) ** 2;
  return Math.sqrt(squares / smooth.rows.length);
}

/** The first good ECG lead over a block, filtered as its EEG is. */
export function ecgOf(recording: Recording, { layout, block }: EegBlock): Float32Array | undefined {
  const index = recording.channels.findIndex(({ kind, bad }) => kind === 'ecg' && !bad);
  if (index < 0) return undefined;
  const lead = { ...layout, channels: [index], names: ['ECG'], averaged: false };
  return new EegBlock(recording, lead, block).signals[0];
}

/** Whether a wave is like a QRS complex, and one of a run at a heart's rate. */
export function isSteadyAndNarrow(
  { pointed, rateHz, firstSample }: Traces,
  wave: Wave,
  onset: number,
): boolean {
  const at = Math.round(onset * rateHz) - firstSample;
  const [narrow, middle] = [pointed[0].rows[wave.row], pointed[1].rows[wave.row]];
  return Math.abs(narrow[at]) > NARROW_AS_QRS * Math.abs(middle[at]) && beatsRegularly(narrow, at, rateHz);
}

/** In a bipolar montage, the pair of the wave's electrode that shows it best. */
export function largestChannel({ head, channelAt, rateHz }: Traces, { row, width, tip }: Wave): number {
  const brim = Math.round(2 * WIDTHS_SECONDS[width] * rateHz);
  const size = (channel: number): number =>
    Math.abs(2 * channelAt(channel, tip) - channelAt(channel, tip - brim) - channelAt(channel, tip + brim));
  return head.channels[row].reduce((best, channel) => (size(channel) > size(best) ? channel : best));
}
