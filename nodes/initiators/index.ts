export { Iterator } from './iterator.ts';
export { PPassAB } from './p-pass-ab.ts';
export { PPass } from './p-pass.ts';
export { PSearch } from './p-search.ts';
