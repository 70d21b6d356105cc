/** Finds depth and strip contacts by judging a file's labels as a set, since C3 alone could be either. */
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Contact } from '../eeg/recording.ts';

/** A label such as `A'3-G2`, taken apart. */
interface Numbered extends Contact {
  index: number;
  /** The shaft in one letter case and with one kind of prime. */
  key: string;
  against: string;
  isScalpName: boolean;
}

/** The shortest strip has four contacts. Beside other shafts, three will do. */
const FEWEST_CONTACTS = 4;
/** So many scalp electrodes outside every run show that a scalp set was put on too. */
const SCALP_SET = 5;
/** Natus calls an input that was left without a name C and its number. */
const FIRST_UNNAMED_INPUT = 17;
const SMALLEST_NET = 32;
const CAP_BANK = 16;

const NUMBERED = /^(.*?[A-Za-z\xc0-\u1fff]['"*]*)[\s_.#-]*(\d{1,3})(['"*]*)(?:[\s_:.(–-]+(.*?)\)?)?$/;
/** `LA2_5`, where the shaft's name ends in a number of its own. */
const TWICE_NUMBERED = /^(\D*[A-Za-z]'*\d{1,2}[\s_.-])(\d{1,3})()(?:[\s_:.(–-]+(.*?)\)?)?$/;
/** `A1A2`, a pair without its hyphen. */
const JOINED_PAIR = /^(\D+)(\d+)\1(?=\d+$)/;
/** No row of a 10-10 cap is numbered from 1 this far in a file with so few other scalp electrodes. */
const LONG_SHAFT = 8;
/** Runs that are never shafts: polygraphy, markers and names that only mean "channel". */
const NOT_A_SHAFT =
  /e[ckmox]g|^(dc|aux|misc|bio|bip|erg|cwl|loop|motion|chin|resp|trig(ger)?|mark(er)?|mkr|event|dig|ttl|ch(an(nel)?)?|input|electrode|signal|eeg|ref|gnd|spare|unused|empty|blank|dummy|\$.*)$/i;
/** The spare inputs of scalp amplifiers. Among other shafts they are shafts too. */
const SPARE_INPUT = /^(x|e|bp|na|ac|in|ext|sp|add.*|el|cw|dif+|poly|bipolar)$/i;

function numbered(name: string, index: number, pattern = NUMBERED): Numbered[] {
  const plain = name.replaceAll(/[’′‘`´]/g, "'").replace(JOINED_PAIR, '$1$2-$1');
  const [, letters, digits, primes, against = ''] = pattern.exec(plain) ?? [];
  if (!letters || NOT_A_SHAFT.test(letters)) return [];
  const shaft = letters + primes;
  const isScalpName = canonicalElectrode(shaft + digits) !== null;
  return [{ index, shaft, key: shaft.toUpperCase(), number: Number(digits), against, isScalpName }];
}

/** Whether there are enough, and three of them in a row. */
function isRun(members: readonly Numbered[], fewest: number): boolean {
  const numbers = new Set(members.map(({ number }) => number));
  const inRow = numbers.values().some((number) => numbers.has(number + 1) && numbers.has(number + 2));
  const inPairs = members.some(({ number }) => numbers.has(number + 1));
  return numbers.size >= fewest && (inRow || (inPairs && !members.some(({ isScalpName }) => isScalpName)));
}

/** `A1-2` and `A2-3` are pairs on one shaft, but `A1-1`, `A1-2`, `A1-3`… are the contacts of shaft A1. */
function takenApart(names: readonly string[]): Numbered[] {
  const twice = Map.groupBy(
    names.flatMap((name, index) => numbered(name, index, TWICE_NUMBERED)),
    ({ key }) => key,
  );
  const contacts = [...twice.values()].filter((members) => isRun(members, FEWEST_CONTACTS)).flat();
  return names.flatMap(
    (name, index) => contacts.find((each) => each.index === index) ?? numbered(name, index),
  );
}

/** The members that follow one another in the file. */
function blocksOf(members: readonly Numbered[]): Numbered[][] {
  return [...Map.groupBy(members, ({ index }, slot) => index - slot).values()];
}

/** Scalp rows are stored by side or from left to right, and seldom as 1, 2, 3, 4. Sorted as text, 10 follows 1. */
function countsFromOne(block: readonly Numbered[]): boolean {
  const units = block.filter(({ number }) => number < 10);
  return [units, units.toReversed()].some((members) =>
    [1, 2, 3, 4].every((number, slot) => members[slot]?.number === number),
  );
}

function hasOwnName(members: readonly Numbered[]): boolean {
  return members.some(({ isScalpName }) => !isScalpName);
}

/** EGI nets count E1, E2… and BioSemi caps count banks A, B, C…, all on the scalp. */
function isNetOrCap(runs: readonly Numbered[][], names: readonly string[]): boolean {
  if (runs.length === 1 && runs[0][0].key === 'E') return runs[0].length >= SMALLEST_NET;
  const isBank = (run: Numbered[]): boolean => run[0].key.length === 1 && run.length % (CAP_BANK / 2) === 0;
  return names.includes('Status') && runs.every(isBank) && runs.some((run) => run.length >= CAP_BANK);
}

function isAgainstNext({ key, number, against }: Numbered): boolean {
  const [next] = numbered(/^\d/.test(against) ? key + against : against, 0);
  return next?.key === key && next.number === number + 1;
}

/**
 * By channel index, the contacts and the amplifier's unnamed inputs. `names` are the labels without their type
 * prefix; a channel that cannot be EEG keeps its name but is not `eligible`.
 */
export function findContacts(
  names: readonly string[],
  eligible: (index: number) => boolean,
): Map<number, Contact | 'spare'> {
  const all = takenApart(names).filter(({ index }) => eligible(index));
  const groups = [...Map.groupBy(all, ({ key }) => key).values()];
  const runs = groups.filter((members) => isRun(members, FEWEST_CONTACTS));
  if (runs.length === 0 || isNetOrCap(runs, names)) return new Map();

  const inRuns = new Set(runs.flat().map(({ index }) => index));
  const scalpCount = names.filter(
    (name, index) => !inRuns.has(index) && canonicalElectrode(name.split(/[\s_:.-]/)[0]),
  ).length;
  const hasScalpSet = scalpCount >= SCALP_SET;
  const isUnnamedInput = (run: Numbered[]): boolean =>
    run[0].key === 'C' &&
    (runs.length > 1 || scalpCount > 0) &&
    run.every(({ number, isScalpName }) => isScalpName || number >= FIRST_UNNAMED_INPUT);
  const unnamed = runs.filter(isUnnamedInput).flatMap((run) => run.filter(({ isScalpName }) => !isScalpName));
  const shafts = runs.filter(
    (run) => hasOwnName(run) && !isUnnamedInput(run) && !(hasScalpSet && SPARE_INPUT.test(run[0].key)),
  );
  // A strip or a few sensors beside a whole cap do not make shafts of the cap's rows.
  const isMostlyScalp = hasScalpSet && shafts.flat().length < scalpCount;

  const contactsIn = (members: Numbered[]): Numbered[] => {
    const isRepeated = new Set(members.map(({ number }) => number)).size < members.length;
    if (shafts.length === 0) {
      const isShaft = (block: Numbered[]): boolean =>
        countsFromOne(block) && (scalpCount <= 2 || (!hasScalpSet && block.length >= LONG_SHAFT));
      return blocksOf(members).some(isShaft) ? members : [];
    }
    if (!isRun(members, hasOwnName(members) ? FEWEST_CONTACTS - 1 : FEWEST_CONTACTS)) return [];
    if (!hasScalpSet) return hasOwnName(members) || members.some(({ number }) => number <= 2) ? members : [];
    return blocksOf(members).flatMap((block) =>
      hasOwnName(block) || (countsFromOne(block) && (isRepeated || !isMostlyScalp)) ? block : [],
    );
  };
  const found = new Map<number, Contact | 'spare'>(unnamed.map(({ index }) => [index, 'spare']));
  for (const group of groups) {
    const members = contactsIn(group.filter((member) => !unnamed.includes(member)));
    const isPair = members.filter(isAgainstNext).length > members.length / 2;
    for (const { index, number } of members)
      found.set(index, { shaft: members[0].shaft, number, ...(isPair && { isPair }) });
  }
  return found;
}
