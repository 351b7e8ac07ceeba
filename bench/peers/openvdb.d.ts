declare module 'openvdb' {
  export function loadVDB(url: string): Promise<unknown>;
}
