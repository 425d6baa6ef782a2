// The syntax of processes and formulas on one sheet.

import { h } from "./dom.js";

/** Under each title: an example, and what it means. @type {Record<string, [string, string][]>} */
export const SHEET = {
  "Processes in CCS": [
    ["P = a.'b.tau.0;", "a definition: the action a, the co-action of b, a silent step, and then nothing"],
    ["P = a.0 + b.0;", "a choice"],
    ["P = a.0 | 'a.0;", "side by side; a and 'a may shake hands"],
    ["P = (a.0 | 'a.0) \\ {a};", "only the handshake is left"],
    ["P = (a.0)[b/a];", "a is renamed to b"],
    ["P = (a.b.0) / {a};", "a is hidden"],
    ["P = get(d: 0..2).'put(d).P;", "a value is received and sent"],
    ["C(n) = when n < 3 up.C(n + 1); P = C(0);", "a parameter and a guard"],
    ["const N = 3; P = par i: 1..N . a(i).0;", "many side by side; sum gives a choice"],
    ["P = {idle} a.P;", "a proposition that holds in a state"],
  ],
  "Processes in mCRL2": [
    ["act a, b; proc P = a . P + b . delta; init P;", "actions, a definition, and where to start"],
    ["sort D = struct d1 | d2; act r: D; init sum d: D. r(d);", "a sort, and a choice over it"],
    ["act a; proc C(n: Nat) = (n < 3) -> a . C(n + 1) <> delta; init C(0);", "a parameter and a condition"],
    ["act s, r, c; init allow({c}, comm({s | r -> c}, s || r));", "s and r happen only together, as c"],
    ["act a, b; init hide({a}, a . b);", "a is hidden"],
  ],
  Formulas: [
    ["tt and not ff or (tt => tt)", "truth values and connectives"],
    ["<a>tt and [a]ff", "after some a, and after every a"],
    ["<<a>>tt or [[a]]ff", "the same, with silent steps around it"],
    ["<->tt", "some action is possible"],
    ["Inv(<->tt)", "in every reachable state: there is no deadlock"],
    ["Pos(<a>tt) and Even(<a>tt)", "on some run, and on every run, a becomes possible"],
    ["X max= <a>X; X", "a greatest fixpoint; min= gives the least"],
    ["nu X. mu Y. <a>X or <->Y", "fixpoints in line: a happens again and again on some run"],
    ["ctl AG EF <a>tt", "CTL"],
    ["ltl G F {a}", "LTL, where {a} says that the next action is a"],
  ],
};

export function sheet() {
  return Object.entries(SHEET).map(([title, rows]) => {
    const cells = rows.flatMap(([example, meaning]) => [h("dt", { className: "mono" }, example), h("dd", {}, meaning)]);
    return h("div", { className: "stack" }, h("h2", {}, title), h("dl", {}, ...cells));
  });
}
