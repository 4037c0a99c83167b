/** Dotted decimal with no leading zero, which some systems would read as octal. */
export function isIpv4(text: string): boolean {
  return /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);
}

/** The form that RFC 5952 recommends, or `undefined` if the text is no IPv6 address. */
export function canonicalIpv6(this: { isIpv4: typeof isIpv4 }, text: string): string | undefined {
  if (text.length > 45) return undefined;
  const tail = text.slice(text.lastIndexOf(':') + 1);
  const [a = 0, b = 0, c = 0, d = 0] = tail.split('.').map(Number);
  const hex = this.isIpv4(tail)
    ? `${text.slice(0, -tail.length)}${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`
    : text;
  const halves = hex.split('::').map((half) => (half ? half.split(':') : []));
  const given = halves.flat();
  const complete =
    halves.length === 1 ? given.length === 8 : halves.length === 2 && given.length < 8;
  if (!complete || !given.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;

  const groups = halves[0]!
    .concat(Array(8 - given.length).fill('0'), halves[1] ?? [])
    .map((group) => Number.parseInt(group, 16));
  const full = `:${groups.map((group) => group.toString(16)).join(':')}:`;
  if (full.startsWith(':0:0:0:0:0:ffff:')) {
    return `::ffff:${groups
      .slice(6)
      .flatMap((group) => [group >> 8, group & 255])
      .join('.')}`;
  }
  for (let zeros = 8; zeros > 1; zeros--) {
    const at = full.indexOf(`:${'0:'.repeat(zeros)}`);
    if (at >= 0) return `${full.slice(1, at)}::${full.slice(at + 2 * zeros + 1, -1)}`;
  }
  return full.slice(1, -1);
}
