import { type CsvNote, plural, Tally } from '../report/notes.js';
import type { Settings } from '../settings.js';
import type { Records } from './cutter.js';
import { FooterWatch } from './footer.js';
import { SwallowedRows } from './swallowed.js';

const HASH = 35;

/** The shape of a file's rows: each has from `least` to `most` cells. */
interface Shape {
  readonly separator: string;
  readonly least: number;
  readonly most: number;
  readonly hasComments: boolean;
}

/** Looks for rows that may be no rows, or more than one, unless an option has settled it. */
export class Lookout {
  readonly #swallowed: SwallowedRows | undefined;
  readonly #footer: FooterWatch | undefined;
  readonly #comment: RegExp | undefined;
  readonly #comments = new Tally();

  constructor({ separator, least, most, hasComments }: Shape, settings: Settings) {
    if (settings.exact) return;
    if (!settings.quote) this.#swallowed = new SwallowedRows(separator, least, most);
    if (settings.footer === undefined) this.#footer = new FooterWatch(least);
    if (!settings.comment) this.#comment = hasComments ? /^#/ : /^#+\s+\p{L}/u;
  }

  look(records: Records): void {
    this.#swallowed?.look(records);
    this.#footer?.look(records);
    const { bytes, bounds, starts, lines } = records;
    for (let row = 0; this.#comment && row < records.count; row++) {
      const first = starts[row]!;
      if (bytes[bounds[first]!] === HASH && this.#comment.test(records.cell(first)))
        this.#comments.add(lines[row]!);
    }
  }

  /** For a file that has been read to its end. */
  notes(): CsvNote[] {
    const comments = this.#comments;
    const message = `${plural(comments.count, 'row')} may be comments (${comments.listed()}); if so, set the option "comment" to "#"`;
    return [
      ...(this.#swallowed?.notes() ?? []),
      ...(comments.count > 0 ? [{ option: 'comment', message, line: comments.first }] : []),
      ...[this.#footer?.note() ?? []].flat(),
    ];
  }
}
