import manifest from '../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

export const DISCLAIMER = "Interictal supports a reader's judgement and is not a certified medical device.";
