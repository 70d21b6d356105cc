/** EDF+ ties an annotation to one signal by ending its text with `@@` and the signal's label. */
import { canonicalElectrode } from '../../eeg/electrodes.ts';
import type { EegEvent } from '../../eeg/events.ts';
import type { Channel } from '../../eeg/recording.ts';
import { calibrate } from '../calibration.ts';
import type { StoredSignal } from '../stored.ts';

const TIED = /^(.*\S)\s*@@\s*([^@]{1,16})$/s;

/** What an event calls a channel so that it shows in every montage: F7 for `EEG F7-REF`, but Fp2-F4 for a pair. */
function shortName({ label, electrode, reference, contact }: Channel): string {
  if (contact && !contact.isPair) return contact.shaft + contact.number;
  const isPair = canonicalElectrode(reference ?? '') && !/^([AM][12]|Cz)$/.test(reference!);
  return electrode && !isPair && !canonicalElectrode(label)
    ? electrode
    : label.replace(/^(EEG|POL) +(?=\S)/i, '');
}

/** Whether the name is of electrodes or contacts, such as F7, F7-T7 or B3, though no one signal need have it. */
function isPlace(name: string, channels: readonly Channel[]): boolean {
  return name
    .split('-')
    .every(
      (part) =>
        canonicalElectrode(part) ||
        channels.some(({ contact }) => contact && contact.shaft + contact.number === part),
    );
}

/** Takes the channel out of each text that names one. Annotations that differ only in their channel are one event. */
export function withChannels(events: readonly EegEvent[], signals: readonly StoredSignal[]): EegEvent[] {
  if (!events.some(({ label }) => label.includes('@@'))) return [...events];
  const channels = calibrate({ name: '', signals }).map(({ channel }) => channel);
  const names = new Map(channels.map((channel) => [channel.label.toLowerCase(), shortName(channel)]));
  const joined = new Map<string, EegEvent>();
  return events.flatMap((event) => {
    const [, label, signal] = (event.label.includes('@@') && TIED.exec(event.label)) || [];
    const name =
      label &&
      (names.get(signal.toLowerCase()) ??
        (signals.length === 0 || isPlace(signal, channels) ? signal : undefined));
    if (!name) return event;
    const key = `${event.onset} ${event.duration} ${label}`;
    const earlier = joined.get(key)?.channels;
    if (earlier && !earlier.includes(name)) {
      earlier.push(name);
      return [];
    }
    joined.set(key, { ...event, label, channels: [name] });
    return joined.get(key)!;
  });
}

/** One annotation for each of an event's channels that the file has. `labels` are the channels' as they are written. */
export function tiedToSignals(
  events: readonly EegEvent[],
  channels: readonly Channel[],
  labels: readonly string[],
): EegEvent[] {
  const signalOf = (name: string): string | undefined => {
    const exact = channels.findIndex((channel) => channel.label === name || shortName(channel) === name);
    const electrode = canonicalElectrode(name);
    // In a bipolar file no one signal is the electrode, whose own name then serves.
    const own = channels.flatMap((channel, index) =>
      electrode && channel.electrode === electrode && canonicalElectrode(shortName(channel)) ? index : [],
    );
    return labels[exact < 0 ? own[0] : exact] ?? (isPlace(name, channels) ? name : undefined);
  };
  const known = new Map(
    [...new Set(events.flatMap((event) => event.channels ?? []))].map((name) => [name, signalOf(name)]),
  );
  return events.flatMap((event) => {
    const signals = new Set(event.channels?.flatMap((name) => known.get(name) ?? []));
    return signals.size > 0
      ? [...signals].map((signal) => ({ ...event, label: `${event.label}@@${signal}` }))
      : event;
  });
}
