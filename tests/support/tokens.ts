/** The library's own tokens for a text of the oracle's. */
export function tokensOf(world, text) {
  return text.map((symbol) => ({ text: symbol, parameter: world.isParameter(symbol) }));
}
