/** The fields of an EDF header and their widths in bytes (Kemp et al. 1992), in file order. */

export const MAIN_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  reserved: 44,
  records: 8,
  recordSeconds: 8,
  signals: 4,
} as const;

/** Each field is given for every signal before the next field starts. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefilter: 80,
  samples: 8,
  reserved: 32,
} as const;

export type MainFields = Record<keyof typeof MAIN_FIELDS, string>;
export type SignalFields = Record<keyof typeof SIGNAL_FIELDS, string>;

/** The main fields take this much, and so do each signal's. */
export const BLOCK_BYTES = 256;

export const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** With `Startdate X`, the date that EDF+ prescribes for one that is unknown or withheld. */
export const UNKNOWN_DATE = '01.01.85';

/** In an annotation list (Kemp and Olivan 2003), these end a text and start a duration. */
export const TEXT_END = '\x14';
export const DURATION_START = '\x15';
