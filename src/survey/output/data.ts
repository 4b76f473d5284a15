// A survey for other programs: JSON, CSV and GeoJSON.
import { InputError } from "../../common/errors.js";
import { csvCell, jsonText, round } from "../../common/text.js";
import type { Finding } from "../finding.js";
import { stretchOfLegs } from "../passes.js";
import type { Stretch } from "../summary.js";
import type { Survey } from "../survey.js";
import { blindSpotsOf, lossesOf } from "./words.js";

/** Without the levels of each run, which are in its summary. */
export function surveyJson(survey: Survey): string {
  const runs = survey.runs.map((run) => {
    const { recording, log, train, track, date, clockS, calibrated, coils, legs, warnings } = run;
    const place = { toward: legs[0].toward, ...stretchOfLegs(legs) };
    return { recording, log, train, track, date, clockS, ...place, calibrated, coils, losses: lossesOf(run), warnings };
  });
  return jsonText({ ...survey, runs, warnings: blindSpotsOf(survey) });
}

const COLUMNS = [
  "where",
  "state",
  "cause",
  "side",
  "track",
  "train",
  "fromKm",
  "toKm",
  "levelA",
  "gain",
  "frequencyHz",
  "settled",
  "next",
  "runsFor",
  "runsAgainst",
  "runsLost",
  "text",
] as const;

/** A row for each finding. Its runs are counted: a cell cannot hold a fleet's. */
export function surveyCsv({ findings }: Survey): string {
  const cell = (value: Finding[(typeof COLUMNS)[number]] = ""): string =>
    csvCell(Array.isArray(value) ? value.length : typeof value === "boolean" ? String(value) : value);
  const rows = findings.map((finding) => COLUMNS.map((column) => cell(finding[column])));
  return [COLUMNS, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** A line along the track for each finding that has a place, and a null geometry for the others (RFC 7946). */
export function surveyGeoJson({ findings, runs }: Survey): string {
  const routed = runs.filter(({ legs }) => legs.some(({ route }) => route.length > 0));
  if (routed.length === 0)
    throw new InputError('GeoJSON needs coordinates, and no log has "lat" and "lon" columns; choose another --format');
  const features = findings.map((finding) => {
    const { fromKm, toKm, track = "" } = finding;
    const routes = routed.filter((run) => run.track === track).flatMap(({ legs }) => legs.map(({ route }) => route));
    const coordinates = fromKm === undefined || toKm === undefined ? [] : lineAlong(routes, { fromKm, toKm });
    return {
      type: "Feature",
      geometry: coordinates.length > 0 ? { type: "LineString", coordinates } : null,
      properties: finding,
    };
  });
  return jsonText({ type: "FeatureCollection", features });
}

/** The part of a stretch that is on the route that has most of it. Empty if none has any. */
function lineAlong(routes: readonly number[][], { fromKm, toKm }: Stretch): number[][] {
  const shared = (route: number[]): Stretch => ({
    fromKm: Math.max(fromKm, route[0]),
    toKm: Math.min(toKm, route[route.length - 3]),
  });
  const lengthKm = (route: number[]): number => shared(route).toKm - shared(route).fromKm || 0;
  const best = routes.reduce((longest, route) => (lengthKm(route) > lengthKm(longest) ? route : longest), []);
  if (!(lengthKm(best) > 0)) return [];
  const kms = best.filter((_, at) => at % 3 === 0);
  const pointAt = (km: number): number[] => {
    const next = Math.max(
      1,
      kms.findIndex((it) => it >= km),
    );
    const share = (km - kms[next - 1]) / (kms[next] - kms[next - 1]);
    return [1, 2].map((at) => round(best[3 * next - 3 + at] * (1 - share) + best[3 * next + at] * share, 6));
  };
  const part = shared(best);
  return [part.fromKm, ...kms.filter((km) => km > part.fromKm && km < part.toKm), part.toKm].map(pointAt);
}
