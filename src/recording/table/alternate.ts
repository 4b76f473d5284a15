import { InputError } from "../../common/errors.js";
import type { Rows } from "./rows.js";
import type { Table } from "./table.js";

/**
 * A header may say that the channels do not stand side by side, as Audacity's does. Where they take turns, each pair of
 * rows becomes one. Where one follows the other, the table is refused.
 */
export function sideBySide(table: Table): Table {
  const says = (pattern: RegExp): boolean => table.notes.some((cells) => pattern.test(cells.join(" ")));
  if (says(/left channel first then right|one row per channel/i)) {
    throw new InputError(
      'its channels stand one after the other; export it with the layout "L-R on Same Line", or as WAV',
    );
  }
  if (!says(/channels on alternate lines|alternate left\/right/i)) return table;
  const { columns, preview } = table;
  return {
    ...table,
    format: `${table.format}, alternate lines`,
    columns: [...columns, ...columns].map((column) => ({ ...column, name: "" })),
    preview: [0, 1].flatMap((turn) => preview.map((values) => values.filter((_, row) => row % 2 === turn))),
    rows: () => paired(table.rows(), columns.length),
  };
}

async function* paired(batches: AsyncIterable<Rows>, width: number): AsyncGenerator<Rows> {
  let odd = new Float64Array(0);
  for await (const { count, values, lines } of batches) {
    const all = new Float64Array(odd.length + count * width);
    all.set(odd);
    all.set(values.subarray(0, count * width), odd.length);
    const [pairs, held] = [Math.floor(all.length / width / 2), odd.length / width];
    yield { count: pairs, values: all, lines: lines.subarray(0, pairs).map((_, pair) => lines[2 * pair + 1 - held]) };
    odd = all.slice(2 * pairs * width);
  }
}
