/** What features add to the shell. */
import type { ComponentType } from 'react';
import exchangeActions from '../exchange/exchange-actions.tsx';
import referencesActions from '../methods/alpha/references-actions.tsx';
import followUpActions from '../methods/cohorts/follow-up-actions.tsx';
import trueEventsActions from '../methods/demo/true-events-actions.tsx';
import firstPassActions from '../methods/first-pass/first-pass-actions.tsx';
import FirstPassBanner from '../methods/first-pass/first-pass-banner.tsx';
import scannerActions from '../methods/scanner/scanner-actions.tsx';
import ScannerBanner from '../methods/scanner/scanner-banner.tsx';
import type { Actions } from '../state/actions.ts';
import libraryActions from '../workspaces/studies/library-actions.tsx';
import FileStateBanner from './file-state-banner.tsx';
import studyActions from './study-actions.tsx';
import WarningsBanner from './warnings-banner.tsx';

export const ACTIONS: Actions[] = [
  exchangeActions,
  referencesActions,
  followUpActions,
  trueEventsActions,
  firstPassActions,
  scannerActions,
  studyActions,
  libraryActions,
];

/** Each shows a Banner about the open recording, or nothing. */
export const BANNERS: Record<string, ComponentType> = {
  FirstPassBanner,
  ScannerBanner,
  FileStateBanner,
  WarningsBanner,
};
