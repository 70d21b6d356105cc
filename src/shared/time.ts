/** Times as a reader sees and types them. */
const DAY_SECONDS = 86_400;

/** `0:08:28`, or `0:08:28.40` with two decimals. */
export function elapsedText(seconds: number, decimals = 0): string {
  const scale = 10 ** decimals;
  const ticks = decimals > 0 ? Math.round(Math.abs(seconds) * scale) : Math.floor(Math.abs(seconds) + 1e-6);
  const whole = Math.floor(ticks / scale);
  const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');
  const fraction = decimals > 0 ? `.${pad(ticks % scale, decimals)}` : '';
  return `${seconds < 0 ? '−' : ''}${Math.floor(whole / 3600)}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}${fraction}`;
}

/** The first sample's time of day, from a local ISO time. */
export function secondsOfDay(startTime: string): number {
  const [hours, minutes, seconds = 0] = startTime.slice(11).split(':').map(parseFloat);
  return hours * 3600 + minutes * 60 + seconds;
}

/** The time of day, as `09:14:02`; the elapsed time when the file gives no start. */
export function clockText(startTime: string | null, seconds: number, decimals = 0): string {
  if (startTime === null) return elapsedText(seconds, decimals);
  const text = elapsedText((secondsOfDay(startTime) + seconds + DAY_SECONDS) % DAY_SECONDS, decimals);
  return text.indexOf(':') === 1 ? `0${text}` : text;
}

/** The calendar day of a recording on which a moment lies, from 1. */
export function dayOf(startTime: string, seconds: number): number {
  return Math.floor((secondsOfDay(startTime) + seconds + 1e-6) / DAY_SECONDS) + 1;
}

/** As `clockText`, and with its day, as `D2 09:14:02`, in a recording that meets a time of day twice. */
export function momentText(
  { startTime, durationSeconds }: { startTime: string | null; durationSeconds: number },
  seconds: number,
  decimals = 0,
): string {
  const day = startTime !== null && durationSeconds > DAY_SECONDS ? `D${dayOf(startTime, seconds)} ` : '';
  return day + clockText(startTime, seconds, decimals);
}
