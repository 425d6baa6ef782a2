// The words of each language, as far as the editor colours and completes them.

/** @typedef {{ comment: string, keywords: string[], builtIn: string[] }} Dialect `comment` is a pattern */

/** @type {Dialect} */
const MCRL2 = {
  comment: "%.*",
  keywords: "sort struct cons map var eqn glob act proc init sum tau delta allow block comm hide rename forall exists lambda whr end if in div mod true false".split(" "),
  builtIn: "Bool Pos Nat Int Real List Set Bag FSet FBag".split(" "),
};

/** @type {Dialect} */
const CCS = { comment: "(?<=^|;)[ \\t]*\\*.*", keywords: "agent proc set const when sum par tau mod des".split(" "), builtIn: [] };

/** @type {Dialect} */
const LISTED = { comment: "#.*", keywords: "tau init system process event clock int location edge sync".split(" "), builtIn: [] };

/** @param {string} name of a file */
function dialect(name) {
  if (/\.mcrl2$/i.test(name)) return MCRL2;
  return /\.(graph|tck)$/i.test(name) ? LISTED : CCS;
}

/**
 * Each comment, quoted text and word of a file, with its kind.
 * @param {string} name
 * @param {string} text
 * @returns {Generator<{ kind: "comment" | "quoted" | "keyword" | "sort" | "name" | "word", start: number, text: string }>}
 */
export function* tokens(name, text) {
  const { comment, keywords, builtIn } = dialect(name);
  for (const match of text.matchAll(new RegExp(`(${comment})|(".*?")|[\\p{L}_][\\p{L}\\d_']*`, "gmu"))) {
    const token = { start: match.index, text: match[0] };
    if (match[1]) yield { ...token, kind: "comment" };
    else if (match[2]) yield { ...token, kind: "quoted" };
    else if (keywords.includes(token.text)) yield { ...token, kind: "keyword" };
    else if (builtIn.includes(token.text)) yield { ...token, kind: "sort" };
    else yield { ...token, kind: /^\p{Lu}/u.test(token.text) ? "name" : "word" };
  }
}
