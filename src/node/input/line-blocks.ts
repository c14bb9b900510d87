import { LINE_FEED, RETURN } from '../../core/platform/ascii.ts';
import type { Input } from './input.ts';

/** An input in blocks of whole lines of about `blockSize()` bytes. Each has memory of its own, and so can go to a worker. */
export async function* lineBlocks(
  input: Pick<Input, 'chunks' | 'isLive'>,
  blockSize: () => number,
  allocate: (size: number) => Buffer = Buffer.allocUnsafeSlow,
): AsyncGenerator<Buffer> {
  let carried: Buffer[] = [];
  let length = 0;
  const take = (last: Buffer): Buffer => {
    const block = allocate(length + last.length);
    let at = 0;
    for (const part of [...carried, last]) at += part.copy(block, at);
    carried = [];
    length = 0;
    return block;
  };
  for await (const chunk of input.chunks) {
    const size = blockSize();
    for (let start = 0; start < chunk.length; start += size) {
      const piece = chunk.subarray(start, start + size);
      // A return at the very end may be the first half of a CRLF.
      const lastBreak = piece.lastIndexOf(LINE_FEED) + 1 || piece.subarray(0, -1).lastIndexOf(RETURN) + 1;
      const end = input.isLive || length + piece.length > size / 2 ? lastBreak : 0;
      if (end > 0) yield take(piece.subarray(0, end));
      if (end < piece.length) carried.push(Buffer.from(piece.subarray(end)));
      length += piece.length - end;
    }
  }
  if (length > 0) yield take(Buffer.alloc(0));
}
