/**
 * Read a note.
 * @route GET /notes/{id}
 */
export function readNote(input: { id: string }): { text: string } {
  return { text: `Note ${input.id}` };
}
