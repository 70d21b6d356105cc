export interface Peak {
  /** In samples, between them where the true top lies there. */
  position: number;
  height: number;
}

/** Positive local maxima, each refined by the cosine through its three samples, which suits ringing signals. */
export function peaksOf(values: ArrayLike<number>): Peak[] {
  const peaks: Peak[] = [];
  for (let i = 1; i < values.length - 1; i++) {
    const top = values[i];
    if (top > 0 && top > values[i - 1] && top >= values[i + 1])
      peaks.push(refined(i, values[i - 1], top, values[i + 1]));
  }
  return peaks;
}

function refined(position: number, before: number, top: number, after: number): Peak {
  const speed = Math.acos(Math.max(-0.5, (before + after) / (2 * top)));
  const turn = Math.atan((after - before) / (2 * top * Math.sin(speed)));
  return speed > 0
    ? { position: position + turn / speed, height: top / Math.cos(turn) }
    : { position, height: top };
}

export function highest(peaks: readonly Peak[]): Peak | undefined {
  return peaks.reduce<Peak | undefined>(
    (best, peak) => (best && best.height >= peak.height ? best : peak),
    undefined,
  );
}

/** The peaks that have no higher one within `reach` samples. They must be in order of position. */
export function dominant(peaks: readonly Peak[], reach: number): Peak[] {
  return peaks.filter(({ position, height }, index) => {
    for (let i = index - 1; i >= 0 && position - peaks[i].position <= reach; i--)
      if (peaks[i].height >= height) return false;
    for (let i = index + 1; i < peaks.length && peaks[i].position - position <= reach; i++)
      if (peaks[i].height > height) return false;
    return true;
  });
}
