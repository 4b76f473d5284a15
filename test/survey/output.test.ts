import { expect, it } from "vitest";
import { surveyCsv, surveyGeoJson } from "../../src/survey/output/data.js";
import { surveyPage } from "../../src/survey/output/page.js";
import { surveyText } from "../../src/survey/output/text.js";
import { SIX, surveyOf } from "./runs.js";

const NAME = "=<i>\u001b";
const survey = surveyOf(SIX, (_, train) => ({
  rails: [[42.4, 43, null, 3]],
  ...(train === "B" && { train: NAME, coils: [0.7, 1] }),
}));

it("keeps a train's name as text", () => {
  expect(surveyText(survey)).toContain("TRAIN  =<i>\\u001b, left coil");
  expect(surveyCsv(survey).split("\n")[2]).toMatch(/^train,marginal,weak-signal,left,,'=<i>\\u001b,/);
  expect(surveyPage(survey)).toContain("=&lt;i&gt;\\u001b");
  expect(surveyPage(survey)).not.toContain("<i>");
});

it("draws a rail's fault at one place in one lane, whichever way the train ran", () => {
  const red = [...surveyPage(survey).matchAll(/<path fill="#c62828" d="([^"]*)"/g)].map(([, path]) => path);
  expect(red).toEqual(Array(6).fill(red[0]));
  expect(red[0]).toMatch(/^M[\d.]+ [1-9]/);
});

it("lays a finding along the logs' coordinates, and refuses to without any", () => {
  expect(JSON.parse(surveyGeoJson(survey)).features.map(({ geometry }) => geometry)).toEqual([
    {
      type: "LineString",
      coordinates: [
        [5.3, 52],
        [5.375, 52],
      ],
    },
    null,
  ]);
  const runs = survey.runs.map((run) => ({ ...run, legs: run.legs.map((leg) => ({ ...leg, route: [] })) }));
  expect(() => surveyGeoJson({ ...survey, runs })).toThrow(/needs coordinates/);
});

it("says what one train cannot show", () => {
  expect(surveyText(surveyOf(["A+"]))).toMatch(/No findings.*Only train A ran/s);
  expect(surveyText(surveyOf(SIX))).not.toContain("Only train");
});
