import { isBlank, lineStart, terminated, wholeLines, withoutFinalLineBreak } from '../../../edit/lines.ts';
import { NEW, planMembers, type Step, type ValueChange } from '../../../edit/plan.ts';
import { isScalar, type LazyValue, open } from '../../../value/value.ts';
import type { YamlNode } from '../syntax.ts';
import { isBlock, linesEnd, type Slot } from './block.ts';
import { inSameLayout, slotText } from './block-piece.ts';
import { commentLines, emptyFrame, fill, frameOf } from './frame.ts';
import { headerLength } from './header.ts';
import { Job, type JobOptions, type Piece, type Place } from './job.ts';
import { isLike } from './models.ts';
import { originOf } from './origins.ts';
import { pieceOf } from './piece.ts';
import { isAbsent, readSections, type Section } from './stream.ts';

export interface YamlEdit {
  readonly text: string;
  /** The aliases that no longer give what is wanted where they stand. */
  readonly expanded: readonly YamlNode[];
}

const ROOT: Place = { parent: 'root', indent: -1 };

/** The new text of a YAML file. The value of several documents is their array. */
export function editYaml(
  original: string,
  roots: readonly YamlNode[],
  change: ValueChange,
  options: JobOptions,
): YamlEdit {
  const text = terminated(original);
  const job = new Job(text, roots, options);
  const sections = readSections(text, roots);
  const edited =
    roots.length > 1 ? streamText(job, sections, planMembers(change)) : sectionText(job, sections[0], change);
  // Some readers take the line break that ends a block scalar only if it is really there.
  const needsLineBreak =
    endsInLineBreak(change.after) && !edited.endsWith(text.slice(lineStart(original, original.length)));
  const staysOpen = text !== original && !needsLineBreak && !options.cautious;
  return { text: staysOpen ? withoutFinalLineBreak(edited) : edited, expanded: [...job.expanded] };
}

/** Whether the last scalar in a value is text that ends in a line break. */
function endsInLineBreak(lazy: LazyValue): boolean {
  const value = open(lazy);
  return isScalar(value)
    ? typeof value === 'string' && value.endsWith('\n')
    : endsInLineBreak([...value.values()].at(-1) ?? null);
}

function sectionText(job: Job, { root, start, end, marker }: Section, change: ValueChange): string {
  const { text } = job;
  job.anchors.startDocument();
  if (job.canSkip(root, change)) return text.slice(start, end);
  if (isAbsent(root)) return text + ownLines(fill(emptyFrame(job), pieceOf(job, undefined, change, ROOT), ROOT));
  const firstLine = lineStart(text, root.start);
  const followsMarker = marker !== undefined && marker >= firstLine;
  const block = isBlock(root) ? job.block(root) : undefined;
  const indicatorEnd = followsMarker ? marker + 3 : Math.min(firstLine, block?.start ?? firstLine);
  const slot = { value: root, indicatorEnd, end: block?.end ?? linesEnd(text, root) };
  if (followsMarker)
    return text.slice(start, indicatorEnd) + slotText(job, slot, change, ROOT) + text.slice(slot.end, end);
  const piece = pieceOf(job, root, change, ROOT);
  const written = inSameLayout(job, slot, piece) ?? inNewLayout(job, slot, piece, change);
  return text.slice(start, indicatorEnd) + written + text.slice(slot.end, end);
}

/** A root that takes another form. The comments at the top of the document stay there. */
function inNewLayout(job: Job, slot: Slot, piece: Piece, { after }: ValueChange): string {
  const root = slot.value;
  const filled = (content: Piece): string => ownLines(fill(frameOf(job, slot), content, ROOT));
  if (!isBlock(root)) return filled(piece);
  const { loose, attached, doubtful } = job.block(root).entries[0].gap;
  if (!isLike(root, after)) return [...loose, ...(doubtful ? attached : [])].join('') + filled(piece);
  return piece.kind === 'inline' ? piece.lines + filled({ ...piece, lines: '' }) : filled(piece);
}

/** The text of a slot, with no marker before it. */
function ownLines(slot: string): string {
  return slot.replace(/^(?:[ \t]+|\r\n|\r|\n)/, '');
}

function streamText(job: Job, sections: readonly Section[], steps: readonly Step[]): string {
  const { lineBreak } = job.habits;
  const [first] = sections;
  const header = steps[0]?.source === 0 ? '' : fileHeader(job.text, first);
  let text = header;
  let closed = true;
  for (const [index, step] of steps.entries()) {
    const section = step.source === NEW ? undefined : sections[step.source];
    const written = section ? sectionText(job, section, step) : newDocument(job, step, first);
    const follows = index > 0 && steps[index - 1].source === step.source - 1;
    const needsMarker = index > 0 ? !(follows && closed) : !section && first.marker !== undefined;
    if (section?.hasDirectives && !closed) text += `...${lineBreak}`;
    if (section?.marker === undefined && needsMarker) text += `---${lineBreak}`;
    text += section === first && written.startsWith(header) ? written.slice(header.length) : written;
    closed = section?.closed ?? false;
  }
  return text;
}

/** The comments that open a file and stay there, whatever becomes of its first document. */
function fileHeader(text: string, { root, marker, hasDirectives }: Section): string {
  const lines = wholeLines(text.slice(0, hasDirectives ? text.search(/^%/m) : (marker ?? root.start)));
  const length = marker === undefined ? Math.max(headerLength(lines), lines.findLastIndex(isBlank) + 1) : lines.length;
  return lines.slice(0, length).join('');
}

function newDocument(job: Job, step: Step, first: Section): string {
  job.anchors.startDocument();
  const { value, copy, above, frame } = originOf(job, step, undefined, 0);
  // Anchors count within one document, so a copy in a document of its own keeps them.
  const place = { ...ROOT, model: first.root, moved: true, copy: copy && step.from?.length !== 1 };
  return commentLines(above, 0, job.habits.lineBreak) + ownLines(fill(frame, pieceOf(job, value, step, place), place));
}
