// The front end in liquid-dsp. Usage: liquid WAV OFFSET TAPS_FOLDER OUT, as in ../peers.ts.
#include <liquid/liquid.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIRST = 6, SECOND = 10, LOW = 8, MIDDLE = SECOND * LOW, CYCLE = FIRST * MIDDLE, CYCLES = 20 };

static firdecim_rrrf decimator(const char *folder, const char *name, unsigned factor) {
  char path[4096];
  float taps[1024];
  snprintf(path, sizeof path, "%s/%s.f32", folder, name);
  FILE *file = fopen(path, "rb");
  size_t count = fread(taps, sizeof *taps, 1024, file);
  fclose(file);
  return firdecim_rrrf_create(factor, taps, count);
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  FILE *in = fopen(argv[1], "rb"), *out = fopen(argv[4], "wb");
  fseek(in, atol(argv[2]), SEEK_SET);
  const char *names[4] = {"carrier-re", "carrier-im", "tone-re", "tone-im"};
  firdecim_rrrf first[2], second[2], probes[2][4];
  for (int coil = 0; coil < 2; coil++) {
    first[coil] = decimator(argv[3], "first", FIRST);
    second[coil] = decimator(argv[3], "second", SECOND);
    for (int i = 0; i < 4; i++) probes[coil][i] = decimator(argv[3], names[i], i < 2 ? LOW : MIDDLE);
  }
  static int16_t frames[CYCLES * CYCLE][2];
  static float full[CYCLES * CYCLE], middle[CYCLES * MIDDLE], low[CYCLES * LOW], parts[4][CYCLES], levels[CYCLES][4];
  for (size_t cycles; (cycles = fread(frames, sizeof frames / CYCLES, CYCLES, in)) > 0;) {
    for (int coil = 0; coil < 2; coil++) {
      for (size_t n = 0; n < cycles * CYCLE; n++) full[n] = frames[n][coil];
      firdecim_rrrf_execute_block(first[coil], full, cycles * MIDDLE, middle);
      firdecim_rrrf_execute_block(second[coil], middle, cycles * LOW, low);
      for (int i = 0; i < 4; i++) firdecim_rrrf_execute_block(probes[coil][i], i < 2 ? low : middle, cycles, parts[i]);
      for (size_t n = 0; n < cycles; n++) {
        levels[n][coil] = hypotf(parts[0][n], parts[1][n]);
        levels[n][2 + coil] = hypotf(parts[2][n], parts[3][n]);
      }
    }
    fwrite(levels, sizeof *levels, cycles, out);
  }
  return fclose(out);
}
