import { AS_STORED, fullScaleOf, type NumberType, type Scale } from "./numbers.js";
import type { TdmsObject } from "./tdms-metadata.js";

/** Limits of ours, on the scales in a chain and on the coefficients of their result. */
const [MAX_SCALES, MAX_TERMS] = [8, 32];

/**
 * The scaling of a channel, by its own properties or else those of its group or of the file. NI states a chain of
 * scales, each of which names its input. Null if one of them is neither linear nor a polynomial.
 */
export function scaleOf(owners: readonly TdmsObject[], type: NumberType): Scale | null {
  for (const { properties } of owners) {
    if (properties.get("NI_Scaling_Status") === "scaled") return AS_STORED;
    const stated = [...properties.keys()].map((name) => Number(/^NI_Scale\[(\d+)\]_Scale_Type/.exec(name)?.[1] ?? -1));
    let at = Number(properties.get("NI_Number_Of_Scales") ?? Math.max(-1, ...stated) + 1) - 1;
    const get = (name: string): number | string | undefined => properties.get(`NI_Scale[${at}]_${name}`);
    if (get("Scale_Type") === undefined) continue;
    let scale = AS_STORED;
    // An input that is no scale is the stored number.
    for (let count = 0; get("Scale_Type") !== undefined; count++) {
      const kind = get("Scale_Type");
      const length = Math.min(MAX_TERMS + 1, Number(get("Polynomial_Coefficients_Size") ?? 4));
      const names =
        kind === "Linear"
          ? ["Linear_Y_Intercept", "Linear_Slope"]
          : Array.from({ length }, (_, power) => `Polynomial_Coefficients[${power}]`);
      const terms = names.map((name) => Number(get(name)));
      scale = composed(scale, terms);
      if (count === MAX_SCALES || terms.length < 2 || scale.length > MAX_TERMS || !scale.every(Number.isFinite))
        return null;
      at = Number(get(`${kind}_Input_Source`) ?? -1);
    }
    return scale;
  }
  // Wide integers that are no waveform are counts of something, and have no full scale.
  return type.bytes >= 4 && !owners[0].properties.has("wf_increment") ? AS_STORED : fullScaleOf(type);
}

/** The polynomial outer(inner(x)). */
function composed(outer: Scale, inner: Scale): Scale {
  return outer.slice(0, -1).reduceRight<number[]>((sum, term) => {
    const product = [term, ...Array<number>(Math.max(0, sum.length + inner.length - 2)).fill(0)];
    for (const [power, a] of sum.entries()) for (const [more, b] of inner.entries()) product[power + more] += a * b;
    return product;
  }, outer.slice(-1));
}
