import { useLayoutEffect } from 'react';
import { create } from 'zustand';
import { LIBRARY } from '../../shared/api/session.ts';
import { DARK, LIGHT, type Palette } from '../../shared/figures/palette.ts';
import { useSetting } from './settings.ts';

export type Theme = 'system' | 'light' | 'dark';

export const FONT_FAMILY = "'Inter Variable', system-ui, sans-serif";

// Read only here: in Chromium, reading `matches` just after a change swallows that change's event.
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const useSystemIsDark = create(() => prefersDark.matches);
prefersDark.addEventListener('change', ({ matches }) => useSystemIsDark.setState(matches, true));

export function useTheme(): [Theme, (theme: Theme) => void] {
  return useSetting<Theme>(LIBRARY, 'theme', 'system');
}

export function usePalette(): Palette {
  const [theme] = useTheme();
  const systemIsDark = useSystemIsDark();
  return theme === 'dark' || (theme === 'system' && systemIsDark) ? DARK : LIGHT;
}

/** Hands the palette to the style sheets: `textMuted` becomes `--text-muted`. */
export function usePaletteVariables(): void {
  const palette = usePalette();
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    style.colorScheme = palette === DARK ? 'dark' : 'light';
    for (const [name, colour] of Object.entries(palette)) {
      if (typeof colour === 'string')
        style.setProperty(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, colour);
    }
  }, [palette]);
}
