// A model: it says which part of a ramp is the data, and what the bits beside it mean.
export default (node) => ({
  summary: `A temperature ramp of ${node.sensor}`,
  array: node.readings,
  unit: "K",
  flags: { array: node.status, names: { DO_NOT_USE: 1, SATURATED: 2 } },
});
