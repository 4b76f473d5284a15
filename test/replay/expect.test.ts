import { expect, test } from "vitest";
import { differencesFrom, parseExpectation } from "../../src/replay/expect.js";

const LABELS = "2\t6\tcode 120: 130 km/h\n\\\t0\t100\n6,0\t8,0\t96\n7\t7\tsignal 1402\n8\t10\tno code\n";

/** `changes` are the times at which the output changes, each with the new code. */
function differences(changes, endS = 10, labels = LABELS, rest = {}) {
  const segments = changes.map(([startS, code], at) => ({ startS, endS: changes[at + 1]?.[0] ?? endS, code }));
  return differencesFrom({ segments, settings: {}, ...rest }, parseExpectation(labels, 0.1)).map(({ text }) => text);
}

test("edges within the tolerance are no difference", () => {
  expect(
    differences([
      [0, null],
      [2.09, 120],
      [5.91, 96],
      [8.09, null],
    ]),
  ).toEqual([]);
});

test("a late code, a wrong code and a code where there is no label are differences", () => {
  expect(
    differences(
      [
        [0, 75],
        [1, null],
        [2.5, 120],
        [6, 180],
        [8, null],
        [11, 96],
      ],
      12,
    ),
  ).toEqual([
    "0.00–1.00 s: code 75, expected no code",
    "2.10–2.50 s: no code, expected code 120",
    expect.stringMatching(/^6.00–8.00 s: code 180, expected/),
    "11.00–12.00 s: code 96, expected no code",
  ]);
});

test("a recording that ends early differs, unless --to ended it", () => {
  const changes = [
    [0, null],
    [2, 120],
  ];
  expect(differences(changes, 5)).toEqual(["5.00–9.90 s: the recording has ended"]);
  expect(differences(changes, 5, LABELS, { settings: { toS: 5 } })).toEqual([]);
});

test("labelled faults and beacons have to be there", () => {
  const labels = "0\t10\tnone\n3\t4\tfault test-tone left: weak\n5\t5.1\tbeacon 1445 Hz";
  const faults = [{ startS: 3, endS: 4, kind: "test-tone", channel: "left" }];
  const beacons = [{ startS: 5, endS: 5.1, frequencyHz: 1445 }];
  expect(differences([[0, null]], 10, labels, { faults, beacons })).toEqual([]);
  expect(differences([[0, null]], 10, labels, { faults: [], beacons: [] })).toHaveLength(2);
});

test.each([
  ["1\t2\tcode 121", /line 1.*names no code/],
  ["1\t2\t120\nhello", /line 2.*is not a label/],
  ["2\t1\t120", /ends before it starts/],
  ["1\t1\t120", /marks a point/],
  ["1\t2\tbridge", /no label such as/],
  ["{}", /not a ground truth/],
])("%j is refused", (text, message) => {
  expect(() => parseExpectation(text, 0.1)).toThrow(message);
});

test("times may have an exponent, a sign or a spreadsheet's quotes", () => {
  const written = parseExpectation('-1.5E-3\t.5\tnone\n2e0;+6,0e+00;120\n"6."\t"80e-1"\t"code 96"', 0.1);
  expect(written).toEqual(parseExpectation("0\t0.5\tnone\n2\t6\t120\n6\t8\t96", 0.1));
});

test.each([
  "14:32 passed the signal",
  "75,3 km",
  "12/3 points",
  "96 m to the bridge",
  "1402",
  "3: bridge",
  "none of the lamps lit",
  "fault in left coil?",
  "beacon 3 passed",
])("%j is a note, on a stretch and on a moment", (note) => {
  expect(parseExpectation(`${LABELS}3\t4\t${note}\n5\t5\t${note}`, 0.1)).toEqual(parseExpectation(LABELS, 0.1));
});

test.each(["120", "120: 130 km/h", "120/130", "120 (green)", '"code 120"', "Code120 again"])("%j is a code", (text) => {
  expect(parseExpectation(`1\t2\t${text}`, 0.1)).toEqual(parseExpectation("1\t2\tcode 120", 0.1));
});
