// What the editor and its server say to each other about the project's folder. Paths are relative to that
// folder, with forward slashes.

export const GRAPH_EXTENSION = '.drift.json';

/** The name of the `meta` tag whose content is a `ProjectInfo`. A static site has none. */
export const PROJECT_TAG = 'spindrift-project';

export interface ProjectInfo {
  /** Tells this folder from others that are served on the same port at other times. */
  id: string;
  name: string;
  /** The graph named on the command line. */
  file?: string;
}

/** Each takes the path as its `path` query. */
export const ROUTES = {
  /** GET gives a file, with its version as the ETag. PUT saves a graph if If-Match is its version. */
  file: '/api/file',
  /** GET gives a `FolderEntry` list. */
  folder: '/api/folder',
  /** POST takes a list of paths, and gives the version of each. */
  versions: '/api/versions',
} as const;

/** The version of a file that is not there. */
export const ABSENT = 'absent';

export const MOST_VERSIONS = 256;

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}
