/**
 * Takes what could identify someone out of annotation texts. No list of names is complete, so the rule runs the
 * other way: a word stays only if it is a usual EEG term, an electrode, a single letter or a short number.
 */
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { RecordingHeader } from '../eeg/recording.ts';

const WITHHELD = 'X';

const USUAL_WORDS = new Set(
  `spike polyspike sharp wave slow slowing fast discharge burst suppression attenuation spindle vertex complex
  alpha beta gamma delta theta mu rhythm rhythmic periodic activity pattern transient background seizure sz ictal
  interictal postictal preictal aura absence tonic clonic myoclonic myoclonus atonic spasm jerk twitch stare staring
  gpfa ied gpd lpd grda lrda firda tirda gsw sw swd hfo ripple focal generalised generalized diffuse bilateral left
  right frontal temporal parietal occipital central midline anterior posterior eye eo ec open opened close closed
  closure blink blinking awake wake drowsy drowsiness sleep asleep stage rem nrem arousal apnea apnoea hypopnea
  hypopnoea obstructive mixed desaturation snore snoring hyperventilation hv photic ips stimulation stim flash hz
  artefact artifact muscle movement move moving electrode pop noise sweat chewing talking swallow cough yawn head
  arm leg limb hand face body position supine prone eeg ecg ekg emg eog heartbeat beat qrs pulse volume dummy slice
  scan scanner gradient trev tr mri fmri sync syncstatus stimulus response comment trigger marker event optic new
  segment time interval bad good padding data record recording rec start started stop stopped end begin onset offset
  pause resume calibration impedance check montage reference filter video light on off clip note type class
  unassigned unreviewed rejected test task rest trial block baseline patient pt button press pressed push alarm unresponsive responsive
  possible probable definite normal abnormal no not yes and or with without of in at to the up down post pre min
  sec ms uv unknown other xlspike xlevent`.split(/\s+/),
);

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const DATES_AND_LONG_NUMBERS = new RegExp(
  [
    String.raw`\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}`,
    String.raw`\d{1,2}(?:st|nd|rd|th)?[-/. ]?${MONTH}[-/., ]{0,2}\d{2,4}`,
    String.raw`\b${MONTH}\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4}`,
    String.raw`(?<![\d.])(?:19|20)\d\d(?!\d)`,
    String.raw`\d{3,}(?:[ -]\d{3,})+`,
    String.raw`\d{5,}`,
  ].join('|'),
  'gi',
);
/** `Stimulus/S253` and `Trigger/2048`, whose numbers are neither years nor hospital numbers. */
const MARKER_CODE = /^(stimulus|response|trigger|event)\/[a-z]? *\d{1,5}$/i;
const WORD = /[\p{L}\p{M}\p{N}]+/gu;

/** An EDF header has no accents, and an annotation may. */
function folded(word: string): string {
  return word.normalize('NFD').replaceAll(/\p{M}/gu, '').toLowerCase();
}

export function identifyingWords(
  ...patients: Pick<RecordingHeader['patient'], 'name' | 'code'>[]
): Set<string> {
  const words = patients.flatMap(({ name, code }) => `${name ?? ''} ${code ?? ''}`.match(WORD) ?? []);
  return new Set(words.filter((word) => word.length > (/\d/.test(word) ? 2 : 1)).map(folded));
}

/** Removes only what is known to identify: the patient's name and number, dates and long numbers. */
export function withoutIdentifiers(text: string, identifying: ReadonlySet<string>): string {
  if (MARKER_CODE.test(text)) return text;
  return text
    .replaceAll(WORD, (word) => (identifying.has(folded(word)) ? WITHHELD : word))
    .replaceAll(DATES_AND_LONG_NUMBERS, WITHHELD);
}

function isUsual(word: string): boolean {
  const letters = folded(word).replace(/^\d{1,4}|\d{1,4}$/, '');
  const isShort = /^[a-z]?$/.test(letters);
  return (
    isShort ||
    USUAL_WORDS.has(letters) ||
    USUAL_WORDS.has(letters.replace(/e?s$/, '')) ||
    USUAL_WORDS.has(letters.replace(/s$/, '')) ||
    canonicalElectrode(word) !== null
  );
}

/** Also removes every word that is not a usual one. */
export function withoutFreeText(text: string, identifying: ReadonlySet<string>): string {
  if (MARKER_CODE.test(text)) return text;
  return withoutIdentifiers(text, identifying).replaceAll(WORD, (word) => (isUsual(word) ? word : WITHHELD));
}
