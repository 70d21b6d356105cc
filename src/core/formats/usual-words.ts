import { canonicalElectrode } from '../eeg/electrodes.ts';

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
  sec ms uv unknown other xlspike xlevent flat proposed accepted
  marked clean lateralised lateralized low medium high amplitude larger frontopolar true false positive negative
  routine`.split(/\s+/),
);

/** A usual EEG term, an electrode, a single letter or a short number. */
export function isUsual(word: string): boolean {
  const letters = word.toLowerCase().replace(/^\d{1,4}|\d{1,4}$/, '');
  const isShort = /^[a-z]?$/.test(letters);
  return (
    isShort ||
    USUAL_WORDS.has(letters) ||
    USUAL_WORDS.has(letters.replace(/e?s$/, '')) ||
    USUAL_WORDS.has(letters.replace(/s$/, '')) ||
    canonicalElectrode(word) !== null
  );
}
