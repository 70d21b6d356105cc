/** The examples that the model of candidates is fitted to. Each holds the EEG of one fold's people alone. */
import { picked, resampled } from '../../../src/core/eeg/derived.ts';
import { STANDARD_19 } from '../../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../../src/core/eeg/recording.ts';
import { isBipolar } from '../../../src/core/eeg/scalp.ts';
import { everydayArtefacts } from '../../../src/core/simulate/artefacts.ts';
import { planted } from '../../../src/core/simulate/plant.ts';
import { MAD_TO_SD } from '../../../src/core/stats/descriptive.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { selectQuantile } from '../../../src/core/stats/select.ts';
import { asBipolar } from '../planted-spikes.ts';
import { simulatedDonor, withOtherField } from './donors.ts';
import { restlessness, rhythmicDelta, sleepWaves, wavesOfYouth } from './look-alikes.ts';
import { type Background, backgrounds, type Patient, patients, searchedSignals } from './people.ts';
import { graft, hostOf, seenBy } from './transplants.ts';

export interface Lesson {
  name: string;
  kind: 'background' | 'altered background' | 'patient' | 'lone' | 'sparse' | 'dense' | 'runs';
  fold: number;
  recording: Recording;
  /** The discharges. Where there are any, other waves teach nothing. */
  onsets: number[];
}

const HOST_SECONDS = 60;
/** Of the lessons whose montage allows it. */
const BIPOLAR_SHARE = 0.35;
/** Peaks, against the robust SD of the host at that electrode. */
const SIZES = { lone: [6, 18], sparse: [5.5, 14], dense: [4.5, 11], runs: [5, 13] };
/** Discharges in intensive care are blunter than those of a routine EEG. */
const STRETCHES = [0.55, 1.15];
/** No clip has the ordinary spike and slow wave, or the polyspike, so this share of the donors is simulated. */
const SIMULATED_SHARE = 0.35;
/** Thirteen patients have few fields, so this share of the rest is given another. */
const OTHER_FIELD_SHARE = 0.35;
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
    const kinds = ['lone', 'lone', 'lone', 'sparse', index % 2 ? 'dense' : 'runs'] as const;
    for (const kind of [...kinds, ...(group === 'headset' ? (['lone', 'dense'] as const) : [])]) {
      // Discharges go into the altered copies too, or the model would learn that slow EEG has none.
      const hosts = {
        healthy: [recording, recording, ...altered.filter(({ channels }) => !isBipolar(channels))],
        'open-closed': [recording, altered[0], altered[0]],
      }[group] ?? [recording];
      const scene = withDischarges(hosts[random.below(hosts.length)], own, kind, random);
      if (scene.onsets.length === 0) continue;
      const inPairs = group !== 'headset' && random.next() < BIPOLAR_SHARE;
      yield { name, kind, fold, ...scene, ...(inPairs && { recording: asBipolar(scene.recording) }) };
    }
  }
}

function standard(recording: Recording) {
  const isStandard = (index: number) => STANDARD_19.includes(recording.channels[index].electrode ?? '');
  return picked(recording, allChannels(recording).filter(isStandard));
}

/** The same EEG played more slowly, at its own rate of sampling. */
export function slowed(recording: Recording, random: Random): Recording {
  const { names, rateHz, signals } = hostOf(recording, HOST_SECONDS, random.next());
  const slowedHz = Math.round(random.between(SLOWED[0], SLOWED[1]) * rateHz);
  const channels = names.map((name) => makeChannel(name, slowedHz));
  return resampled(memoryRecording(channels, signals), rateHz);
}

/** The same EEG in other montages; and where it was cleaned, slowed, or with simulated artefacts and normal waves. */
function alteredCopies({ group, recording }: Background, random: Random): Recording[] {
  if (group === 'headset') return [];
  if (group === 'open-closed') return [standard(recording), asBipolar(recording)];
  if (group === 'monitoring') return [asBipolar(recording)];
  if (group === 'slow') return isBipolar(recording.channels) ? [] : [asBipolar(recording)];
  const minute = (): Recording => hostOf(recording, HOST_SECONDS, random.next()).recording;
  const withWaves = (host: Recording, waves: typeof sleepWaves) => planted(host, waves(host, random));
  const artefacts = (host: Recording) =>
    everydayArtefacts(host, random, { musclePerMinute: 3, popsPerMinute: 3 }).flatMap(
      ({ sources }) => sources,
    );
  const copies = [
    withWaves(random.next() < 0.5 ? minute() : slowed(recording, random), sleepWaves),
    slowed(recording, random),
    withWaves(slowed(recording, random), wavesOfYouth),
    withWaves(slowed(recording, random), rhythmicDelta),
    withWaves(minute(), artefacts),
    withWaves(minute(), restlessness),
  ];
  return [...copies, asBipolar(minute()), asBipolar(copies[random.below(copies.length)])];
}

function withDischarges(recording: Recording, donors: Patient[], kind: keyof typeof SIZES, random: Random) {
  const host = hostOf(recording, HOST_SECONDS, random.next());
  const { signals } = searchedSignals(host.recording);
  const cycle = {
    lone: 2.5,
    sparse: random.between(3, 10),
    dense: random.between(0.5, 1.7),
    runs: random.between(0.24, 0.5),
  }[kind];
  const sds = signals.map((row) => MAD_TO_SD * selectQuantile(row.map(Math.abs), 0.5));
  const focus = () => {
    const isSimulated = random.next() < SIMULATED_SHARE * (kind === 'runs' ? 2 : 1);
    const patient = donors[random.below(donors.length)];
    const real =
      kind !== 'runs' && random.next() < OTHER_FIELD_SHARE ? withOtherField(patient, random) : patient;
    const donor = isSimulated ? simulatedDonor(cycle, random) : real;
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
  // The spikes of a focus keep no beat, and vary more in size than periodic discharges do.
  const isIrregular = kind === 'dense' && random.next() < 0.5;
  const wait = () =>
    isIrregular ? 0.35 - cycle * Math.log(1 - random.next()) : cycle * random.between(0.9, 1.1);
  for (let onset = 1; onset < host.recording.durationSeconds - 1; onset += wait()) {
    if (kind === 'runs' && onset % (2 * runSeconds + 4) > runSeconds) continue;
    const { donor, radians, size, stretch } = kind === 'lone' ? focus() : steady;
    const from = donor.onsets[random.below(donor.onsets.length)];
    const sizeUv = (row: number) => size * sds[row] * Math.exp((isIrregular ? 0.25 : 0.15) * random.normal());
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
