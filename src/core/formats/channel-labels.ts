/** Tells each channel's electrode, reference and kind from its label, its unit and the labels beside it. */
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Channel, ChannelKind, Contact } from '../eeg/recording.ts';
import { findContacts } from './contact-labels.ts';
import { isUnstated, microvoltsPer } from './units.ts';

type Identity = Pick<Channel, 'electrode' | 'reference' | 'kind'>;

interface Labelled {
  label: string;
  unit: string;
  rateHz: number;
  /** Where the header has a field for it. */
  reference?: string;
  /** Where the header says more than the label does. */
  kind?: ChannelKind;
  electrode?: string;
}

const KIND_PATTERNS: readonly (readonly [ChannelKind, RegExp])[] = [
  [
    'trigger',
    /^status$|trig|^(sti|mk|mkr|ttl|dig)(?![a-z])|^stim|marker|^marks?(?![a-z])|^events?(?![a-z])/i,
  ],
  ['ecg', /e[ck]g|экг|^ml(i{1,3})$/i],
  ['eog', /eog|^([lr]oc|[lr][ul]c|pg[12]|[lis]o[12]|[hv]eo[lrud]?)(?![a-z\d])|^eye/i],
  ['emg', /emg|chin|menton|submental|^([lr]at|tib|delt|[lr]?[ _-]?leg)/i],
  ['motion', /^(cwl|motion|loop|acc|gyro)|carbon/i],
  [
    'other',
    /resp|thor|abd|chest|flow|nasal|therm|snor|s[ap]o2|pleth|pulse|puls$|temp(?!or)|gsr|phot|press|ergo|^(erg|exg|aux|misc|dc|bio|hr|eda|ppg|osat|pr|co2|etco2|ibi|bursts|suppr|light|sound|pos|ref|spare|unused|empty|blank|dummy|gnd|ground)(?![a-z])|position|batter|imp[eé]d|\(imp/i,
  ],
];

/** Signal types that EDF+ and Nihon Kohden put before the name. */
const TYPE_PREFIX = /^(eeg|pol|seeg|ecog)(?![a-z])[\s_:.-]*/i;
const REFERENCE_WORD = /^(ref|le|ar|avg?|avr|car|cr|org|g[12]|gnd|aa|[am]1\+?[am]?2)\d*$/i;
/** Scalp places that the 10-5 system does not name: cerebellar, sphenoidal, zygomatic and the nets' vertex. */
const UNPLACED_ELECTRODE = /^(cb|sp|zy)[12z]$|^vref$/i;
const CAP_POSITION = /^[A-Z]\d{1,3}$/i;
/** Below this share of named electrodes, the unnamed voltage channels are the EEG and not spare inputs. */
const NAMED_SHARE = 0.25;
const SLOWEST_EEG_HZ = 50;

/** `EEG Fp1-M1Ref` gives Fp1 and M1Ref; `Fc5.` gives Fc5. */
function split(label: string): { name: string; against: string } {
  const words = label
    .replace(TYPE_PREFIX, '')
    .split(/[\s_:/()[\].,–-]+/)
    .filter(Boolean);
  const numbered = /^\d+[\s_:.]/.test(label) && canonicalElectrode(words[1] ?? '');
  const [name = '', against = ''] = numbered ? words.slice(1) : words;
  const joined = against ? null : /^(.+?[\dz])([AM][12]|ref|avg)$/i.exec(name);
  return joined && canonicalElectrode(joined[1])
    ? { name: joined[1], against: joined[2] }
    : { name, against };
}

/** A zero for the letter O is a common slip in typed labels. */
function electrodeOf(name: string, hasZeroForO: boolean): string | null {
  return canonicalElectrode(hasZeroForO ? name.replace(/^0(?=[12z]$)/i, 'O') : name);
}

function referenceOf(word: string, hasZeroForO: boolean): string | null {
  const electrode = electrodeOf(word.replace(/(?<=.)ref$/i, ''), hasZeroForO);
  return electrode ?? (REFERENCE_WORD.test(word) ? word.toUpperCase() : null);
}

/**
 * BioSemi caps count A1, A2, A3…, so their A1, C3 and F4 are not the 10-20 places. Beside a true 10-20 set, only the
 * A series is in doubt.
 */
function capTest(names: ReadonlySet<string>): (name: string) => boolean {
  const counted = (names.has('A3') && names.has('A4')) || (names.has('B1') && names.has('B2'));
  if (!counted) return () => false;
  if (!names.has('CZ') && !names.has('FP1')) return (name) => CAP_POSITION.test(name);
  return (name) => names.has('A3') && /^A\d+$/i.test(name);
}

function mayBeVoltage(unit: string): boolean {
  return microvoltsPer(unit) !== null || isUnstated(unit);
}

/** By channel index. */
export function contactsAmong(signals: readonly Labelled[]): Map<number, Contact | 'spare'> {
  // A reader that names electrodes knows the cap or net.
  if (signals.some(({ electrode }) => electrode)) return new Map();
  return findContacts(
    // In "ECoG 12" the prefix is all the name that there is.
    signals.map(({ label }) =>
      /^(seeg|ecog)[\s_-]*\d+$/i.test(label) ? label : label.replace(TYPE_PREFIX, ''),
    ),
    (index) => {
      const { unit, rateHz, kind = 'eeg' } = signals[index];
      return mayBeVoltage(unit) && rateHz >= SLOWEST_EEG_HZ && kind === 'eeg';
    },
  );
}

export function identifyChannels(
  signals: readonly Labelled[],
  contacts = contactsAmong(signals),
): Identity[] {
  const parts = signals.map(({ label }) => split(label));
  const names = new Set(parts.map(({ name }) => name.toUpperCase()));
  const isOnCap = capTest(names);
  const hasZeroForO = !names.has('03') && !names.has('O1') && (names.has('C3') || names.has('P3'));
  const isNet = signals.some(({ electrode }) => electrode);
  const anyVoltage = signals.some(({ unit }) => microvoltsPer(unit) !== null);

  const identities = signals.map(
    ({ label, unit, rateHz, reference, ...header }, index): Identity & { unnamed?: true } => {
      const { name, against } = parts[index];
      const none = { electrode: null, reference: null };
      if (contacts.has(index)) return { ...none, kind: contacts.get(index) === 'spare' ? 'other' : 'eeg' };
      if (header.kind && header.kind !== 'eeg') return { ...none, kind: header.kind };
      const electrode =
        header.electrode ??
        (isOnCap(name) || (isNet && header.kind === 'eeg') ? null : electrodeOf(name, hasZeroForO));
      const stated = KIND_PATTERNS.find(([, pattern]) => pattern.test(label.replace(TYPE_PREFIX, '')))?.[0];
      if (stated) return { ...none, kind: /ohm|Ω|bpm/i.test(unit) ? 'other' : stated };
      if (electrode) {
        const kind = mayBeVoltage(unit) || !anyVoltage ? 'eeg' : 'other';
        return { electrode, reference: referenceOf(against || (reference ?? ''), hasZeroForO), kind };
      }
      // Sleep laboratories call the eye leads E1 and E2; EGI nets go on to E3.
      if (/^E[12]$/i.test(name) && !names.has('E3')) return { ...none, kind: 'eog' };
      if (!mayBeVoltage(unit)) return { ...none, kind: 'other' };
      if (header.kind || UNPLACED_ELECTRODE.test(name) || canonicalElectrode(name))
        return { ...none, kind: 'eeg' };
      // "EEG 26-REF" is an input that nobody named, which is EEG only where few are named.
      if (/^(s?eeg|ecog)/i.test(label) && !/^(x?\d+|ch\D*\d*)$/i.test(name)) return { ...none, kind: 'eeg' };
      return !/^eeg/i.test(label) && (rateHz < SLOWEST_EEG_HZ || (anyVoltage && isUnstated(unit)))
        ? { ...none, kind: 'other' }
        : { ...none, kind: 'other', unnamed: true };
    },
  );

  const named = identities.filter(({ kind }) => kind === 'eeg').length;
  const unnamedAreEeg = named < NAMED_SHARE * (named + identities.filter(({ unnamed }) => unnamed).length);
  return identities.map(({ unnamed, ...identity }) =>
    unnamed && unnamedAreEeg ? { ...identity, kind: 'eeg' } : identity,
  );
}
