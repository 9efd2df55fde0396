// Hashes of text. Students' numbers and stored progress rest on them, so they must never change.

/** A whole number below 2³², by FNV-1a and MurmurHash3's last mixing. */
export function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) bits = Math.imul(bits ^ byte, 0x01000193);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** Up to ten digits and lower-case letters that stand for these texts, whatever their spaces and line breaks. */
export function digest(texts: string[], length: number): string {
  const whole = JSON.stringify(texts.map((text) => text.replace(/\s+/g, " ").trim()));
  const number = hash(whole) * 2 ** 21 + (hash(`${whole.length}${whole}`) >>> 11);
  return number.toString(36).padStart(length, "0").slice(-length);
}
