/** The patient's state over time, from annotations in the spellings that technologists and systems use. */
import { byOnset, type EegEvent, endOf, mergeSpans, type Span, subtractSpans } from './events.ts';

type State = 'eyesClosed' | 'eyesOpen' | 'awake' | 'drowsy' | 'sleep' | 'activation' | 'artefact';

/** Tried in order on the words of a label. */
const SPELLINGS: readonly (readonly [State, RegExp])[] = [
  ['artefact', /\bart[ei]fa[ck]t|^bad\b|^artf?$|^(movement|muscle|chewing|electrode pop)( time)?$/],
  [
    'eyesClosed',
    /\beyes? ?(are )?(clos|shut)|\bclos\w* (\w+ )?eyes\b|^(rest\w* )?(e ?c|yf)( ?\d+)?$|\baugen (zu|geschl)|\byeux ferm|\bojos cerr|\bocchi chius|\bogen (dicht|gesl)|\bolhos fech/,
  ],
  [
    'eyesOpen',
    /\beyes? ?(are )?open|\bopen\w* (\w+ )?eyes\b|^(rest\w* )?(e ?o|yo)( ?\d+)?$|\baugen (auf|offen|geoff)|\byeux ouv|\bojos abiert|\bocchi apert|\bogen open|\bolhos abert/,
  ],
  ['awake', /^(sleep )?(stage )?w$|\bstage 0\b|^sleep s0$|\b(awake\w*|wake\w*|waking|woke|arousal)\b/],
  ['drowsy', /\b(drows|somnol|sleepy)/],
  [
    'sleep',
    /^(patient |pt )?(is )?(asleep|sleep|sleeping)( onset| start\w*| end\w*)?$|\bstage ?([ns]? ?[1-4]|r|rem|i{1,3}|iv)\b|^(sleep )?(n[1-4]|n?rem ?[1-4]?|sws)( sleep( \d)?)?$|^sleep s?[1-4]$|\b(light|deep|slow wave) sleep\b/,
  ],
  ['activation', /\b(hyperventil|photic|photo ?stim)|^(start |begin |end |stop |post )?(hv|hvt|ips)\b/],
];

const ENDING = /\b(end|ends|ended|stop|stops|stopped|off|post)\b/;

/** A mark shorter than this notes a change of state; a longer one gives the state's own extent. */
const SHORTEST_EXTENT_SECONDS = 1.5;
/** What an artefact mark without a duration is taken to cover on each side. */
const ARTEFACT_REACH_SECONDS = 0.5;
/** An activation mark with no end is taken to last as long as a standard hyperventilation. */
const LONGEST_ACTIVATION_SECONDS = 180;

/** Sleep is scored in epochs of 30 s, or of 20 s in older work, and a heart beats far more often. */
const SHORTEST_SCORED_SECONDS = 10;

/** The marks that end a state which was noted without a duration. */
const ENDED_BY: Record<Exclude<State, 'artefact'>, readonly State[]> = {
  eyesClosed: ['eyesOpen', 'drowsy', 'sleep'],
  eyesOpen: ['eyesClosed', 'drowsy', 'sleep'],
  awake: ['drowsy', 'sleep'],
  drowsy: ['awake', 'eyesOpen', 'sleep'],
  sleep: ['awake', 'eyesOpen', 'drowsy'],
  activation: [],
};

/** The state that a label names: `Eyes Closed`, `EC`, `Comment/eyes_closed` and `Augen zu` are all one. */
export function stateOf(label: string): State | null {
  const words = wordsOf(label);
  return SPELLINGS.find(([, pattern]) => pattern.test(words))?.[0] ?? null;
}

/** Beside N1, N2 or N3 a bare R is REM sleep, unless it comes as often as the R wave of the ECG. */
export function withRemSpeltOut(events: readonly EegEvent[]): readonly EegEvent[] {
  const bare = events.filter(({ label }) => label === 'R').sort(byOnset);
  const isStage =
    bare.length > 0 &&
    bare.slice(1).every(({ onset }, index) => onset - bare[index].onset >= SHORTEST_SCORED_SECONDS) &&
    events.some(({ label }) => /^N[1-3]$/.test(label));
  return isStage ? events.map((event) => (event.label === 'R' ? { ...event, label: 'REM' } : event)) : events;
}

/**
 * Sorted, disjoint spans of one state. A mark with a duration covers just that; one without lasts until a mark
 * of a contrary state, its own end mark (`HV end`), or the end of the recording.
 */
export function stateSpans(given: readonly EegEvent[], state: State, durationSeconds: number): Span[] {
  const events = withRemSpeltOut(given);
  const states = new Map(
    [...new Set(events.map(({ label }) => label))].map((label) => [label, stateOf(label)]),
  );
  const marks = events.filter(({ label }) => states.get(label)).sort(byOnset);
  const spans: Span[] = [];
  let until = durationSeconds;
  for (const mark of marks.toReversed()) {
    const own = states.get(mark.label)!;
    if (own !== state) {
      if (state !== 'artefact' && ENDED_BY[state].includes(own)) until = mark.onset;
    } else if (state === 'artefact') {
      const reach = mark.duration > 0 ? 0 : ARTEFACT_REACH_SECONDS;
      spans.push({ onset: mark.onset - reach, duration: mark.duration + 2 * reach });
    } else if (mark.duration >= SHORTEST_EXTENT_SECONDS) spans.push(mark);
    else if (ENDING.test(wordsOf(mark.label))) until = mark.onset;
    else {
      const longest =
        state === 'activation' && until === durationSeconds ? LONGEST_ACTIVATION_SECONDS : Infinity;
      spans.push({ onset: mark.onset, duration: Math.min(longest, until - mark.onset) });
    }
  }
  return mergeSpans(spans).flatMap((span) => {
    const onset = Math.max(0, span.onset);
    const duration = Math.min(durationSeconds, endOf(span)) - onset;
    return duration > 0 ? [{ onset, duration }] : [];
  });
}

/** What is left of `spans` outside every one of the given states. */
export function outsideStates(
  spans: readonly Span[],
  events: readonly EegEvent[],
  states: readonly State[],
  durationSeconds: number,
): Span[] {
  return subtractSpans(
    spans,
    states.flatMap((state) => stateSpans(events, state, durationSeconds)),
  );
}

/** In lower case, without accents, with single spaces for punctuation, and one spelling of "stage" and of "NREM". */
export function wordsOf(label: string): string {
  return label
    .replace(/^(Comment|Stimulus|Marker|Note)\//i, '')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/\b(non ?|n )rem/, 'nrem')
    .replace(/\b(schlafstadium|slaapstadium|stadium|stade|stadio|estadio)\b/, 'stage')
    .trim();
}
