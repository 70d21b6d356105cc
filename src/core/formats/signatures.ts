/** How other systems' files start: those that Interictal reads, and those that it can only name. */

/** Each is tested on the file's first bytes, taken as Latin-1, but for a .lay file, which is text. */
export const SIGNATURES = {
  nihonKohden: /^(EEG-\d{4}[A-Z ]|QI-403A {2}|DAE-2100D) V\d\d\.\d/,
  matlab: /^MATLAB 5\.0/,
  /** A version from 2 to 7, a year and a month. */
  // oxlint-disable-next-line no-control-regex
  simpleBinary: /^\0\0\0[\x02-\x07][\0-\x08].\0[\0-\x0c]/s,
  lay: /^\W*\[ *FileInfo *\]/im,
};

interface ForeignFormat {
  name: string;
  extensions?: string[];
  /** Tested on the file's first bytes, taken as Latin-1. */
  start?: RegExp;
  advice: string;
}

const CONVERT = 'Convert it to EDF with MNE-Python (mne.export.export_raw) or with EEGLAB (File > Export).';

/** Those known by content come first, since .cnt, .eeg and .set each serve several systems. */
const FORMATS: readonly ForeignFormat[] = [
  {
    name: 'a MATLAB 7.3 file',
    start: /^MATLAB 7\.3/,
    advice:
      'In EEGLAB, export it as EDF (File > Export), or save the set again with "Use Matlab 6.5 format" switched on in its preferences.',
  },
  {
    name: 'a GDF recording',
    start: /^GDF ?\d/,
    extensions: ['gdf'],
    advice: 'Convert it to EDF with BioSig (save2gdf -f=EDF) or MNE-Python.',
  },
  {
    name: 'an ANT Neuro recording',
    start: /^(RIFF.{4}|RF64.{8})CNT /s,
    advice: 'In eego or asa, export the recording as EDF+ or BrainVision.',
  },
  {
    name: 'a Neuroscan recording',
    start: /^Version [34]\.\d\0/,
    extensions: ['cnt'],
    advice: 'In Scan or Curry, save the recording as EDF.',
  },
  {
    name: 'a Micromed recording',
    start: /^\* MICROMED/,
    extensions: ['trc', 'vwr'],
    advice: 'In SystemPlus or Brain Quick, export the exam as EDF+.',
  },
  {
    name: 'a FIF recording of MNE or MEGIN',
    start: /^\0\0\0d\0\0\0.\0\0\0/s,
    extensions: ['fif', 'fif.gz'],
    advice: CONVERT,
  },
  {
    name: 'a Natus (XLTEK) recording',
    extensions: ['erd', 'etc', 'ent', 'stc', 'snc', 'vtc'],
    advice: 'In the NeuroWorks database, choose the study and export it as EDF+.',
  },
  {
    name: 'a Nicolet (Nervus) recording',
    extensions: ['e'],
    advice: 'In the NicoletOne reader, save or export the recording as EDF+.',
  },
  {
    name: 'a Compumedics ProFusion recording',
    extensions: ['sdy', 'rda', 'slp'],
    advice: 'In ProFusion, export the study as EDF+.',
  },
  {
    name: 'a packed EGI recording',
    extensions: ['mfz', 'mff'],
    advice: 'Unzip it and open the .mff folder, or export it as EDF+ from Net Station.',
  },
];

/** Why the file is not read and what to do, as the rest of a sentence after its name; null for any other file. */
export function foreignAdvice(name: string, head = ''): string | null {
  const format =
    FORMATS.find(({ start }) => start?.test(head)) ??
    FORMATS.find(({ extensions }) => extensions?.some((ending) => name.toLowerCase().endsWith(`.${ending}`)));
  return format ? `this is ${format.name}, which Interictal does not read. ${format.advice}` : null;
}
