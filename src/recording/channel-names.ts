import { SIDES, type Side } from "../common/track.js";

const TIME_NAME =
  /^(t|x|x[-_ ]?(axis|value|as)|s|secs?|second[sn]?|seconden|elapsed|epoch|(\w+[-_ /])?(date)?(time|tijd|zeit|temps)(stamp|stip|stempel)?([-_ ]\w+)?)$/i;
const INDEX_NAME =
  /^(#|i|n|nr\.?|no\.?|idx|index|row|rij|(sample|scan|record|point)s?([-_ ]?(#|nr|no|number|index))?|seq(uence)?)$/i;
const SIDE_NAMES: Record<Side, RegExp> = {
  left: /(?<![a-z])(left|links|linker)|(^|[-_ ./])l$/i,
  right: /(?<![a-z])(right|rechts|rechter)|(^|[-_ ./])r$/i,
};
/** What an instrument adds to the name of a channel for another view of the same input. */
const VIEW =
  /(?<![a-z])(peak[ _-]?(detect\w*)?|pk[ _-]?det\w*|piek|min(imum)?|max(imum)?|envelope|env|avg|ave|average|mean|rms|filtered|filt|raw|copy|inverted|inv)(?![a-z])/gi;

/** The field of a structure counts by its last part. */
export function isTimeName(name: string): boolean {
  return TIME_NAME.test(name.replace(/^.*\.(?=[a-z])/i, ""));
}

export function isIndexName(name: string): boolean {
  return INDEX_NAME.test(name);
}

/** The coil that a name stands for, if one. */
export function sideOf(name: string): Side | undefined {
  const sides = SIDES.filter((side) => SIDE_NAMES[side].test(name));
  return sides.length === 1 ? sides[0] : undefined;
}

/** For each name, the place of the channel of which it is a view: "CH1 Peak Detect" of "CH1", "A max" of "A min". */
export function originalsOf(names: readonly string[]): (number | undefined)[] {
  const stems = names.map((name) =>
    name
      .replace(VIEW, "")
      .replace(/[^\p{L}\d]/gu, "")
      .toLowerCase(),
  );
  const isView = names.map((name) => name.search(VIEW) >= 0);
  return names.map((name, at) => {
    if (!isView[at]) return undefined;
    // A bare "Peak Detect" belongs to the column before it.
    if (stems[at] === "" && at > 0 && !isView[at - 1]) return at - 1;
    const plain = stems.findIndex((stem, other) => stem === stems[at] && !isView[other]);
    const original = plain >= 0 ? plain : stems.indexOf(stems[at]);
    return names[original] === name ? undefined : original;
  });
}
