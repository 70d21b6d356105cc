/** One patient's graph measures among a reference's people of the same age, in the same state. */
import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { ageInHeader, ageParameter, coversAge, yearsText } from '../eeg/age.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { ageRangeOf, FEWEST_PEERS, type NetworkReference, subjectAgesText } from './reference.ts';
import { type GraphMetrics, standardNetworks } from './standard-networks.ts';

/** Peers differ in age by a quarter at most, or in infancy by half of one of the thesis's three-month bands. */
const PEER_REACH = { share: 0.25, leastYears: 0.125 };

const parameters = z.object({ age: ageParameter });

export interface NetworkByAge {
  ageYears: number;
  /** In the order of `MEASURE_NAMES`. */
  metrics: GraphMetrics[];
  /** Kept with the result, so that it can be drawn after the reference is deleted. */
  reference: NetworkReference;
  /** Places among its subjects, in order. */
  peers: number[];
  warnings: string[];
}

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** `ageYears` is the study's. Without it the file's header is asked. */
  input: { events: EegEvent[]; reference: NetworkReference; ageYears?: number | null };
  reading?: Reading;
}

export default defineAnalysis({
  name: 'network-age',
  title: 'Networks against age',
  version: 1,
  reads: 'patterns',
  parameters,
  async run({ recording, parameters: { age }, input, reading }: Request, context): Promise<NetworkByAge> {
    const { events, reference, ageYears: studyAge = ageInHeader(recording) } = input;
    const ageYears = age ?? studyAge;
    if (ageYears === null)
      throw new InputError("The patient's age is not known. Give the date of birth, or the age.");
    if (!coversAge(...ageRangeOf(reference), ageYears)) {
      throw new InputError(
        `The reference "${reference.name}" holds people of ${subjectAgesText(reference.subjects)}, and does not cover a patient of ${yearsText(ageYears)}.`,
      );
    }
    const { networks, rateHz } = await standardNetworks(
      { recording, events, reading },
      reference.settings,
      context,
      reference.electrodes,
    );
    const missing = reference.electrodes.filter((name) => !networks[0].electrodes.includes(name));
    const { peers, areNear } = peersOf(reference, ageYears);
    const warnings = [
      !areNear &&
        `Fewer than ${FEWEST_PEERS} of the reference's people are near this age, so the nearest were taken.`,
      missing.length > 0 &&
        `This recording lacks ${missing.join(', ')}, which the reference has, and graph measures depend on the number of electrodes.`,
      rateHz !== reference.rateHz &&
        `Links were measured at ${rateHz} Hz here and at ${reference.rateHz} Hz in the reference, which shifts cross-correlation.`,
    ].filter((warning) => warning !== false);
    return { ageYears, metrics: networks.map(({ metrics }) => metrics), reference, peers, warnings };
  },
});

function peersOf({ subjects }: NetworkReference, ageYears: number): { peers: number[]; areNear: boolean } {
  const gaps = subjects.map((subject) => Math.abs(subject.ageYears - ageYears));
  const near = Math.max(PEER_REACH.leastYears, PEER_REACH.share * ageYears);
  const reach = Math.max(near, gaps.toSorted((a, b) => a - b)[FEWEST_PEERS - 1]);
  return { peers: [...gaps.keys()].filter((subject) => gaps[subject] <= reach), areNear: reach === near };
}
