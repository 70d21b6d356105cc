/** The examples that the model of candidates is fitted to. Each holds the EEG of one fold's people alone. */
import { picked, resampled } from '../../../src/core/eeg/derived.ts';
import {
  electrodePosition,
  type Position,
  radiansBetween,
  STANDARD_19,
} from '../../../src/core/eeg/electrodes.ts';
import { channelField, dipoleField, dipoleUnder } from '../../../src/core/eeg/head-model.ts';
import { makeChannel, memoryRecording } from '../../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../../src/core/eeg/recording.ts';
import { isBipolar } from '../../../src/core/eeg/scalp.ts';
import { everydayArtefacts } from '../../../src/core/simulate/artefacts.ts';
import { planted, randomTimes, type Source } from '../../../src/core/simulate/plant.ts';
import { spindle } from '../../../src/core/simulate/sleep-patterns.ts';
import { throughKnots } from '../../../src/core/simulate/waveforms.ts';
import { MAD_TO_SD } from '../../../src/core/stats/descriptive.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { selectQuantile } from '../../../src/core/stats/select.ts';
import { asBipolar } from '../planted-spikes.ts';
import { type Background, backgrounds, type Patient, patients, searchedSignals } from './people.ts';
import { type Donor, graft, hostOf, seenBy } from './transplants.ts';

export interface Lesson {
  name: string;
  kind: 'background' | 'altered background' | 'patient' | 'lone' | 'sparse' | 'dense' | 'runs';
  fold: number;
  recording: Recording;
  /** The discharges. Where there are any, other waves teach nothing. */
  onsets: number[];
}

const HOST_SECONDS = 60;
/** Peaks, against the robust SD of the host at that electrode. */
const SIZES = { lone: [6, 18], sparse: [5.5, 14], dense: [4.5, 11], runs: [5, 13] };
/** Discharges in intensive care are blunter than those of a routine EEG. */
const STRETCHES = [0.55, 1.05];
/** No clip has the ordinary spike and slow wave, or the polyspike, so this share of the donors is simulated. */
const SIMULATED_SHARE = 0.4;
/** A child's background is slower than an adult's, and as sharp. */
const SLOWED = [0.5, 0.75];

export function* lessons(): Generator<Lesson> {
  const donors = patients();
  for (const { name, fold, recording, onsets } of donors) {
    for (const view of [recording, asBipolar(recording)])
      yield { name, kind: 'patient', fold, recording: view, onsets };
  }
  for (const [index, background] of backgrounds().entries()) {
    const { path: name, fold, recording, group } = background;
    const random = new Random(1, index);
    yield { name, kind: 'background', fold, recording, onsets: [] };
    const altered = alteredCopies(background, random);
    for (const copy of altered) yield { name, kind: 'altered background', fold, recording: copy, onsets: [] };
    const own = donors.filter((donor) => donor.fold === fold);
    if (group === 'slow') continue;
    for (const kind of [
      'lone',
      'sparse',
      index % 2 ? 'dense' : 'runs',
      ...(group === 'headset' || group === 'healthy' ? ['lone' as const] : []),
    ] as const) {
      // Discharges go into the altered copies too, or the model would learn that slow EEG has none.
      const hosts = { healthy: [recording, ...altered], 'open-closed': [recording, altered[0], altered[0]] }[
        group
      ] ?? [recording];
      const host = hosts[random.below(hosts.length)];
      const scene = withDischarges(host, own, kind, random);
      const inPairs = group !== 'headset' && random.next() < 0.25;
      if (scene.onsets.length === 0) continue;
      yield { name, kind, fold, ...scene, ...(inPairs && { recording: asBipolar(scene.recording) }) };
    }
  }
}

function standard(recording: Recording) {
  const isStandard = (index: number) => STANDARD_19.includes(recording.channels[index].electrode ?? '');
  return picked(recording, allChannels(recording).filter(isStandard));
}

/** The same EEG in other montages; and where it was cleaned, slowed, or with simulated artefacts or waves of sleep. */
function alteredCopies({ group, recording }: Background, random: Random): Recording[] {
  if (group === 'headset') return [];
  if (group === 'open-closed') return [standard(recording), asBipolar(recording)];
  if (group === 'monitoring') return [asBipolar(recording)];
  if (group === 'slow') return isBipolar(recording.channels) ? [] : [asBipolar(recording)];
  const { names, rateHz, signals, recording: minute } = hostOf(recording, HOST_SECONDS);
  const slowedHz = Math.round(random.between(SLOWED[0], SLOWED[1]) * rateHz);
  const artefacts = everydayArtefacts(minute, random, { musclePerMinute: 3, popsPerMinute: 3 });
  return [
    planted(minute, sleepWaves(minute, random)),
    resampled(
      memoryRecording(
        names.map((name) => makeChannel(name, slowedHz)),
        signals,
      ),
      rateHz,
    ),
    planted(
      minute,
      artefacts.flatMap(({ sources }) => sources),
    ),
  ];
}

/** Vertex waves, K-complexes and spindles. No public sleep EEG of the whole head may be fitted to. */
function sleepWaves({ channels, durationSeconds }: Recording, random: Random): Source[] {
  return randomTimes(durationSeconds, 12, random, 2).flatMap((onset) => {
    if (random.next() < 0.25) return spindle(channels, onset, random, 50).sources;
    const isVertex = random.next() < 0.5;
    const seconds = isVertex ? random.between(0.08, 0.14) : random.between(0.15, 0.3);
    const centre = electrodePosition(isVertex ? 'Cz' : 'Fz')!;
    const [sizeUv, reach] = [random.between(60, 180), random.between(0.55, 0.9)];
    const waveform = throughKnots([
      [-2 * seconds, 0],
      [-seconds, random.between(0, 0.3)],
      [0, -1],
      [1.3 * seconds, random.between(0.3, 0.8)],
      [3.5 * seconds, 0],
    ]);
    return {
      onset,
      waveform,
      fieldUv: channelField(channels, (place) => sizeUv * bell(place, centre, reach)),
    };
  });
}

function bell(place: Position, centre: Position, reachRadians: number) {
  return Math.exp(-0.5 * (radiansBetween(place, centre) / reachRadians) ** 2);
}

function withDischarges(recording: Recording, donors: Patient[], kind: keyof typeof SIZES, random: Random) {
  const host = hostOf(recording, HOST_SECONDS, random.next());
  const { signals } = searchedSignals(host.recording);
  const cycle = {
    lone: 2,
    sparse: random.between(3, 10),
    dense: random.between(0.5, 1.7),
    runs: random.between(0.24, 0.5),
  }[kind];
  const sds = signals.map((row) => MAD_TO_SD * selectQuantile(row.map(Math.abs), 0.5));
  const focus = () => {
    const isSimulated = random.next() < SIMULATED_SHARE * (kind === 'runs' ? 2 : 1);
    const donor = isSimulated ? simulatedDonor(cycle, random) : donors[random.below(donors.length)];
    const radians = random.next() < 0.3 ? 0 : random.between(0, 2 * Math.PI);
    const [least, most] = SIZES[kind];
    return {
      donor,
      radians,
      size: least * (most / least) ** random.next(),
      stretch: isSimulated ? 1 : random.between(STRETCHES[0], STRETCHES[1]),
    };
  };
  const steady = focus();
  const steadyDonor = seenBy(host, steady.donor, steady.radians);
  const runSeconds = 1.5 * 8 ** random.next();
  const onsets = [];
  for (let onset = 1; onset < host.recording.durationSeconds - 1; onset += cycle * random.between(0.9, 1.1)) {
    if (kind === 'runs' && onset % (2 * runSeconds + 4) > runSeconds) continue;
    const { donor, radians, size, stretch } = kind === 'lone' ? focus() : steady;
    const from = donor.onsets[random.below(donor.onsets.length)];
    const sizeUv = (row: number) => size * sds[row] * Math.exp(0.15 * random.normal());
    const seen = kind === 'lone' ? seenBy(host, donor, radians) : steadyDonor;
    const peakUv = graft(host, seen, { from, onset, sizeUv, stretch, cycle });
    const [first, last] = [-0.3, 0.3].map((seconds) => Math.round((onset + seconds) * host.rateHz));
    // No reader would call a discharge that lies under a larger artefact.
    const isBuried = signals.some((row) =>
      row.subarray(first, last).some((uv) => Math.abs(uv) > 1.5 * peakUv),
    );
    if (!isBuried) onsets.push(onset);
  }
  return { recording: host.recording, onsets };
}

/** One spike, sharp wave or polyspike, from a tilted dipole or with a widespread field. */
function simulatedDonor(cycle: number, random: Random): Donor {
  const [rateHz, onset, names] = [256, 0.5, [...STANDARD_19]];
  const tilt = [0.3 * random.normal(), 0.3 * random.normal(), 0.3 * random.normal()] as const;
  const centre = names[random.below(names.length)];
  const dipole = dipoleUnder(centre, random.between(0.45, 0.78), tilt);
  const channels = names.map((name) => makeChannel(name, rateHz));
  const reach = random.between(0.6, 1.3);
  const widespread = (place: Position) => bell(place, electrodePosition(centre)!, reach);
  const field = random.next() < 0.3 ? channelField(channels, widespread) : dipoleField(channels, dipole);
  const spikes = random.next() < 0.2 ? 2 + random.below(3) : 1;
  const widthSeconds = spikes > 1 ? random.between(0.04, 0.06) : random.between(0.045, 0.12);
  const slowSeconds = Math.min(0.7 * cycle, random.between(0.18, 0.35));
  const [dip, swing, fall] = [
    random.between(0, 0.25),
    random.between(0, 0.9) ** 1.5,
    random.between(0.5, 0.8) * widthSeconds,
  ];
  const complex = (slowWave: number) =>
    throughKnots([
      [-0.9 * widthSeconds, 0],
      [-0.4 * widthSeconds, dip],
      [0, -1],
      [fall, swing],
      [fall + 0.4 * slowSeconds, -slowWave],
      [fall + slowSeconds, 0.15 * slowWave],
      [fall + 1.5 * slowSeconds, 0],
    ]);
  const [early, last] = [
    complex(0),
    complex(cycle < 0.5 ? random.between(0.3, 1.4) : random.between(0, 1.1) ** 2),
  ];
  const valueAt = (wave: typeof last, time: number) =>
    time > wave.from && time < wave.to ? wave.at(time) : 0;
  const course = Float32Array.from({ length: 1.5 * rateHz }, (_, at) => {
    const time = at / rateHz - onset;
    let total = valueAt(last, time);
    for (let spike = 1; spike < spikes; spike++)
      total += 0.85 * valueAt(early, time + 1.2 * spike * widthSeconds);
    return total;
  });
  return {
    names,
    rateHz,
    onsets: [onset],
    signals: field.map((size) => course.map((value) => size * value)),
  };
}
