import { Container } from "../../src/format/container.ts";
import { pack } from "../../src/format/pack.ts";

/** Sends a builder's parts through a real container. */
export function sectionsOf(parts) {
  return new Container(pack("segment", parts), "segment", "test").sections;
}
