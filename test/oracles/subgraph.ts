/** Whether the vertices induce an edge of every colour. */
export function inducesAll(edges, vertices) {
  const inside = edges.filter(({ u, v }) => vertices.includes(u) && vertices.includes(v));
  const induced = new Set(inside.flatMap(({ colours }) => colours));
  return edges.every(({ colours }) => colours.every((colour) => induced.has(colour)));
}

/** The size of the smallest subset of `items` that passes, found by trying them all; Infinity if none does. */
export function smallestSubset(items, passes) {
  const search = (taken, from, more) =>
    more === 0 ? passes(taken) : items.some((item, at) => at >= from && search([...taken, item], at + 1, more - 1));
  for (let size = 0; size <= items.length; size++) if (search([], 0, size)) return size;
  return Infinity;
}

export function fewestVertices(edges) {
  const vertices = [...new Set(edges.flatMap(({ u, v }) => [u, v]))];
  return smallestSubset(vertices, (subset) => inducesAll(edges, subset));
}
