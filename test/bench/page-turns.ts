/** Timing page turns in Review. */
import { quantile } from '../../src/core/stats/descriptive.ts';
import { figure } from './harness.ts';

/** Runs in the window. A turn ends with the first task after the frame that drew the page, so it includes the drawing. */
export function watchTurns() {
  const canvas = document.querySelector('canvas[aria-label^="EEG from"]');
  const afterFrame = new MessageChannel();
  let pressedAt, finish;
  addEventListener('keydown', (event) => (pressedAt = event.timeStamp), true);
  new MutationObserver(
    ([{ oldValue }]) => oldValue !== canvas.ariaLabel && afterFrame.port2.postMessage(0),
  ).observe(canvas, { attributeFilter: ['aria-label'], attributeOldValue: true });
  afterFrame.port1.onmessage = () => {
    window.turns++;
    finish?.(performance.now() - pressedAt);
  };
  window.turns = 0;
  window.nextTurn = () => (window.turn = new Promise((resolve) => (finish = resolve)));
}

export async function timeTurns(page, what, count, keyFor = (_turn) => 'ArrowRight') {
  const milliseconds = [];
  while (milliseconds.length < count) {
    await page.evaluate(() => void window.nextTurn());
    await page.keyboard.press(keyFor(milliseconds.length));
    milliseconds.push(await page.evaluate(() => window.turn));
    await page.waitForTimeout(5 + ((7 * milliseconds.length) % 17));
  }
  const median = quantile(milliseconds, 0.5);
  figure(`Key press to painted page, ${what}: median`, median, 'ms', { atMost: 33 });
  figure(`Key press to painted page, ${what}: 95th percentile`, quantile(milliseconds, 0.95), 'ms', {
    atMost: 60,
  });
  return median;
}
