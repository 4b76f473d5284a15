import { expect, it } from "vitest";
import { parseRunTable } from "../../src/survey/table.js";

it("reads a table as a Dutch spreadsheet saves it", () => {
  const text =
    'sep=;\r\n# runs\r\nTrain;Recording;Log;Scale;Offset;Driver\r\n"2231; cab 1";a.wav;a.csv;12,5;-3;x\r\n;;;;;\r\n';
  expect(parseRunTable(text)).toEqual({
    rows: [{ recording: "a.wav", log: "a.csv", train: "2231; cab 1", track: "", scaleA: 12.5, offsetS: -3 }],
    warnings: ['these columns are not known, and not used: "driver"'],
  });
});

it.each([
  ["", /it is empty/],
  ["recording,log,train\na,b,c\nd,e,C", /line 3: train "C" is "c" above/],
  ["recording,log,train\na,b,\ufffdn", /line 2: it is not UTF-8/],
  ['recording,log,train\na,b,"c\nd"', /line 2: a quote is not closed/],
  ["recording,log\na,b", /no "train" column/],
  ["recording,log,train,train\na,b,c,d", /two "train" columns/],
  ["recording,log,train", /lists no runs/],
  ["recording,log,train\na,b,", /line 2: its "train" is empty/],
  ["recording,log,train,scale\na,b,c,12,5", /line 2: it has more cells/],
  ["recording,log,train,scale\na,b,c,0", /"scale" must be amperes above 0, not "0"/],
  ["recording,log,train\na,b,c\n\n./a,b,d", /line 4: ".\/a" is on line 2 already/],
])("refuses %j", (text, message) => {
  expect(() => parseRunTable(text)).toThrow(message);
});
