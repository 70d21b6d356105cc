/** A spreadsheet's cells as a text table, so that one reader serves both. */

export interface Sheet {
  sheet: string;
  data: (string | number | boolean | Date | null)[][];
}

const DAY_MS = 86_400_000;
/** A time without a date is a number of days after one of these, in Excel for Windows and in its older form for Mac. */
const DAY_ZERO = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
const LONGEST_DAYS = 366;

function timeText(date: Date): string {
  // Days in binary fall just short of a round time.
  const milliseconds = date.getTime() + Number(Math.abs((date.getTime() + 1) % 10) === 0);
  if (!(Math.abs(milliseconds) < 1e14)) return '#VALUE!';
  const iso = new Date(milliseconds).toISOString().slice(0, 23);
  const zero = DAY_ZERO.find((day) => milliseconds >= day && milliseconds < day + LONGEST_DAYS * DAY_MS);
  return zero === undefined ? iso : `${Math.floor((milliseconds - zero) / 3_600_000)}${iso.slice(13)}`;
}

function cellText(cell: Sheet['data'][number][number]): string {
  if (cell instanceof Date) return timeText(cell);
  // With a fourth decimal, 1.234 cannot be taken for a thousand.
  if (typeof cell === 'number') return String(cell).replace(/\.\d{3}$/, '$&0');
  return String(cell ?? '')
    .replaceAll(/\p{Cc}+/gu, ' ')
    .replace(/^".*/, (text) => `"${text.replaceAll('"', '""')}"`);
}

/** Tab-separated, with one line for each row. */
export function sheetText({ data }: Sheet): string {
  const firstFilled = data.reduce((least, row) => {
    const filled = row.findIndex((cell) => cell !== null);
    return filled < 0 ? least : Math.min(least, filled);
  }, Infinity);
  return data.map((row) => row.slice(firstFilled).map(cellText).join('\t')).join('\n');
}
