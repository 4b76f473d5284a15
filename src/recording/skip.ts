/** The blocks without their first `count` bytes: for what can only be made from its start. */
export async function* skipBytes(
  count: number,
  blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let unwanted = count;
  for await (const block of blocks) {
    if (block.length > unwanted) yield block.subarray(unwanted);
    unwanted = Math.max(0, unwanted - block.length);
  }
}
