import { z } from 'zod';
import { endpoint } from '../endpoint.ts';

export interface InstallationCheck {
  name: string;
  passed: boolean;
  detail: string;
  /** It cannot be made from here, and so has not failed. */
  skipped?: boolean;
}

export const WEBGL_CHECK = 'WebGL';

export const doctorApi = {
  /** All but WebGL, which the window checks itself. */
  check: endpoint('doctor.check', z.void()).returns<InstallationCheck[]>(),
};
