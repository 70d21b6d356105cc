import { InputError } from '../../../core/errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'a file stands where a folder is needed',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this disk',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its path is a loop of links',
  EIO: 'the disk or network drive failed or was removed',
  ESTALE: 'the network drive no longer has it',
  ENXIO: 'the drive was removed',
  ENODEV: 'the drive was removed',
};

/** A failure of the file system in the user's terms. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const { code = '', syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new InputError(`Cannot ${action} ${path}: ${CAUSES[code] ?? `the system reported ${code}`}.`, {
    cause: error,
  });
}
