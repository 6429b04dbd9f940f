/** Items in one chunk: few enough that a chunk's text dies young. */
const BATCH = 400;

/** The JSON of a result, in pieces: the whole of a large one would pass the longest string that JavaScript allows. */
export function* jsonChunks(result: object): Iterable<string> {
  let opening = "{\n";
  for (const [key, value] of Object.entries(result)) {
    if (value === undefined) continue;
    yield `${opening}${JSON.stringify(key)}:`;
    opening = ",\n";
    if (!Array.isArray(value) || value.length <= BATCH) {
      yield JSON.stringify(value);
      continue;
    }
    for (let at = 0; at < value.length; at += BATCH) {
      yield at === 0 ? "[" : ",\n";
      yield JSON.stringify(value.slice(at, at + BATCH)).slice(1, -1);
    }
    yield "]";
  }
  yield opening === "{\n" ? "{}\n" : "\n}\n";
}
