/** The display montages of ACNS guideline 3, and the reader's own. */
import type { Mixture } from '../dsp/mix.ts';
import {
  canonicalElectrode,
  electrodePosition,
  electrodeSide,
  isEarElectrode,
  radiansBetween,
} from './electrodes.ts';
import { pathBetween } from './leads.ts';
import { allChannels, type Channel, type ChannelKind, channelName } from './recording.ts';
import { isBipolar, isIntracranial, scalpChannels } from './scalp.ts';
import { contactName, contactPairs, pairMixture } from './shafts.ts';

/** In the order of the keys F1 to F10. */
export const MONTAGE_NAMES = [
  'LB-18.1',
  'LB-18.2',
  'LB-18.3',
  'TB-18.1',
  'ear',
  'Cz',
  'average',
  'laplacian',
  'recorded',
  'shafts',
] as const;
export type MontageName = (typeof MONTAGE_NAMES)[number];

const TITLES: Record<MontageName, string> = {
  'LB-18.1': 'Longitudinal bipolar (LB-18.1)',
  'LB-18.2': 'Longitudinal bipolar (LB-18.2)',
  'LB-18.3': 'Longitudinal bipolar (LB-18.3)',
  'TB-18.1': 'Transverse bipolar (TB-18.1)',
  ear: 'Ipsilateral ear',
  Cz: 'Cz reference',
  average: 'Common average',
  laplacian: 'Laplacian',
  recorded: 'As recorded',
  shafts: 'Bipolar by shaft',
};

/** References that are worked out from several electrodes. */
export const AVERAGE = 'Avg';
export const NEIGHBOURS = 'Lap';

/** `active` less `reference`. Each is an electrode or a channel's label; null leaves the channel as it is. */
export interface Lead {
  active: string;
  reference: string | null;
}

export interface CustomMontage {
  name: string;
  chains: Lead[][];
}

export type Montage = MontageName | CustomMontage;

/** One line of the page. */
export interface Trace {
  /** Unique within its montage. */
  label: string;
  /** The electrodes or channel labels by which an event can name this trace. */
  inputs: string[];
  kind: ChannelKind;
  unit: string;
  side: 'left' | 'right' | 'midline';
  /** Traces of one chain are drawn together, with a gap before the next. */
  chain: number;
  bad: boolean;
}

export interface MontageTrace extends Trace {
  mixture: Mixture;
  /** Whether the mean of the good scalp channels is still to be taken off. */
  lessAverage: boolean;
}

const [LT, LP, MIDLINE] = ['Fp1 F7 T7 P7 O1', 'Fp1 F3 C3 P3 O1', 'Fz Cz Pz'];
const [RT, RP] = ['Fp2 F8 T8 P8 O2', 'Fp2 F4 C4 P4 O2'];
const BIPOLAR_CHAINS = {
  'LB-18.1': [LT, LP, MIDLINE, RP, RT],
  'LB-18.2': [MIDLINE, LP, RP, LT, RT],
  'LB-18.3': [LT, RT, LP, RP, MIDLINE],
  'TB-18.1': ['F7 Fp1 Fp2 F8', 'F7 F3 Fz F4 F8', 'T7 C3 Cz C4 T8', 'P7 P3 Pz P4 P8', 'P7 O1 O2 P8'],
};
const REFERENTIAL_CHAINS = [LT, 'F3 C3 P3', MIDLINE, 'F4 C4 P4', RT];
const POLYGRAPHY: readonly ChannelKind[] = ['eog', 'emg', 'ecg'];

/** Hjorth's source derivation (1975) takes the four nearest electrodes, or the three beside one at the rim. */
const MOST_NEIGHBOURS = 4;
const FEWEST_NEIGHBOURS = 3;
const NEIGHBOUR_REACH = 1.25;

export function montageTitle(montage: Montage): string {
  return typeof montage === 'string' ? TITLES[montage] : montage.name;
}

/** Whether the channels hold enough of what the montage asks for. */
export function canShow(montage: Montage, channels: readonly Channel[]): boolean {
  if (montage === 'recorded') return true;
  if (montage === 'shafts') return contactPairs(channels).length > 0;
  if (typeof montage === 'string' && (isBipolar(channels) || isIntracranial(channels))) return false;
  const shown = leadTraces(montageLeads(montage, channels), channels).length;
  if (typeof montage !== 'string') return shown > 0;
  const named = scalpChannels(channels).filter((index) => channels[index].electrode);
  return named.length > FEWEST_NEIGHBOURS && shown >= FEWEST_NEIGHBOURS;
}

/** The montage itself, or when it cannot be shown, the shafts or the file's own channels. */
export function usableMontage(montage: Montage, channels: readonly Channel[]): Montage {
  return [montage, 'shafts' as const].find((choice) => canShow(choice, channels)) ?? 'recorded';
}

/** The montage's traces from top to bottom, followed by the eye and muscle channels and last the ECG. */
export function montageTraces(montage: Montage, channels: readonly Channel[]): MontageTrace[] {
  const traces = eegTraces(montage, channels);
  const shown = new Set(traces.flatMap(({ mixture }) => mixture.map(([index]) => index)));
  const chain = (traces.at(-1)?.chain ?? 0) + 1;
  const polygraphy = POLYGRAPHY.flatMap((kind) =>
    allChannels({ channels }).filter((index) => channels[index].kind === kind && !shown.has(index)),
  );
  return withUniqueLabels([...traces, ...polygraphy.map((index) => channelTrace(channels, index, chain))]);
}

function eegTraces(montage: Montage, channels: readonly Channel[]): MontageTrace[] {
  if (montage === 'recorded') return recordedTraces(channels);
  if (montage === 'shafts') return shaftTraces(channels);
  return leadTraces(montageLeads(montage, channels), channels);
}

/** A chain for each shaft, then any scalp electrodes as they were recorded. */
function shaftTraces(channels: readonly Channel[]): MontageTrace[] {
  const shafts = [...Map.groupBy(contactPairs(channels), ({ shaft }) => shaft).values()];
  const paired = shafts.flatMap((pairs, chain) =>
    pairs.map((pair): MontageTrace => {
      const mixture = pairMixture(pair);
      const bad = mixture.some(([index]) => channels[index].bad);
      return {
        ...channelTrace(channels, pair.index, chain),
        label: pair.name,
        inputs: pair.contacts,
        mixture,
        bad,
      };
    }),
  );
  const onScalp = allChannels({ channels }).filter(
    (index) => channels[index].kind === 'eeg' && channels[index].electrode,
  );
  return [...paired, ...onScalp.map((index) => channelTrace(channels, index, shafts.length))];
}

/** A montage as chains of leads, which is what the editor starts from. A chain bridges a missing electrode. */
export function montageLeads(montage: Montage, channels: readonly Channel[]): Lead[][] {
  if (typeof montage !== 'string') return montage.chains;
  const present = electrodeMixtures(channels);
  const against = (reference: (active: string) => string): Lead[][] =>
    referentialChains([...present.keys()]).map((chain) =>
      chain.map((active) => ({ active, reference: reference(active) })),
    );
  switch (montage) {
    case 'recorded':
      return [channels.map(({ label }) => ({ active: label, reference: null }))];
    case 'shafts':
      return [...Map.groupBy(contactPairs(channels), ({ shaft }) => shaft).values()].map((pairs) =>
        pairs.map(({ index, next, contacts: [active, reference] }) =>
          next === null ? { active: channels[index].label, reference: null } : { active, reference },
        ),
      );
    case 'ear':
      return against((active) => {
        const side = electrodeSide(active) === 'right' ? 2 : 1;
        return present.has(`M${side}`) && !present.has(`A${side}`) ? `M${side}` : `A${side}`;
      });
    case 'Cz':
      return against(() => 'Cz');
    case 'average':
      return against(() => AVERAGE);
    case 'laplacian':
      return against(() => NEIGHBOURS);
    default:
      return BIPOLAR_CHAINS[montage].map((chain) => {
        const names = chain.split(' ').filter((name) => present.has(name));
        return names.slice(1).map((reference, index) => ({ active: names[index], reference }));
      });
  }
}

/** Each electrode's signal. The one that all channels were recorded against counts too: it is zero. */
function electrodeMixtures(channels: readonly Channel[]): Map<string, Mixture> {
  const mixtures = new Map<string, Mixture>();
  const references = new Set<string | null>();
  channels.forEach(({ electrode, kind, reference, bad }, index) => {
    if (!electrode || kind !== 'eeg') return;
    // As in the analyses, a good channel stands in for a bad one of the same electrode.
    const earlier = mixtures.get(electrode)?.[0][0];
    if (earlier !== undefined && (bad || !channels[earlier].bad)) return;
    mixtures.set(electrode, [[index, 1]]);
    references.add(reference && canonicalElectrode(reference));
  });
  const [common] = references;
  if (references.size === 1 && common && !mixtures.has(common)) mixtures.set(common, []);
  return mixtures;
}

/** The 10-20 electrodes in their usual chains, then any others by side, from front to back. */
function referentialChains(electrodes: readonly string[]): string[][] {
  const standard = REFERENTIAL_CHAINS.map((chain) =>
    chain.split(' ').filter((name) => electrodes.includes(name)),
  );
  const others = electrodes
    .filter((name) => !isEarElectrode(name) && !standard.flat().includes(name))
    .sort((a, b) => electrodePosition(b)![1] - electrodePosition(a)![1]);
  const sides = ['left', 'midline', 'right'].map((side) =>
    others.filter((name) => electrodeSide(name) === side),
  );
  return [...standard, ...sides];
}

function leadTraces(chains: readonly Lead[][], channels: readonly Channel[]): MontageTrace[] {
  const electrodes = electrodeMixtures(channels);
  const signalOf = (name: string): Mixture | undefined => {
    const labelled = channels.findIndex(
      ({ label, contact }) => label === name || (contact && !contact.isPair && contactName(contact) === name),
    );
    return electrodes.get(canonicalElectrode(name) ?? name) ?? (labelled < 0 ? undefined : [[labelled, 1]]);
  };
  const subtracted = ({ active, reference }: Lead, first: Channel | undefined): Mixture | undefined => {
    if (reference === null || reference === AVERAGE) return [];
    if (reference === NEIGHBOURS) return neighbourMean(active, channels);
    if (reference === active) return undefined;
    return canonicalElectrode(first?.reference ?? '') === reference ? [] : signalOf(reference);
  };
  const bipolar = isBipolar(channels);
  const mixtureOf = (
    lead: Lead,
    plus: Mixture | undefined,
    first: Channel | undefined,
  ): Mixture | undefined => {
    const isWholeChannel = lead.reference === null && first?.label === lead.active;
    // No channel of a bipolar file is one electrode's voltage, so only the channels that join the two will do.
    if (bipolar && canonicalElectrode(lead.active) && !isWholeChannel)
      return pathBetween(channels, lead.active, lead.reference ?? '');
    const minus = subtracted(lead, first);
    return plus && minus && [...plus, ...minus.map(([index, weight]) => [index, -weight] as const)];
  };
  return chains.flatMap((leads, chain) =>
    leads.flatMap((lead) => {
      const plus = signalOf(lead.active);
      const first = plus?.length ? channels[plus[0][0]] : undefined;
      const mixture = mixtureOf(lead, plus, first);
      if (!mixture) return [];
      const { kind, unit } = first ?? channels[scalpChannels(channels)[0] ?? 0];
      const isPair = lead.reference !== null && ![AVERAGE, NEIGHBOURS].includes(lead.reference);
      const inputs = (isPair ? [lead.active, lead.reference!] : [lead.active]).map((name) =>
        first?.contact ? name : (canonicalElectrode(name) ?? name),
      );
      return {
        label: lead.reference === null ? lead.active : `${lead.active}-${lead.reference}`,
        inputs,
        kind,
        unit,
        side: sideOf(first && (lead.reference === null || first.contact) ? electrodesOf(first) : inputs),
        chain,
        bad: mixture.some(([index]) => channels[index].bad),
        mixture,
        lessAverage: lead.reference === AVERAGE,
      };
    }),
  );
}

/** The nearest good electrodes, weighted by the inverse of their distance. */
function neighbourMean(electrode: string, channels: readonly Channel[]): Mixture | undefined {
  const centre = electrodePosition(electrode);
  if (!centre) return undefined;
  const byDistance = scalpChannels(channels)
    .flatMap((index) => {
      const name = channels[index].electrode;
      return name && name !== electrode
        ? { index, away: radiansBetween(centre, electrodePosition(name)!) }
        : [];
    })
    .sort((a, b) => a.away - b.away);
  if (byDistance.length < FEWEST_NEIGHBOURS) return undefined;
  // Mirror-image neighbours tie; taking both keeps a midline electrode's reference symmetric.
  const reach = Math.min(
    NEIGHBOUR_REACH * byDistance[FEWEST_NEIGHBOURS - 1].away,
    (byDistance[MOST_NEIGHBOURS - 1]?.away ?? Infinity) + 1e-6,
  );
  const near = byDistance.filter(({ away }) => away <= reach);
  const total = near.reduce((sum, { away }) => sum + 1 / away, 0);
  return near.map(({ index, away }) => [index, 1 / away / total]);
}

function recordedTraces(channels: readonly Channel[]): MontageTrace[] {
  const bipolar = isBipolar(channels);
  const traces: MontageTrace[] = [];
  channels.forEach((channel, index) => {
    if (channel.kind === 'ecg') return;
    const trace = channelTrace(channels, index, 0);
    const above = traces.at(-1);
    const breaksChain =
      (bipolar && trace.kind === 'eeg' && above?.inputs[1] !== trace.inputs[0]) ||
      channel.contact?.shaft !== channels[index - 1]?.contact?.shaft;
    if (above) trace.chain = above.chain + Number(breaksChain || above.kind !== trace.kind);
    traces.push(trace);
  });
  return traces;
}

function channelTrace(channels: readonly Channel[], index: number, chain: number): MontageTrace {
  const channel = channels[index];
  const { kind, unit, bad } = channel;
  const electrodes = electrodesOf(channel);
  const contact = channel.contact ? [contactName(channel.contact)] : [];
  return {
    label: channel.label.replace(/^(EEG|POL) +(?=\S)/i, '') || `Channel ${index + 1}`,
    inputs: [...new Set([channelName(channel), ...electrodes, channel.label, ...contact])],
    kind,
    unit,
    side: sideOf(electrodes),
    chain,
    bad,
    mixture: [[index, 1]],
    lessAverage: false,
  };
}

function electrodesOf({ electrode, reference }: Channel): string[] {
  return [electrode, electrode && reference && canonicalElectrode(reference)].filter((name) => name !== null);
}

/** A lead that crosses the midline has no side, and an ear gives none to a midline electrode. */
function sideOf(electrodes: readonly string[]): Trace['side'] {
  const sides = new Set(
    electrodes.filter((name, slot) => slot === 0 || !isEarElectrode(name)).map(electrodeSide),
  );
  if (sides.has('left') === sides.has('right')) return 'midline';
  return sides.has('left') ? 'left' : 'right';
}

function withUniqueLabels(traces: MontageTrace[]): MontageTrace[] {
  const counts = new Map<string, number>();
  return traces.map((trace) => {
    const count = (counts.get(trace.label) ?? 0) + 1;
    counts.set(trace.label, count);
    return count === 1 ? trace : { ...trace, label: `${trace.label} (${count})` };
  });
}
