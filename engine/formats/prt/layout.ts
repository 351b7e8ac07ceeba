export const MAGIC = [0xc0, 0x50, 0x52, 0x54, 0x0d, 0x0a, 0x1a, 0x0a];

/** Without the metadata that version 1.1 puts after it. */
export const HEADER_BYTES = 56;
export const NAME_BYTES = 32;
/** A name, a type, an arity and an offset. */
export const CHANNEL_BYTES = 44;
