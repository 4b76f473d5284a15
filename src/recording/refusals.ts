import { InputError } from "../common/errors.js";
import { shellWord } from "../common/text.js";
import { tagAt } from "./source.js";

/** A remedy, for the file as a word of a shell command. */
export type Remedy = (file: string) => string;

export const bySox: Remedy = (file) => `convert it with: sox ${file} -e signed-integer -b 24 converted.wav`;
/** sox cannot be relied on for compressed audio: it lacks AAC, and MP3 in most builds. */
export const byFfmpeg: Remedy = (file) => `convert it with: ffmpeg -i ${file} -c:a pcm_s24le -rf64 auto converted.wav`;
const unpack =
  (command: string): Remedy =>
  (file) =>
    `unpack it with: ${command} -dc ${file} > unpacked`;

const byH5py: Remedy = (file) =>
  'convert it with: python3 -c "import h5py,scipy.io,sys; d={}; h5py.File(sys.argv[1]).visititems(lambda n,o: ' +
  "d.update({n.replace('/','_'):o[()]}) if isinstance(o,h5py.Dataset) and o.dtype.kind in 'fiu' else None); " +
  `scipy.io.savemat('converted.mat',d)" ${file}`;
const COMTRADE_TO_CSV =
  'awk -F, \'NR==FNR{if(NF>9){a[++n]=$6;b[n]=$7;h=h c $2" ("$5")";c=","}if(NF==2&&FNR>2&&!r)r=$1;next}' +
  'FNR==1{print "Sample rate,"r;print h}{for(i=1;i<=n;i++)printf "%s%s",$(i+2)*a[i]+b[i],i<n?",":"\\n"}\'';
const byAwk: Remedy = () =>
  "export it as CSV from the program that shows it, or, if it is ASCII at one rate, convert it with: " +
  `${COMTRADE_TO_CSV} NAME.cfg NAME.dat > converted.csv`;
const byExport: Remedy = () => "export it as CSV, WAV, TDMS or MAT from the program that wrote it";

const FORMATS: [start: RegExp, name: string, remedy: Remedy][] = [
  [/^fLaC/, "FLAC audio", bySox],
  [/^FORM....AIF/s, "AIFF audio", bySox],
  [/^riff.\x91/, "Wave64 audio", bySox],
  [/^\.snd\0/, "Sun audio", bySox],
  [/^caff\0/, "CAF audio", byFfmpeg],
  [/^OggS/, "Ogg audio", byFfmpeg],
  [/^wvpk/, "WavPack audio", byFfmpeg],
  [/^ID3[^ -~]|^\xff[\xfb\xfa\xf3\xf2\xe3][\cP-\xef]/, "MP3 audio", byFfmpeg],
  [/^\xff[\xf1\xf9][@-\xbf]/, "AAC audio", byFfmpeg],
  [/^\0...ftyp/s, "an MP4 or M4A file", byFfmpeg],
  [/^\cZE\xdf\xa3/, "a Matroska or WebM file", byFfmpeg],
  [/^0&\xb2u/, "Windows Media audio", byFfmpeg],
  [/^MATLAB 7\.3/, "a MAT file of version 7.3, which is HDF5", (file) => `save it with -v7, or ${byH5py(file)}`],
  [/^(.{512})?\x89HDF/s, "an HDF5 file", byH5py],
  [/^(MDF {5}|UnFinMF )\d/, "an ASAM MDF file", byExport],
  [/^(.*file type: *CFG.*\r?\n)?.*\r?\n *\d+, *\d+A, *\d+D\s/i, "COMTRADE", byAwk],
  [/^\cA\0{7}(..){1,140}\cB\0\0\0..\0\0/s, "probably COMTRADE data", byAwk],
  [/^TDSh/, "the index of a TDMS file", () => "name the .tdms file beside it"],
  [
    /^PK[^ -~].{27}[ -~]+\.npy/s,
    "a NumPy .npz archive",
    (file) => `unpack its arrays with: python3 -m zipfile -e ${file} .`,
  ],
  [/^PK[^ -~]/, "a zip archive or a workbook", () => "unpack it, or save the sheet as CSV"],
  [/^\xd0\xcf\cQ/, "an Excel workbook", () => "save the sheet as CSV"],
  [/^[^ -~]\x8b[^ -~]/, "compressed with gzip", unpack("gzip")],
  [/^BZh\d1AY/, "compressed with bzip2", unpack("bzip2")],
  [/^\xfd7zXZ/, "compressed with xz", unpack("xz")],
  [/^\(\xb5\/\xfd/, "compressed with zstd", unpack("zstd")],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "UTF-32 text", () => "save it as UTF-8"],
];

/** A name that a program would take for an option or an address gets a folder before it. */
export function fileWord(name: string): string {
  return name === "stdin" ? "FILE" : shellWord(/^-|^[^/]*:/.test(name) ? `./${name}` : name);
}

/** Refuses a format that is known and not read. */
export function refuseKnown(head: Uint8Array, name: string): void {
  const start = tagAt(head, 0, 1024);
  const known = FORMATS.find(([pattern]) => pattern.test(start));
  if (known) throw new InputError(`it is ${known[1]}; ${known[2](fileWord(name))}`);
}

/** For bytes that are no text. Read as samples, a header would shift the channels or pass for a signal. */
export function unknownBinary(head: Uint8Array): InputError {
  const hasHeader =
    /^[^ -~]{0,4}[A-Za-z][\w:#|]{2}[\w:#|. ]|[A-Za-z_ ]{8}|^.{1,64}\0{6}[^\0].{0,30}\0{6}[^\0].{0,30}\0{6}[^\0]/s.test(
      tagAt(head, 0, 512),
    );
  return new InputError(
    hasHeader
      ? `it has the header of a format that is not read; ${byExport("")}`
      : "it is in no format that is read, and no header shows; if it holds bare samples, use --raw s16le --rate HZ",
  );
}
