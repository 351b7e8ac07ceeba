export { PPass } from './p-pass.ts';
