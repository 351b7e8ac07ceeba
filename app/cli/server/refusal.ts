/** A request that the server will not or cannot meet. Its message is fit to show to a user. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const CAUSES: Record<string, [status: number, message: string]> = {
  ENOENT: [404, 'There is no such file or folder.'],
  ENOTDIR: [404, 'There is no such file or folder.'],
  ELOOP: [404, 'That link leads round in a circle.'],
  ENAMETOOLONG: [400, 'That name is too long.'],
  EACCES: [403, 'The system does not allow it. Check the permissions of the file and its folder.'],
  EPERM: [403, 'The system does not allow it. Check the permissions of the file and its folder.'],
  EROFS: [403, 'The disk is read-only.'],
  ENOSPC: [507, 'The disk is full.'],
};

/** The system's own messages hold absolute paths, so they are never passed on. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
  return new Refusal(...(CAUSES[code] ?? [500, `The request failed (${code}).`]));
}
