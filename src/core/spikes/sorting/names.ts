/** Names for a set of classes, no two alike. */
import { cosine, type Template } from '../template.ts';
import { describeDischarge } from './description.ts';

/** By the number of sizes among classes that are otherwise alike, from the smallest up. */
const SIZE_WORDS: Partial<Record<number, string[]>> = { 2: ['low', 'high'], 3: ['low', 'medium', 'high'] };
/** Sizes nearer than this are not what a reader would tell two classes apart by. */
const LEAST_SIZE_RATIO = 1.4;
/** Means this alike over all channels are one discharge, even where a limit of width falls between them. */
const SAME_WAVEFORM = 0.85;

/** Each class by its field and shape. Classes that were sorted `bySize` too are told apart by it. */
export function classNames(means: readonly Template[], bySize: boolean): string[] {
  const classes = means.map((mean) => ({
    ...describeDischarge(mean),
    samples: mean.waveforms.flatMap((row) => Array.from(row)),
  }));
  const names = classes.map((own) => {
    const alike = classes
      .filter(({ name, samples }) => name === own.name || cosine(samples, own.samples) >= SAME_WAVEFORM)
      .sort((a, b) => a.amplitudeUv - b.amplitudeUv);
    const steps = alike.filter(
      ({ amplitudeUv }, rank) => amplitudeUv >= LEAST_SIZE_RATIO * alike[rank - 1]?.amplitudeUv,
    );
    const level = steps.filter(({ amplitudeUv }) => amplitudeUv <= own.amplitudeUv).length;
    const size = bySize && SIZE_WORDS[steps.length + 1]?.[level];
    return size ? `${alike.at(-1)!.name}, ${size} amplitude` : own.name;
  });
  return distinctNames(names);
}

/** Numbers the names that repeat or are already taken. */
export function distinctNames(names: readonly string[], taken: readonly string[] = []): string[] {
  const used = new Set(taken);
  return names.map((name) => {
    let distinct = name;
    for (let number = 2; used.has(distinct); number++) distinct = `${name} ${number}`;
    used.add(distinct);
    return distinct;
  });
}
