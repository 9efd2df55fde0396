// Character references such as &nbsp; in a lesson's text.

/** The common ones need no parser, which a page with Trusted Types does not allow. Others join as they are read. */
const CHARACTERS = new Map(
  Object.entries({
    nbsp: "\u00a0",
    thinsp: "\u2009",
    amp: "&",
    lt: "<",
    gt: ">",
    quot: '"',
    apos: "'",
    ndash: "–",
    mdash: "—",
    minus: "−",
    times: "×",
    hellip: "…",
  }),
);

/** Only the reference itself meets the parser. Where parsing is forbidden, a number is read here and a name stays. */
function characterOf(name: string): string {
  try {
    return new DOMParser().parseFromString(`<body>&${name};`, "text/html").body.textContent ?? "";
  } catch {
    const code = Number(name.replace(/^#/, "0"));
    return name.startsWith("#") && code <= 0x10ffff ? String.fromCodePoint(code) : `&${name};`;
  }
}

export function withCharacters(text: string): string {
  return text.replace(/&(#?\w{1,32});/g, (whole, name) => {
    if (!CHARACTERS.has(name)) CHARACTERS.set(name, characterOf(name));
    return CHARACTERS.get(name) ?? whole;
  });
}
