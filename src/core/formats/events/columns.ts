/** Which column of an event table is which, and in what unit, from the names in its header. */

export const TIME_UNITS = ['s', 'ms', 'us', 'min', 'h', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const SECONDS_IN = { h: 3600, min: 60, s: 1, ms: 1e-3 };

export interface TimeColumn {
  index: number;
  name: string;
  /** Absent when the header does not say. */
  unit?: TimeUnit;
  /** What `hh:mm:ss` counts from, when the header says. */
  origin?: 'elapsed' | 'clock';
  /** The two fields of a time such as `2.05` or `21:30`, when the header says. */
  fields?: 'mm:ss' | 'hh:mm';
  /** This and the columns beside it that hold the same time in other units, largest unit first. */
  parts?: TimeColumn[];
}

export interface Columns {
  onset: TimeColumn;
  /** Another column with as good a claim to be the onset. */
  rival?: TimeColumn;
  duration?: TimeColumn;
  end?: TimeColumn;
  /** The date, or the number of the day, to which times of day belong. */
  day?: TimeColumn;
  /** Hours, minutes, pages or epochs that are no part of any time, though the onset may count from them. */
  coarser?: TimeColumn[];
  /** Best first: a row takes the first that it fills. */
  labels: number[];
  channels?: number;
  score?: number;
}

const UNIT_WORDS: readonly (readonly [TimeUnit, RegExp])[] = [
  ['s', /^(s|secs?|seconds?|sek|sekunden?|seconde[ns]?|secondi|segundos?|ss)$/],
  ['ms', /^(ms|msecs?|millis|millisecs?|milliseconds?)$/],
  ['us', /^([uμ]s|[uμ]sec|microseconds?)$/],
  ['min', /^(mins?|minutes?|minuten|minuut|minuti|minutos?)$/],
  ['h', /^(h|hrs?|hours?|std|stunden?|heures?|horas?|uur|uren)$/],
  ['samples', /^(samples?|samp|smp|points?|pts|datapoints?)$/],
];
const FILLER_WORDS = /^(in|of|the|hh|mm|sss|fff|index|idx|number|no)$/;

/** Best first. The empty name is a bare unit, such as `sample` or `seconds`. */
const ONSET_NAMES = [
  /^onsets?( times?)?$/,
  /^(starts?|begin|beginn|beginning|anfang|debut|inicio|inizio|from|tmin|t ?start) ?(times?)?$/,
  /^(?!.*\b(end|stop|offset|response|reaction)\b).*\b(onsets?|start)\b/,
  /^elapsed( time)?$/,
  /^(times?|zeit|uhrzeit|temps|tiempo|tijd)$/,
  /^(latency|latencies|time ?stamps?|peak|position|t|clock|time point)$/,
  /^(?!.*\b(end|stop|offset|response|reaction|rise|duration)\b).*\b(times?|latency)\b/,
  /^$/,
];
const DURATION_NAMES = [
  /^(durations?|dur|length|len|dauer|duree|duracion|duur)$/,
  /\bdurations?\b/,
  /^(seizure|sz|event) length$/,
];
const END_NAMES = [
  /^(ends?|stop|offset|finish|to|until|ending|ende|eind|einde|fin|fine|tmax|t ?end|t ?stop) ?(times?)?$/,
  /\b(end|stop|finish|termination)\b/,
];
const LABEL_NAMES = [
  /^trial ?type$/,
  /^labels?$/,
  /^(event ?)?type$/,
  /^(description|desc)$/,
  /^(events?|annotations?|condition|class|category|marker|name|text|stage|typ|ereignis)( (name|label|text))?$/,
  /\b(label|type|description)\b/,
  /^(value|code|comments?|notes?)$/,
];
const CHANNEL_NAMES = [/^(channels?|electrodes?|chan|ch)( names?)?$/];
const DAY_NAMES = [/^((start|onset|recording|study) )?(date|day|datum|tag|jour|fecha|dia)$/];
const PAGE_NAME = /^(epoch|page|epoche|seite)s?$/;
const SCORE_NAMES = [/^(score|confidence|probability)$/];

interface Heading extends TimeColumn {
  words: string;
}

/** A time of day without seconds has hours and minutes. */
function fieldsIn(name: string): TimeColumn['fields'] {
  if (/(?<![a-z:.])(mm?|mins?)[:.](ss?|secs?)(?![a-z])/i.test(name)) return 'mm:ss';
  const hasHours =
    /(?<![a-z])(hh?[:.](mm?|min)(?![a-z:.])|(clock|uhrzeit|time.of.day)(?!.*\bs(ec)?\b))/i.test(name);
  return hasHours ? 'hh:mm' : undefined;
}

function parseHeading(name: string, index: number): Heading {
  const all =
    name
      .replaceAll(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ')
      .normalize('NFKD')
      .replaceAll(/\p{M}/gu, '')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  const unitOf = (word: string): TimeUnit | undefined =>
    UNIT_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
  // Too short to count as units inside a longer name.
  const alone = all.length === 1 ? ({ hh: 'h', mm: 'min' } as const)[all[0]] : undefined;
  const units = all.flatMap((word) => unitOf(word) ?? []);
  // "h:m:s" and "min:sec" end in the unit that a plain number beside them has.
  const unit =
    (units.includes('s') ? 's' : units[0]) ??
    (typeof alone === 'string' ? alone : all.at(-1) === 'm' && all.at(-2) !== 'h' ? 'min' : undefined);
  const words = all.filter((word) => !unitOf(word) && word !== 'm' && !FILLER_WORDS.test(word)).join(' ');
  const origin = /elapsed|relative/.test(words)
    ? 'elapsed'
    : /clock|day|absolute/.test(words)
      ? 'clock'
      : undefined;
  return { index, name, unit, origin, fields: fieldsIn(name), words: words || (unit ? '' : '?') };
}

/** The headings that fit, best first. Among equals, seconds go before other units. */
function ranked(headings: readonly Heading[], names: readonly RegExp[]): (Heading & { rank: number })[] {
  return headings
    .map((heading) => ({
      ...heading,
      rank:
        names.findIndex((name) => name.test(heading.words)) +
        (heading.unit && heading.unit !== 's' ? 0.5 : 0),
    }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank);
}

/** The same name in other units, or a bare unit in the next column: "Min" and "Sec", or "Start (min)" and "(s)". */
function partsOf(main: Heading, free: readonly Heading[]): Heading[] {
  const size = ({ unit }: Heading): number => SECONDS_IN[unit as keyof typeof SECONDS_IN] ?? NaN;
  const parts = [main];
  for (const step of [-1, 1]) {
    for (let last = main; ;) {
      const next = free.find(({ index }) => index === last.index + step);
      if (!next || !['', main.words].includes(next.words) || !(step * (size(last) - size(next)) > 0)) break;
      parts.push((last = next));
    }
  }
  for (const other of free) {
    const isNew = size(main) > 0 && size(other) > 0 && parts.every(({ unit }) => unit !== other.unit);
    if (isNew && other.words === main.words) parts.push(other);
  }
  return parts.sort((a, b) => size(b) - size(a));
}

/** Null when no column is an onset. */
export function findColumns(names: readonly string[]): Columns | null {
  let free = names.map(parseHeading);
  const claim = (patterns: readonly RegExp[]): ReturnType<typeof ranked> => {
    const found = ranked(free, patterns);
    free = free.filter(({ index }) => index !== found[0]?.index);
    return found;
  };
  const claimTime = (patterns: readonly RegExp[]): ReturnType<typeof ranked> => {
    const [best, ...others] = claim(patterns);
    if (!best) return [];
    const parts = partsOf(best, free);
    free = free.filter((heading) => !parts.includes(heading));
    return [parts.length > 1 ? { ...best, parts } : best, ...others];
  };
  // A start date with no column of times beside it holds the times too.
  const hasTimes = ranked(free, ONSET_NAMES).some(({ words }) => !DAY_NAMES[0].test(words));
  const [day] = hasTimes ? claim(DAY_NAMES) : [];
  const [onset, second] = claimTime(ONSET_NAMES);
  if (!onset) return null;
  // "Offset" in a longer name may be any shift, so it must pair with the onset's.
  const offset = onset.words.replace(/\b(onset|start)\b/, 'offset');
  const endNames = offset === onset.words ? END_NAMES : [...END_NAMES, new RegExp(`^${offset}$`)];
  return {
    onset,
    rival: second?.rank === onset.rank && second.unit === onset.unit ? second : undefined,
    duration: claimTime(DURATION_NAMES)[0],
    end: claimTime(endNames)[0],
    day,
    channels: claim(CHANNEL_NAMES)[0]?.index,
    score: claim(SCORE_NAMES)[0]?.index,
    labels: claim(LABEL_NAMES).map(({ index }) => index),
    coarser: free.filter(({ words, unit }) =>
      words ? PAGE_NAME.test(words) : unit === 'h' || unit === 'min',
    ),
  };
}

/** Whether a row only gives the units of the names above it. */
export function isUnitRow(cells: readonly string[]): boolean {
  const headings = cells.filter(Boolean).map(parseHeading);
  return (
    !cells.some((cell) => /\d/.test(cell)) &&
    headings.some(({ unit }) => unit) &&
    headings.every(({ words }) => words === '' || words === '?')
  );
}
