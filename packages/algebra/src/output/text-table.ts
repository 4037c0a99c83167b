import { domainOf, printable } from '@relvar/core/columns';
import { cellAt, type Frame } from '../columns/frame.js';
import { attributesOf } from '../headings.js';
import type { Shape } from '../node.js';
import { isNumeric } from '../values/order.js';

const WIDE =
  /^(?:\p{Emoji_Presentation}|\p{Extended_Pictographic}\ufe0f|[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}])/u;

/** The columns that a terminal gives to some text. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    width += WIDE.test(segment) ? 2 : /^[\p{Mn}\p{Cf}]+$/u.test(segment) ? 0 : 1;
  }
  return width;
}

/** Aligned text, with numbers to the right. `total` counts the tuples that a limit left out too. */
export function textTable(shape: Shape, frame: Frame, total: number): string {
  const columns = attributesOf(shape).map((attribute, position) => {
    const domain = domainOf(attribute);
    const cells = Array.from(
      { length: frame.size },
      (_, at) => `${domain.write(cellAt(frame.views[position]!, at))}`,
    );
    const texts = [attribute.name, ...cells].map((text) => printable(text));
    const widths = texts.map(widthOf);
    const width = widths.reduce((most, each) => Math.max(most, each), 1);
    const padded = texts.map((text, at) => {
      const padding = ' '.repeat(width - widths[at]!);
      return isNumeric(domain) ? padding + text : text + padding;
    });
    return [padded[0]!, '-'.repeat(width)].concat(padded.slice(1));
  });
  const lines = (columns[0] ?? []).map((_, at) =>
    columns
      .map((column) => column[at])
      .join('  ')
      .trimEnd(),
  );
  const count = `${total} tuple${total === 1 ? '' : 's'}`;
  return [...lines, frame.size < total ? `(${frame.size} of ${count})` : `(${count})`].join('\n');
}
