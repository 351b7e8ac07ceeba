/** How a field is drawn: the values of a FieldDisplay node, which is where they are explained. */
export type FieldLook = Readonly<Record<string, unknown>>;
