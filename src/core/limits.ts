/** Input past any of these is refused at once, with a message that names the limit. */
export const LIMITS = {
  channels: 1024,
  rateHz: 50_000,
  durationSeconds: 30 * 24 * 3600,
  events: 1_000_000,
  eventTableBytes: 200 * 1024 * 1024,
  imageVoxels: 512 ** 3,
  volumes: 20_000,
} as const;
