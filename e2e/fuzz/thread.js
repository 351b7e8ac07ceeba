// A thread does not inherit the loader that runs the sources.
import { register } from 'tsx/esm/api';

register();
await import('./cases.ts');
