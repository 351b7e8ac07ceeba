import { isPlainType, VALUE_TYPES } from '../tree/values.ts';

/** Those that the tools work on, and a narrow and a wide one of the others. */
export const NUMBER_TYPES = [...Object.keys(VALUE_TYPES).filter(isPlainType), 'vec2f', 'mat3d'];
