/** The plots' dialogs, whose drawing and analysis code is loaded only when one is asked for. */
export function showSpectrum(): void {
  void import('./spectrum-dialog.tsx').then(({ showSpectrumDialog }) => showSpectrumDialog());
}

export function showHeadPlots(): void {
  void import('./fields-dialog.tsx').then(({ showFieldsDialog }) => showFieldsDialog());
}
