import { expect, it } from "vitest";
import { CODES } from "../../src/common/track.js";
import { createPipeline } from "../../src/decoder/pipeline.js";
import { between, codeAt, eventsOf, firstCoded, near, onEachBuild, signalsOf } from "./run.js";

/** A section that ends with the end of a pulse, so that "after the code" has one meaning. */
const pulsesOf = (code, count) => ({ code, durationS: ((count - 0.5) * 60) / code });

onEachBuild(({ build, run, check }) => {
  it("outputs no code within 0.8 s of its start, and every code within four periods and 0.3 s", () => {
    for (const code of CODES) {
      for (const dutyCycle of [0.2, 0.5, 0.8]) {
        for (const keyingPhase of [0, 0.15, 0.4, 0.6, 0.9]) {
          // The next test has this one.
          if (code === 270 && dutyCycle === 0.2 && keyingPhase === 0.15) continue;
          const scenario = { sections: [{ gapS: 1, durationS: 5, code, dutyCycle, keyingPhase }] };
          const deadlineS = 240 / code + 0.3;
          expect.soft(firstCoded(run(scenario)), JSON.stringify(scenario)).toMatchObject({
            code,
            startS: between(1.8, 1 + deadlineS),
          });
        }
      }
    }
  });

  it("meets the deadline of code 270 where only 11 ms of its first pulse are left", () => {
    const result = run({ sections: [{ gapS: 1, code: 270, dutyCycle: 0.2, keyingPhase: 0.15, durationS: 3 }] });
    expect(firstCoded(result).startS).toBeLessThanOrEqual(1 + 240 / 270 + 0.3);
  });

  it("takes nothing shorter than 0.8 s for a code, and four periods for one", () => {
    for (const code of CODES) {
      for (const dutyCycle of [0.2, 0.5, 0.8]) {
        for (const durationS of [0.3, 0.6, 0.75, 0.79]) {
          check({ durationS: 5, sections: [{ gapS: 1, code, dutyCycle, durationS, highA: 25 }] }, []);
        }
      }
      // Four pulses of code 270 end within 0.8 s.
      check({ durationS: 8, sections: [{ gapS: 1, code, durationS: code === 270 ? 1.2 : 240 / code }] }, [code]);
    }
  });

  it("waits longer for a profile with a longer minimum decoding time", () => {
    const scenario = { sections: [{ gapS: 1, code: 220, durationS: 6 }] };
    expect(firstCoded(run(scenario, { timing: { minDecodeS: 2 } })).startS).toEqual(between(3, 3.6));
  });

  it.each([
    ["silence", {}, 2.4],
    ["a steady carrier", { highA: 10 }, 2.4],
    ["pulses that are no code", { ratePerMin: 108 }, 3.5],
    ["pulses that are no code, after a border", { ratePerMin: 163, gapS: 1.4 }, 3.5],
  ])("holds a code for 1.3 s, and drops it in time, before %s", (_, after, maxHoldS) => {
    for (const code of CODES) {
      const section = { ...pulsesOf(code, 8), durationS: (8 * 60) / code };
      const { endS } = firstCoded(check({ sections: [section, { durationS: 6, ...after }] }, [code]));
      expect.soft(endS - section.durationS, `code ${code}`).toEqual(between(1.3, maxHoldS));
    }
  });

  it("never lets one channel prolong a code", () => {
    for (const code of CODES) {
      const section = pulsesOf(code, 8);
      const heldS = firstCoded(check({ durationS: 14, sections: [section] }, [code])).endS;
      expect(heldS - section.durationS).toEqual(between(1.3, 2.4));
      for (const channel of ["left", "right"]) {
        for (const [periods, levelA] of [
          [8, 10],
          [8, 200],
          [8 + code / 50, 20],
        ]) {
          const fault = { kind: "added", channel, ratePerMin: code, levelA, startS: (periods * 60) / code };
          const { endS } = firstCoded(check({ durationS: 14, sections: [section], faults: [fault] }, [code]));
          expect.soft(endS, JSON.stringify(fault)).toBeLessThanOrEqual(heldS + 0.02);
        }
      }
    }
  });

  it.each([0, 0.3, 0.7, 1.1, 1.4])("never drops the same code at a border of %d s", (gapS) => {
    for (const code of CODES) {
      for (const turnDeg of [0, 180]) {
        for (const keyingPhase of [0, 0.3, 0.55, 0.8]) {
          const before = { code, durationS: ((8.9 - keyingPhase) * 60) / code };
          const scenario = { sections: [before, { code, durationS: 6, gapS, turnDeg, keyingPhase }] };
          expect.soft(codeAt(check(scenario, [code]), before.durationS + gapS + 5.9)).toBe(code);
        }
      }
    }
  });

  it.each([0.3, 0.7, 0.8])("keeps a slow code at a duty cycle of %d where a border cuts its pulses", (dutyCycle) => {
    for (const code of [75, 96]) {
      for (const periods of [6.15, 6.4, 6.65]) {
        for (const keyingPhase of [0.1, 0.25, 0.45]) {
          const section = { code, dutyCycle, durationS: (periods * 60) / code };
          check({ sections: [section, { ...section, gapS: 0.7, keyingPhase }] }, [code]);
        }
      }
    }
  });

  it("lists the border that the hold bridged, and drops the code at a longer one", () => {
    const sections = (gapS) => [pulsesOf(120, 10), { ...pulsesOf(120, 10), gapS }];
    const { breaks } = firstCoded(check({ sections: sections(1.4) }, [120]));
    // The pulses resume at 6.15 s. The edge that a border makes need not be the keying's, so the next may be the first.
    expect(breaks).toEqual([{ startS: near(4.75, 0.05), endS: between(6.1, 6.45) }]);
    check({ sections: sections(3) }, [120, 120]);
  });

  it.each(CODES)("shows no third code at a change from code %i", (from) => {
    for (const to of CODES.filter((code) => code !== from)) {
      for (const [gapS, turnDeg, keyingPhase, periods] of [
        [0, 0, 0, 7],
        [0, 180, 0.3, 7.3],
        [0.06, 0, 0.93, 7.6],
        [0.25, 180, 0.6, 7.1],
        [0.6, 0, 0.2, 7.8],
        [1.4, 180, 0.5, 7.5],
      ]) {
        const next = { code: to, durationS: 5, gapS, turnDeg, keyingPhase };
        check({ sections: [{ code: from, durationS: (periods * 60) / from }, next] }, [from, to]);
      }
    }
  });

  it("holds a code across a border that leaves a sliver of 16 ms or less of its first pulse", () => {
    for (let keyingPhase = 0.28; keyingPhase < 0.3; keyingPhase += 0.002) {
      const section = { code: 75, dutyCycle: 0.3, durationS: 5.2 };
      check({ sections: [section, { ...section, gapS: 0.85, turnDeg: 180, keyingPhase, highA: 20 }] }, [75]);
    }
  });

  it("decides every 10 ms, and from no sample that is still to come", () => {
    const signals = signalsOf({ durationS: 14, sections: [pulsesOf(96, 6), pulsesOf(220, 12)] });
    const changes = eventsOf(signals, { build }).filter(({ type }) => type === "code");
    // One code takes the other's place, so a listener must not hear of a loss between them.
    expect(changes.map(({ code }) => code)).toEqual([96, 220, null]);
    for (const change of changes) {
      const frames = Math.round(1000 * change.timeS);
      const pipeline = createPipeline({ sampleRateHz: 1000, build });
      expect(frames % 10).toBe(0);
      expect(pipeline.push(...signals.channelData.map((samples) => samples.slice(0, frames)))).toContainEqual(change);
    }
  });
});
